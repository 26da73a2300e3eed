import { At } from "./constants.ts";
import { attemptInto } from "./damage.ts";
import { Store, type Unit } from "./entries.ts";
import { type FrameDescription, readFrames } from "./frames.ts";
import { type LineRow, readLines } from "./lines.ts";
import { collect, type Declarations } from "./scopes.ts";
import type { DwarfSections } from "./sections.ts";
import { SourceFiles } from "./source-files.ts";
import { readUnits } from "./units.ts";

/** All that could be read of a program's debug information. Its lists are in order of address. */
export interface Dwarf extends Declarations {
  units: Unit[];
  rows: LineRow[];
  frames: FrameDescription[];
  /** Sentences on what was left out. */
  warnings: string[];
}

const MAX_FAULTS_TOLD = 3;
const read = new WeakMap<DwarfSections, Dwarf>();

/** Reads DWARF 2 to 5, once for each set of sections. It never refuses: damage costs only what is damaged. */
export function readDwarf(sections: DwarfSections): Dwarf {
  const dwarf = read.get(sections) ?? parse(sections);
  read.set(sections, dwarf);
  return dwarf;
}

function parse(sections: DwarfSections): Dwarf {
  const faults = new Set<string>();
  const attempt = attemptInto(faults);
  const store = new Store(sections);
  const units = readUnits(store, attempt);
  const files = new SourceFiles();
  const rows: LineRow[] = [];
  for (const unit of units) {
    const offset = unit.root.number(At.stmtList);
    if (offset !== undefined) attempt(() => readLines(unit, offset, files, rows));
  }
  const found: Declarations = { functions: [], globals: [], callSites: new Map() };
  for (const { root } of units) attempt(() => collect(root, found, attempt));
  const frames = readFrames(store, attempt);

  rows.sort((a, b) => a.address - b.address);
  found.functions.sort((a, b) => a.address - b.address);
  frames.sort((a, b) => a.start - b.start);
  const warnings: string[] = [];
  if (faults.size > 0) {
    const causes = [...faults].slice(0, MAX_FAULTS_TOLD).join("; ");
    warnings.push(`Some of the debug information was left out: ${causes}.`);
  }
  if (units.some(({ root }) => root.has(At.dwoName) || root.has(At.gnuDwoName)))
    warnings.push(
      "Its functions and variables are in .dwo files, which are not read. Build without -gsplit-dwarf.",
    );
  return { ...found, units, rows, frames, warnings };
}
