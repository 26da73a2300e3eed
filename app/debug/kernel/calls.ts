import { MISSING_CALL } from "virtual:bios-image";
import type { ExceptionEntry } from "../../machine/cpu/cop0.ts";
import { Exception } from "../../machine/cpu/cop0-registers.ts";
import { hex } from "../../machine/format.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Problem } from "../../machine/probe.ts";
import { A0, RA, T1, T2 } from "../registers.ts";
import type { Traps } from "../traps.ts";
import type { CartHooks } from "./cart-hooks.ts";
import { KernelTable, kernelCallId, kernelCallTitle } from "./functions.ts";

export interface KernelCallParts {
  machine: Machine;
  traps: Traps;
  hooks: CartHooks;
  isBuiltInBios: boolean;
  called(id: number, caller: number): void;
  problem(problem: Problem, pc: number): void;
}

const VECTORS = [KernelTable.a, KernelTable.b, KernelTable.c];

/** Hears the calls of any BIOS's kernel, at the three vectors and through `syscall`. */
export class KernelCalls {
  private readonly values: Int32Array;

  constructor(private readonly parts: KernelCallParts) {
    this.values = parts.machine.core.registers.state.values;
    for (const vector of VECTORS) parts.traps.add(vector, () => this.atVector(vector));
    if (parts.isBuiltInBios) parts.traps.add(MISSING_CALL, () => this.missing());
  }

  exception({ code, pc }: ExceptionEntry): void {
    if (code === Exception.syscall)
      this.parts.called(kernelCallId(KernelTable.syscall, this.values[A0]), pc >>> 0);
  }

  private get caller(): number {
    return (this.values[RA] - 8) >>> 0;
  }

  private atVector(vector: number): void {
    const { machine, hooks, called, problem } = this.parts;
    const { caller } = this;
    const id = kernelCallId(vector, this.values[T1]);
    const { words } = machine.core.memory;
    const first = vector >> 2;
    if (words[first] !== 0 || words[first + 1] !== 0) {
      called(id, caller);
    } else if (hooks.state.preBoot && words[first + 2] === 0 && words[first + 3] === 0) {
      const explain = (): string =>
        `The pre-boot hook calls the kernel's ${kernelCallTitle(id)} from ${hex(caller)}h, but the kernel is ` +
        "not installed yet. Call it from a post-boot or mid-boot hook, or drive the hardware directly.";
      // The CPU runs on through empty RAM, past the later vectors, and that is still the one mistake.
      problem({ code: "pre-boot-kernel-call", explain }, caller);
    }
  }

  private missing(): void {
    const { machine, problem } = this.parts;
    // A cart may have put a kernel of its own there.
    if (machine.core.memory.words[KernelTable.a >> 2] === 0) return;
    const title = kernelCallTitle(kernelCallId(this.values[T2], this.values[T1]));
    const explain = (): string =>
      `The built-in BIOS lacks ${title}, called from ${hex(this.caller)}h. It returned 0. ` +
      "Open a BIOS that has it, such as OpenBIOS.";
    problem({ code: "missing-kernel-call", subject: title, explain }, this.caller);
  }
}
