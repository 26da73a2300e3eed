import { FormatError } from "../format-error.ts";

/** All of one file's debug sections, once inflated. */
export const MAX_DWARF_BYTES = 64 * 2 ** 20;
/** Of scopes in scopes, types of types, and entries that stand for other entries. */
export const MAX_DEPTH = 100;
export const MAX_NAME_BYTES = 4096;
export const MAX_LIST_ENTRIES = 65_536;
export const MAX_EXPRESSION_STEPS = 10_000;

const ALLOWANCES = { entries: 1_500_000, attributes: 12_000_000, rows: 2_000_000, names: 64_000_000 };
const TITLES = {
  entries: "entries",
  attributes: "attributes",
  rows: "lines, files and ranges",
  names: "characters in names",
};

/** What one file may make us build. A few bytes can describe a great deal, by referring to the same ones again. */
export class Budget {
  private readonly left = { ...ALLOWANCES };

  spend(what: keyof typeof ALLOWANCES, amount = 1): void {
    this.left[what] -= amount;
    if (this.left[what] >= 0) return;
    throw new FormatError(
      `there are more ${TITLES[what]} than the limit of ${ALLOWANCES[what].toLocaleString("en-US")}`,
    );
  }
}
