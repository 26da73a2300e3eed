import { Unzlib } from "fflate";
import { hasMagic, viewOf, wordAt } from "../bytes.ts";
import { FormatError, messageOf } from "../format-error.ts";
import { checkSize } from "../limits.ts";
import { MAX_DWARF_BYTES } from "./limits.ts";

/** The debug sections of an ELF file. They are plain data, which is stored with the user's work. */
export interface DwarfSections {
  /** By name, such as ".debug_info". */
  bytes: Record<string, Uint8Array>;
  /** Where .eh_frame is linked, since its pointers count from their own place. */
  ehFrameAddress: number;
}

export interface NamedSection {
  name: string;
  flags: number;
  address: number;
  /** Throws a `FormatError` if they lie outside the file. */
  read(): Uint8Array;
}

const WANTED =
  /^\.(?:eh_frame|z?debug_(?:info|types|abbrev|line|line_str|str|str_offsets|addr|ranges|rnglists|loc|loclists|frame))$/;
const SHF_COMPRESSED = 0x800;
const ELFCOMPRESS_ZLIB = 1;
const COMPRESSION_HEADER_BYTES = 12;
const INFLATE_CHUNK = 4096;

/** Undefined for a file without debug information. A section that cannot be had is left out, with a warning. */
export function takeDwarfSections(
  all: readonly NamedSection[],
  warnings: string[],
): DwarfSections | undefined {
  const sections: DwarfSections = { bytes: {}, ehFrameAddress: 0 };
  let total = 0;
  for (const section of all) {
    const name = section.name.replace(".zdebug", ".debug");
    if (!WANTED.test(section.name) || name in sections.bytes) continue;
    try {
      sections.bytes[name] = contentsOf(section, total);
      total += sections.bytes[name].length;
      if (name === ".eh_frame") sections.ehFrameAddress = section.address;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      warnings.push(`${section.name} was left out. ${error.message}`);
    }
  }
  return ".debug_info" in sections.bytes ? sections : undefined;
}

function contentsOf({ name, flags, read }: NamedSection, taken: number): Uint8Array {
  const stored = read();
  const isGnuStyle = name.startsWith(".z") && hasMagic(stored, "ZLIB");
  const isCompressed = isGnuStyle || (flags & SHF_COMPRESSED) !== 0;
  if (isCompressed && stored.length < COMPRESSION_HEADER_BYTES) throw new FormatError("It is cut short.");
  if (isCompressed && !isGnuStyle && wordAt(stored, 0) !== ELFCOMPRESS_ZLIB) {
    throw new FormatError("It is not compressed with zlib. Build with -gz=zlib, or without -gz.");
  }
  const size = isGnuStyle ? viewOf(stored).getUint32(8) : isCompressed ? wordAt(stored, 4) : stored.length;
  checkSize("The debug information", taken + size, MAX_DWARF_BYTES);
  return isCompressed ? inflate(stored.subarray(COMPRESSION_HEADER_BYTES), size) : new Uint8Array(stored);
}

/** In small pieces, so that a stream that outgrows its stated size is stopped early. */
function inflate(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const stream = new Unzlib((chunk) => {
    if (filled + chunk.length > size) throw new Error("it is longer than its header says");
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  try {
    for (let at = 0; at < packed.length; at += INFLATE_CHUNK)
      stream.push(packed.subarray(at, at + INFLATE_CHUNK), at + INFLATE_CHUNK >= packed.length);
  } catch (error) {
    throw new FormatError(`It cannot be inflated: ${messageOf(error)}.`);
  }
  if (filled < size) throw new FormatError("It is cut short.");
  return bytes;
}
