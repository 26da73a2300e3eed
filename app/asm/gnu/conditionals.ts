import type { Conditionals } from "../conditionals.ts";
import { Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";
import { restOf } from "./source.ts";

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

/** Acts on the current statement, which is one of `CONDITIONALS`. */
export function stepConditional(conditionals: Conditionals, pass: Pass): void {
  const { statement } = pass;
  const { keyword } = statement;
  conditionals.step(keyword, statement, () => (TESTS.get(keyword) ?? isNonZero)(new Operands(pass), pass));
  if (keyword === ".else" && restOf(statement))
    pass.error("'.else' takes no condition; did you mean '.elseif'?");
}
