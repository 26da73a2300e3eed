import { COP0_NAMES } from "../../machine/cpu/register-names.ts";
import type { Machine } from "../../machine/machine.ts";
import { registerNumber } from "../registers.ts";
import type { Symbols } from "../symbols.ts";
import type { Scope } from "./expression.ts";

const COP0_NUMBERS = new Map(Object.entries(COP0_NAMES).map(([number, name]) => [name, Number(number)]));

/** The registers, symbols and memory of a machine. */
export function machineScope(machine: Machine, symbols: Symbols): Scope {
  const { values } = machine.core.registers.state;
  const hardware = machine.ioMap.symbols;
  return {
    variable(name): (() => number) | undefined {
      const register = registerNumber(name);
      if (register !== undefined) return () => values[register] >>> 0;
      const cop0 = COP0_NUMBERS.get(name);
      if (cop0 !== undefined) return () => machine.cpu.cop0.registers[cop0] >>> 0;
      if (name === "pc") return () => machine.pc;
      return name === "cycle" ? () => machine.cycle : undefined;
    },
    constant: (name) => symbols.addressOf(name) ?? hardware[name.toUpperCase()],
    peekByte: (address) => machine.peekByte(address),
  };
}
