import { INSTRUCTIONS } from "../machine/cpu/instruction-table.ts";
import { syntaxOf } from "./encoding.ts";

/** One word of the language, for completion and hover. */
export interface ReferenceEntry {
  readonly name: string;
  /** The name with its operands. Square brackets mark what may be left out. */
  readonly syntax: string;
  readonly description: string;
}

/** Each row gives names that share their operands and meaning. */
export function entries(
  rows: readonly (readonly [names: string, operands: string, description: string])[],
): ReferenceEntry[] {
  return rows.flatMap(([names, operands, description]) =>
    names.split(" ").map((name) => ({ name, syntax: `${name} ${operands}`.trim(), description })),
  );
}

export const MACHINE_INSTRUCTIONS: readonly ReferenceEntry[] = INSTRUCTIONS.map((instruction) => ({
  name: instruction.mnemonic,
  syntax: syntaxOf(instruction),
  description: instruction.description,
}));

/** The suffixes of `blt`, `sge` and their kin, each with what it tests. */
export const ORDERING_TESTS = Object.entries({ lt: "<", le: "<=", gt: ">", ge: ">=" }).flatMap(
  ([name, sign]) => [
    [name, `rs ${sign} rt as signed numbers`],
    [`${name}u`, `rs ${sign} rt as unsigned numbers`],
  ],
);
