import { isSigned16, ZERO } from "../encoding.ts";
import type { Ordering } from "../orderings.ts";
import type { Code } from "./code.ts";
import { low32 } from "./expression.ts";
import { inTemporary } from "./loads.ts";
import type { Operands } from "./operands.ts";

/** result = register < n */
export function setIfLess(code: Code, result: number, register: number, n: number, unsigned: boolean): void {
  if (isSigned16(n)) code.emit(unsigned ? "sltiu" : "slti", result, register, n);
  else code.emit(unsigned ? "sltu" : "slt", result, register, inTemporary(code, n));
}

export function branchOnOrder(
  code: Code,
  operands: Operands,
  { swapped, negated, unsigned }: Ordering,
): void {
  operands.expect(3, 3, "rs, rt or a number, target");
  const rs = operands.register(0);
  const target = operands.target(2);
  const branch = (ifTrue: string, ifFalse: string, inverted: boolean, ...registers: number[]): void =>
    code.emitTo(target, inverted ? ifFalse : ifTrue, ...registers);
  const neverLess = (inverted: boolean): void =>
    inverted ? code.emitTo(target, "beq", ZERO, ZERO) : code.nop();

  if (operands.isRegister(1)) {
    const rt = operands.register(1);
    const [a, b] = swapped ? [rt, rs] : [rs, rt];
    const zero = rt === ZERO ? (swapped ? "a" : "b") : rs === ZERO && (swapped ? "b" : "a");
    if (zero === "b" && unsigned) neverLess(negated);
    else if (zero === "b") branch("bltz", "bgez", negated, a);
    else if (zero === "a" && unsigned) branch("bne", "beq", negated, rs, rt);
    else if (zero === "a") branch("bgtz", "blez", negated, b);
    else {
      const at = code.at();
      code.emit(unsigned ? "sltu" : "slt", at, a, b);
      branch("bne", "beq", negated, at, ZERO);
    }
    return;
  }

  // With a number, `n < rs` is the opposite of `rs < n + 1`.
  const n = low32(operands.word(1));
  const limit = swapped ? (n + 1) | 0 : n;
  const inverted = negated !== swapped;
  if (swapped && (unsigned ? n === -1 || rs === ZERO : n === 0x7fffffff)) neverLess(negated);
  else if (limit === 0 && unsigned) neverLess(inverted);
  else if (limit === 0) branch("bltz", "bgez", inverted, rs);
  else if (limit === 1 && unsigned) branch("beq", "bne", inverted, rs, ZERO);
  else if (limit === 1) branch("blez", "bgtz", inverted, rs);
  else if (limit === -0x80000000 && !unsigned && inverted) neverLess(true);
  else {
    const at = code.at();
    setIfLess(code, at, rs, limit, unsigned);
    branch("bne", "beq", inverted, at, ZERO);
  }
}

export function branchOnEquality(code: Code, operands: Operands, mnemonic: string): void {
  operands.expect(3, 3, `${mnemonic} rs, rt, target`);
  const rs = operands.register(0);
  const target = operands.target(2);
  const n = operands.isRegister(1) ? undefined : low32(operands.word(1));
  const rt = n === undefined ? operands.register(1) : n && inTemporary(code, n);
  code.emitTo(target, mnemonic, rs, rt);
}
