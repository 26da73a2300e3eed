import { resolvePath } from "../../../asm/files.ts";
import type { SourceContents } from "../../state/sources.ts";

export type Files = Readonly<Record<string, SourceContents>>;

/** Files that were dropped have lost their folders, so an include is also looked for by its last name alone. */
export function findIncluded(files: Files, name: string, from: string): string | undefined {
  const written = name.replaceAll("\\", "/");
  const last = (path: string): string => path.slice(path.lastIndexOf("/") + 1).toLowerCase();
  const exact = [resolvePath(written, from), written].find((path) => Object.hasOwn(files, path));
  return exact ?? Object.keys(files).find((path) => last(path) === last(written));
}
