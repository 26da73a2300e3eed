import { formatSize } from "../machine/format.ts";
import { FormatError } from "./format-error.ts";

const KIB = 1024;
const MIB = 1024 * KIB;

/** Any file at all: only discs, archives and workspaces come near it. */
export const MAX_FILE_BYTES = 1024 * MIB;
/** A file that is parsed whole: an ELF with its debug sections, or a full EXP1 as Intel HEX. */
export const MAX_PARSED_BYTES = 64 * MIB;
/** What all the archives of one drop may unpack to. */
export const MAX_UNZIPPED_BYTES = 256 * MIB;
export const MAX_ZIP_ENTRIES = 2000;
export const MAX_SOURCE_BYTES = 8 * MIB;
export const MAX_CART_BYTES = 8 * MIB;
export const USUAL_MIN_BIOS_BYTES = 256 * KIB;
export const MAX_BIOS_BYTES = 4 * MIB;
/** Everything a program loads or clears, overlaps counted twice. */
export const MAX_PROGRAM_BYTES = 16 * MIB;
/** Of a logic analyser's capture, with each bit of a vector counted. */
export const MAX_CAPTURE_WIRES = 1024;
export const MAX_CAPTURE_CHANGES = 4_000_000;
/** A VCD gives every bit of a vector again when one changes. */
export const MAX_VCD_BITS = 64_000_000;
export const MAX_SYMBOLS = 500_000;
export const MAX_SYMBOL_NAME = 512;

/** Why `subject` is too large, or null if it is not. */
export function oversize(subject: string, size: number, limit: number): string | null {
  return size > limit ? `${subject} is ${formatSize(size)}, over the limit of ${formatSize(limit)}.` : null;
}

export function checkSize(subject: string, size: number, limit: number): void {
  const reason = oversize(subject, size, limit);
  if (reason) throw new FormatError(reason);
}

export function checkSymbolCount(symbols: number): void {
  if (symbols > MAX_SYMBOLS) {
    throw new FormatError(`There are more symbols than the limit of ${MAX_SYMBOLS.toLocaleString("en-US")}.`);
  }
}
