import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { At } from "../../formats/dwarf/constants.ts";
import { quietly } from "../../formats/dwarf/damage.ts";
import type { Entry, SourceFile } from "../../formats/dwarf/entries.ts";
import { count } from "../../machine/format.ts";
import type { CompiledCode } from "./compiled-code.ts";

const IDENTIFIER = /^[A-Za-z_]\w*/;
const KEYWORD = /^(?:if|else|for|while|do|switch|case|return|sizeof|const|static|struct|void|unsigned)$/;

function* everyEntry(entry: Entry): Generator<Entry> {
  yield entry;
  for (const child of entry.children) yield* everyEntry(child);
}

/** The text has been decoded, so each way of ending its lines is tried. */
function hasChecksum(text: string, checksum: string): boolean {
  const unix = text.replaceAll("\r\n", "\n");
  const forms = [unix, unix.replaceAll("\n", "\r\n")].flatMap((form) => [form, `\ufeff${form}`]);
  return [text, ...forms].some((form) => bytesToHex(md5(new TextEncoder().encode(form))) === checksum);
}

/** Columns count bytes, so they say nothing of a line that is not ASCII. */
function fromColumn(line: string, column: number | undefined): string | null {
  return column && /^[\0-\x7f]*$/.test(line) ? line.slice(column - 1) : null;
}

/** A macro may have made the name. Then a word stands in its place that looks like one, and names nothing else. */
function isDeclaredIn(
  line: string,
  name: string,
  column: number | undefined,
  names: ReadonlySet<unknown>,
): boolean {
  if (line.includes(name)) return true;
  const there = fromColumn(line, column);
  const word = (there === null ? /\b[A-Z][A-Z\d_]+\b|\w+(?=\s*\()/.exec(line) : IDENTIFIER.exec(there))?.[0];
  return word !== undefined && !names.has(word) && !KEYWORD.test(word);
}

/**
 * A sentence on why this text cannot be what the file held when it was compiled, or null if nothing shows that.
 * Without a checksum it goes by where names and statements are, so an edit that moves neither is not seen.
 */
export function findMismatch({ dwarf }: CompiledCode, file: SourceFile, text: string): string | null {
  if (file.md5 && hasChecksum(text, file.md5)) return null;
  const lines = text.replace(/(?:\r\n|\r|\n)$/, "").split(/\r\n|\r|\n/);
  const rows = dwarf.rows.filter((row) => row.file === file && row.line > 0);
  const last = rows.reduce((most, { line }) => Math.max(most, line), 0);
  if (last > lines.length)
    return `It has ${count(lines.length, "line")}, and the program has code from line ${last}.`;

  const entries = dwarf.units
    .filter(({ files }) => files.includes(file))
    .flatMap(({ root }) => [...everyEntry(root)]);
  const nameOf = (entry: Entry): string | undefined => quietly(() => entry.text(At.name));
  const names = new Set(entries.map(nameOf));
  for (const entry of entries.filter((each) => each.file(At.declFile) === file && !each.has(At.artificial))) {
    const [name, line] = [nameOf(entry), entry.number(At.declLine)];
    if (!line || !name || IDENTIFIER.exec(name)?.[0] !== name || name.startsWith("__")) continue;
    if (!isDeclaredIn(lines[line - 1] ?? "", name, entry.number(At.declColumn), names))
      return `The program has ${name} declared on line ${line}, and it is not there.`;
  }
  for (const { line, column } of rows) {
    if (!/^\S/.test(fromColumn(lines[line - 1], column) ?? lines[line - 1].trim()))
      return `The program has code from line ${line}${column ? `, column ${column}` : ""}, and there is none.`;
  }
  // Another encoding would give other bytes for the same text.
  return file.md5 && /^[\0-\x7f]*$/.test(text)
    ? "Its checksum is not the one that the compiler recorded."
    : null;
}
