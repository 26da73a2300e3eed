import { formatSize } from "../../machine/format.ts";
import { Fault, quote } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Token } from "./tokens.ts";

/** A signed integer of 64 bits, a float or a string. */
export type Known = bigint | number | string;

/** Undefined where it rests on a name that has no value, at least in this pass. */
export type Value = Known | undefined;

export function describeType(value: Known): string {
  if (typeof value === "string") return "a string";
  return typeof value === "bigint" ? "an integer" : "a float";
}

export function truth(holds: boolean): bigint {
  return holds ? 1n : 0n;
}

export function isTrue(value: bigint | number): boolean {
  return Number(value) !== 0;
}

const FLOAT_DIGITS = 17;

/** A float is spelt as C's "%#.17g" spells it. */
export function toText(value: Known): string {
  if (typeof value !== "number" || !Number.isFinite(value)) return `${value}`;
  const [digits, power] = value.toExponential(FLOAT_DIGITS - 1).split("e");
  if (Number(power) >= -4 && Number(power) < FLOAT_DIGITS) return value.toPrecision(FLOAT_DIGITS);
  return `${digits}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

const scratch = new DataView(new ArrayBuffer(8));

/** The IEEE 754 encoding in 4 or 8 bytes. */
export function floatBits(value: number, size: number): bigint {
  if (size === 8) {
    scratch.setFloat64(0, value);
    return scratch.getBigInt64(0);
  }
  scratch.setFloat32(0, value);
  return BigInt(scratch.getUint32(0));
}

interface Operator {
  readonly rank: number;
  readonly integers: (a: bigint, b: bigint) => bigint;
  readonly floats?: (a: number, b: number) => Known;
  /** Where either side is a string, and the other has been made one. */
  readonly strings?: (a: string, b: string) => Known;
}

function comparison(rank: number, holds: <T extends Known>(a: T, b: T) => boolean): Operator {
  const test = <T extends Known>(a: T, b: T): bigint => truth(holds(a, b));
  return { rank, integers: test, floats: test, strings: test };
}

function logical(rank: number, holds: (a: boolean, b: boolean) => boolean): Operator {
  const test = (a: bigint | number, b: bigint | number): bigint => truth(holds(isTrue(a), isTrue(b)));
  return { rank, integers: test, floats: test };
}

function concatenate(a: string, b: string): string {
  if (a.length + b.length <= LIMITS.stringLength) return a + b;
  throw new Fault(`this string would be longer than the limit of ${formatSize(LIMITS.stringLength)}`);
}

/** C's ranks. As in armips, `>>` brings in zeros, and dividing by zero gives -1. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    "*": { rank: 10, integers: (a, b) => a * b, floats: (a, b) => a * b },
    "/": { rank: 10, integers: (a, b) => (b ? a / b : -1n), floats: (a, b) => a / b },
    "%": { rank: 10, integers: (a, b) => (b ? a % b : a) },
    "+": { rank: 9, integers: (a, b) => a + b, floats: (a, b) => a + b, strings: concatenate },
    "-": { rank: 9, integers: (a, b) => a - b, floats: (a, b) => a - b },
    "<<": { rank: 8, integers: (a, b) => a << (b & 63n) },
    ">>": { rank: 8, integers: (a, b) => BigInt.asUintN(64, a) >> (b & 63n) },
    "<": comparison(7, (a, b) => a < b),
    ">": comparison(7, (a, b) => a > b),
    "<=": comparison(7, (a, b) => a <= b),
    ">=": comparison(7, (a, b) => a >= b),
    "==": comparison(6, (a, b) => a === b),
    "!=": comparison(6, (a, b) => a !== b),
    "&": { rank: 5, integers: (a, b) => a & b },
    "^": { rank: 4, integers: (a, b) => a ^ b },
    "|": { rank: 3, integers: (a, b) => a | b },
    "&&": logical(2, (a, b) => a && b),
    "||": logical(1, (a, b) => a || b),
  }),
);

export function applyBinary(
  { integers, floats, strings }: Operator,
  token: Token,
  a: Known,
  b: Known,
): Known {
  if (typeof a === "bigint" && typeof b === "bigint") return BigInt.asIntN(64, integers(a, b));
  const hasString = typeof a === "string" || typeof b === "string";
  const result = hasString ? strings?.(toText(a), toText(b)) : floats?.(Number(a), Number(b));
  if (result !== undefined) return result;
  throw new Fault(`${quote(token.text)} does not work on ${describeType(a)} and ${describeType(b)}`, token);
}

export const UNARY_OPERATORS: ReadonlySet<string> = new Set("+-~!");

export function applyUnary(token: Token, value: Known): Known {
  if (typeof value !== "string") {
    if (token.key === "+") return value;
    if (token.key === "!") return truth(!isTrue(value));
    if (typeof value === "bigint") return BigInt.asIntN(64, token.key === "-" ? -value : ~value);
    if (token.key === "-") return -value;
  }
  throw new Fault(`${quote(token.text)} does not work on ${describeType(value)}`, token);
}
