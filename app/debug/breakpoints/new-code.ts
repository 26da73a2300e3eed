import type { Machine } from "../../machine/machine.ts";
import type { Replay } from "../history/replay.ts";
import type { Journey } from "../history/travel.ts";
import { NO_LISTENER } from "../listener.ts";

/** Which instructions have run, for the breakpoint on one that has not. Each is trapped only until it has. */
export class NewCode {
  private readonly firstRuns: { address: number; cycle: number; instructions: number }[] = [];
  /** What ran before this cycle is known. The rest has to be replayed before the breakpoint can wait. */
  private knownUntil = 0;

  constructor(private readonly machine: Machine) {}

  get isBehind(): boolean {
    return this.machine.watchList.trapsUnseen && this.knownUntil < this.machine.cycle;
  }

  /** True if the instruction that is next has not run before, and the one before it had. */
  hear(pc: number): boolean {
    const { watchList, cycle, instructions } = this.machine;
    if (!watchList.isUnseen(pc)) return false;
    const followsNewCode = this.firstRuns.at(-1)?.instructions === instructions - 1;
    watchList.setSeen(pc, true);
    this.firstRuns.push({ address: pc, cycle, instructions });
    return !followsNewCode;
  }

  /** Call it after running on. */
  keptUp(): void {
    if (this.machine.watchList.trapsUnseen) this.knownUntil = this.machine.cycle;
  }

  wentBackTo(cycle: number): void {
    this.knownUntil = Math.min(this.knownUntil, cycle);
    for (let last = this.firstRuns.at(-1); last && last.cycle >= cycle; last = this.firstRuns.at(-1)) {
      this.machine.watchList.setSeen(last.address, false);
      this.firstRuns.pop();
    }
  }

  *catchUp({ recording, travel }: Replay): Journey {
    const { machine } = this;
    const end = machine.cycle;
    yield* travel.toCycle(this.knownUntil);
    recording.listener = { ...NO_LISTENER, execute: (pc) => void this.hear(pc) };
    machine.watchList.setTrapsUnseen(true);
    try {
      while (machine.cycle < end && travel.advance(end)) yield;
    } finally {
      this.keptUp();
      machine.watchList.setTrapsUnseen(false);
    }
  }
}
