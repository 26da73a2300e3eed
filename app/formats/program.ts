import { count, formatSize, hex } from "../machine/format.ts";
import { EXP3, offsetIn, RAM, SCRATCHPAD } from "./addresses.ts";
import { hasMagic, isPadding, wordAt } from "./bytes.ts";
import { FormatError, type Remarks } from "./format-error.ts";
import { checkSize, MAX_PROGRAM_BYTES } from "./limits.ts";
import type { SymbolTable } from "./symbols.ts";

export interface Segment {
  address: number;
  bytes: Uint8Array;
}

export interface Program extends SymbolTable {
  entry: number;
  gp: number;
  /** Null leaves the BIOS's stack in place. */
  sp: number | null;
  /** To be written in this order. Uninitialised data is a segment of zeros. */
  segments: Segment[];
}

/** An assembled image, which starts at `_start` or else at its first byte. */
export function programOfAssembly({
  base,
  bytes,
  symbols,
}: {
  base: number;
  bytes: Uint8Array;
  symbols: readonly { name: string; value: number }[];
}): Program {
  const [entry = base, gp = 0] = ["_start", "_gp"].map(
    (wanted) => symbols.find(({ name }) => name === wanted)?.value,
  );
  return { entry, gp, sp: null, segments: [{ address: base, bytes }], symbols: [] };
}

export interface Span {
  address: number;
  size: number;
}

/** What a file says is to be in memory, before anyone has checked that it can be. */
export interface Layout {
  entry: number | null;
  segments: Segment[];
  cleared: Span[];
}

export const EXE_HEADER_BYTES = 0x800;
const SECTOR_BYTES = 0x800;

export function looksLikeExe(bytes: Uint8Array): boolean {
  return hasMagic(bytes, "PS-X EXE");
}

export function readExe(bytes: Uint8Array, remarks: Remarks): Program {
  if (bytes.length <= EXE_HEADER_BYTES) {
    throw new FormatError(
      `This PS-X EXE is cut short: it is ${formatSize(bytes.length)}, and its code should follow a 2 KiB header.`,
    );
  }
  const field = (offset: number): number => wordAt(bytes, offset);
  const address = field(0x18);
  const stated = field(0x1c);
  const body = bytes.subarray(EXE_HEADER_BYTES);
  const missing = stated - body.length;
  if (missing >= SECTOR_BYTES) {
    throw new FormatError(
      `This PS-X EXE is cut short: its header promises ${formatSize(stated)} of code, and it holds ${formatSize(body.length)}.`,
    );
  }
  const code = new Uint8Array(stated || body.length);
  code.set(body.subarray(0, code.length));
  if (missing > 0) {
    remarks.warnings.push(
      `Added ${count(missing, "zero byte")} to reach the size in the header: the file is unpadded, or cut short.`,
    );
  } else if (stated === 0) {
    remarks.warnings.push(
      "The header gives a size of zero. The whole file was loaded, but a BIOS would load nothing.",
    );
  } else if (!isPadding(body.subarray(stated))) {
    remarks.warnings.push(`The size in the header leaves out the last ${formatSize(-missing)} of the file.`);
  }

  const layout: Layout = {
    entry: field(0x10),
    segments: [{ address, bytes: code }],
    cleared: field(0x2c) > 0 ? [{ address: field(0x28), size: field(0x2c) }] : [],
  };
  const sp = field(0x30) === 0 ? null : (field(0x30) + field(0x34)) >>> 0;
  return { ...programFrom(layout, remarks), gp: field(0x14), sp };
}

/** Checks that a layout fits a console's memory and can be started. */
export function programFrom({ entry, segments, cleared }: Layout, remarks: Remarks): Program {
  const loaded = segments.map(({ address, bytes }) => ({ address, size: bytes.length }));
  let total = 0;
  for (const { address, size } of [...loaded, ...cleared]) {
    if ([RAM, SCRATCHPAD, EXP3].every((region) => offsetIn(region, address, size) === null)) {
      throw new FormatError(
        `The program puts ${formatSize(size)} at ${hex(address)}h, which does not fit in RAM. Programs are usually linked at 80010000h.`,
      );
    }
    total += size;
  }
  checkSize("What the program loads", total, MAX_PROGRAM_BYTES);
  if (entry === null) throw new FormatError("This is a program for RAM, but it gives no start address.");
  if (entry % 4 !== 0) throw new FormatError(`The entry point ${hex(entry)}h is not a multiple of 4.`);
  if (!loaded.some(({ address, size }) => offsetIn({ start: address & 0x1fffffff, size }, entry) !== null)) {
    remarks.warnings.push(`The entry point ${hex(entry)}h is outside what the program loads.`);
  }
  const zeros = cleared.map(({ address, size }) => ({ address, bytes: new Uint8Array(size) }));
  return { entry, gp: 0, sp: null, segments: [...segments, ...zeros], symbols: [] };
}
