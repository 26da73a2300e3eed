import { count } from "../machine/format.ts";
import { LIMITS } from "./limits.ts";
import { outermost, type Place, type Span } from "./place.ts";

export interface Diagnostic {
  severity: "error" | "warning" | "note";
  message: string;
  file: string;
  /** Lines and columns count from 1. */
  line: number;
  column: number;
  /** The column after the last character at fault. */
  endColumn: number;
}

export function formatDiagnostic({ file, line, column, severity, message }: Diagnostic): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}

/** A function where wording is costly: most errors of a first pass are forward references, and are dropped. */
export type Message = string | (() => string);

/** Thrown to abandon a statement. It is no `Error`, as a stack trace would cost more than the statement. */
export class Fault {
  constructor(
    readonly message: Message,
    readonly span?: Span,
  ) {}
}

/** Thrown to abandon the whole source. */
export class Fatal extends Fault {}

/** Refuses a wrong number of operands, parameters or arguments. */
export function checkCount(
  name: string,
  noun: string,
  given: number,
  least: number,
  most: number,
  span?: Span,
  syntax?: string,
): void {
  if (given >= least && given <= most) return;
  let wanted =
    least === most ? count(most, noun) : `${least} ${most - least > 1 ? "to" : "or"} ${count(most, noun)}`;
  if (most === Number.POSITIVE_INFINITY) wanted = `at least ${count(least, noun)}`;
  if (most === 0) wanted = `no ${noun}s`;
  throw new Fault(`${quote(name)} takes ${wanted}, not ${given}${syntax ? `: ${syntax}` : ""}`, span);
}

/** Refuses a token that is left over after an expression. */
export function checkEnd(extra: (Span & { kind: string; text: string }) | undefined): void {
  if (!extra) return;
  const hint = extra.kind === "mark" ? "" : "; is a comma or an operator missing?";
  throw new Fault(`unexpected ${quote(extra.text)}${hint}`, extra);
}

interface Entry {
  severity: Diagnostic["severity"];
  message: Message;
  statement: Place;
  span?: Span;
}

export class Report {
  private readonly entries: Entry[] = [];
  private readonly places = { error: new Set<string>(), warning: new Set<string>(), note: new Set<string>() };

  get failed(): boolean {
    return this.places.error.size > 0;
  }

  /** Keeps one error and one warning for each place in the source, however often it is repeated, and every note. */
  add(severity: Entry["severity"], message: Message, statement: Place, span?: Span): void {
    const places = this.places[severity];
    if (places.size > LIMITS.diagnostics) return;
    const { file, line, column } = outermost(statement);
    const place = `${line}:${column}:${file}:${severity === "note" ? message : ""}`;
    if (places.has(place)) return;
    places.add(place);
    const tooMany = `more than ${LIMITS.diagnostics} ${severity}s; the rest are not shown`;
    this.entries.push({
      severity,
      message: places.size > LIMITS.diagnostics ? tooMany : message,
      statement,
      span,
    });
  }

  /** Replaces all else: what came before may only be names that were never reached. */
  abandon(thrown: unknown, statement: Place): void {
    const { message, span } =
      thrown instanceof Fault ? thrown : new Fault(`the assembler failed here: ${thrown}`);
    this.entries.length = 0;
    this.places.error.clear();
    this.add("error", message, statement, span);
  }

  diagnostics(): Diagnostic[] {
    return this.entries.map(({ severity, message, statement, span }) => {
      const { file, line, column, width } = outermost(statement);
      const { start, end } =
        span && !statement.substituted && !statement.call ? span : { start: 0, end: width };
      const note = statement.call
        ? ` (in macro ${quote(statement.call.macro)}, ${statement.file}:${statement.line})`
        : "";
      const hint =
        severity === "error" && statement.suspicion && !statement.call ? ` (${statement.suspicion})` : "";
      return {
        severity,
        message: (typeof message === "string" ? message : message()) + note + hint,
        file,
        line,
        column: column + start,
        endColumn: column + Math.max(end, start + 1),
      };
    });
  }
}

export function formatValue(n: bigint | number): string {
  const size = n < 0 ? -n : n;
  return size < 256 ? `${n}` : `${n < 0 ? "-" : ""}0x${size.toString(16).toUpperCase()}`;
}

const LONGEST_QUOTE = 60;

export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return `'${printable(shown)}'`;
}

/** Spells out control characters, so that no source can drive the terminal that shows its errors. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

/** "; did you mean 'x'?" for the candidate that is the likeliest slip, or nothing. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const typed = name.toLowerCase();
  let best: string | undefined;
  let bestRank = typed.length > 2 ? Number.POSITIVE_INFINITY : SLIP.swap;
  for (const candidate of candidates) {
    const rank = slipBetween(typed, candidate.toLowerCase());
    if (rank < bestRank && candidate !== name) [best, bestRank] = [candidate, rank];
  }
  return best === undefined ? "" : `; did you mean ${quote(best)}?`;
}

const SLIP = { letterCase: 0, swap: 1, oneLetter: 2, twoLetters: 3 } as const;

function slipBetween(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  let head = 0;
  while (head < shorter && a[head] === b[head]) head++;
  let tail = 0;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const differing = Math.max(a.length, b.length) - head - tail;
  if (differing === 0) return SLIP.letterCase;
  if (differing === 1) return SLIP.oneLetter;
  if (differing > 2) return Number.POSITIVE_INFINITY;
  if (a.length === b.length && a[head] === b[head + 1] && a[head + 1] === b[head]) return SLIP.swap;
  return shorter > 5 ? SLIP.twoLetters : Number.POSITIVE_INFINITY;
}
