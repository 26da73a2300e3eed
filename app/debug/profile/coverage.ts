import { printable } from "../../formats/bytes.ts";
import type { SourceFile } from "../../formats/dwarf/entries.ts";
import { physical } from "../../machine/memory.ts";
import type { Symbols } from "../symbols.ts";
import type { FileCoverage } from "./figures.ts";
import type { Profile } from "./profile.ts";

/** How often each statement of a line ran: by the copy of its function, and then by its column. */
type Copies = Map<unknown, Map<number, number>>;

interface Tally {
  file: SourceFile;
  lines: Map<number, Copies>;
  functions: Map<string, { line: number; runs: number }>;
}

/** A line has run as often as the statement in it that ran most, added up over the copies of its function. */
export function coverageOf({ runs }: Pick<Profile, "runs">, symbols: Symbols): FileCoverage[] {
  const tallies = new Map<string, Tally>();
  const tallyOf = (file: SourceFile): Tally => {
    const tally: Tally = tallies.get(file.fullPath) ?? { file, lines: new Map(), functions: new Map() };
    tallies.set(file.fullPath, tally);
    return tally;
  };
  const runsAt = (address: number): number => runs.get(physical(address)) ?? 0;

  for (const code of symbols.compiled) {
    for (const { row, copy } of code.files.flatMap((file) => code.startsIn(file))) {
      const { lines } = tallyOf(row.file);
      const copies: Copies = lines.get(row.line) ?? new Map();
      const columns = copies.get(copy) ?? new Map<number, number>();
      const within = code.placeOf(row.address)?.function;
      const [before, ran] = [columns.get(row.column) ?? 0, runsAt(row.address)];
      // In optimised code, a second start of a statement is a second copy of it.
      columns.set(row.column, within && code.isOptimised(within) ? before + ran : Math.max(before, ran));
      lines.set(row.line, copies.set(copy, columns));
    }
    for (const { name, declared, address } of code.dwarf.functions) {
      if (!declared) continue;
      const { functions } = tallyOf(declared.file);
      functions.set(name, { line: declared.line, runs: (functions.get(name)?.runs ?? 0) + runsAt(address) });
    }
  }
  return [...tallies.values()]
    .filter(({ lines }) => lines.size > 0)
    .map(({ file: { path, fullPath }, lines, functions }) => ({
      path,
      fullPath,
      lines: [...lines]
        .map(([line, copies]) => ({
          line,
          runs: [...copies.values()].reduce((sum, columns) => sum + Math.max(...columns.values()), 0),
        }))
        .sort((a, b) => a.line - b.line),
      functions: [...functions].map(([name, rest]) => ({ name, ...rest })).sort((a, b) => a.line - b.line),
    }))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

/** The tracefile that genhtml reads. */
export function lcovText(
  files: readonly FileCoverage[],
  pathOf = (file: FileCoverage): string => file.fullPath,
): string {
  const ran = (items: readonly { runs: number }[]): number => items.filter(({ runs }) => runs > 0).length;
  // A comma would end the name, and C++ templates have them.
  const plain = (name: string): string => printable(name).replaceAll(",", ";");
  const records = files.flatMap(({ lines, functions }, index) => [
    "TN:",
    `SF:${printable(pathOf(files[index]))}`,
    ...functions.map(({ name, line }) => `FN:${line},${plain(name)}`),
    ...functions.map(({ name, runs }) => `FNDA:${runs},${plain(name)}`),
    `FNF:${functions.length}`,
    `FNH:${ran(functions)}`,
    ...lines.map(({ line, runs }) => `DA:${line},${runs}`),
    `LF:${lines.length}`,
    `LH:${ran(lines)}`,
    "end_of_record",
  ]);
  return records.map((line) => `${line}\n`).join("");
}
