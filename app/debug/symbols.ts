import type { Assembly, SourceLine } from "../asm/assemble.ts";
import type { ProgramSymbol, SymbolFile } from "../formats/symbols.ts";
import { hex } from "../machine/format.ts";
import { BUILT_IN_IO, type IoMap } from "../machine/io-map.ts";
import { physical } from "../machine/memory.ts";
import type { Location } from "./location.ts";
import { lastAtOrBelow } from "./sorted.ts";
import { type CodePlace, CompiledCode } from "./source/compiled-code.ts";
import { bestByPath } from "./source/paths.ts";

/** What an assembly knows of its image. */
export type DebugInfo = Pick<Assembly, "symbols" | "lines">;

export type SymbolSource = DebugInfo | Omit<SymbolFile, "name">;

/** Where two of them name the same address, or use the same name, the earlier one wins. */
export const SYMBOL_OWNERS = ["program", "cart", "files", "bios"] as const;
export type SymbolOwner = (typeof SYMBOL_OWNERS)[number];

export interface Place {
  name: string;
  /** How far past the symbol the address is. */
  offset: number;
}

export interface OwnedLine extends SourceLine {
  owner: SymbolOwner;
  /** It is from an ELF file's debug information, and not from our assembler. */
  isCompiled?: true;
}

/** How far past a symbol of unknown size an address may be and still go by its name. */
const USUAL_REACH = 0x1000;

function isDebugInfo(source: SymbolSource): source is DebugInfo {
  return "lines" in source;
}

function physicalOf({ address }: { address: number }): number {
  return physical(address);
}

function byPhysical<T extends { address: number }>(items: readonly T[]): T[] {
  return items.toSorted((a, b) => physicalOf(a) - physicalOf(b));
}

/** One owner's symbols and lines, sorted for searching. */
class Table {
  readonly values = new Map<string, number>();
  readonly labels: ProgramSymbol[];
  readonly lines: SourceLine[];
  readonly compiled: CompiledCode[];

  constructor(source: SymbolSource) {
    const dwarfs = isDebugInfo(source) ? [] : (source.dwarfs ?? []);
    this.compiled = dwarfs.map((dwarf) => CompiledCode.of(dwarf));
    const named = isDebugInfo(source)
      ? source.symbols.map(({ name, value, kind }) => ({ name, address: value, isLabel: kind === "label" }))
      : source.symbols.map((symbol) => ({ ...symbol, isLabel: true }));
    for (const { name, address } of named) this.values.set(name, address);
    this.labels = byPhysical(named.filter(({ isLabel }) => isLabel));
    this.lines = isDebugInfo(source) ? byPhysical(source.lines.filter(({ size }) => size > 0)) : [];
  }

  placeOf(target: number): Place | undefined {
    const label = this.labels[lastAtOrBelow(this.labels, target, physicalOf)];
    if (!label) return undefined;
    const offset = target - physicalOf(label);
    return offset < (label.size ?? USUAL_REACH) ? { name: label.name, offset } : undefined;
  }

  lineAt(target: number): SourceLine | undefined {
    const line = this.lines[lastAtOrBelow(this.lines, target, physicalOf)];
    return line && target < physicalOf(line) + line.size ? line : undefined;
  }
}

/** Names for addresses and addresses for names. Every segment's view of an address has the same name. */
export class Symbols {
  hardware: IoMap = BUILT_IN_IO;
  private readonly sources = new Map<SymbolOwner, SymbolSource>();
  private built: [SymbolOwner, Table][] | null = null;

  set(owner: SymbolOwner, source: SymbolSource | null | undefined): void {
    if (this.sources.get(owner) === (source ?? undefined)) return;
    if (source) this.sources.set(owner, source);
    else this.sources.delete(owner);
    this.built = null;
  }

  addressOf(name: string): number | undefined {
    return this.tables.find(([, { values }]) => values.has(name))?.[1].values.get(name);
  }

  /** The nearest label at or before the address. */
  placeOf(address: number): Place | undefined {
    const target = physical(address);
    let nearest: Place | undefined;
    for (const [, table] of this.tables) {
      const place = table.placeOf(target);
      if (place && table.lineAt(target)) return place;
      if (place && (!nearest || place.offset < nearest.offset)) nearest = place;
    }
    return nearest;
  }

  /** The label or hardware register that starts exactly here. */
  nameAt(address: number): string | undefined {
    const register = this.hardware.at(address);
    if (register && physical(register.address) === physical(address)) return register.name;
    const place = this.placeOf(address);
    return place?.offset === 0 ? place.name : undefined;
  }

  /** "main", "main+1Ch", or undefined. */
  describe(address: number): string | undefined {
    const register = this.hardware.at(address);
    const place = register
      ? { name: register.name, offset: physical(address) - physical(register.address) }
      : this.placeOf(address);
    return place && (place.offset === 0 ? place.name : `${place.name}+${hex(place.offset, 1)}h`);
  }

  lineAt(address: number): OwnedLine | undefined {
    for (const [owner, table] of this.tables) {
      const line = table.lineAt(physical(address));
      if (line) return { ...line, owner };
      for (const code of table.compiled) {
        const row = code.placeOf(address)?.row;
        if (!row) continue;
        const size = row.end - row.address;
        return { address: row.address, size, file: row.file.path, line: row.line, owner, isCompiled: true };
      }
    }
    return undefined;
  }

  /** Every program that has debug information. */
  get compiled(): CompiledCode[] {
    return this.tables.flatMap(([, table]) => table.compiled);
  }

  codeAt(address: number): CodePlace | undefined {
    for (const [, { compiled }] of this.tables) {
      for (const code of compiled) {
        const place = code.placeOf(address);
        if (place) return place;
      }
    }
    return undefined;
  }

  /** In inlined code, the function is the one that was inlined. */
  locationOf(address: number): Location | null {
    const line = this.lineAt(address);
    const name = this.codeAt(address)?.scopes.at(-1)?.name ?? this.placeOf(address)?.name ?? null;
    return name === null && !line
      ? null
      : { function: name, file: line?.file ?? null, line: line?.line ?? null };
  }

  /** The code of the first line, from this one on, that has any. An included or repeated line has several. */
  codeOfLine(file: string, line: number): SourceLine[] {
    for (const [, { lines }] of this.tables) {
      const inFile = lines.filter((each) => each.file === file);
      if (inFile.length === 0) continue;
      const later = inFile.filter((each) => each.line >= line);
      const first = later.reduce((least, each) => Math.min(least, each.line), Number.POSITIVE_INFINITY);
      const found = later.filter((each) => each.line === first);
      return found.filter(
        ({ address }, i) => i === 0 || found[i - 1].address + found[i - 1].size !== address,
      );
    }
    const files = this.compiled.flatMap((code) => code.files.map((source) => ({ code, source })));
    const exact = files.filter(({ source }) => source.path === file);
    const named = exact.length > 0 ? exact : bestByPath(files, file, ({ source }) => source.fullPath);
    return named.flatMap(({ code, source }) => code.codeOfLine(source, line));
  }

  /** Built at first use, so that a run without a debugger's eye never pays for them. */
  private get tables(): [SymbolOwner, Table][] {
    this.built ??= SYMBOL_OWNERS.flatMap((owner) => {
      const source = this.sources.get(owner);
      return source ? [[owner, new Table(source)] as [SymbolOwner, Table]] : [];
    });
    return this.built;
  }
}
