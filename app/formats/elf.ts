import { hasMagic, stringAt, viewOf } from "./bytes.ts";
import { readDwarf } from "./dwarf/dwarf.ts";
import { type DwarfSections, takeDwarfSections } from "./dwarf/sections.ts";
import { FormatError, type Remarks } from "./format-error.ts";
import { checkSize, checkSymbolCount, MAX_PROGRAM_BYTES, MAX_SYMBOL_NAME } from "./limits.ts";
import { EXE_HEADER_BYTES, type Layout, looksLikeExe } from "./program.ts";
import { makeSymbol, type ProgramSymbol, type SymbolTable, tidySymbols } from "./symbols.ts";

export type Elf = Layout & SymbolTable;

interface LoadHeader {
  offset: number;
  runAddress: number;
  loadAddress: number;
  fileSize: number;
  memorySize: number;
}

interface Section {
  nameOffset: number;
  type: number;
  flags: number;
  address: number;
  offset: number;
  size: number;
  link: number;
}

const HEADER_BYTES = 52;
const PROGRAM_HEADER_BYTES = 32;
const SECTION_HEADER_BYTES = 40;
const SYMBOL_BYTES = 16;
const MAX_SECTION_NAME = 32;
const MAX_PROGRAM_HEADERS = 256;
const EM_MIPS = 8;
const ET_REL = 1;
const ET_EXEC = 2;
const PT_LOAD = 1;
const SHT_SYMTAB = 2;
const SHT_NOBITS = 8;
const SHF_ALLOC = 2;
const STT_FUNC = 2;
/** Notes, .reginfo and .MIPS.abiflags: ld puts them at 400000h unless a script says otherwise. */
const METADATA_SECTIONS = new Set([7, 0x70000006, 0x7000002a]);

export function looksLikeElf(bytes: Uint8Array): boolean {
  return hasMagic(bytes, "\x7fELF");
}

/** Reads a linked MIPS ELF. Damage that spoils only its symbols or debug information is a warning. */
export function readElf(bytes: Uint8Array, remarks: Remarks): Elf {
  checkHeader(bytes);
  const loads = readLoadHeaders(bytes);
  let sections: Section[] = [];
  let symbols: ProgramSymbol[] = [];
  try {
    sections = readSections(bytes);
    symbols = readSymbols(bytes, sections);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    remarks.warnings.push(`No symbols were loaded. ${error.message}`);
  }

  const elf: Elf = { entry: viewOf(bytes).getUint32(24, true), segments: [], cleared: [], symbols };
  const dwarf = readDebugSections(bytes, sections, remarks);
  if (dwarf) elf.dwarf = dwarf;
  const allocated = sections.filter(({ flags, size }) => flags & SHF_ALLOC && size > 0);
  let total = 0;
  for (const load of loads) {
    const parts = allocated.length > 0 ? sectionsOf(load, allocated) : wholeSegment(bytes, load);
    for (const { type, address, offset, size } of parts) {
      if (type === SHT_NOBITS) {
        elf.cleared.push({ address, size });
      } else {
        total += size;
        checkSize("What this ELF file loads", total, MAX_PROGRAM_BYTES);
        const start = (load.loadAddress + offset - load.offset) >>> 0;
        const code = part(bytes, offset, size, "code");
        const skip = exeHeaderLength(code, start);
        if (skip < size)
          elf.segments.push({ address: start + skip, bytes: new Uint8Array(code.subarray(skip)) });
      }
    }
  }
  if (elf.segments.length === 0) throw new FormatError("This ELF file has nothing to load.");
  return elf;
}

/** Some linker scripts make a PS-X EXE's header a section just before the code, on top of the kernel's RAM. */
function exeHeaderLength(code: Uint8Array, address: number): number {
  const isHeader = code.length >= EXE_HEADER_BYTES && looksLikeExe(code);
  return isHeader && viewOf(code).getUint32(0x18, true) === address + EXE_HEADER_BYTES ? EXE_HEADER_BYTES : 0;
}

function part(bytes: Uint8Array, offset: number, size: number, title: string): Uint8Array {
  if (offset + size > bytes.length) {
    throw new FormatError(`This ELF file is damaged or cut short: its ${title} runs past the end.`);
  }
  return bytes.subarray(offset, offset + size);
}

function checkHeader(bytes: Uint8Array): void {
  const header = viewOf(part(bytes, 0, HEADER_BYTES, "header"));
  const [wordSize, byteOrder] = bytes.subarray(4, 6);
  if (![1, 2].includes(wordSize) || ![1, 2].includes(byteOrder)) {
    throw new FormatError("This ELF file is damaged: its header gives no valid word size and byte order.");
  }
  const machine = header.getUint16(18, byteOrder === 1);
  if (machine !== EM_MIPS) {
    throw new FormatError(`This ELF file is for another processor (machine ${machine}), not for MIPS.`);
  }
  if (byteOrder === 2)
    throw new FormatError("This ELF file is big-endian. Build it with -EL for the PlayStation.");
  if (wordSize === 2) throw new FormatError("This ELF file is 64-bit. Build it with -march=r3000 -mabi=32.");
  const type = header.getUint16(16, true);
  if (type === ET_REL) throw new FormatError("This is an ELF object file. Link it first.");
  if (type !== ET_EXEC)
    throw new FormatError("This ELF file has no fixed addresses. Link it with -static -no-pie.");
}

/** The rows of a table, as words. */
function rows(table: Uint8Array, rowBytes: number): number[][] {
  const view = viewOf(table);
  return Array.from({ length: Math.floor(table.length / rowBytes) }, (_, row) =>
    Array.from({ length: rowBytes / 4 }, (_, word) => view.getUint32(row * rowBytes + 4 * word, true)),
  );
}

