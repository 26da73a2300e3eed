import { count } from "../../machine/format.ts";
import { Fault, formatValue, quote } from "../diagnostics.ts";
import { highHalf } from "../encoding.ts";
import { LIMITS } from "../limits.ts";
import type { Pass } from "./pass.ts";
import { compilePattern, mostPaths } from "./patterns.ts";
import { describeType, type Known, toText, truth } from "./values.ts";

/** A call's parameters, each read as whatever its place calls for. */
export class Parameters {
  constructor(
    private readonly name: string,
    readonly values: readonly Known[],
  ) {}

  integer(index: number, fallback?: bigint): bigint {
    const value = this.values[index] ?? fallback;
    return typeof value === "bigint" ? value : this.refuse(index, "an integer");
  }

  number(index: number): bigint | number {
    const value = this.values[index];
    return typeof value === "string" ? this.refuse(index, "a number") : value;
  }

  string(index: number): string {
    const value = this.values[index];
    return typeof value === "string" ? value : this.refuse(index, "a string");
  }

  private refuse(index: number, wanted: string): never {
    const given = describeType(this.values[index]);
    throw new Fault(`parameter ${index + 1} of ${quote(this.name)} must be ${wanted}, not ${given}`);
  }
}

type BuiltIn = readonly [least: number, most: number, apply: (given: Parameters, pass: Pass) => Known];

/** armips 0.11.0, whose language this is. */
const VERSION = 110n;

function toInteger(round: (value: number) => number): BuiltIn {
  const apply = (given: Parameters): bigint => {
    const value = given.number(0);
    if (typeof value === "bigint") return value;
    if (!Number.isFinite(value)) throw new Fault(`${value} has no integer part`);
    return BigInt.asIntN(64, BigInt(round(value)));
  };
  return [1, 1, apply];
}

function extreme(isBetter: (a: bigint | number, b: bigint | number) => boolean): BuiltIn {
  const apply = (given: Parameters): Known => {
    const all = given.values.map((_, index) => given.number(index));
    const best = all.reduce((best, value) => (isBetter(value, best) ? value : best));
    return all.some((value) => typeof value === "number") ? Number(best) : best;
  };
  return [1, Number.POSITIVE_INFINITY, apply];
}

function absolute(value: bigint | number): Known {
  if (typeof value === "number") return Math.abs(value);
  return value < 0n ? BigInt.asIntN(64, -value) : value;
}

function toHex(given: Parameters): string {
  const digits = given.integer(1, 8n);
  if (digits > LIMITS.stringLength) throw new Fault(`${formatValue(digits)} digits are too many`);
  return BigInt.asUintN(64, given.integer(0)).toString(16).toUpperCase().padStart(Number(digits), "0");
}

const utf8 = new TextEncoder();

/** armips counts a string's UTF-8 bytes, and so here is a character for each. */
function byteString(text: string): string {
  return Array.from(utf8.encode(text), (byte) => String.fromCharCode(byte)).join("");
}

function substring(given: Parameters): string {
  const bytes = utf8.encode(given.string(0));
  const [start, length] = [Number(given.integer(1)), Number(given.integer(2))];
  if (start < 0 || start > bytes.length)
    throw new Fault(`a string of ${count(bytes.length, "character")} has no position ${start}`);
  return new TextDecoder().decode(bytes.subarray(start, length < 0 ? undefined : start + length));
}

function finding(method: "indexOf" | "lastIndexOf", from: bigint): BuiltIn {
  const apply = (given: Parameters, { budget }: Pass): bigint => {
    const [text, wanted] = [byteString(given.string(0)), byteString(given.string(1))];
    budget.spend(0, text.length * wanted.length);
    return BigInt(text[method](wanted, Number(BigInt.asUintN(64, given.integer(2, from)))));
  };
  return [2, 3, apply];
}

/** This many of a pattern's paths cost about as much as reading a character. */
const PATHS_PER_CHARACTER = 16;

