import { Cop0Register, Exception } from "../../machine/cpu/cop0-registers.ts";
import { hex } from "../../machine/format.ts";
import type { Breakpoint, Trigger } from "../breakpoints/breakpoint.ts";
import type { Debugger, Stop } from "../debugger.ts";
import type { Journey } from "../history/travel.ts";
import { SHELL_ENTRY } from "../program-loader.ts";

/** As GDB numbers them. */
export const Signal = {
  interrupt: 2,
  illegal: 4,
  trap: 5,
  abort: 6,
  arithmetic: 8,
  bus: 10,
  segment: 11,
} as const;

const FAULT_SIGNALS: Readonly<Partial<Record<number, number>>> = {
  [Exception.loadAddress]: Signal.bus,
  [Exception.storeAddress]: Signal.bus,
  [Exception.fetchBus]: Signal.segment,
  [Exception.dataBus]: Signal.segment,
  [Exception.overflow]: Signal.arithmetic,
};

/** Carts hook the boot with the breakpoint exception, so that one is the guest's own business. */
const FAULTS: Breakpoint = {
  id: "fault",
  enabled: true,
  trigger: { kind: "exception", code: null },
  condition: `value != ${Exception.breakpoint}`,
};

const WATCH_NAMES = { write: "watch", change: "watch", read: "rwatch", access: "awatch" };
const SLICE_CYCLES = 100_000;
/** A BIOS that has not reached its shell after half a minute never will. */
const BOOT_CYCLES = 1e9;

export function signalReply(signal: number, details = ""): string {
  return `T${hex(signal, 2)}${details}`;
}

/** GDB's ways of moving the machine. Each ends with the reply that says why it stopped. */
export class Motions {
  private readonly triggers = new Map<string, Trigger>();
  /** The count of instructions at a fault that GDB has been shown, and that the guest may now have. */
  private shownFault = -1;

  constructor(
    private readonly target: Debugger,
    private readonly say: (text: string) => void,
  ) {
    this.arm();
  }

  /** Null takes it away. */
  setTrigger(id: string, trigger: Trigger | null): void {
    if (trigger) this.triggers.set(id, trigger);
    else this.triggers.delete(id);
    this.arm();
  }

  reset(): void {
    this.target.reset();
    this.shownFault = -1;
  }

  /** To the program's first instruction, or to the shell's if there is no program. False if it never gets there. */
  *boot(): Journey<boolean> {
    const { target } = this;
    const { machine } = target;
    target.setBreakpoints([]);
    target.setGoal({ kind: "address", address: target.setup.program?.program.entry ?? SHELL_ENTRY });
    try {
      for (; machine.cycle < BOOT_CYCLES; yield) {
        const stop = target.run(machine.cycle + SLICE_CYCLES);
        if (stop) return stop.reason === "goal";
      }
      return false;
    } finally {
      target.setGoal(null);
      this.arm();
    }
  }

  *run(): Journey<string> {
    for (;;) {
      const stop = this.target.run(this.target.machine.cycle + SLICE_CYCLES);
      const reply = stop && (yield* this.explain(stop));
      if (reply) return reply;
      yield;
    }
  }

  /** An interrupt's handler is run through, as a step through C code would have it. */
  *step(): Journey<string> {
    const { target } = this;
    const { machine } = target;
    while (machine.cpu.cop0.interruptDue) {
      const { pc } = machine;
      const { slot } = machine.core.registers.state;
      target.setGoal({ kind: "address", address: slot === 0 ? pc : pc - 4 });
      let stop: Stop | null = null;
      for (; !stop; stop = target.run(machine.cycle + SLICE_CYCLES)) yield;
      const reply = stop.reason !== "goal" && (yield* this.explain(stop));
      if (reply) return reply;
    }
    const stop = target.step();
    return (stop && (yield* this.explain(stop))) ?? signalReply(Signal.trap);
  }

  *stepBack(): Journey<string> {
    this.shownFault = -1;
    const stop = yield* this.target.stepBack();
    return signalReply(Signal.trap, stop ? "replaylog:begin;" : "");
  }

  *runBack(): Journey<string> {
    const { target } = this;
    this.shownFault = -1;
    const stop = yield* target.continueBack();
    if (stop.reason !== "breakpoint") return signalReply(Signal.trap, "replaylog:begin;");
    // GDB takes the step across a watched access itself, in whichever direction it is going.
    if (stop.access && stop.isAfter) target.step();
    return signalReply(Signal.trap, this.watchDetails(stop));
  }

  private arm(): void {
    const breakpoints = [...this.triggers].map(([id, trigger]) => ({ id, trigger, enabled: true }));
    this.target.setBreakpoints([FAULTS, ...breakpoints]);
  }

  private watchDetails({ id, access }: Extract<Stop, { reason: "breakpoint" }>): string {
    const trigger = this.triggers.get(id);
    return access && trigger?.kind === "watch" ? `${WATCH_NAMES[trigger.on]}:${hex(access.address)};` : "";
  }

  /** Null if the stop is none of GDB's business. */
  private *explain(stop: Stop): Journey<string | null> {
    const { target } = this;
    const { machine } = target;
    if (stop.reason === "exit") return `W${hex(stop.code & 0xff, 2)}`;
    if (stop.reason === "crash") {
      this.say(stop.explanation);
      return signalReply(Signal.abort);
    }
    if (stop.reason !== "breakpoint") return signalReply(Signal.trap);
    if (stop.id !== FAULTS.id) {
      if (stop.isAfter) yield* target.stepBack();
      return signalReply(Signal.trap, this.watchDetails(stop));
    }
    if (this.shownFault === machine.instructions) return null;
    this.shownFault = machine.instructions;
    const code = (machine.cpu.cop0.registers[Cop0Register.cause] >> 2) & 31;
    this.say(`${stop.text}.`);
    yield* target.stepBack();
    return signalReply(FAULT_SIGNALS[code] ?? Signal.illegal);
  }
}
