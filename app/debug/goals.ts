import { lastMatch, type TransactionFilter } from "../machine/bus/transaction-filter.ts";
import { Slot } from "../machine/core/registers.ts";
import type { Machine } from "../machine/machine.ts";
import { callStack, isCall } from "./call-stack.ts";
import { SP } from "./registers.ts";
import type { Symbols } from "./symbols.ts";

/** Where a run ends, unless a breakpoint comes first. With `sp`, a deeper call that passes there does not count. */
export type Goal =
  | { kind: "address"; address: number; sp?: number }
  | { kind: "transaction"; filters?: readonly TransactionFilter[] }
  /** Asked at each of these addresses, and at any other that is trapped. */
  | { kind: "places"; addresses: readonly number[]; isReached(): boolean };

/** Null if the next instruction is no call, and a plain step will do. */
export function stepOverGoal({ pc, cpu, core }: Machine): Goal | null {
  const { slot, values } = core.registers.state;
  const call = slot === Slot.none ? pc : pc - 4;
  if (!isCall(cpu.opcodeAt(call & ~3) ?? 0)) return null;
  // The delay slot may yet open a frame, so it cannot be asked that sp be back where it is now.
  const opensFrame = (cpu.opcodeAt((call + 4) & ~3) ?? 0) >>> 16 === 0x27bd;
  return { kind: "address", address: call + 8, sp: opensFrame ? undefined : values[SP] >>> 0 };
}

/** Throws a RangeError if the caller cannot be worked out. */
export function stepOutGoal(machine: Machine, symbols?: Symbols): Goal {
  const caller = callStack(machine, symbols)[1];
  if (!caller) throw new RangeError("There is no caller to step out to: this code does not seem to return.");
  return { kind: "address", address: caller.pc, sp: caller.sp };
}

export function addressesOf(goal: Goal | null): readonly number[] {
  return goal?.kind === "address" ? [goal.address] : goal?.kind === "places" ? goal.addresses : [];
}

export function isAtGoal({ pc, watchList, core }: Machine, goal: Goal | null): boolean {
  if (goal?.kind === "places") return goal.isReached();
  if (goal?.kind !== "address" || watchList.canonical(pc) !== watchList.canonical(goal.address)) return false;
  return core.registers.state.values[SP] >>> 0 >= (goal.sp ?? 0);
}

/** Whether the newest transaction is the goal. */
export function isGoalTransaction({ trace }: Machine, goal: Goal | null): boolean {
  return goal?.kind === "transaction" && lastMatch(trace, goal.filters ?? [{}], trace.end - 1) !== null;
}
