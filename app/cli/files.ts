import { open, readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { printable } from "../formats/bytes.ts";
import { parseCueSheet } from "../formats/cue-sheet.ts";
import { looksLikeCue, looksLikeDisc } from "../formats/disc.ts";
import { baseName, isNamedAsSymbols, stemOf } from "../formats/drop.ts";
import { MAX_FILE_BYTES, MAX_PARSED_BYTES, oversize } from "../formats/limits.ts";
import {
  type FileKind,
  type InputFile,
  listNames,
  type Opened,
  openFiles,
  SKIP,
} from "../formats/open-files.ts";
import { decodeText } from "../formats/text.ts";
import { looksLikeZip } from "../formats/zip.ts";
import { Refusal } from "./refusal.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EISDIR: "This is a directory, not a file.",
  EACCES: "There is no permission to read this file.",
};

/** Enough to reach a disc's volume descriptor, and to hold any cue sheet. */
const HEAD_BYTES = 64 * 1024;
const STREAM_STEP_BYTES = 1024 * 1024;

function refusal(path: string, cause: string): Refusal {
  return new Refusal(printable(`${path}: ${cause}`));
}

/** Refuses a file over the limit before reading it. Only a disc, a disc's track or a .zip may pass 64 MiB. */
export async function readInputFile(path: string, { isTrack = false } = {}): Promise<Uint8Array> {
  try {
    const file = await open(path);
    try {
      const stats = await file.stat();
      if (stats.isDirectory()) throw refusal(path, CAUSES.EISDIR);
      if (!stats.isFile()) {
        return await readStream(
          path,
          file.createReadStream({ autoClose: false, highWaterMark: STREAM_STEP_BYTES }),
        );
      }
      const { buffer: head } = await file.read(new Uint8Array(HEAD_BYTES), 0, HEAD_BYTES, 0);
      const mayBeLarge = isTrack || looksLikeDisc(head) || looksLikeZip(head);
      const tooLarge = oversize("The file", stats.size, mayBeLarge ? MAX_FILE_BYTES : MAX_PARSED_BYTES);
      if (tooLarge) throw refusal(path, tooLarge);
      return plain(await file.readFile());
    } finally {
      await file.close();
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw refusal(path, CAUSES[code] ?? `It cannot be read (${message}).`);
  }
}

/** A pipe or a device does not tell its size, and may never end. */
async function readStream(path: string, stream: AsyncIterable<Buffer>): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    const tooLarge = oversize("The input so far", size, MAX_PARSED_BYTES);
    if (tooLarge) throw refusal(path, tooLarge);
    chunks.push(chunk);
  }
  return plain(Buffer.concat(chunks));
}

/** A Buffer's `slice` shares its memory, which code written for Uint8Array does not expect. */
function plain(buffer: Buffer): Uint8Array {
  const ownsItsMemory = buffer.length === buffer.buffer.byteLength;
  return ownsItsMemory ? new Uint8Array(buffer.buffer) : new Uint8Array(buffer);
}

export interface InputFiles {
  /** The file itself, then those that were read with it. */
  files: (InputFile & { path: string })[];
  warnings: string[];
}

/**
 * Reads a file and its companions: a cue sheet's tracks, and the .elf, .map or .sym that shares the name of a BIOS,
 * cart or program.
 */
export async function readWithCompanions(path: string, as?: FileKind): Promise<InputFiles> {
  const bytes = await readInputFile(path);
  const tracks = trackNames(bytes);
  const takesSymbols = as === "bios" || as === "cart" || as === "program";
  const stems = new Set(takesSymbols ? [stemOf(path)] : []);

  const files = [{ name: basename(path), path, bytes }];
  const warnings: string[] = [];
  const neighbours = tracks.size > 0 || takesSymbols ? await readdir(dirname(path)).catch(() => []) : [];
  for (const name of neighbours.sort()) {
    const isTrack = tracks.has(name.toLowerCase());
    if (name === basename(path) || !(isTrack || isNamedAsSymbols(name, stems))) continue;
    const beside = join(dirname(path), name);
    try {
      files.push({ name, path: beside, bytes: await readInputFile(beside, { isTrack }) });
    } catch (error) {
      if (isTrack || !(error instanceof Refusal)) throw error;
      warnings.push(`${error.message} No symbols were loaded from it.`);
    }
  }
  return { files, warnings };
}

/** Opens a file as the page would open it dropped with its companions. Errors and questions are left in the result. */
export async function openInputFile(path: string, as?: FileKind): Promise<Opened> {
  const { files, warnings } = await readWithCompanions(path, as);
  const opened = openFiles(files, { as });
  opened.warnings.push(...warnings);
  return opened;
}

/** The command line cannot ask, so a question is a refusal that lists the choices. */
export function refuseUnsettled({ errors, questions }: Opened): void {
  if (errors.length > 0) throw new Refusal(errors[0]);
  if (questions.length === 0) return;
  const [{ text, choices }] = questions;
  const flags = choices.flatMap(({ id }) => (id === "cart" || id === "bios" ? [`--${id}`] : []));
  if (choices[0].id === "source")
    throw new Refusal(`${text} If it is assembly source, give it to "pioscope asm".`);
  if (flags.length > 0) throw new Refusal(`${text} Give it to "pioscope run" with ${flags.join(" or ")}.`);
  const names = choices.filter(({ id }) => id !== SKIP.id).map(({ label }) => label);
  throw new Refusal(`${text} Unpack one and give it by itself: ${listNames(names)}.`);
}

/** The lower-case names of the files that a cue sheet needs. A faulty sheet is reported when it is opened. */
function trackNames(bytes: Uint8Array): Set<string> {
  if (bytes.length > HEAD_BYTES) return new Set();
  const { text } = decodeText(bytes);
  try {
    return new Set(
      looksLikeCue(text) ? parseCueSheet(text).map(({ name }) => baseName(name).toLowerCase()) : [],
    );
  } catch {
    return new Set();
  }
}
