import type { DwarfSections } from "./dwarf/sections.ts";
import { FormatError, type Remarks } from "./format-error.ts";
import { checkSymbolCount, MAX_SYMBOL_NAME } from "./limits.ts";
import { firstLines, forEachLine } from "./text.ts";

export interface ProgramSymbol {
  name: string;
  address: number;
  /** In bytes, where the file gives one. */
  size?: number;
}

/** What one file says of a program's names, and of its source if it is an ELF file built with -g. */
export interface SymbolTable {
  symbols: ProgramSymbol[];
  dwarf?: DwarfSections;
}

/** The files that were opened for their symbols alone, as one. */
export interface SymbolFile {
  name: string;
  symbols: ProgramSymbol[];
  dwarfs?: DwarfSections[];
}

const MAP_HEADING =
  /^(?:Linker script and memory map|Memory Configuration|Discarded input sections|Allocating common symbols|Archive member included)/im;
/** A 64-bit host's tools print 16 digits, of which the low 8 count. */
const ADDRESS = "(?:[0-9a-f]{8})?([0-9a-f]{8})";
const NAME = String.raw`[\p{L}_.$@?][^\s,;=]*`;
/** `0x80010000  main`, `0x80010000  _end = .` or `0x80010000  PROVIDE (end = .)`. */
const MAP_SYMBOL = new RegExp(
  String.raw`^0x${ADDRESS}\s+(?:(?:PROVIDE|HIDDEN|PROVIDE_HIDDEN) \()?(${NAME})(?:$|\s+=\s)`,
  "iu",
);
/** ld prints C++ names demangled, with their parameters. */
const MAP_CPP_SYMBOL = new RegExp(String.raw`^0x${ADDRESS}\s+([\p{L}_][^\s(]*\([^=]*)$`, "iu");
/** `80010000 main`, with `,size` from armips -sym2, or a size and a type letter from nm. */
const SYM_LINE = new RegExp(
  String.raw`^(?:0x)?${ADDRESS}\s+(?:(?:${ADDRESS}\s+)?[a-z]\s+)?(${NAME}|0)(?:,([0-9a-f]{1,8}))?\s*(?:;.*)?$`,
  "iu",
);
/** Comments, and nm's undefined symbols. */
const SYM_REMARK = /^(?:[;#]|\/\/|[Uw] \S+$)/;
/** Data ranges and instruction-set marks, and the "0" that armips starts with. */
const SYM_MARKER = /^(?:\.(?:byt|wrd|dbl|asc):.*|\.(?:arm|thumb|pool)|0)$/i;
const MAX_LINE = 4 * MAX_SYMBOL_NAME;

/** In order of address, each once. */
export function tidySymbols(symbols: readonly ProgramSymbol[]): ProgramSymbol[] {
  const unique = new Map(symbols.map((symbol) => [`${symbol.address} ${symbol.name}`, symbol]));
  return [...unique.values()].sort((a, b) => a.address - b.address);
}

export function mergeSymbolFiles(files: readonly (SymbolTable & { name: string })[]): SymbolFile {
  const dwarfs = files.flatMap(({ dwarf }) => dwarf ?? []);
  const name = files.map((file) => file.name).join(", ");
  return { name, symbols: files.flatMap(({ symbols }) => symbols), ...(dwarfs.length > 0 && { dwarfs }) };
}

export function makeSymbol(name: string, address: number, size: number): ProgramSymbol {
  return { name: name.slice(0, MAX_SYMBOL_NAME), address, ...(size > 0 && { size }) };
}

export function looksLikeLinkerMap(text: string): boolean {
  return MAP_HEADING.test(text);
}

/** The symbols in the output of GNU `ld -Map`. */
export function readLinkerMap(text: string): ProgramSymbol[] {
  const symbols: ProgramSymbol[] = [];
  forEachLine(text, (line) => {
    const match = line.length > MAX_LINE ? null : (MAP_SYMBOL.exec(line) ?? MAP_CPP_SYMBOL.exec(line));
    if (!match || match[2] === ".") return;
    checkSymbolCount(symbols.push(makeSymbol(match[2], Number.parseInt(match[1], 16), 0)));
  });
  if (symbols.length === 0) throw new FormatError("This linker map lists no symbols.");
  return tidySymbols(symbols);
}

export function looksLikeSymFile(text: string): boolean {
  const lines = firstLines(text).filter((line) => !SYM_REMARK.test(line));
  return lines.length > 0 && lines.filter((line) => SYM_LINE.test(line)).length >= lines.length / 2;
}

/** The symbols in a no$psx or armips .sym file, or in the output of `nm`. */
export function readSymFile(text: string, remarks: Remarks): ProgramSymbol[] {
  const symbols: ProgramSymbol[] = [];
  let unread = 0;
  let firstUnread = 0;
  forEachLine(text, (line, number) => {
    if (SYM_REMARK.test(line)) return;
    const match = line.length > MAX_LINE ? null : SYM_LINE.exec(line);
    if (!match) {
      if (unread++ === 0) firstUnread = number;
      return;
    }
    const [, address, sizeBefore, name, sizeAfter] = match;
    if (SYM_MARKER.test(name)) return;
    const size = Number.parseInt(sizeAfter ?? sizeBefore ?? "0", 16);
    checkSymbolCount(symbols.push(makeSymbol(name, Number.parseInt(address, 16), size)));
  });
  if (symbols.length === 0) throw new FormatError("This symbol file lists no symbols.");
  if (unread > 0) {
    const others = unread > 1 ? ` So were ${(unread - 1).toLocaleString("en-US")} more.` : "";
    remarks.warnings.push(
      `Line ${firstUnread} is not an 8-digit address and a name, and was skipped.${others}`,
    );
  }
  return tidySymbols(symbols);
}
