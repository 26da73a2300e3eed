import { checkEnd, Fault, quote } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Span } from "../place.ts";
import { numberOf, splitAtCommas, stringOf, type Token } from "./tokens.ts";
import { applyBinary, applyUnary, isTrue, OPERATORS, UNARY_OPERATORS, type Value } from "./values.ts";

export interface Scope {
  lookUp(name: Token): Value;
  call(name: Token, parameters: readonly (readonly Token[])[], depth: number): Value;
  /** Hears of each string that is made, so that its length counts as work. */
  made(text: string): void;
  warn(message: string, span?: Span): void;
}

export function evaluate(tokens: readonly Token[], scope: Scope, depth = 0): Value {
  const parser = new Parser(tokens, scope);
  const value = parser.choice(depth, true);
  checkEnd(tokens[parser.at]);
  return value;
}

/** Works out the value as it reads. The side of a `?:` that is not `live` is only read. */
class Parser {
  at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly scope: Scope,
  ) {}

  choice(depth: number, live: boolean): Value {
    const condition = this.binary(1, depth, live);
    const question = this.tokens[this.at];
    if (question?.key !== "?") return condition;
    if (typeof condition === "string") throw new Fault("a string is no condition; compare it", question);
    this.at++;
    const holds = condition === undefined ? undefined : isTrue(condition);
    const ifTrue = this.choice(depth + 1, live && holds === true);
    if (this.tokens[this.at++]?.key !== ":") throw new Fault("this '?' has no ':'", question);
    const ifFalse = this.choice(depth + 1, live && holds === false);
    return holds ? ifTrue : ifFalse;
  }

  private binary(lowestRank: number, depth: number, live: boolean): Value {
    let left = this.unary(depth, live);
    for (;;) {
      const token = this.tokens[this.at];
      const operator = token && OPERATORS.get(token.key);
      if (!operator || operator.rank < lowestRank) return left;
      this.at++;
      const right = this.binary(operator.rank + 1, depth, live);
      if (typeof left === "bigint" && right === 0n && (token.key === "/" || token.key === "%"))
        this.scope.warn("division by zero", token);
      left =
        left === undefined || right === undefined ? undefined : applyBinary(operator, token, left, right);
      if (typeof left === "string") this.scope.made(left);
    }
  }

  private unary(depth: number, live: boolean): Value {
    const token = this.tokens[this.at++];
    if (!token) {
      const last = this.tokens.at(-1);
      throw new Fault(last ? `expected a value after ${quote(last.text)}` : "a value is missing", last);
    }
    if (depth > LIMITS.armipsExpressionDepth) {
      const limit = LIMITS.armipsExpressionDepth;
      throw new Fault(
        `this expression, with the functions that it calls, is nested more than ${limit} deep`,
        token,
      );
    }
    if (token.kind === "name" && this.tokens[this.at]?.key === "(") {
      const parameters = splitAtCommas(this.parenthesised());
      return live ? this.scope.call(token, parameters, depth + 1) : undefined;
    }
    if (token.kind !== "mark") return live ? this.atom(token) : undefined;
    if (token.key === "(") {
      const value = this.choice(depth + 1, live);
      if (this.tokens[this.at++]?.key !== ")") throw new Fault("this '(' has no matching ')'", token);
      return value;
    }
    if (!UNARY_OPERATORS.has(token.key)) {
      const digits = token.key === "$" ? /^[\da-f]{3,}$/i.exec(this.tokens[this.at]?.text ?? "") : null;
      const hint = digits ? `; hexadecimal is written ${quote(`0x${digits[0]}`)}` : "";
      throw new Fault(`expected a value, not ${quote(token.text)}${hint}`, token);
    }
    const value = this.unary(depth + 1, live);
    return value === undefined ? value : applyUnary(token, value);
  }

  private atom(token: Token): Value {
    if (token.kind === "number") return numberOf(token);
    if (token.kind === "character") return BigInt(token.text.codePointAt(1) ?? 0);
    const value = token.kind === "name" ? this.scope.lookUp(token) : stringOf(token);
    if (typeof value === "string") this.scope.made(value);
    return value;
  }

  private parenthesised(): Token[] {
    const open = this.at;
    for (let depth = 0; this.at < this.tokens.length; ) {
      const { key } = this.tokens[this.at++];
      if (key === "(") depth++;
      if (key === ")" && --depth === 0) return this.tokens.slice(open + 1, this.at - 1);
    }
    throw new Fault("this '(' has no matching ')'", this.tokens[open]);
  }
}
