import type { Operand } from "../machine/cpu/instruction-table.ts";
import { COP0_NAMES, GPR_NAMES, GTE_CONTROL_NAMES, GTE_DATA_NAMES } from "../machine/cpu/register-names.ts";

export type Bank = ReadonlyMap<string, number>;

/** Every spelling of a bank's registers, in lower case. */
function bank(names: Readonly<Partial<Record<number, string>>>, prefix: string, extra = {}): Bank {
  const spellings = new Map<string, number>();
  const add = (name: string, n: number): unknown => spellings.set(name, n).set(`$${name}`, n);
  for (let n = 0; n < 32; n++) {
    const name = names[n];
    if (name) add(name, n);
    add(prefix + n, n);
    spellings.set(`$${n}`, n);
  }
  for (const [name, n] of Object.entries<number>(extra)) add(name, n);
  return spellings;
}

export const GENERAL = bank(GPR_NAMES, "r", { s8: 30, kt0: 26, kt1: 27 });
const GTE_DATA = bank(GTE_DATA_NAMES, "r");
const UNNAMED = bank({}, "f");

export const COPROCESSOR_BANKS: Partial<Record<Operand, Bank>> = {
  cop0: bank(COP0_NAMES, "r", { status: 12 }),
  gteData: GTE_DATA,
  gteTransfer: GTE_DATA,
  gteControl: bank(GTE_CONTROL_NAMES, "r"),
  copRegister: UNNAMED,
  copTransfer: UNNAMED,
};

/** Whether `$name` is a register of the CPU or of any coprocessor. */
export function isAnyRegister(name: string): boolean {
  const key = name.toLowerCase();
  return key[0] === "$" && [GENERAL, ...Object.values(COPROCESSOR_BANKS)].some((bank) => bank.has(key));
}

export function generalRegister(name: string): number | undefined {
  return GENERAL.get(name.toLowerCase());
}
