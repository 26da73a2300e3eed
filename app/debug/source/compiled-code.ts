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

  /** The rows that start in a range and are places to stop. */
  statementsIn({ start, end }: Range): LineRow[] {
    const rows = this.dwarf.rows.slice(this.lastRowAt(start - 1) + 1, this.lastRowAt(end - 1) + 1);
    return rows.filter(({ isStatement, line }) => isStatement && line > 0);
  }

  /** The first instruction after the prologue, where the parameters are in their places. */
  bodyOf({ ranges, address, isAssembly }: CompiledFunction): number {
    const rows = isAssembly ? [] : this.statementsIn(ranges[0]);
    return (rows.find(({ endsPrologue }) => endsPrologue) ?? rows.at(1))?.address ?? address;
  }

  /** Undefined where there is no call frame information, or it is damaged. */
  rulesAt(address: number): FrameRules | undefined {
    if (!this.rules.has(address)) {
      const description = holding(this.dwarf.frames, address);
      this.rules.set(address, description && quietly(() => rulesAt(description, address)));
    }
    return this.rules.get(address);
  }

  /** Where the first line with code, from this one on, starts: once in each function and each inlined copy. */
  codeOfLine(file: SourceFile, line: number): SourceLine[] {
    const later = this.dwarf.rows.filter((row) => row.file === file && row.isStatement && row.line >= line);
    const first = later.reduce((least, row) => Math.min(least, row.line), Number.POSITIVE_INFINITY);
    const starts = new Map<unknown, number>();
    for (const { address } of later.filter((row) => row.line === first)) {
      const place = this.placeOf(address);
      const owner = place?.scopes.findLast(({ kind }) => kind !== "block") ?? file;
      const isPrologue = place?.function?.address === address;
      if (!starts.has(owner))
        starts.set(owner, place?.function && isPrologue ? this.bodyOf(place.function) : address);
    }
    return [...new Set(starts.values())].map((address) => ({
      address,
      size: 4,
      file: file.path,
      line: first,
    }));
  }

  private lastRowAt(address: number): number {
    return lastAtOrBelow(this.dwarf.rows, address, (row) => row.address);
  }
}
