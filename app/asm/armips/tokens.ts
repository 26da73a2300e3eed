import { Fault, quote } from "../diagnostics.ts";
import { parsingOnce, type TextFile } from "../files.ts";
import { LIMITS } from "../limits.ts";
import type { Place, Span } from "../place.ts";

export interface Token extends Span {
  readonly kind: "name" | "number" | "string" | "character" | "mark";
  readonly text: string;
  /** `text`, in lower case if it is a name. */
  readonly key: string;
}

export interface Statement extends Place {
  readonly tokens: readonly Token[];
}

const BLANK = String.raw`[^\S\n]+|(?:;|//)[^\n]*`;
const BLOCK_COMMENT = String.raw`/\*[^]*?(?:\*/|$)`;
const CONTINUATION = String.raw`\\[^\S\n]*(?:(?:;|//)[^\n]*)?\n`;
const SEPARATOR = String.raw`\n|::`;
const FORMS = {
  name: String.raw`[A-Za-z_.@][\w.@]*`,
  number: String.raw`\d[\d.]*[eE][+-]\d+|\d[\w.]*`,
  string: String.raw`"[^"\\\n]*(?:\\["\\]?[^"\\\n]*)*"?`,
  character: String.raw`'[^\n]'`,
  mark: String.raw`<<|>>|[<>=!]=|&&|\|\||[^]`,
};
const KINDS = Object.keys(FORMS) as Token["kind"][];
const TOKEN = new RegExp(
  [BLANK, BLOCK_COMMENT, CONTINUATION, SEPARATOR, ...Object.values(FORMS)]
    .map((form) => `(${form})`)
    .join("|"),
  "uy",
);

export const statementsOf = parsingOnce(tokenize);

/** An unclosed comment becomes the mark `/*`, to be reported in its turn. */
function tokenize({ text: source, path: file }: TextFile): Statement[] {
  const statements: Statement[] = [];
  let tokens: Token[] = [];
  let [line, lineStart, total] = [1, 0, 0];
  let first = { line, column: 1, offset: 0 };
  let width = 0;
  let spansLines = false;
  const finish = (): void => {
    if (tokens.length > 0)
      statements.push({
        file,
        line: first.line,
        column: first.column,
        width,
        substituted: spansLines,
        tokens,
      });
    tokens = [];
  };
  const add = (kind: Token["kind"], text: string, offset: number): void => {
    if (tokens.length === 0) first = { line, column: offset - lineStart + 1, offset };
    const start = offset - first.offset;
    tokens.push({
      kind,
      text,
      key: kind === "name" ? text.toLowerCase() : text,
      start,
      end: start + text.length,
    });
    spansLines = line !== first.line;
    if (!spansLines) width = start + text.length;
    total++;
  };

  TOKEN.lastIndex = 0;
  // Past a limit there is no need to go on: the reader will refuse the file.
  while (total <= LIMITS.tokens && statements.length <= LIMITS.statements) {
    const match = TOKEN.exec(source);
    if (!match) break;
    const [text, blank, block, continuation, separator, ...forms] = match;
    if (blank) continue;
    if (separator) finish();
    else if (block && !block.slice(2).endsWith("*/")) add("mark", "/*", match.index);
    else if (!block && !continuation) {
      add(KINDS[forms.indexOf(text)], text, match.index);
      continue;
    }
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      line++;
      lineStart = match.index + at + 1;
    }
  }
  finish();
  return statements;
}

/** The token as if it had been typed at `span`, where its errors then point. */
export function movedTo({ kind, text, key }: Token, { start, end }: Span): Token {
  return { kind, text, key, start, end };
}

export function spanOf(tokens: readonly Token[]): Span | undefined {
  const last = tokens.at(-1);
  return last && { start: tokens[0].start, end: last.end };
}

export function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => text).join("");
}

/** Splits at the commas that are outside parentheses. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = tokens.length > 0 ? [[]] : [];
  let depth = 0;
  for (const token of tokens) {
    if (token.key === "(") depth++;
    if (token.key === ")") depth--;
    if (token.key === "," && depth <= 0) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** The number of tokens that a statement's labels and their colons take. */
export function labelsEnd(tokens: readonly Token[]): number {
  let at = 0;
  while (tokens[at]?.kind === "name" && tokens[at + 1]?.key === ":" && tokens[at + 2]?.key !== "equ") at += 2;
  return at;
}

export function keywordOf({ tokens }: Statement): string {
  return tokens[labelsEnd(tokens)]?.key ?? "";
}

/** Only `\"` and `\\` are escapes. */
export function stringOf(token: Token): string {
  let isClosed = false;
  const contents = token.text.slice(1).replace(/\\(["\\])|"/g, (_, escaped?: string) => {
    isClosed ||= !escaped;
    return escaped ?? "";
  });
  if (!isClosed) throw new Fault("this string has no closing quote", token);
  return contents;
}

const LONGEST_NUMBER = 80;

/** A suffix is tried before a prefix, so that `0b1h` is hexadecimal. */
const BASES: readonly (readonly [form: RegExp, radix: number, prefix: string])[] = [
  [/^([\da-f]+)(?:\.([\da-f]*))?h$/, 16, "0x"],
  [/^0x([\da-f]+)(?:\.([\da-f]*))?$/, 16, "0x"],
  [/^([01]+)(?:\.([01]*))?b$/, 2, "0b"],
  [/^0b([01]+)(?:\.([01]*))?$/, 2, "0b"],
  [/^([0-7]+)(?:\.([0-7]*))?o$/, 8, "0o"],
  [/^0o([0-7]+)(?:\.([0-7]*))?$/, 8, "0o"],
  [/^(\d+)$/, 10, ""],
];

/** A bigint for an integer, and a number for a float. */
export function numberOf(token: Token): bigint | number {
  const tooLarge = (): Fault => new Fault(`${quote(token.text)} does not fit in 64 bits`, token);
  if (token.text.length > LONGEST_NUMBER) throw tooLarge();
  const text = token.text.toLowerCase();
  for (const [form, radix, prefix] of BASES) {
    const [, whole, fraction] = form.exec(text) ?? [];
    if (!whole) continue;
    if (fraction !== undefined) return Number.parseInt(whole + fraction, radix) / radix ** fraction.length;
    const value = BigInt(prefix + whole);
    if (value >> 64n) throw tooLarge();
    return BigInt.asIntN(64, value);
  }
  if (/^\d+(?:\.\d*)?(?:e[+-]?\d+)?$/.test(text)) return Number(text);
  const hint = /^[\da-f]+$/.test(text) ? `; hexadecimal is written ${quote(`0x${token.text}`)}` : "";
  throw new Fault(`${quote(token.text)} is not a number${hint}`, token);
}
