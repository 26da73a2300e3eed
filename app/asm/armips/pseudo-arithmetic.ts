import { AT, isSigned16, isUnsigned16, ZERO } from "../encoding.ts";
import { ORDERINGS, type Ordering } from "../orderings.ts";
import type { Code } from "./code.ts";
import type { Handler, Operands } from "./operands.ts";
import { loadNumber } from "./pseudo-loads.ts";

/** An operand that is a register, or else the number `n`, once that is known. */
interface Second {
  rt?: number;
  n?: number;
}

function secondOf(operands: Operands, index: number): Second {
  return operands.isRegister(index) ? { rt: operands.register(index) } : { n: operands.word(index) };
}

/** armips builds a number in the macro's own result, even where that is the other operand. */
function inRegister(code: Code, spare: number, rs: number, { rt, n }: Second): number {
  if (rt !== undefined) return rt;
  if (spare === rs)
    code.advise(
      "as in armips, the number is built in the register that it is compared with, which spoils the result",
    );
  loadNumber(code, spare, n);
  return spare;
}

function orZero(code: Code, spare: number, rs: number, second: Second): number {
  return second.n === 0 ? ZERO : inRegister(code, spare, rs, second);
}

/** Leaves the ordering's result in `rd`, but for its negation. */
function compare(code: Code, rd: number, rs: number, second: Second, { swapped, unsigned }: Ordering): void {
  const u = unsigned ? "u" : "";
  if (swapped) code.emit(`slt${u}`, rd, orZero(code, rd, rs, second), rs);
  else if (second.n !== undefined && isSigned16(second.n)) code.emit(`slti${u}`, rd, rs, second.n);
  else code.emit(`slt${u}`, rd, rs, inRegister(code, rd, rs, second));
}

function branching(expand: (code: Code, rs: number, second: Second) => [string, number, number]): Handler {
  return ({ code }, operands) => {
    operands.expect(3, 3, `${operands.keyword} rs, rt or a number, target`);
    const [rs, second, target] = [operands.register(0), secondOf(operands, 1), operands.target(2)];
    code.emitTo(target, ...expand(code, rs, second));
  };
}

function branchOnOrder(ordering: Ordering): Handler {
  return branching((code, rs, second) => {
    compare(code, AT, rs, second, ordering);
    return [ordering.negated ? "beq" : "bne", AT, ZERO];
  });
}

/** `rs` may be left out, and is then `rd`. */
function calculating(expand: (code: Code, rd: number, rs: number, second: Second) => void): Handler {
  return ({ code }, operands) => {
    operands.expect(2, 3, `${operands.keyword} rd, rs, rt or a number`);
    const last = operands.length - 1;
    expand(code, operands.register(0), operands.register(last - 1), secondOf(operands, last));
  };
}

function setOnOrder(ordering: Ordering): Handler {
  return calculating((code, rd, rs, second) => {
    compare(code, rd, rs, second, ordering);
    if (ordering.negated) code.emit("xori", rd, rd, 1);
  });
}

function setOnEquality(equal: boolean): Handler {
  return calculating((code, rd, rs, second) => {
    if (second.n !== undefined && isUnsigned16(second.n)) code.emit("xori", rd, rs, second.n);
    else code.emit("xor", rd, rs, inRegister(code, rd, rs, second));
    if (equal) code.emit("sltiu", rd, rd, 1);
    else code.emit("sltu", rd, ZERO, rd);
  });
}

function rotating(towards: string, back: string): Handler {
  return ({ code }, operands) => {
    operands.expect(3, 3, `${operands.keyword} rd, rs, rt or a number`);
    const [rd, rs] = [operands.register(0), operands.register(1)];
    if (operands.isRegister(2)) {
      const rt = operands.register(2);
      code.implies(ZERO, rt);
      code.emit("subu", AT, ZERO, rt);
      code.emit(`${back}v`, AT, rs, AT);
      code.emit(`${towards}v`, rd, rs, rt);
    } else {
      const n = operands.within(2, 0, 31) ?? 0;
      if (n === 0) {
        code.implies(ZERO, rd, rs);
        code.emit("addu", rd, rs, ZERO);
        return;
      }
      code.emit(back, AT, rs, -n);
      code.emit(towards, rd, rs, n);
    }
    code.emit("or", rd, rd, AT);
  };
}

export const PSEUDO_ARITHMETIC: Readonly<Record<string, Handler>> = {
  ...Object.fromEntries(
    ORDERINGS.flatMap(([suffix, ordering]) => [
      [`b${suffix}`, branchOnOrder(ordering)],
      [`s${suffix}`, setOnOrder(ordering)],
    ]),
  ),
  beq: branching((code, rs, second) => ["beq", rs, orZero(code, AT, rs, second)]),
  bne: branching((code, rs, second) => ["bne", rs, orZero(code, AT, rs, second)]),
  seq: setOnEquality(true),
  sne: setOnEquality(false),
  rol: rotating("sll", "srl"),
  ror: rotating("srl", "sll"),
  abs: ({ code }, operands) => {
    operands.expect(2, 2, "abs rd, rs");
    const [rd, rs] = [operands.register(0), operands.register(1)];
    code.emit("sra", AT, rs, 31);
    code.emit("xor", rd, rs, AT);
    code.emit("subu", rd, rd, AT);
  },
};