function readLoadHeaders(bytes: Uint8Array): LoadHeader[] {
  const view = viewOf(bytes);
  const headers = view.getUint16(44, true);
  if (headers > MAX_PROGRAM_HEADERS) {
    throw new FormatError(`This ELF file has ${headers} segments, over the limit of ${MAX_PROGRAM_HEADERS}.`);
  }
  const table = part(bytes, view.getUint32(28, true), headers * PROGRAM_HEADER_BYTES, "segment table");
  const loads = rows(table, PROGRAM_HEADER_BYTES).filter(([type]) => type === PT_LOAD);
  // Some converters leave every load address zero.
  const hasLoadAddresses = loads.some(([, , , loadAddress]) => loadAddress !== 0);
  return loads.map(([, offset, runAddress, loadAddress, fileSize, memorySize]) => ({
    offset,
    runAddress,
    loadAddress: hasLoadAddresses ? loadAddress : runAddress,
    fileSize,
    memorySize,
  }));
}

function readSections(bytes: Uint8Array): Section[] {
  const view = viewOf(bytes);
  const size = view.getUint16(48, true) * SECTION_HEADER_BYTES;
  const table = part(bytes, view.getUint32(32, true), size, "section table");
  return rows(table, SECTION_HEADER_BYTES).map(([nameOffset, type, flags, address, offset, size, link]) => ({
    nameOffset,
    type,
    flags,
    address,
    offset,
    size,
    link,
  }));
}

function readDebugSections(
  bytes: Uint8Array,
  sections: readonly Section[],
  { warnings }: Remarks,
): DwarfSections | undefined {
  const nameTable = sections.at(viewOf(bytes).getUint16(50, true));
  if (!nameTable) return undefined;
  const names = bytes.subarray(nameTable.offset, nameTable.offset + nameTable.size);
  const named = sections
    .filter(({ type }) => type !== SHT_NOBITS)
    .map(({ nameOffset, flags, address, offset, size }) => ({
      name: stringAt(names, nameOffset, MAX_SECTION_NAME),
      flags,
      address,
      read: () => part(bytes, offset, size, "debug information"),
    }));
  const dwarf = takeDwarfSections(named, warnings);
  if (dwarf) warnings.push(...readDwarf(dwarf).warnings);
  return dwarf;
}

type Part = Pick<Section, "type" | "address" | "offset" | "size">;

/** As objcopy does, go by sections: a segment often starts with the ELF header, on top of the kernel's RAM. */
function sectionsOf(load: LoadHeader, allocated: readonly Section[]): Part[] {
  const within = (start: number, size: number, base: number, room: number): boolean =>
    start >= base && start + size <= base + room;
  const inside = allocated.filter(
    ({ type, address, offset, size }) =>
      within(address, size, load.runAddress, load.memorySize) &&
      (type === SHT_NOBITS || within(offset, size, load.offset, load.fileSize)),
  );
  return inside.every(({ type }) => METADATA_SECTIONS.has(type)) ? [] : inside;
}

/** Without sections, leave out the ELF's own headers and the zeros between them and the code. */
function wholeSegment(bytes: Uint8Array, { offset, runAddress, fileSize, memorySize }: LoadHeader): Part[] {
  const view = viewOf(bytes);
  let skip = 0;
  if (offset === 0) {
    const entryOffset = view.getUint32(24, true) - runAddress;
    if (entryOffset < 0 || entryOffset >= fileSize) return [];
    skip = Math.min(entryOffset, HEADER_BYTES + view.getUint16(44, true) * PROGRAM_HEADER_BYTES);
    while (skip < entryOffset && bytes[skip] === 0) skip++;
    skip -= skip % 4;
  }
  return [
    { type: 1, address: runAddress + skip, offset: offset + skip, size: fileSize - skip },
    { type: SHT_NOBITS, address: runAddress + fileSize, offset: 0, size: memorySize - fileSize },
  ].filter(({ size }) => size > 0);
}

function readSymbols(bytes: Uint8Array, sections: readonly Section[]): ProgramSymbol[] {
  const table = sections.find(({ type }) => type === SHT_SYMTAB);
  if (!table) return [];
  const nameTable = sections.at(table.link);
  if (!nameTable) throw new FormatError("This ELF file is damaged: its symbols have no name table.");
  const names = part(bytes, nameTable.offset, nameTable.size, "name table");
  const entries = part(bytes, table.offset, table.size, "symbol table");
  checkSymbolCount(entries.length / SYMBOL_BYTES);

  const symbols: ProgramSymbol[] = [];
  for (const [nameOffset, address, size, attributes] of rows(entries, SYMBOL_BYTES)) {
    const isDefined = attributes >>> 16 !== 0;
    const isCodeOrData = (attributes & 15) <= STT_FUNC;
    if (!isDefined || !isCodeOrData) continue;
    if (nameOffset >= names.length) {
      throw new FormatError("This ELF file is damaged: a symbol's name lies outside the name table.");
    }
    const name = stringAt(names, nameOffset, MAX_SYMBOL_NAME);
    if (name !== "") symbols.push(makeSymbol(fromUtf8(name), address, size));
  }
  return tidySymbols(symbols);
}

function fromUtf8(chars: string): string {
  if (!/[\x80-\xff]/.test(chars)) return chars;
  return new TextDecoder().decode(Uint8Array.from(chars, (char) => char.charCodeAt(0)));
}
