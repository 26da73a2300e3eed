/** A person's work in the fragment of a link: the records of work.ts, packed as in a workspace, in base64url. */
import { formatSize } from "../machine/format.ts";
import { FormatError, messageOf } from "./format-error.ts";
import { checkSize } from "./limits.ts";
import { isVersion, stepsFrom, WORK_VERSION } from "./migrations/chain.ts";
import { isTree, type Tree } from "./migrations/step.ts";
import { pack, type TakeEntry, unpack } from "./packed-data.ts";
import { type BadPiece, kindOf, type RecordOf, type Records, readRecord } from "./work.ts";
import { entryTaker, listZip, unpackedSize } from "./zip.ts";

export const LINK_PREFIX = "#work/";
/** Of the fragment that is made. A longer one is still read. */
export const MAX_LINK_CHARACTERS = 32_000;
export const MAX_LINK_BYTES = 4 * 2 ** 20;
/** Of records, and of the entries in a record that is a list. The page shows each, and keeps it. */
export const MAX_LINK_PIECES = 200;

const MANIFEST = "link.json";
/** No other record is written or read: least of all a BIOS or a disc. */
const CARRIED = /^((source|breakpoint):.+|watches|editor|cart|program|devices|symbols|machine)$/s;

/** What a link never carries, though its work may need it. */
export const LEFT_BEHIND = ["bios", "disc", "memoryCard"] as const;
export type LeftBehind = (typeof LEFT_BEHIND)[number];

export interface OpenedLink {
  /** Those that are sound, as this version has them. */
  records: Records;
  /** What was plugged in where the link was made. */
  leftBehind: LeftBehind[];
  bad: BadPiece[];
}

export function carriedOf(records: Records): Records {
  return Object.fromEntries(Object.entries(records).filter(([key]) => CARRIED.test(key)));
}

function toBase64Url(bytes: Uint8Array): string {
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function checkCount(subject: string, count: number): void {
  if (count > MAX_LINK_PIECES)
    throw new FormatError(`${subject} has ${count} pieces, over the limit of ${MAX_LINK_PIECES}.`);
}

/** The fragment, with its "#". Throws a FormatError that gives the size and the limit if the work is too large. */
export async function writeLink(all: Records, leftBehind: readonly LeftBehind[]): Promise<string> {
  const records = carriedOf(all);
  checkCount("This work", Object.keys(records).length);
  for (const [key, value] of Object.entries(records))
    if (Array.isArray(value)) checkCount(`The list of ${key}`, value.length);
  // Bytes deflate far better by themselves than as numbers in JSON.
  const archive = await pack(MANIFEST, { version: WORK_VERSION, records, leftBehind }, 128);
  checkSize("Unpacked, this work", unpackedSize(listZip(archive)), MAX_LINK_BYTES);
  const length = LINK_PREFIX.length + Math.ceil((archive.length * 4) / 3);
  if (length > MAX_LINK_CHARACTERS) {
    const [found, limit] = [length, MAX_LINK_CHARACTERS].map((amount) => amount.toLocaleString("en-US"));
    throw new FormatError(
      `This work packs to ${formatSize(archive.length)}. That is ${found} characters, over a link's limit of ${limit}.`,
    );
  }
  return LINK_PREFIX + toBase64Url(archive);
}

function damaged(): FormatError {
  return new FormatError("This link is damaged or cut short. Check that the whole of it was copied.");
}

function orDamaged<Result>(read: () => Result): Result {
  try {
    return read();
  } catch {
    throw damaged();
  }
}

function openArchive(fragment: string): { manifest: Tree; take: TakeEntry } {
  checkSize("This link", fragment.length, MAX_LINK_BYTES);
  // A mail program may break the line, and a full stop or a bracket after the link may be taken for part of it.
  const text = fragment.slice(LINK_PREFIX.length).replace(/%(20|0A|0D)|\s/gi, "");
  const letters = (/^[\w-]*/.exec(text) as string[])[0].replaceAll("-", "+").replaceAll("_", "/");
  const archive = orDamaged(() => Uint8Array.from(atob(letters), (letter) => letter.charCodeAt(0)));
  const entries = orDamaged(() => listZip(archive));
  checkSize("Unpacked, this link", unpackedSize(entries), MAX_LINK_BYTES);
  const take = entryTaker(archive, entries);
  const manifest: unknown = orDamaged(() => JSON.parse(new TextDecoder().decode(take(MANIFEST))));
  if (!isTree(manifest)) throw damaged();
  return { manifest, take };
}

function readPiece(key: string, stored: unknown, version: number): unknown {
  if (!CARRIED.test(key)) throw new FormatError("A link does not carry that.");
  const value = readRecord(key, stored, stepsFrom(version));
  if (Array.isArray(value)) checkCount("It", value.length);
  // Under another id it would take the place of one of the visitor's, and Undo would not know.
  if (kindOf(key) === "breakpoint" && key !== `breakpoint:${(value as RecordOf<"breakpoint">).id}`)
    throw new FormatError("Its id is missing or impossible.");
  return value;
}

/** Piece by piece. Throws a FormatError that names the cause only if nothing at all can be had. */
export function readLink(fragment: string): OpenedLink {
  const { manifest, take } = openArchive(fragment);
  const { version, records: stored, leftBehind } = manifest;
  if (!isVersion(version)) throw damaged();
  if (version > WORK_VERSION) {
    throw new FormatError(
      `This link is from a newer pioscope: its format is ${version}, and this one reads up to ${WORK_VERSION}. Update pioscope to open it.`,
    );
  }
  if (!isTree(stored)) throw damaged();
  checkCount("This link", Object.keys(stored).length);
  const records: Records = {};
  const bad: BadPiece[] = [];
  for (const [key, json] of Object.entries(stored)) {
    const { value, fault } = unpack(json, take);
    try {
      if (fault) throw new FormatError(fault);
      records[key] = readPiece(key, value, version);
    } catch (error) {
      bad.push({ key, cause: messageOf(error), value });
    }
  }
  if (Object.keys(records).length === 0)
    throw new FormatError(`This link holds nothing that can be opened. ${bad[0]?.cause ?? ""}`.trim());
  const listed: unknown[] = Array.isArray(leftBehind) ? leftBehind : [];
  return { records, leftBehind: LEFT_BEHIND.filter((kind) => listed.includes(kind)), bad };
}
