import { formatSize } from "../machine/format.ts";
import { looksLikeSigrok, readSigrok } from "./capture/read-sigrok.ts";
import { looksLikeVcd, readVcd } from "./capture/read-vcd.ts";
import { CART_HEADER_BYTES, hasCartHeader } from "./cart-header.ts";
import { isDeviceName, looksLikeDevice } from "./device-file.ts";
import { looksLikeCue, looksLikeDisc, openDiscImage } from "./disc.ts";
import { looksLikeElf, readElf } from "./elf.ts";
import { type Foreign, recogniseForeign, recogniseForeignText } from "./foreign.ts";
import { FormatError, type Remarks } from "./format-error.ts";
import { type RecordFormat, readRecords, recordFormatOf } from "./hex-records.ts";
import { checkSize, MAX_FILE_BYTES, MAX_PARSED_BYTES, MAX_SOURCE_BYTES } from "./limits.ts";
import { MEMORY_CARD_BYTES, recogniseMemoryCard } from "./memory-card.ts";
import { type Content, type FileKind, type InputFile, KIND_TITLES } from "./opened.ts";
import { chipImage, linkedRom, withoutLeftovers } from "./placement.ts";
import { looksLikeExe, programFrom, readExe } from "./program.ts";
import { checkRom, recogniseRom } from "./rom-image.ts";
import { looksLikeSource } from "./source.ts";
import {
  looksLikeLinkerMap,
  looksLikeSymFile,
  readLinkerMap,
  readSymFile,
  type SymbolTable,
} from "./symbols.ts";
import { decodeText, looksLikeText } from "./text.ts";
import { looksLikeWorkspace, looksLikeZip } from "./zip.ts";

export interface Known {
  is: "known";
  content: Content;
  format: string;
  /** An ELF file's, whatever it holds. */
  table: SymbolTable | null;
}

/** What one file is, by its content alone. */
export type Identity =
  | Known
  | { is: "cue"; text: string }
  /** Bytes that could be a ROM without a header. */
  | { is: "binary"; bytes: Uint8Array; format: string }
  | { is: "text"; text: string; bytes: Uint8Array }
  | ({ is: "foreign" } & Foreign);

export const EMPTY_FILE = "The file is empty.";

const RAW = "raw image";
const ERASED = 0xff;
const TEXT_START_BYTES = 64 * 1024;

export function known(content: Content, format: string, table: SymbolTable | null = null): Known {
  return { is: "known", content, format, table };
}

/** Throws a `FormatError` for a file that is ours but damaged or too large. */
export function identify(file: InputFile, remarks: Remarks): Identity {
  const { bytes } = file;
  if (bytes.length === 0) throw new FormatError(EMPTY_FILE);
  checkSize("The file", bytes.length, MAX_FILE_BYTES);
  if (looksLikeWorkspace(bytes)) return known({ kind: "workspace", bytes }, "workspace");
  if (looksLikeSigrok(bytes))
    return known({ kind: "capture", capture: readSigrok(bytes, remarks) }, "sigrok session");
  if (looksLikeZip(bytes))
    return { is: "foreign", title: "a .zip inside a .zip", advice: "Unpack the outer one first." };
  const foreign = recogniseForeign(bytes);
  // A source may quote the hook ID at just that offset, but it has no zero byte as an entry word does.
  const isCart = bytes.subarray(0, CART_HEADER_BYTES).includes(0) && hasCartHeader(bytes);
  if (foreign && !isCart) return { is: "foreign", ...foreign };
  if (looksLikeDisc(bytes))
    return known({ kind: "disc", disc: openDiscImage(bytes), files: [file] }, "disc image");

  checkSize("The file is not a disc image, and", bytes.length, MAX_PARSED_BYTES);
  if (looksLikeExe(bytes)) return known({ kind: "program", program: readExe(bytes, remarks) }, "PS-X EXE");
  if (looksLikeElf(bytes)) return identifyElf(bytes, remarks);
  if (!isCart && looksLikeText(bytes)) return identifyText(file, remarks);
  const card = recogniseMemoryCard(bytes, remarks);
  return card ? known({ kind: "memoryCard", image: card }, RAW) : identifyImage(bytes, RAW, remarks);
}

function identifyImage(bytes: Uint8Array, format: string, remarks: Remarks): Identity {
  const rom = recogniseRom(bytes, remarks);
  if (!rom) return { is: "binary", bytes, format };
  checkRom(rom, remarks);
  return known(rom, format);
}

function identifyElf(bytes: Uint8Array, remarks: Remarks): Known {
  const elf = readElf(bytes, remarks);
  const { symbols, dwarf } = elf;
  const table = symbols.length > 0 || dwarf ? { symbols, ...(dwarf && { dwarf }) } : null;
  // Zeros between the sections, as objcopy -O binary leaves them.
  const rom = linkedRom(elf, 0, remarks);
  if (rom) return known(rom, "ELF", table);
  const gp = symbols.find(({ name }) => name === "_gp")?.address ?? 0;
  return known({ kind: "program", program: { ...programFrom(elf, remarks), gp, ...table } }, "ELF", table);
}

