import { count } from "../../machine/format.ts";
import { parsingOnce, type TextFile } from "../files.ts";
import { LIMITS } from "../limits.ts";
import type { Place, Span } from "../place.ts";

export interface Word extends Span {
  readonly text: string;
}

export interface Statement extends Place {
  readonly text: string;
  readonly labels: readonly Word[];
  /** The mnemonic, directive or name being assigned to. Its text is empty if there is none. */
  readonly head: Word;
  /** `head` in lower case. */
  readonly keyword: string;
}

export interface SourceFile {
  readonly statements: readonly Statement[];
  readonly remarks: readonly { severity: "error" | "warning"; message: string; at: Statement }[];
}

export const NAME = String.raw`[A-Za-z_.$\p{L}][\w.$\p{L}]*`;
/** A string, closed or not, or a character constant, whose closing quote is optional. */
export const QUOTED = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'(?:\\(?:x[\da-fA-F]{1,2}|[0-7]{1,3}|.)|.)'?`;

const COMMENT = new RegExp(String.raw`${QUOTED}|(?:#|//)[^\n]*|/\*[^]*?(?:\*/|$)`, "g");
const SEPARATOR = new RegExp(`${QUOTED}|;`, "g");
const HEAD = new RegExp(String.raw`\s*(${NAME}|\d+(?=\s*:))?(\s*:)?`, "uy");
const PREPROCESSOR = /^#(?:include\s*["<]|define\s+[A-Z_]|ifn?def\s+\w+\s*$)/;

/** Other assemblers start a comment with `;`. */
const MAY_BE_COMMENT = "';' separates statements; a comment starts with '#'";

export const parseSource = parsingOnce(parseFile);

function parseFile({ text, path: file }: TextFile): SourceFile {
  const statements: Statement[] = [];
  const remarks: SourceFile["remarks"][number][] = [];
  const suspects: number[] = [];
  const code = text.replace(COMMENT, (match: string, offset: number) => {
    if (match[0] === '"' || match[0] === "'") return match;
    const isBlock = match.startsWith("/*");
    if (isBlock ? !match.slice(2).endsWith("*/") : PREPROCESSOR.test(match)) suspects.push(offset);
    return isBlock ? match.replace(/[^\n]+/g, (part) => " ".repeat(part.length)) : " ".repeat(match.length);
  });

  const pending = suspects.reverse();
  // Past the limit there is no need to go on: the reader will refuse the file.
  for (let start = 0, line = 1; start <= code.length && statements.length <= LIMITS.statements; line++) {
    const newline = code.indexOf("\n", start);
    const end = newline < 0 ? code.length : newline;
    if (end - start > LIMITS.lineLength && code.slice(start, end).trim().length > LIMITS.lineLength) {
      const at = parseStatement("", { file, line, column: 1, width: 1 });
      remarks.push({
        severity: "error",
        message: `this line is longer than the limit of ${count(LIMITS.lineLength, "character")}`,
        at,
      });
      return { statements: [], remarks };
    }
    for (const piece of splitStatements(code.slice(start, end))) {
      const origin = { file, line, column: piece.start + 1, width: piece.text.length };
      const suspicion = piece.afterSemicolon && !/^\S+ +\S+,/.test(piece.text) ? MAY_BE_COMMENT : undefined;
      statements.push(parseStatement(piece.text, { ...origin, suspicion }));
    }
    for (let offset = pending.at(-1); offset !== undefined && offset < end; offset = pending.at(-1)) {
      pending.pop();
      const at = parseStatement("", { file, line, column: offset - start + 1, width: end - offset });
      if (text[offset] === "/")
        remarks.push({ severity: "error", message: "this comment has no closing '*/'", at });
      else if (offset === start) remarks.push({ severity: "warning", message: NO_PREPROCESSOR, at });
    }
    start = end + 1;
  }
  return { statements, remarks };
}

const NO_PREPROCESSOR = "this line is a comment, as there is no C preprocessor; use .include, .equ or .ifdef";

interface Piece {
  text: string;
  start: number;
  afterSemicolon: boolean;
}

export function splitStatements(line: string): Piece[] {
  const pieces: Piece[] = [];
  let start = 0;
  const cutAt = (end: number): void => {
    const rest = line.slice(start, end).trimStart();
    if (rest) pieces.push({ text: rest.trimEnd(), start: end - rest.length, afterSemicolon: start > 0 });
    start = end + 1;
  };
  if (line.includes(";")) {
    for (const match of line.matchAll(SEPARATOR)) if (match[0] === ";") cutAt(match.index);
  }
  cutAt(line.length);
  return pieces;
}

export function parseStatement(text: string, origin: Place): Statement {
  const { file, line, column, width, suspicion, substituted, call } = origin;
  const labels: Word[] = [];
  for (let at = 0; ; at = HEAD.lastIndex) {
    HEAD.lastIndex = at;
    const [all, name = "", colon = ""] = HEAD.exec(text) ?? [""];
    const end = at + all.length - colon.length;
    const head = { text: name, start: end - name.length, end };
    if (!name || !colon) {
      const keyword = name.toLowerCase();
      return {
        text,
        labels,
        head,
        keyword,
        file,
        line,
        column,
        width,
        suspicion,
        substituted,
        call,
      };
    }
    labels.push(head);
  }
}

/** All that follows a statement's head. */
export function restOf({ text, head }: Statement): string {
  return text.slice(head.end).trim();
}
