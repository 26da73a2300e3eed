import crc32 from "crc-32";
import { Inflate } from "fflate";
import { formatSize } from "../machine/format.ts";
import { hasMagic, viewOf, wordAt } from "./bytes.ts";
import { FormatError } from "./format-error.ts";
import { MAX_ZIP_ENTRIES } from "./limits.ts";
import { decodeText } from "./text.ts";

// fflate's own unzip checks no CRC, does not notice a password, and inflates past a size that lies.
// So the directory is read here, and fflate only inflates.

export interface ZipEntry {
  name: string;
  /** Unpacked, as the directory states it. `unpackEntry` holds the entry to that. */
  size: number;
  packedSize: number;
  crc: number;
  method: number;
  isEncrypted: boolean;
  headerOffset: number;
}

export const WORKSPACE_ENTRY = "pioscope-workspace.json";

const LOCAL_HEADER = "PK\x03\x04";
const LOCAL_HEADER_BYTES = 30;
const DIRECTORY_ENTRY = "PK\x01\x02";
const DIRECTORY_ENTRY_BYTES = 46;
const DIRECTORY_END = "PK\x05\x06";
const DIRECTORY_END_BYTES = 22;
const ZIP64_LOCATOR = "PK\x06\x07";
const ZIP64_MARK = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
/** Deflate expands at most about a thousandfold, so one step overshoots a false size by 16 MiB at worst. */
const INFLATE_STEP_BYTES = 16 * 1024;

export function looksLikeZip(bytes: Uint8Array): boolean {
  return hasMagic(bytes, LOCAL_HEADER) || hasMagic(bytes, DIRECTORY_END);
}

/** Those that are a workspace's JSON. Zipped again by a user, it may lie anywhere, and in a folder. */
export function workspaceEntries(entries: readonly ZipEntry[]): ZipEntry[] {
  return entries.filter(({ name }) => name === WORKSPACE_ENTRY || name.endsWith(`/${WORKSPACE_ENTRY}`));
}

export function looksLikeWorkspace(bytes: Uint8Array): boolean {
  if (!hasMagic(bytes, LOCAL_HEADER)) return false;
  try {
    return workspaceEntries(listZip(bytes)).length > 0;
  } catch {
    // With its directory lost, the first entry still tells what it was.
    return hasMagic(bytes, WORKSPACE_ENTRY, LOCAL_HEADER_BYTES);
  }
}

function damaged(detail: string): FormatError {
  return new FormatError(`This .zip is damaged or cut short: ${detail}.`);
}

/** The files in an archive, without its folders. Nothing is inflated. */
export function listZip(bytes: Uint8Array): ZipEntry[] {
  const view = viewOf(bytes);
  let { offset, entryCount } = findDirectory(bytes);
  if (entryCount > MAX_ZIP_ENTRIES) {
    const [found, limit] = [entryCount, MAX_ZIP_ENTRIES].map((amount) => amount.toLocaleString("en-US"));
    throw new FormatError(`This .zip has ${found} entries, over the limit of ${limit}.`);
  }
  const entries: ZipEntry[] = [];
  for (; entryCount > 0; entryCount--) {
    const nameStart = offset + DIRECTORY_ENTRY_BYTES;
    if (nameStart > bytes.length || !hasMagic(bytes, DIRECTORY_ENTRY, offset))
      throw damaged("its directory is broken");
    const half = (field: number): number => view.getUint16(offset + field, true);
    const extraStart = nameStart + half(28);
    const extra = bytes.subarray(extraStart, extraStart + half(30));
    const [size, packedSize, headerOffset] = widen(
      [24, 20, 42].map((field) => wordAt(bytes, offset + field)),
      extra,
    );
    const name = decodeText(
      bytes.subarray(nameStart, Math.min(extraStart, nameStart + 1024)),
    ).text.replaceAll("\\", "/");
    if (!name.endsWith("/")) {
      const crc = wordAt(bytes, offset + 16);
      entries.push({
        name,
        size,
        packedSize,
        crc,
        method: half(10),
        isEncrypted: (half(8) & 1) !== 0,
        headerOffset,
      });
    }
    offset = extraStart + half(30) + half(32);
  }
  // Entries that share their data would cost time out of all proportion to the file.
  if (entries.reduce((sum, { packedSize }) => sum + packedSize, 0) > bytes.length) {
    throw damaged("its entries add up to more than the file");
  }
  return entries;
}

