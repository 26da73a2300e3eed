import { Slot } from "../../machine/core/registers.ts";
import type { UnderWay } from "../../machine/input.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Debugger } from "../debugger.ts";
import { editOf, PC, readRegister } from "./registers.ts";

/** A call takes about ten. */
const REMEMBERED = 1000;

function underWayIn({ core, cpu }: Machine): UnderWay | null {
  const { nextPc, slot, loadRegister, values } = core.registers.state;
  const { asleep } = cpu.state;
  if (slot === Slot.none && loadRegister === 0 && !asleep) return null;
  return { nextPc, slot, loadRegister, beforeLoad: values[loadRegister], asleep };
}

function viewOf(machine: Machine): string {
  return [machine.pc, ...Array.from({ length: 32 }, (_, number) => readRegister(machine, number))].join();
}

/**
 * GDB calls a function by changing the registers, and puts them back afterwards. A branch or a load that was under
 * way is in none of them, so it is kept here, and taken up again when they are all as they were.
 */
export class RegisterWriter {
  private readonly left = new Map<string, UnderWay>();

  constructor(private readonly target: Debugger) {}

  write(number: number, value: number): void {
    const { target } = this;
    const { machine } = target;
    const edit = editOf(number, value);
    if (!edit || value === readRegister(machine, number)) return;
    this.remember();
    const { loadRegister, loadValue } = machine.core.registers.state;
    // GDB has been told that the load is done, and the code that it goes to must find it so.
    if (number === PC && loadRegister !== 0)
      target.input({ kind: "setRegister", register: loadRegister, value: loadValue });
    target.input(edit);
    const underWay = number === PC && this.left.get(viewOf(machine));
    if (underWay) target.input({ kind: "setPc", value, underWay });
  }

  private remember(): void {
    const { left } = this;
    const { machine } = this.target;
    const [view, underWay] = [viewOf(machine), underWayIn(machine)];
    left.delete(view);
    if (underWay) left.set(view, underWay);
    if (left.size > REMEMBERED) left.delete(left.keys().next().value as string);
  }
}
