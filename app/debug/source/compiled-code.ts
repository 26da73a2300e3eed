import type { SourceLine } from "../../asm/assemble.ts";
import { quietly } from "../../formats/dwarf/damage.ts";
import { type Dwarf, readDwarf } from "../../formats/dwarf/dwarf.ts";
import type { SourceFile } from "../../formats/dwarf/entries.ts";
import { type FrameRules, rulesAt } from "../../formats/dwarf/frames.ts";
import type { LineRow } from "../../formats/dwarf/lines.ts";
import type { Range } from "../../formats/dwarf/lists.ts";
import { type CompiledFunction, type Scope, scopesAt } from "../../formats/dwarf/scopes.ts";
import type { DwarfSections } from "../../formats/dwarf/sections.ts";
import { physical } from "../../machine/memory.ts";
import { lastAtOrBelow } from "../sorted.ts";
import { type Statement, statementsOf } from "./statements.ts";

/** What a program's debug information says of one address. */
export interface CodePlace {
  code: CompiledCode;
  /** In the segment that the program was linked for. */
  address: number;
  row: LineRow | undefined;
  function: CompiledFunction | undefined;
  /** The function, and the blocks and inlined functions in it that hold the address. */
  scopes: Scope[];
}

export interface LineStart {
  row: LineRow;
  /** The function, or the inlined copy, that it is in. */
  copy: Scope | undefined;
  /** False in a prologue, and where an optimiser has left none of the statement's code. */
  isPlaced: boolean;
}

const made = new WeakMap<DwarfSections, CompiledCode>();

function holding<T extends Range>(ranges: readonly T[], address: number): T | undefined {
  const found = ranges[lastAtOrBelow(ranges, address, ({ start }) => start)];
  return found && address < found.end ? found : undefined;
}

/** One program's debug information, arranged for searching. */
export class CompiledCode {
  /** Those that gave any code. */
  readonly files: SourceFile[];
  private readonly spans: (Range & { function: CompiledFunction })[];
  /** The top bits of the addresses that it was linked for. */
  private readonly segments: number[];
  private readonly rules = new Map<number, FrameRules | undefined>();
  private readonly statements = new Map<CompiledFunction, Statement[]>();
  private readonly optimised = new Map<CompiledFunction, boolean>();
  private starts: Map<SourceFile, LineStart[]> | null = null;

  private constructor(readonly dwarf: Dwarf) {
    const { rows, functions } = dwarf;
    this.files = [...new Set(rows.map(({ file }) => file))];
    this.spans = functions.flatMap((each) => each.ranges.map((range) => ({ ...range, function: each })));
    this.spans.sort((a, b) => a.start - b.start);
    this.segments = [...new Set([...rows, ...functions].map(({ address }) => address - physical(address)))];
  }

  static of(sections: DwarfSections): CompiledCode {
    const code = made.get(sections) ?? new CompiledCode(readDwarf(sections));
    made.set(sections, code);
    return code;
  }

  /** By an address in any segment. Of several rows at one address the last counts, as for addr2line. */
  placeOf(anywhere: number): CodePlace | undefined {
    const { rows } = this.dwarf;
    for (const segment of this.segments) {
      const address = segment + physical(anywhere);
      const last = rows[this.lastRowAt(address)];
      const row = last && address < last.end && last.line > 0 ? last : undefined;
      const within = holding(this.spans, address)?.function;
      if (row || within)
        return {
          code: this,
          address,
          row,
          function: within,
          scopes: within ? scopesAt(within, address) : [],
        };
    }
    return undefined;
  }

  /** Where a step may stop, in order of address. The prologue has none: the parameters are not in place yet. */
  statementsOf(within: CompiledFunction): readonly Statement[] {
    let statements = this.statements.get(within);
    if (!statements) {
      const body = this.bodyOf(within);
      const rows = within.ranges.flatMap((range) => this.statementRowsIn(range));
      statements = statementsOf(
        within,
        rows.filter(({ address }) => address >= body || address < within.address),
      );
      this.statements.set(
        within,
        statements.sort((a, b) => a.address - b.address),
      );
    }
    return statements;
  }