function findDirectory(bytes: Uint8Array): { offset: number; entryCount: number } {
  const last = bytes.length - DIRECTORY_END_BYTES;
  for (let end = last; end >= Math.max(0, last - 0xffff); end--) {
    if (bytes[end] !== 0x50 || !hasMagic(bytes, DIRECTORY_END, end)) continue;
    if (end >= 20 && hasMagic(bytes, ZIP64_LOCATOR, end - 20)) {
      const wideEnd = longAt(bytes, end - 12);
      if (!hasMagic(bytes, "PK\x06\x06", wideEnd)) break;
      return { offset: longAt(bytes, wideEnd + 48), entryCount: longAt(bytes, wideEnd + 32) };
    }
    return { offset: wordAt(bytes, end + 16), entryCount: wordAt(bytes, end + 10) & 0xffff };
  }
  throw damaged("it has no directory at its end");
}

function longAt(bytes: Uint8Array, offset: number): number {
  return wordAt(bytes, offset) + wordAt(bytes, offset + 4) * 2 ** 32;
}

/** ZIP64 marks a field as too small, and gives its value in extra block 1. */
function widen(fields: number[], extra: Uint8Array): number[] {
  let block = 0;
  while (block < extra.length && (wordAt(extra, block) & 0xffff) !== 1)
    block += 4 + (wordAt(extra, block) >>> 16);
  let taken = 0;
  return fields.map((field) =>
    field === ZIP64_MARK && block < extra.length ? longAt(extra, block + 4 + 8 * taken++) : field,
  );
}

export function unpackEntry(bytes: Uint8Array, entry: ZipEntry): Uint8Array {
  if (entry.isEncrypted) throw new FormatError("This entry needs a password. Unpack the .zip first.");
  if (entry.method !== STORED && entry.method !== DEFLATED) {
    throw new FormatError(
      `This entry uses compression method ${entry.method}, not Deflate. Unpack the .zip first.`,
    );
  }
  if (!hasMagic(bytes, LOCAL_HEADER, entry.headerOffset))
    throw damaged("this entry is not where the directory says");
  const lengths = wordAt(bytes, entry.headerOffset + 26);
  const start = entry.headerOffset + LOCAL_HEADER_BYTES + (lengths & 0xffff) + (lengths >>> 16);
  const packed = bytes.subarray(start, start + entry.packedSize);
  const data = entry.method === STORED ? new Uint8Array(packed) : inflate(packed, entry.size);
  if (data.length !== entry.size || crc32.buf(data) >>> 0 !== entry.crc)
    throw damaged("this entry fails its CRC check");
  return data;
}

export function unpackedSize(entries: readonly ZipEntry[]): number {
  return entries.reduce((sum, { size }) => sum + size, 0);
}

/** Gives out each entry once, so that a small archive cannot ask for a large one over and over. */
export function entryTaker(
  bytes: Uint8Array,
  entries: readonly ZipEntry[],
  folder = "",
): (name: string) => Uint8Array<ArrayBuffer> {
  const unread = new Map(entries.map((entry) => [entry.name, entry]));
  return (name) => {
    const entry = unread.get(folder + name);
    if (!entry) throw new FormatError(`${name} is missing.`);
    unread.delete(entry.name);
    return new Uint8Array(unpackEntry(bytes, entry));
  };
}

function inflate(packed: Uint8Array, size: number): Uint8Array {
  const data = new Uint8Array(size);
  let length = 0;
  const stream = new Inflate((chunk) => {
    if (length + chunk.length > size)
      throw damaged(`this entry unpacks to more than its stated ${formatSize(size)}`);
    data.set(chunk, length);
    length += chunk.length;
  });
  try {
    // Stopping at the stated size spares fflate whatever trails the stream, which it would copy at every step.
    for (let at = 0; at < packed.length && length < size; at += INFLATE_STEP_BYTES) {
      stream.push(packed.subarray(at, at + INFLATE_STEP_BYTES), at + INFLATE_STEP_BYTES >= packed.length);
      if (at > 2 * length + 16 * INFLATE_STEP_BYTES) break;
    }
  } catch (error) {
    throw error instanceof FormatError ? error : damaged("this entry does not unpack");
  }
  return data.subarray(0, length);
}
