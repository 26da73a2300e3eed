import type { Operand } from "../../machine/cpu/instruction-table.ts";
import { checkCount, Fault, formatValue, quote, suggestion } from "../diagnostics.ts";
import type { Span } from "../place.ts";
import { type Bank, COPROCESSOR_BANKS, GENERAL } from "../registers.ts";
import type { Target } from "./code.ts";
import { evaluate } from "./expression.ts";
import type { Pass } from "./pass.ts";
import { PassScope } from "./scope.ts";
import { spanOf, splitAtCommas, type Token, textOf } from "./tokens.ts";
import { describeType, floatBits, type Value } from "./values.ts";

/** What a directive or a mnemonic does. */
export type Handler = (pass: Pass, operands: Operands) => void;

/** Each key is a list of names for one handler. */
export function aliased(handlers: Readonly<Record<string, Handler>>): ReadonlyMap<string, Handler> {
  return new Map(
    Object.entries(handlers).flatMap(([names, handler]) => names.split(" ").map((name) => [name, handler])),
  );
}

/** Adds names, given in runs from a first number. */
function widened(bank: Bank | undefined, runs: Readonly<Record<number, string>>): Bank {
  const spellings = new Map(bank);
  for (const [first, names] of Object.entries(runs)) {
    for (const [index, alternatives] of names.split(" ").entries()) {
      const n = Number(first) + index;
      for (const name of alternatives.split("/")) spellings.set(name, n).set(`$${name}`, n);
    }
  }
  return spellings;
}

/** armips calls COP0's registers by the R4000's names, and numbers the words of the GTE's matrices. */
export const BANKS: Partial<Record<Operand, Bank>> = {
  ...COPROCESSOR_BANKS,
  cop0: widened(COPROCESSOR_BANKS.cop0, {
    0: "index random entrylo0/entrylo entrylo1 context pagemask wired",
    9: "count entryhi compare",
    16: "config lladdr watchlo watchhi xcontext",
    23: "badpaddr",
    26: "ecc/perr cacheerr taglo taghi errorepc",
  }),
  gteControl: widened(COPROCESSOR_BANKS.gteControl, {
    0: "rt0 rt1 rt2 rt3 rt4",
    8: "llm0 llm1 llm2 llm3 llm4",
    16: "lcm0 lcm1 lcm2 lcm3 lcm4",
  }),
};

function registerIn(bank: Bank, tokens: readonly Token[]): number | undefined {
  return tokens.length === (tokens[0]?.key === "$" ? 2 : 1)
    ? bank.get(textOf(tokens).toLowerCase())
    : undefined;
}

const WORD_LIMIT = 0xffffffff;

/** A statement's operands, each read as whatever its place calls for. */
export class Operands {
  private readonly list: readonly (readonly Token[])[];

  constructor(
    private readonly pass: Pass,
    readonly keyword: string,
    readonly all: readonly Token[],
  ) {
    this.list = splitAtCommas(all);
  }

  get length(): number {
    return this.list.length;
  }

  expect(least: number, most = least, syntax?: string): void {
    checkCount(this.keyword, "operand", this.length, least, most, undefined, syntax);
  }

  span(index: number): Span | undefined {
    return spanOf(this.list[index] ?? []);
  }

  tokens(index: number): readonly Token[] {
    if (!this.list[index]?.length) throw new Fault(`operand ${index + 1} is missing`);
    return this.list[index];
  }

  name(index: number): Token {
    const tokens = this.tokens(index);
    if (tokens.length === 1 && tokens[0].kind === "name") return tokens[0];
    throw new Fault(`expected a name, not ${quote(textOf(tokens))}`, spanOf(tokens));
  }

  isRegister(index: number): boolean {
    return registerIn(GENERAL, this.tokens(index)) !== undefined;
  }

  register(index: number, bank = GENERAL): number {
    const tokens = this.tokens(index);
    const register = registerIn(bank, tokens);
    if (register !== undefined) return register;
    const text = textOf(tokens);
    const wanted = bank === GENERAL ? "a register" : `a register that ${this.keyword} reaches, such as $12`;
    throw new Fault(
      () => `expected ${wanted}, not ${quote(text)}${suggestion(text, bank.keys())}`,
      spanOf(tokens),
    );
  }

  value(index: number, tokens = this.tokens(index)): Value {
    return evaluate(tokens, new PassScope(this.pass));
  }

  integer(index: number): bigint | undefined {
    return this.asInteger(index, this.value(index));
  }

  asInteger(index: number, value: Value): bigint | undefined {
    if (value === undefined || typeof value === "bigint") return value;
    throw new Fault(`expected an integer, not ${describeType(value)}`, this.span(index));
  }

  string(index: number): string {
    const value = this.value(index);
    if (typeof value === "string") return value;
    const given = value === undefined ? quote(textOf(this.tokens(index))) : describeType(value);
    throw new Fault(`expected a string in double quotes, not ${given}`, this.span(index));
  }

  /** A number from `least` to `most`. It is undefined after an error, or while it is not known. */
  within(index: number, least: number, most: number): number | undefined {
    return this.bounded(index, least, most, this.value(index));
  }

  private bounded(index: number, least: number, most: number, value: Value): number | undefined {
    const n = this.asInteger(index, value);
    if (n === undefined) return undefined;
    if (n >= least && n <= most) return Number(n);
    const range = `${formatValue(least)} to ${formatValue(most)}`;
    this.pass.error(`${formatValue(n)} is out of range: this operand takes ${range}`, this.span(index));
    return undefined;
  }

  /** Up to 32 bits with either sign, which is kept: the size of a macro can turn on it. */
  word(index: number): number | undefined {
    return this.within(index, -WORD_LIMIT, WORD_LIMIT);
  }

  /** The same, or the 32 bits of a float. */
  wordOrFloat(index: number): number | undefined {
    const value = this.value(index);
    return this.bounded(
      index,
      -WORD_LIMIT,
      WORD_LIMIT,
      typeof value === "number" ? floatBits(value, 4) : value,
    );
  }

  /** A field of `bits` bits. armips takes any number whose size fits, with either sign. */
  field(index: number, bits: number, tokens?: readonly Token[]): number {
    const value = this.value(index, tokens);
    const most = 2 ** bits - 1;
    const n =
      this.bounded(index, -most, most, typeof value === "bigint" ? BigInt.asIntN(32, value) : value) ?? 0;
    if (n < -(2 ** (bits - 1)))
      this.pass.advise(
        `${formatValue(n)} does not fit in ${bits} bits, and becomes ${formatValue(n & most)}`,
        this.span(index),
      );
    return n;
  }

  /** The low byte of an operand that may be left out. */
  fill(index: number): number {
    return index < this.length ? Number((this.integer(index) ?? 0n) & 0xffn) : 0;
  }

  target(index: number): Target {
    const address = this.word(index);
    return { address: address === undefined ? address : address >>> 0, span: this.span(index) };
  }

  /** `offset(base)` or `(base)`. Undefined for an address by itself. */
  indexed(index: number): { offset: number; base: number } | undefined {
    const tokens = this.tokens(index);
    const open = tokens.findLastIndex(({ key }) => key === "(");
    const base =
      open >= 0 && tokens.at(-1)?.key === ")" ? registerIn(GENERAL, tokens.slice(open + 1, -1)) : undefined;
    if (base === undefined) return undefined;
    return { offset: open > 0 ? this.field(index, 16, tokens.slice(0, open)) : 0, base };
  }
}
