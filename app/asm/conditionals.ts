import { Fault, quote } from "./diagnostics.ts";
import { Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";
import { restOf, type Statement } from "./source.ts";

type Test = (operands: Operands, pass: Pass) => boolean;

function sign(accepts: (n: bigint) => boolean): Test {
  return (operands) => {
    operands.expect(1);
    const { n, kind } = operands.value(0);
    return kind !== "unknown" && accepts(n);
  };
}

function not(test: Test): Test {
  return (operands, pass) => !test(operands, pass);
}

const isNonZero = sign((n) => n !== 0n);
const isBlank: Test = (_, { statement }) => restOf(statement) === "";
const isDefined: Test = (operands, { symbols }) => {
  operands.expect(1);
  return symbols.isDefined(operands.name(0).text);
};
const sameText: Test = (operands) => {
  operands.expect(2);
  return operands.text(0) === operands.text(1);
};
const sameStrings: Test = (operands) => {
  operands.expect(2);
  return operands.string(0) === operands.string(1);
};

const TESTS = new Map<string, Test>([
  [".if", isNonZero],
  [".ifne", isNonZero],
  [".ifeq", sign((n) => n === 0n)],
  [".ifgt", sign((n) => n > 0n)],
  [".ifge", sign((n) => n >= 0n)],
  [".iflt", sign((n) => n < 0n)],
  [".ifle", sign((n) => n <= 0n)],
  [".ifdef", isDefined],
  [".ifndef", not(isDefined)],
  [".ifnotdef", not(isDefined)],
  [".ifb", isBlank],
  [".ifnb", not(isBlank)],
  [".ifc", sameText],
  [".ifnc", not(sameText)],
  [".ifeqs", sameStrings],
  [".ifnes", not(sameStrings)],
]);

export const CONDITIONALS: ReadonlySet<string> = new Set([...TESTS.keys(), ".elseif", ".else", ".endif"]);

interface Conditional {
  readonly opener: Statement;
  /** "waiting" until a branch is taken, and "done" after it. */
  state: "waiting" | "taking" | "done";
  hasElse?: boolean;
}

/** The `.if`s that are open. */
export class Conditionals {
  readonly open: Conditional[] = [];

  get skipping(): boolean {
    return this.open.length > 0 && this.open[this.open.length - 1].state !== "taking";
  }

  /** Acts on the current statement, which is one of `CONDITIONALS`. */
  step(pass: Pass): void {
    const { statement } = pass;
    const { keyword } = statement;
    let test = TESTS.get(keyword);
    if (test) this.open.push({ opener: statement, state: this.skipping ? "done" : "waiting" });
    const current = this.open.at(-1);
    if (!current) throw new Fault(`${quote(keyword)} has no '.if' before it`);
    if (keyword === ".endif") {
      this.open.pop();
      return;
    }
    if (current.hasElse)
      throw new Fault(
        `${quote(keyword)} comes after the '.else' of the '.if' on line ${current.opener.line}`,
      );
    current.hasElse = keyword === ".else";
    if (current.hasElse && restOf(statement))
      pass.error("'.else' takes no condition; did you mean '.elseif'?");
    test ??= current.hasElse ? (): boolean => true : isNonZero;
    const wasWaiting = current.state === "waiting";
    // A faulty condition takes no branch.
    current.state = "done";
    if (wasWaiting) current.state = test(new Operands(pass), pass) ? "taking" : "waiting";
  }
}
