import { formatSize } from "../machine/format.ts";
import { Fatal, printable, quote } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";
import type { Span } from "./place.ts";

type Contents = string | Uint8Array;

interface Found {
  /** The name that it goes by in diagnostics and line tables. */
  path: string;
  contents: Contents;
}

/**
 * `name` is as the directive gives it, and `from` is the file that holds the directive. Bare contents go by
 * `resolvePath(name, from)`; a reader that looks elsewhere too says where it found the file.
 */
export type ReadFile = (name: string, from: string, as: "text" | "bytes") => Contents | Found | undefined;

/** The name by which an included file is known: `name`, from the folder of `from`. */
export function resolvePath(name: string, from: string): string {
  const path = /^(?:[a-z]:)?[\\/]/i.test(name)
    ? name
    : from.slice(0, from.replaceAll("\\", "/").lastIndexOf("/") + 1) + name;
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.at(-1) && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

export interface TextFile {
  readonly path: string;
  /** With no byte-order mark, and every line ended by "\n". */
  readonly text: string;
}

export function withPlainLines(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

export function textFile(text: string, file: string): TextFile {
  if (text.length > LIMITS.sourceSize) {
    throw new Fatal(
      `${quote(file)} is larger than the limit of ${formatSize(LIMITS.sourceSize)} for a source file`,
    );
  }
  if (text.includes("\0")) throw new Fatal(`${quote(file)} is not text: it holds zero bytes`);
  return { path: file, text: withPlainLines(text) };
}

/** Reads each file once, however many passes ask for it. */
export class Files {
  private readonly binaries = new Map<string, Uint8Array>();
  private readonly existing = new Map<string, boolean>();
  private readonly texts = new Map<string, TextFile>();

  constructor(private readonly readFile?: ReadFile) {}

  /** With no `encoding`, the reader decides. */
  text(name: string, from: string, span?: Span, encoding?: string): TextFile {
    return remembered(this.texts, `${encoding}:${resolvePath(name, from)}`, () => {
      const { path, contents } = this.read(name, from, encoding ? "bytes" : "text", span);
      return textFile(
        typeof contents === "string" ? contents : new TextDecoder(encoding).decode(contents),
        path,
      );
    });
  }

  exists(name: string, from: string): boolean {
    return remembered(this.existing, resolvePath(name, from), () => {
      try {
        return this.readFile?.(name, from, "bytes") !== undefined;
      } catch {
        // It is there, though it cannot be read.
        return true;
      }
    });
  }

  bytes(name: string, from: string, span?: Span): Uint8Array {
    return remembered(this.binaries, resolvePath(name, from), () => {
      const { contents } = this.read(name, from, "bytes", span);
      return typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
    });
  }

  private read(name: string, from: string, as: "text" | "bytes", span?: Span): Found {
    let found: ReturnType<ReadFile>;
    try {
      found = this.readFile?.(name, from, as);
    } catch (error) {
      const cause = printable(error instanceof Error ? error.message : String(error));
      throw new Fatal(`cannot read ${quote(name)}: ${cause}`, span);
    }
    if (found === undefined) throw new Fatal(`cannot find the file ${quote(name)}`, span);
    const isBare = typeof found === "string" || ArrayBuffer.isView(found);
    return isBare ? { path: resolvePath(name, from), contents: found as Contents } : (found as Found);
  }
}

/** A `parse` that does its work once for each file. */
export function parsingOnce<T>(parse: (file: TextFile) => T): (file: TextFile) => T {
  const parsed = new WeakMap<TextFile, T>();
  return (file) => remembered(parsed, file, () => parse(file));
}

interface Cache<Key, T> {
  get(key: Key): T | undefined;
  set(key: Key, value: T): unknown;
}

function remembered<Key, T>(cache: Cache<Key, T>, key: Key, make: () => T): T {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}
