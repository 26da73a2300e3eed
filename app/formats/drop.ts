import { formatSize } from "../machine/format.ts";
import { looksLikeSigrok } from "./capture/read-sigrok.ts";
import { openCueSheet } from "./disc.ts";
import { looksLikeElf } from "./elf.ts";
import { FormatError, type Remarks } from "./format-error.ts";
import { type Identity, identify, known } from "./identify.ts";
import { checkSize, MAX_FILE_BYTES, MAX_PARSED_BYTES, MAX_UNZIPPED_BYTES } from "./limits.ts";
import type { InputFile } from "./opened.ts";
import { listZip, looksLikeWorkspace, looksLikeZip, unpackEntry } from "./zip.ts";

/** One file of a drop, loose or from an archive. */
export interface Member extends InputFile, Remarks {
  /** The name of the .zip or the folder that held it. */
  archive: string | null;
  /** Which of the dropped files it is, or came from. */
  origin: number;
  /** Null once it has failed. */
  identity: Identity | null;
  error: string | null;
}

/** In unpacked bytes. */
interface Budget {
  left: number;
  perEntry: number;
}

/** What archivers and version control add, and nobody means to open. */
const CLUTTER = /(?:^|\/)(?:__MACOSX\/|\.git\/|\.DS_Store$|Thumbs\.db$)/;

/** Unpacks the archives, identifies each file, and joins cue sheets to their tracks. */
export function readDrop(files: readonly InputFile[], mayHoldDisc: boolean): Member[] {
  const budget = { left: MAX_UNZIPPED_BYTES, perEntry: mayHoldDisc ? MAX_UNZIPPED_BYTES : MAX_PARSED_BYTES };
  const members = files.flatMap((file, origin) => {
    // A folder is like an archive: what it holds that is of no use is skipped, and not asked about.
    if (file.folder)
      return newMember(
        file,
        file.folder,
        files.findIndex(({ folder }) => folder === file.folder),
      );
    const member = newMember(file, null, origin);
    const isArchive =
      looksLikeZip(file.bytes) && !looksLikeWorkspace(file.bytes) && !looksLikeSigrok(file.bytes);
    return (isArchive && attempt(member, () => unpack(member, budget))) || [member];
  });
  for (const member of members) {
    const { name, bytes } = member;
    if (member.error === null) member.identity = attempt(member, () => identify({ name, bytes }, member));
  }
  const byName = new Map<string, Member[]>();
  for (const member of members) {
    const key = baseName(member.name).toLowerCase();
    byName.set(key, [...(byName.get(key) ?? []), member]);
  }
  const tracks = new Set(members.flatMap((member) => joinCueSheet(member, byName)));
  return members.filter((member) => !tracks.has(member));
}

/** Runs a step of reading one file. A failure becomes that file's error, and spares the rest of the drop. */
export function attempt<T>(member: Member, step: () => T): T | null {
  try {
    return step();
  } catch (error) {
    member.error = error instanceof Error ? error.message : String(error);
    member.identity = null;
    return null;
  }
}

export function pathOf({ archive, name }: Member): string {
  return archive === null || name.startsWith(`${archive}/`) ? name : `${archive}/${name}`;
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** "hello" for "build/Hello.ps-exe": what the files of one build share. */
export function stemOf(path: string): string {
  return baseName(path)
    .replace(/\.[^.]*$/, "")
    .toLowerCase();
}

/** For a file that did not open, beside code with these stems. Damage can leave only its name to go by. */
export function wasMeantAsSymbols({ name, bytes }: Member, stems: ReadonlySet<string>): boolean {
  return (looksLikeElf(bytes) && stems.size > 0) || isNamedAsSymbols(name, stems);
}

export function isNamedAsSymbols(name: string, stems: ReadonlySet<string>): boolean {
  return /\.(?:elf|map|sym)$/i.test(name) && stems.has(stemOf(name));
}

function newMember({ name, bytes }: InputFile, archive: string | null, origin: number): Member {
  return { name, bytes, archive, origin, identity: null, error: null, notes: [], warnings: [] };
}

function unpack({ name: archive, bytes, origin }: Member, budget: Budget): Member[] {
  checkSize("The file", bytes.length, MAX_FILE_BYTES);
  const entries = listZip(bytes).filter(({ name }) => !CLUTTER.test(name));
  if (entries.length === 0) throw new FormatError("This .zip holds no files.");
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  if (total > budget.left) {
    throw new FormatError(
      `This .zip unpacks to ${formatSize(total)}, which takes the drop over the limit of ${formatSize(MAX_UNZIPPED_BYTES)}. Unpack it first.`,
    );
  }
  budget.left -= total;
  return entries.map((entry) => {
    const member = newMember({ name: entry.name, bytes: new Uint8Array() }, archive, origin);
    member.bytes =
      attempt(member, () => {
        checkSize("Unpacked, this entry", entry.size, budget.perEntry);
        return unpackEntry(bytes, entry);
      }) ?? member.bytes;
    return member;
  });
}

/** Turns a cue sheet into its disc, and returns the members that it took as tracks. */
function joinCueSheet(sheet: Member, byName: ReadonlyMap<string, Member[]>): Member[] {
  if (sheet.identity?.is !== "cue") return [];
  const { text } = sheet.identity;
  const folder = pathOf(sheet).slice(0, -baseName(sheet.name).length);
  const tracks = new Set<Member>();
  const findTrack = (name: string): Uint8Array | undefined => {
    // Sheets written on Windows keep the author's folders and letter case.
    const matches = byName.get(baseName(name).toLowerCase())?.filter((member) => member !== sheet) ?? [];
    const track = matches.find((member) => pathOf(member).startsWith(folder)) ?? matches.at(0);
    if (track) tracks.add(track);
    return track?.bytes;
  };
  sheet.identity = attempt(sheet, () => {
    const disc = openCueSheet(text, findTrack);
    const files = [sheet, ...tracks].map(({ name, bytes }) => ({ name, bytes }));
    return known({ kind: "disc", disc, files }, "cue sheet");
  });
  if (sheet.identity === null) return [];
  sheet.origin = Math.min(sheet.origin, ...[...tracks].map(({ origin }) => origin));
  return [...tracks];
}
