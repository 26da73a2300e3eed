/** What a command checks about its outputs before it does the work that would fill them. Touches nothing. */
import {
  accessSync,
  type BigIntStats,
  constants,
  fstatSync,
  readlinkSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { Refusal } from "./refusal.ts";

/** Linux follows no more. */
const MAX_LINKS = 40;
const STANDARD_OUTPUTS = [1, 2];

/** A file by its path or descriptor, and what to call it in a refusal: "the file of --cart". */
export interface UsedFile {
  path: string | number;
  role: string;
}

export interface Output extends UsedFile {
  path: string;
  /** The one input that it may replace. */
  replaces?: UsedFile;
}

function orNull<Result>(attempt: () => Result): Result | null {
  try {
    return attempt();
  } catch {
    return null;
  }
}

function statsOf(path: string | number): BigIntStats | null {
  return orNull(() =>
    typeof path === "number" ? fstatSync(path, { bigint: true }) : statSync(path, { bigint: true }),
  );
}

/** The place that a write to this path reaches, through any links, whether or not a file is there yet. */
export function destinationOf(path: string): string {
  let place = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    const folder = orNull(() => realpathSync.native(dirname(place)));
    if (folder === null) return place;
    const target = orNull(() => readlinkSync(place));
    if (target === null) return join(folder, basename(place));
    place = isAbsolute(target) ? target : `${folder}/${target}`;
  }
  throw new Refusal(`${path}: This is a link that leads back to itself.`);
}

/** The same for every name that a file has. Null for a pipe or a device, which holds nothing to lose. */
function identity(path: string | number): string | null {
  const stats = statsOf(path);
  if (stats) return stats.isFile() ? `${stats.dev}:${stats.ino}` : null;
  return typeof path === "string" ? destinationOf(path) : null;
}

/** A pipe, a device or the process's own output is written where it is, since no other file can take its place. */
export function isStream(path: string): boolean {
  const file = identity(path);
  return file === null || STANDARD_OUTPUTS.some((descriptor) => identity(descriptor) === file);
}

function checkWritable(path: string): void {
  const mayWrite = (place: string): boolean => orNull(() => accessSync(place, constants.W_OK)) !== null;
  const existing = statsOf(path);
  if (existing?.isDirectory() || /[\\/]$/.test(path))
    throw new Refusal(`${path}: This is a directory, not a file.`);
  if (existing && !mayWrite(path)) throw new Refusal(`${path}: There is no permission to write this file.`);
  if (isStream(path)) return;
  const folder = dirname(destinationOf(path));
  if (!statsOf(folder)?.isDirectory()) throw new Refusal(`${path}: There is no directory ${folder}.`);
  if (!mayWrite(folder)) throw new Refusal(`${path}: There is no permission to write in ${folder}.`);
}

/** Refuses an output that cannot be written, or that is, by any name, an input or another output. */
export function checkOutputs(outputs: readonly Output[], inputs: readonly UsedFile[]): void {
  for (const [index, { path, role, replaces }] of outputs.entries()) {
    checkWritable(path);
    const file = identity(path);
    const isSame = (other: UsedFile): boolean => file !== null && identity(other.path) === file;
    const input = inputs.find((candidate) => candidate !== replaces && isSame(candidate));
    if (input) throw new Refusal(`${path}: This file is ${input.role}, and would be overwritten by ${role}.`);
    const twin = outputs.slice(0, index).find(isSame);
    if (twin) throw new Refusal(`${path}: ${twin.role} and ${role} need a file each.`);
  }
}