  statementsAt({ function: within, address }: CodePlace): Statement[] {
    const all = within ? this.statementsOf(within) : [];
    const after = (limit: number): number => lastAtOrBelow(all, limit, (each) => each.address) + 1;
    return all.slice(after(address - 1), after(address));
  }

  /** Undefined where there is no call frame information, or it is damaged. */
  rulesAt(address: number): FrameRules | undefined {
    if (!this.rules.has(address)) {
      const description = holding(this.dwarf.frames, address);
      this.rules.set(address, description && quietly(() => rulesAt(description, address)));
    }
    return this.rules.get(address);
  }

  /** Every row of a file that starts a statement, and the calls of inlined functions, in order of address. */
  startsIn(file: SourceFile): LineStart[] {
    if (!this.starts) {
      const ofFunctions = this.dwarf.functions.flatMap((each) => this.statementsOf(each));
      const placed = new Set(ofFunctions.map(({ row }) => row));
      const all = [
        ...ofFunctions.map(({ row, levels }): LineStart => ({ row, copy: levels.at(-1), isPlaced: true })),
        ...this.dwarf.rows
          .filter((row) => row.isStatement && row.line > 0 && !placed.has(row))
          .map((row) => ({ row, copy: this.placeOf(row.address)?.function, isPlaced: false })),
      ].sort((a, b) => a.row.address - b.row.address);
      this.starts = new Map(this.files.map((each) => [each, []]));
      for (const start of all) this.starts.get(start.row.file)?.push(start);
    }
    return this.starts.get(file) ?? [];
  }

  /** Where the first line with code, from this one on, starts: once in each function and each inlined copy. */
  codeOfLine(file: SourceFile, line: number): SourceLine[] {
    const later = this.startsIn(file).filter(({ row }) => row.line >= line);
    const first = later.reduce((least, { row }) => Math.min(least, row.line), Number.POSITIVE_INFINITY);
    const ofLine = later.filter(({ row }) => row.line === first);
    const placed = ofLine.filter(({ isPlaced }) => isPlaced);
    const columns = new Map<unknown, number>();
    const addresses = (placed.length > 0 ? placed : ofLine).flatMap(({ row, copy }) => {
      const within = this.placeOf(row.address)?.function;
      // An optimiser that unrolls a loop, or splits a path, starts the same statement again.
      const isRepeat = within && this.isOptimised(within) && columns.get(copy) === row.column;
      if (columns.has(copy) && !isRepeat) return [];
      columns.set(copy, row.column);
      return within?.address === row.address ? this.bodyOf(within) : row.address;
    });
    return [...new Set(addresses)].map((address) => ({ address, size: 4, file: file.path, line: first }));
  }

  /** Only an optimiser moves instructions away from the start of their statement. */
  isOptimised(within: CompiledFunction): boolean {
    const found =
      this.optimised.get(within) ?? this.rowsIn(within.ranges[0]).some(({ isStatement }) => !isStatement);
    this.optimised.set(within, found);
    return found;
  }

  private rowsIn({ start, end }: Range): LineRow[] {
    return this.dwarf.rows.slice(this.lastRowAt(start - 1) + 1, this.lastRowAt(end - 1) + 1);
  }

  private statementRowsIn(range: Range): LineRow[] {
    return this.rowsIn(range).filter(({ isStatement, line }) => isStatement && line > 0);
  }

  /** The first instruction after the prologue. GCC marks it only by starting a second row there. */
  private bodyOf({ ranges, address, isAssembly }: CompiledFunction): number {
    const rows = isAssembly ? [] : this.statementRowsIn(ranges[0]);
    return (rows.find(({ endsPrologue }) => endsPrologue) ?? rows.at(1))?.address ?? address;
  }

  private lastRowAt(address: number): number {
    return lastAtOrBelow(this.dwarf.rows, address, (row) => row.address);
  }
}
