import { quietly } from "../../formats/dwarf/damage.ts";
import { compute, type Surroundings } from "../../formats/dwarf/expression.ts";
import type { Rule } from "../../formats/dwarf/frames.ts";
import { HI, LO } from "../../machine/core/registers.ts";
import type { Machine } from "../../machine/machine.ts";
import { SP } from "../registers.ts";
import type { CodePlace } from "./compiled-code.ts";

export type KnownRegisters = readonly (number | undefined)[];

const [DWARF_HI, DWARF_LO] = [64, 65];

/** The place in `Registers.state.values` of the register that DWARF gives this number. */
export function registerPlace(number: number): number | undefined {
  return number < 32 ? number : number === DWARF_HI ? HI : number === DWARF_LO ? LO : undefined;
}

function unknown(): undefined {
  return undefined;
}

/** Registers and memory, and nothing of the function. */
export function bareSurroundings(machine: Machine, registers: KnownRegisters): Surroundings {
  return {
    register: (number) => registers[registerPlace(number) ?? -1],
    byte: (address) => machine.peekByte(address),
    cfa: unknown,
    frameBase: unknown,
    passed: unknown,
    valueOf: unknown,
  };
}

/** The stack pointer as the function was entered, which names one call of it. */
export function cfaByRules(
  machine: Machine,
  place: CodePlace | undefined,
  registers: KnownRegisters,
): number | undefined {
  const cfa = place?.code.rulesAt(place.address)?.cfa;
  if (cfa instanceof Uint8Array)
    return quietly(() => compute(cfa, null, bareSurroundings(machine, registers)));
  const base = cfa && registers[cfa.register];
  return cfa && base !== undefined ? (base + cfa.offset) >>> 0 : undefined;
}

/** Null where the call frame information does not say. */
export function callerByRules(
  machine: Machine,
  place: CodePlace | undefined,
  own: KnownRegisters,
): { pc: number; registers: (number | undefined)[] } | null {
  const rules = place?.code.rulesAt(place.address);
  const cfa = cfaByRules(machine, place, own);
  if (!rules || cfa === undefined) return null;
  const wordAt = (address: number | undefined): number | undefined =>
    address === undefined || address % 4 !== 0 ? undefined : machine.peekWord(address >>> 0);
  const follow = (rule: Rule): number | undefined => {
    if (rule.kind === "register") return own[rule.register];
    if ("offset" in rule) return rule.kind === "is" ? (cfa + rule.offset) >>> 0 : wordAt(cfa + rule.offset);
    if (!("code" in rule)) return undefined;
    const result = quietly(() => compute(rule.code, null, bareSurroundings(machine, own), cfa));
    return rule.kind === "isExpression" ? result : wordAt(result);
  };
  const registers = own.slice(0, 32).with(SP, cfa);
  for (const [number, rule] of rules.registers) if (number < 32) registers[number] = follow(rule);
  const pc = registers[rules.returnRegister];
  return pc === undefined ? null : { pc, registers };
}
