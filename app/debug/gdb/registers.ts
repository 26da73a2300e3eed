import { HI, LO } from "../../machine/core/registers.ts";
import { Cop0Register } from "../../machine/cpu/cop0-registers.ts";
import type { Edit } from "../../machine/input.ts";
import type { Machine } from "../../machine/machine.ts";

/** GDB's numbers, after the 32 general registers. */
const [STATUS, GDB_LO, GDB_HI, BAD_ADDRESS, CAUSE, FIRST_FLOAT] = [32, 33, 34, 35, 36, 38];
export const PC = 37;
export const REGISTER_COUNT = 72;

const GENERAL: Readonly<Partial<Record<number, number>>> = { [GDB_LO]: LO, [GDB_HI]: HI };
const COP0: Readonly<Partial<Record<number, number>>> = {
  [STATUS]: Cop0Register.sr,
  [BAD_ADDRESS]: Cop0Register.badVaddr,
  [CAUSE]: Cop0Register.cause,
};

function feature(name: string, registers: readonly (readonly [string, number, string?])[]): string {
  const tags = registers.map(
    ([title, number, type = "int"]) =>
      `<reg name="${title}" bitsize="32" regnum="${number}" type="${type}"/>`,
  );
  return `<feature name="org.gnu.gdb.mips.${name}">${tags.join("")}</feature>`;
}

const THIRTY_TWO = Array.from({ length: 32 }, (_, number) => number);

/** GDB refuses a MIPS without an FPU, so one is described, and reads as zero. */
export const TARGET_DESCRIPTION = [
  '<?xml version="1.0"?><target version="1.0"><architecture>mips:3000</architecture><osabi>none</osabi>',
  feature("cpu", [
    ...THIRTY_TWO.map((n) => [`r${n}`, n] as const),
    ["lo", GDB_LO],
    ["hi", GDB_HI],
    ["pc", PC],
  ]),
  feature("cp0", [
    ["status", STATUS],
    ["badvaddr", BAD_ADDRESS],
    ["cause", CAUSE],
  ]),
  feature("fpu", [
    ...THIRTY_TWO.map((n) => [`f${n}`, FIRST_FLOAT + n, "ieee_single"] as const),
    ["fcsr", 70],
    ["fir", 71],
  ]),
  "</target>",
].join("");

/** GDB knows nothing of load delays, so a load that is under way counts as done. */
export function readRegister({ core, cpu, pc }: Machine, number: number): number {
  const { values, loadRegister, loadValue } = core.registers.state;
  if (number === PC) return pc | 0;
  if (number !== 0 && number === loadRegister) return loadValue;
  const [general, cop0] = [number < 32 ? number : GENERAL[number], COP0[number]];
  return general !== undefined ? values[general] : cop0 !== undefined ? cpu.cop0.registers[cop0] : 0;
}

/** Null for a register that cannot change. */
export function editOf(number: number, value: number): Edit | null {
  const [general, cop0] = [number < 32 ? number : GENERAL[number], COP0[number]];
  if (number === PC) return { kind: "setPc", value };
  if (general) return { kind: "setRegister", register: general, value };
  return cop0 === undefined ? null : { kind: "setCop0", register: cop0, value };
}