function match(given: Parameters, { budget }: Pass, whole: boolean): RegExpExecArray | null {
  const [text, pattern] = [given.string(0), given.string(1)];
  const expression = compilePattern(pattern, whole);
  const paths = mostPaths(pattern, text.length) * (whole ? 1 : text.length + 1);
  if (paths > LIMITS.patternPaths) {
    const limit = count(LIMITS.patternPaths, "step");
    throw new Fault(`matching ${quote(pattern)} here could take more than the limit of ${limit}`);
  }
  budget.spend(0, paths / PATHS_PER_CHARACTER);
  return expression.exec(text);
}

function extract(given: Parameters, pass: Pass): string {
  const group = Number(given.integer(2, 0n));
  const found = match(given, pass, false);
  if (!found || group < 0 || group >= found.length)
    throw new Fault(`${quote(given.string(1))} finds no group ${group} in ${quote(given.string(0))}`);
  return found[group] ?? "";
}

function fileOf(given: Parameters, { files, origin }: Pass): Uint8Array {
  return files.bytes(given.string(0), origin);
}

/** The file from the position in the second parameter on, which must leave `needed` bytes. */
function fileFrom(given: Parameters, pass: Pass, needed: number): Uint8Array {
  const bytes = fileOf(given, pass);
  const start = Number(given.integer(1, 0n));
  if (start >= 0 && start + needed <= bytes.length) return bytes.subarray(start);
  throw new Fault(
    `${quote(given.string(0))} has ${count(bytes.length, "byte")}, too few to read at ${start}`,
  );
}

function reading(bits: number, signed: boolean): BuiltIn {
  const apply = (given: Parameters, pass: Pass): bigint => {
    const bytes = fileFrom(given, pass, bits / 8).subarray(0, bits / 8);
    const value = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    return BigInt.asIntN(signed ? bits : 64, value);
  };
  return [1, 2, apply];
}

function readAscii(given: Parameters, pass: Pass): string {
  const length = Number(given.integer(2, 0n));
  const bytes = fileFrom(given, pass, 0).subarray(0, length > 0 ? length : undefined);
  const end = bytes.indexOf(0);
  return new TextDecoder().decode(end < 0 ? bytes : bytes.subarray(0, end));
}

function outputName(_: Parameters, { outputs }: Pass): string {
  if (!outputs.position.file) throw new Fault("no file is open here, so there is no output's name");
  return outputs.position.file.name;
}

/** The functions of values. Those that take a label's name are in `scope.ts`. */
export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries<BuiltIn>({
    version: [0, 0, () => VERSION],
    endianness: [0, 0, () => "little"],
    outputname: [0, 0, outputName],
    fileexists: [1, 1, (given, { files, origin }) => truth(files.exists(given.string(0), origin))],
    filesize: [1, 1, (given, pass) => BigInt(fileOf(given, pass).length)],
    tostring: [1, 1, ({ values }) => toText(values[0])],
    tohex: [1, 2, toHex],
    round: toInteger((value) => Math.sign(value) * Math.round(Math.abs(value))),
    int: toInteger(Math.trunc),
    float: [1, 1, (given) => Number(given.number(0))],
    frac: [1, 1, (given) => Number(given.number(0)) % 1],
    abs: [1, 1, (given) => absolute(given.number(0))],
    hi: [1, 1, (given) => BigInt(highHalf(Number(BigInt.asUintN(32, given.integer(0)))))],
    lo: [1, 1, (given) => BigInt.asIntN(16, given.integer(0))],
    min: extreme((a, b) => a < b),
    max: extreme((a, b) => a > b),
    strlen: [1, 1, (given) => BigInt(utf8.encode(given.string(0)).length)],
    substr: [3, 3, substring],
    find: finding("indexOf", 0n),
    rfind: finding("lastIndexOf", -1n),
    regex_match: [2, 2, (given, pass) => truth(match(given, pass, true) !== null)],
    regex_search: [2, 2, (given, pass) => truth(match(given, pass, false) !== null)],
    regex_extract: [2, 3, extract],
    readbyte: reading(8, false),
    ...Object.fromEntries([8, 16, 32, 64].map((bits) => [`readu${bits}`, reading(bits, false)])),
    ...Object.fromEntries([8, 16, 32, 64].map((bits) => [`reads${bits}`, reading(bits, true)])),
    readascii: [1, 3, readAscii],
  }),
);
