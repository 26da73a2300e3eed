import { checkEnd, Fatal, Fault, type Message, quote } from "../diagnostics.ts";
import { highHalf } from "../encoding.ts";
import { LIMITS } from "../limits.ts";
import type { Span } from "../place.ts";
import { characterOf, numberOf, type Token } from "./tokens.ts";

export interface Value {
  /** Signed 64 bits, as in GNU as. */
  readonly n: bigint;
  /**
   * GNU as reads its source once, so what it knows at that moment decides how `la` or `lw` expands:
   * - "number": known there and then;
   * - "address": an earlier label, give or take a number;
   * - "late": known only at the end;
   * - "half": the result of %hi, %lo or %gp_rel, which suits any 16-bit field;
   * - "unknown": rests on a name that has no value, at least in this pass.
   */
  readonly kind: "number" | "address" | "late" | "half" | "unknown";
}

export const UNKNOWN: Value = { n: 0n, kind: "unknown" };

export function constant(n: number | bigint): Value {
  return { n: BigInt(n), kind: "number" };
}

export interface Scope {
  lookUp(token: Token, depth: number): Value;
  /** `%gp_rel` of `address`, which was worked out from `tokens`. */
  fromGlobalPointer(address: Value, tokens: readonly Token[], depth: number): bigint;
  error(message: Message, span?: Span): void;
}

type Operator = readonly [rank: number, apply: (a: bigint, b: bigint) => bigint];

const comparison = (test: (a: bigint, b: bigint) => boolean): Operator => [
  3,
  (a, b) => (test(a, b) ? -1n : 0n),
];
const isShift = (count: bigint): boolean => count >= 0n && count < 64n;

/** GNU as's ranks, which are not C's. */
const OPERATORS = new Map<string, Operator>([
  ["*", [6, (a, b) => a * b]],
  ["/", [6, (a, b) => a / b]],
  ["%", [6, (a, b) => a % b]],
  ["<<", [6, (a, b) => (isShift(b) ? a << b : 0n)]],
  [">>", [6, (a, b) => (isShift(b) ? BigInt.asUintN(64, a) >> b : 0n)]],
  ["|", [5, (a, b) => a | b]],
  ["&", [5, (a, b) => a & b]],
  ["^", [5, (a, b) => a ^ b]],
  ["!", [5, (a, b) => a | ~b]],
  ["+", [4, (a, b) => a + b]],
  ["-", [4, (a, b) => a - b]],
  ["==", comparison((a, b) => a === b)],
  ["!=", comparison((a, b) => a !== b)],
  ["<>", comparison((a, b) => a !== b)],
  ["<", comparison((a, b) => a < b)],
  [">", comparison((a, b) => a > b)],
  ["<=", comparison((a, b) => a <= b)],
  [">=", comparison((a, b) => a >= b)],
  ["&&", [2, (a, b) => (a && b ? 1n : 0n)]],
  ["||", [1, (a, b) => (a || b ? 1n : 0n)]],
]);

const UNARY = new Map<string, (a: bigint) => bigint>([
  ["-", (a) => BigInt.asIntN(64, -a)],
  ["~", (a) => ~a],
  ["!", (a) => (a ? 0n : 1n)],
]);

export function low32({ n }: Value): number {
  return Number(BigInt.asIntN(32, n));
}

export function refusePic(): never {
  throw new Fatal(
    "this is position-independent code, which needs a dynamic linker; compile with -mno-abicalls -fno-pic",
  );
}

function kindOf(operator: string, { kind: a }: Value, { kind: b }: Value): Value["kind"] {
  if (a === "number" && b === "number") return "number";
  if (a === "address" && b === "address" && operator === "-") return "number";
  if (a === "address" && b === "number" && (operator === "+" || operator === "-")) return "address";
  return a === "number" && b === "address" && operator === "+" ? "address" : "late";
}

export function evaluate(tokens: readonly Token[], scope: Scope, depth = 0): Value {
  const parser = new Parser(tokens, scope);
  const value = parser.binary(1, depth);
  checkEnd(tokens[parser.at]);
  return value;
}

class Parser {
  at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly scope: Scope,
  ) {}

  binary(lowestRank: number, depth: number): Value {
    let left = this.unary(depth);
    for (;;) {
      const token = this.tokens[this.at];
      const operator = token && OPERATORS.get(token.text);
      if (!operator || operator[0] < lowestRank) return left;
      this.at++;
      const right = this.binary(operator[0] + 1, depth);
      if (left.kind === "unknown" || right.kind === "unknown") left = UNKNOWN;
      else if (right.n === 0n && (token.text === "/" || token.text === "%")) {
        this.scope.error("division by zero", token);
        left = constant(0);
      } else
        left = { n: BigInt.asIntN(64, operator[1](left.n, right.n)), kind: kindOf(token.text, left, right) };
    }
  }

  private unary(depth: number): Value {
    const token = this.tokens[this.at++];
    if (!token) {
      const last = this.tokens.at(-1);
      throw new Fault(last ? `expected a value after ${quote(last.text)}` : "a value is missing", last);
    }
    if (depth > LIMITS.expressionDepth) {
      throw new Fault(`this expression is nested more than ${LIMITS.expressionDepth} deep`, token);
    }
    if (token.kind === "number") return constant(numberOf(token));
    if (token.kind === "character") return constant(characterOf(token));
    if (token.kind === "name" || token.kind === "local") return this.scope.lookUp(token, depth + 1);
    if (token.text === "+") return this.unary(depth + 1);
    if (token.text === "%") return this.half(token, depth + 1);
    if (token.text === "(") {
      const value = this.binary(1, depth + 1);
      if (this.tokens[this.at++]?.text !== ")") throw new Fault("this '(' has no matching ')'", token);
      return value;
    }
    const apply = UNARY.get(token.text);
    if (!apply) throw new Fault(`expected a value, not ${quote(token.text)}`, token);
    const { n, kind } = this.unary(depth + 1);
    return kind === "unknown" ? UNKNOWN : { n: apply(n), kind: kind === "number" ? kind : "late" };
  }

  /** As in GNU as, the operator takes in all that follows: `%lo(x) + 4` is `%lo(x + 4)`. */
  private half(percent: Token, depth: number): Value {
    const name = this.tokens[this.at++] ?? percent;
    const which = name.text.toLowerCase();
    if (/^(?:got|call)(?:16|_\w+)?$/.test(which)) refusePic();
    if (!["hi", "lo", "gp_rel", "gprel"].includes(which)) {
      throw new Fault("only %hi, %lo and %gp_rel are supported", { start: percent.start, end: name.end });
    }
    const first = this.at;
    const value = this.binary(1, depth);
    if (which.startsWith("gp"))
      return {
        n: this.scope.fromGlobalPointer(value, this.tokens.slice(first, this.at), depth),
        kind: "half",
      };
    if (value.kind === "unknown") return { n: 0n, kind: "half" };
    return { n: which === "hi" ? BigInt(highHalf(low32(value))) : BigInt.asIntN(16, value.n), kind: "half" };
  }
}
