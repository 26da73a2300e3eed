import { Fault, quote } from "../diagnostics.ts";
import type { Span } from "../place.ts";
import { NAME, QUOTED, type Statement, type Word } from "./source.ts";

export interface Token extends Word {
  /** "local" is a reference to a numeric label, such as `1b`. */
  readonly kind: "name" | "number" | "local" | "string" | "character" | "mark";
}

const TOKEN = new RegExp(
  String.raw`\s*(?:(${NAME})|(\d\w*)|(${QUOTED})|(<<|>>|[<>=!]=|<>|&&|\|\||\S))`,
  "uy",
);

/** The tokens after a statement's head, split at commas. */
export function operandsOf({ text: source, head }: Statement): Token[][] {
  const operands: Token[][] = [];
  TOKEN.lastIndex = head.end;
  for (let match = TOKEN.exec(source); match; match = TOKEN.exec(source)) {
    const [, name, digits, quoted, mark] = match;
    const text = name ?? digits ?? quoted ?? mark;
    let kind: Token["kind"] = name ? "name" : "mark";
    if (digits) kind = /^\d+[bf]$/i.test(digits) ? "local" : "number";
    if (quoted) kind = quoted[0] === '"' ? "string" : "character";
    if (operands.length === 0) operands.push([]);
    const end = TOKEN.lastIndex;
    if (text === ",") operands.push([]);
    else operands[operands.length - 1].push({ kind, text, start: end - text.length, end });
  }
  return operands;
}

export function spanOf(tokens: readonly Token[]): Span | undefined {
  return tokens.length > 0 ? { start: tokens[0].start, end: tokens[tokens.length - 1].end } : undefined;
}

const LONGEST_NUMBER = 80;

export function numberOf(token: Token): bigint {
  const { text } = token;
  if (!/^(?:0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)$/i.test(text)) {
    let hint = "";
    if (/^\d+$/.test(text)) hint = ": a leading 0 means octal";
    else if (/^[\da-f]+h?$/i.test(text))
      hint = `; hexadecimal is written ${quote(`0x${text.replace(/h$/i, "")}`)}`;
    throw new Fault(`${quote(text)} is not a number${hint}`, token);
  }
  const value = text.length > LONGEST_NUMBER ? undefined : BigInt(text.replace(/^0(?=\d)/, "0o"));
  if (value === undefined || value >> 64n) throw new Fault(`${quote(text)} does not fit in 64 bits`, token);
  return BigInt.asIntN(64, value);
}

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };
const STRING_PART = /\\(?:[xX]([\da-fA-F]+)|([0-7]{1,3})|(.))|[^\\]+/gsu;
const utf8 = new TextEncoder();

function decodeEscapes(text: string): number[] {
  const bytes: number[] = [];
  for (const [part, hexadecimal, octal, letter] of text.matchAll(STRING_PART)) {
    if (hexadecimal) bytes.push(Number.parseInt(hexadecimal.slice(-2), 16));
    else if (octal) bytes.push(Number.parseInt(octal, 8) & 0xff);
    else if (letter in ESCAPES) bytes.push(ESCAPES[letter]);
    else for (const byte of utf8.encode(letter ?? part)) bytes.push(byte);
  }
  return bytes;
}

/** What stands between a string's quotes, with its escapes as they were typed. */
export function contentsOf(token: Token): string {
  const { kind, text } = token;
  if (kind !== "string") throw new Fault(`expected a string in double quotes, not ${quote(text)}`, token);
  let backslashes = 0;
  while (text.at(-2 - backslashes) === "\\") backslashes++;
  if (text.length < 2 || !text.endsWith('"') || backslashes % 2)
    throw new Fault("this string has no closing quote", token);
  return text.slice(1, -1);
}

export function bytesOf(token: Token): number[] {
  return decodeEscapes(contentsOf(token));
}

export function characterOf(token: Token): bigint {
  const bytes = decodeEscapes(token.text.slice(1).replace(/^(\\.+?|[^\\])'$/, "$1"));
  if (bytes.length !== 1) throw new Fault(`${token.text} is not a single byte`, token);
  return BigInt(bytes[0]);
}
