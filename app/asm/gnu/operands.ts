import { checkCount, Fault, formatValue, quote, suggestion } from "../diagnostics.ts";
import { ZERO } from "../encoding.ts";
import type { Span } from "../place.ts";
import { type Bank, GENERAL, generalRegister } from "../registers.ts";
import type { Target } from "./code.ts";
import { constant, evaluate, low32, type Value } from "./expression.ts";
import type { Pass } from "./pass.ts";
import { contentsOf, operandsOf, spanOf, type Token } from "./tokens.ts";

export type Directive = (pass: Pass, operands: Operands) => void;

export interface Address {
  offset: Value;
  base: number;
}

/** A statement's operands, each read as whatever its place calls for. */
export class Operands {
  constructor(
    private readonly pass: Pass,
    readonly list: readonly (readonly Token[])[] = operandsOf(pass.statement),
  ) {}

  get length(): number {
    return this.list.length;
  }

  expect(least: number, most = least, syntax?: string): void {
    if (this.length >= least && this.length <= most) return;
    const { keyword } = this.pass.statement;
    checkCount(keyword, "operand", this.length, least, most, spanOf(this.list.slice(most).flat()), syntax);
  }

  has(index: number): boolean {
    return this.list[index]?.length > 0;
  }

  span(index: number): Span | undefined {
    return spanOf(this.list[index] ?? []);
  }

  text(index: number): string {
    const span = this.span(index);
    return span ? this.pass.statement.text.slice(span.start, span.end) : "";
  }

  tokens(index: number): readonly Token[] {
    if (!this.has(index)) throw new Fault(`operand ${index + 1} is missing`);
    return this.list[index];
  }

  /** The operand's one token. */
  private single(index: number): Token {
    const [token, extra] = this.tokens(index);
    if (extra) throw new Fault(`unexpected ${quote(extra.text)}; is a comma missing?`, extra);
    return token;
  }

  name(index: number): Token {
    const token = this.single(index);
    if (token.kind !== "name") throw new Fault(`expected a name, not ${quote(token.text)}`, token);
    return token;
  }

  string(index: number): string {
    contentsOf(this.tokens(index)[0]);
    return contentsOf(this.single(index));
  }

  /** A register that is written. */
  destination(index: number): number {
    const [first] = this.tokens(index);
    const register = this.registerOf(first);
    this.single(index);
    return register;
  }

  /** A register that is read. */
  register(index: number): number {
    const register = this.destination(index);
    this.pass.code.sources.push(register);
    return register;
  }

  /** The source's own name for a register wins over ours. */
  private registerIn(bank: Bank, { text }: Token): number | undefined {
    const { symbols, statement } = this.pass;
    const alias = symbols.registerAliases.get(text);
    const register = bank.get((alias ?? text).toLowerCase());
    if (!alias && register !== undefined && text[0] !== "$" && !symbols.builtInRegisters.has(text))
      symbols.builtInRegisters.set(text, { register, bank, user: statement });
    return register;
  }

  private registerOf(token: Token): number {
    const register = this.registerIn(GENERAL, token);
    if (register !== undefined) return register;
    const hint = (): string => (token.kind === "name" ? suggestion(token.text, GENERAL.keys()) : "");
    throw new Fault(() => `expected a register, not ${quote(token.text)}${hint()}`, token);
  }

  /** For a place that takes a register or a value. */
  isRegister(index: number): boolean {
    return this.list[index]?.length === 1 && this.namesRegister(this.list[index][0]);
  }

  /** GNU source may call a label `s1`. That wins unless the statement has other registers without `$`. */
  private namesRegister(token: Token): boolean {
    const { symbols, statement } = this.pass;
    const { text } = token;
    if (symbols.registerAliases.has(text)) return true;
    if (generalRegister(text) === undefined) return false;
    const isBare = ([other]: readonly Token[]): boolean =>
      other !== undefined &&
      other !== token &&
      other.text[0] !== "$" &&
      generalRegister(other.text) !== undefined;
    return (
      text[0] === "$" ||
      this.list.some(isBare) ||
      !(symbols.definition(text) ?? symbols.ahead(text, statement))
    );
  }

  coprocessorRegister(index: number, bank: Bank): number {
    const { pass } = this;
    const { symbols, statement } = pass;
    const [token, extra] = this.tokens(index);
    if (extra || token.kind !== "name") return this.within(index, 0, 31);
    const { text } = token;
    const register = this.registerIn(bank, token);
    const alias = symbols.registerAliases.get(text);
    const own = alias ? undefined : (symbols.definition(text)?.value ?? symbols.ahead(text, statement));
    // A label called `epc` is no register number.
    if (own && (register === undefined || (own.n >= 0n && own.n < 32n && own.kind !== "address"))) {
      const chosen = this.within(index, 0, 31);
      if (register !== undefined && register !== chosen)
        pass.warn(`the source sets ${quote(text)} to ${chosen}, so this is not register ${register}`, token);
      return chosen;
    }
    if (register !== undefined) return register;
    const what = `${quote(text)}${alias ? `, which stands for ${alias},` : ""} is not a register that ${statement.keyword} reaches`;
    pass.error(() => what + (alias ? "" : suggestion(text, bank.keys())), token);
    return 0;
  }

  value(index: number): Value {
    return evaluate(this.tokens(index), this.pass);
  }

  /** A value that may decide how the statement expands. */
  word(index: number, tokens?: readonly Token[]): Value {
    const value = this.bits32(index, tokens);
    this.pass.code.provisional ||= value.kind !== "number";
    return value;
  }

  /** A value of 32 bits, signed or not. It comes back sign-extended. */
  private bits32(index: number, tokens = this.tokens(index)): Value {
    const value = evaluate(tokens, this.pass);
    if (value.n < -(2n ** 32n) || value.n >= 2n ** 32n) {
      this.pass.error(`${formatValue(value.n)} does not fit in 32 bits`, this.span(index));
    }
    return { n: BigInt.asIntN(32, value.n), kind: value.kind };
  }

  /** A number from `least` to `most`. After an error it is `least`. */
  within(index: number, least: number, most: number, value = this.value(index), hint = ""): number {
    if (value.n >= least && value.n <= most) return Number(value.n);
    const range = `${formatValue(least)} to ${formatValue(most)}`;
    this.pass.error(
      `${formatValue(value.n)} is out of range: this operand takes ${range}${hint}`,
      this.span(index),
    );
    return least;
  }

  target(index: number): Target {
    return { address: low32(this.bits32(index)) >>> 0, span: this.span(index) };
  }

  /** `offset(base)`, where either part may be left out. */
  address(index: number): Address {
    const tokens = this.tokens(index);
    const [open, register, close] = tokens.slice(-3);
    const before = tokens.at(-4);
    const followsValue =
      before !== undefined && (before.kind !== "mark" || before.text === ")") && tokens.at(-5)?.text !== "%";
    const hasBase =
      open.text === "(" && close?.text === ")" && (followsValue || (!before && this.namesRegister(register)));
    if (!hasBase) return { offset: this.word(index), base: ZERO };
    const base = this.registerOf(register);
    this.pass.code.sources.push(base);
    return { offset: before ? this.word(index, tokens.slice(0, -3)) : constant(0), base };
  }
}
