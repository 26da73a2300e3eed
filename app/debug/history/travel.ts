import type { CycleUse } from "../../machine/core/pipeline.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Checkpoint, History } from "./history.ts";

/** Work that may be long. It yields where the worker can answer the page, and may be dropped there. */
export type Journey<Result = void> = Generator<void, Result>;

export function complete<Result>(journey: Journey<Result>): Result {
  for (;;) {
    const { done, value } = journey.next();
    if (done) return value;
  }
}

export interface ExecutedInstruction {
  pc: number;
  /** Null where an interrupt took the instruction's place, or nothing is mapped. */
  opcode: number | null;
  cycle: number;
  use: CycleUse;
}

/** A store reaches its device, and so has its effect, within this many instructions. */
const CAUSE_REACH = 600;

/** Moves a machine about in its history. Whoever listens to the recording hears every replay. */
export class Travel {
  constructor(
    private readonly machine: Machine,
    private readonly history: History,
  ) {}

  /** To the first boundary between instructions at or after this cycle, or as near as history goes. */
  *toCycle(cycle: number): Journey {
    const { machine, history } = this;
    const target = Math.min(cycle, history.end);
    this.startFrom(history.before(target, "cycle"), machine.cycle > target);
    while (machine.cycle < target && this.advance(target)) yield;
  }

  /** To where this many instructions have run, and the next is about to. */
  *toInstruction(count: number): Journey {
    const { machine, history } = this;
    this.startFrom(history.before(count, "instructions"), machine.instructions > count);
    // No instruction takes less than a cycle, so this never overshoots.
    while (machine.instructions < count || this.isSleeping) {
      const until = this.isSleeping
        ? machine.scheduler.nextDue
        : machine.cycle + count - machine.instructions;
      if (machine.cycle >= history.end || !this.advance(Math.min(until, history.end))) return;
      yield;
    }
  }

  /** To the instruction at `pc` that ran last by this cycle, or else to the one that was under way then. */
  *toCause(cycle: number, pc: number | null): Journey {
    const { machine } = this;
    yield* this.toCycle(cycle + 1);
    const end = machine.instructions;
    const recent = yield* this.retrace(CAUSE_REACH);
    const begun = recent.filter((instruction) => instruction.cycle <= cycle);
    const cause = begun.findLastIndex((instruction) => instruction.pc === pc);
    yield* this.toInstruction(end - recent.length + (cause < 0 ? Math.max(begun.length - 1, 0) : cause));
  }

  /** The last instructions, with where their cycles went. It ends where it began. */
  *retrace(count: number): Journey<ExecutedInstruction[]> {
    const { machine } = this;
    const { cycle: end, instructions } = machine;
    const { pipeline } = machine.core;
    yield* this.toInstruction(Math.max(instructions - count, 0));
    this.history.mark();
    const executed: ExecutedInstruction[] = [];
    while (machine.instructions < instructions) {
      const { pc, cycle, cpu } = machine;
      const opcode = cpu.isAboutToFetch ? (cpu.opcodeAt(pc & ~3) ?? null) : null;
      const before = pipeline.cycleUse();
      this.advance(cycle + 1);
      while (this.isSleeping && machine.cycle < end) this.advance(Math.min(machine.scheduler.nextDue, end));
      if (machine.cycle === cycle) break;
      const use = pipeline.cycleUse();
      for (const name of Object.keys(use) as (keyof CycleUse)[]) use[name] -= before[name];
      executed.push({ pc, opcode, cycle, use });
    }
    yield* this.toCycle(end);
    return executed;
  }

  /** False once the machine has ended for good. A break, or a listener's stop, is passed by. */
  advance(until: number): boolean {
    this.history.advance(until);
    const { halt } = this.machine;
    return halt === null || halt.reason === "break";
  }

  private get isSleeping(): boolean {
    const { cpu } = this.machine;
    return cpu.state.asleep && !cpu.cop0.interruptAsking;
  }

  private startFrom(checkpoint: Checkpoint, isBehind: boolean): void {
    if (isBehind || checkpoint.cycle > this.machine.cycle) this.history.restore(checkpoint);
  }
}