function identifyText({ name, bytes }: InputFile, remarks: Remarks): Identity {
  // The start tells the format, so that an outsize source is refused before it is decoded.
  const start = decodeText(bytes.subarray(0, TEXT_START_BYTES)).text;
  const whole = (): string => readWholeText(bytes, remarks);
  const foreign = recogniseForeignText(start);
  if (foreign) return { is: "foreign", ...foreign };
  if (isDeviceName(name)) {
    checkSize("This script", bytes.length, MAX_SOURCE_BYTES);
    const text = whole();
    return looksLikeDevice(text) ? known({ kind: "device", text }, "text") : { is: "text", text, bytes };
  }
  if (looksLikeVcd(start)) return known({ kind: "capture", capture: readVcd(whole(), remarks) }, "VCD");
  const records = recordFormatOf(start);
  if (records) return identifyRecords(whole(), records, remarks);
  if (looksLikeLinkerMap(start))
    return known({ kind: "symbols", symbols: readLinkerMap(whole()) }, "GNU ld map");
  if (looksLikeSymFile(start))
    return known({ kind: "symbols", symbols: readSymFile(whole(), remarks) }, "symbol list");
  checkSize("This text file", bytes.length, MAX_SOURCE_BYTES);
  if (looksLikeCue(start)) return { is: "cue", text: whole() };
  return looksLikeSource(start)
    ? known({ kind: "source", text: whole() }, "text")
    : { is: "text", text: whole(), bytes };
}

function readWholeText(bytes: Uint8Array, remarks: Remarks): string {
  const { text, note } = decodeText(bytes);
  const zero = text.indexOf("\0");
  if (zero >= 0) {
    let line = 1;
    for (let at = 0; at < zero; at++) if (text[at] === "\n") line++;
    throw new FormatError(
      `Line ${line} of this text holds a zero byte, so the file may be damaged. Remove that byte.`,
    );
  }
  if (note) remarks.notes.push(note);
  return text;
}

function identifyRecords(text: string, format: RecordFormat, remarks: Remarks): Identity {
  const layout = withoutLeftovers(readRecords(text, format, remarks), remarks);
  const rom = linkedRom(layout, ERASED, remarks);
  if (rom) {
    // Records made from a dump keep whatever was odd about the dump.
    const mended = recogniseRom(rom.image, remarks);
    return known(mended?.kind === rom.kind ? mended : rom, format);
  }
  const image = chipImage(layout, ERASED, remarks);
  if (image) return identifyImage(image, format, remarks);
  return known({ kind: "program", program: programFrom(layout, remarks) }, format);
}

/** What the file is if the user says that it is a `kind`, or null if it plainly is not. */
export function takeAs(identity: Identity, kind: FileKind, remarks: Remarks): Known | null {
  if (identity.is === "known") {
    const { content, format, table } = identity;
    if (content.kind === kind) return identity;
    if (kind === "symbols" && format === "ELF") {
      if (!table) throw new FormatError("This ELF file has no symbols that can be read.");
      return known({ kind, ...table }, format);
    }
    return null;
  }
  if (identity.is === "text" && (kind === "source" || kind === "compiledSource" || kind === "device"))
    return known({ kind, text: identity.text }, "text");
  // A ROM filled with one letter, or with a run of them, is text only by chance.
  const isBytes = identity.is === "binary" || (identity.is === "text" && !/\s/.test(identity.text));
  if (!isBytes) return null;
  const image = identity.bytes;
  const format = identity.is === "binary" ? identity.format : RAW;
  if (kind === "memoryCard")
    return image.length === MEMORY_CARD_BYTES ? known({ kind, image }, format) : null;
  if (kind !== "bios" && kind !== "cart") return null;
  checkRom({ kind, image }, remarks);
  return known({ kind, image }, format);
}

const WHAT_IT_TAKES: Partial<Record<FileKind, string>> = {
  program: "A program is a PS-X EXE or an ELF file.",
  disc: "A disc is an .iso, a raw .bin or a .cue file.",
  symbols: "Symbols come from an ELF, .map or .sym file.",
  device: "A device is a .js or .ts module.",
  memoryCard: "A card's image is 128 KiB.",
};

/** Why the file cannot be opened, as a `kind` if one was asked for. */
export function explainRefusal(identity: Identity, kind: FileKind | undefined): string {
  const wanted = kind ? `not ${KIND_TITLES[kind]}` : "which pioscope does not open";
  const advice = identity.is === "foreign" ? identity.advice : kind && WHAT_IT_TAKES[kind];
  return `This is ${describeIdentity(identity)}, ${wanted}.${advice ? ` ${advice}` : ""}`;
}

export function describeIdentity(identity: Identity): string {
  switch (identity.is) {
    case "known": {
      const { content, format } = identity;
      const isPlain = [RAW, "text", "workspace", "disc image", "symbol list"].includes(format);
      return KIND_TITLES[content.kind] + (isPlain ? "" : ` (${format})`);
    }
    case "cue":
      return "a cue sheet";
    case "binary":
      return `${formatSize(identity.bytes.length)} of data with no known header`;
    case "text":
      return "plain text";
    case "foreign":
      return identity.title;
  }
}
