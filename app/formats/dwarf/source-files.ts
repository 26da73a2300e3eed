import type { SourceFile } from "./entries.ts";

function isAbsolute(path: string): boolean {
  return /^(?:[a-z]:)?[\\/]/i.test(path);
}

/** With forward slashes, and without the `.` and `..` that can be taken out. */
export function tidyPath(path: string): string {
  const parts: string[] = [];
  for (const [index, part] of path.split(/[\\/]/).entries()) {
    if (part === ".." && parts.length > 0 && !["..", ""].includes(parts[parts.length - 1])) parts.pop();
    else if (part !== "." && (part !== "" || index === 0)) parts.push(part);
  }
  return parts.join("/");
}

function join(folder: string, path: string): string {
  return isAbsolute(path) || folder === "" ? path : `${folder}/${path}`;
}

/** The files that a program was compiled from, each once however many units name it. */
export class SourceFiles {
  private readonly byFullPath = new Map<string, SourceFile>();
  private readonly byPath = new Map<string, SourceFile>();

  add(compiledIn: string, folder: string, name: string, md5: string | null): SourceFile {
    const given = tidyPath(join(folder, name));
    const fullPath = tidyPath(join(compiledIn, given));
    const known = this.byFullPath.get(fullPath);
    if (known) {
      known.md5 ??= md5;
      return known;
    }
    const prefix = `${tidyPath(compiledIn)}/`;
    const path = prefix !== "/" && fullPath.startsWith(prefix) ? fullPath.slice(prefix.length) : given;
    const namesake = this.byPath.get(path);
    if (namesake) namesake.path = namesake.fullPath;
    const file = { path: namesake ? fullPath : path, fullPath, md5 };
    this.byFullPath.set(fullPath, file);
    this.byPath.set(path, file);
    return file;
  }
}
