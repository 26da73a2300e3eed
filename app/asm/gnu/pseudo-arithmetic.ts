import { isSigned16, isUnsigned16, ZERO } from "../encoding.ts";
import type { Ordering } from "../orderings.ts";
import type { Code } from "./code.ts";
import { low32 } from "./expression.ts";
import { inTemporary } from "./loads.ts";
import type { Operands } from "./operands.ts";
import { setIfLess } from "./pseudo-branches.ts";

/** `rd, rs, rt` or `rd, rs, n`. */
export interface Sum {
  rd: number;
  rs: number;
  /** Undefined where the last operand is the number `n`. */
  rt?: number;
  n: number;
  /** `n` came from %hi or %lo. */
  isHalf: boolean;
  /** `rs` was left out. */
  isShort: boolean;
}

/** `rs` may be left out, and is then `rd`. */
export function sumOf(operands: Operands): Sum {
  operands.expect(2, 3, "rd, rs, rt or a number");
  const last = operands.length - 1;
  const isShort = last === 1;
  const rd = operands.destination(0);
  const rs = operands.register(last - 1);
  if (operands.isRegister(last)) return { rd, rs, rt: operands.register(last), n: 0, isHalf: false, isShort };
  const value = operands.word(last);
  return { rd, rs, n: low32(value), isHalf: value.kind === "half", isShort };
}

const IMMEDIATE_FORMS: Readonly<Record<string, readonly [mnemonic: string, fits: (n: number) => boolean]>> = {
  add: ["addi", isSigned16],
  addu: ["addiu", isSigned16],
  sub: ["addi", isSigned16],
  subu: ["addiu", isSigned16],
  slt: ["slti", isSigned16],
  sltu: ["sltiu", isSigned16],
  and: ["andi", isUnsigned16],
  or: ["ori", isUnsigned16],
  xor: ["xori", isUnsigned16],
  nor: ["ori", isUnsigned16],
};

export const ALU_MNEMONICS = Object.keys(IMMEDIATE_FORMS);

export function calculate(code: Code, { rd, rs, rt, n, isHalf }: Sum, mnemonic: string): void {
  const [immediateForm, fits] = IMMEDIATE_FORMS[mnemonic];
  const subtracts = mnemonic.startsWith("sub");
  const immediate = subtracts ? -n : n;
  if (rt === undefined && (fits(immediate) || (isHalf && !subtracts))) {
    code.emit(immediateForm, rd, rs, immediate);
    if (mnemonic === "nor") code.emit("nor", rd, rd, ZERO);
  } else code.emit(mnemonic, rd, rs, rt ?? inTemporary(code, n));
}

export function setOnOrder(
  code: Code,
  { rd, rs, rt, n }: Sum,
  { swapped, negated, unsigned }: Ordering,
): void {
  const less = unsigned ? "sltu" : "slt";
  if (swapped) code.emit(less, rd, rt ?? inTemporary(code, n), rs);
  else if (rt === undefined) setIfLess(code, rd, rs, n, unsigned);
  else code.emit(less, rd, rs, rt);
  if (negated) code.emit("xori", rd, rd, 1);
}

export function setOnEquality(code: Code, { rd, rs, rt, n }: Sum, equal: boolean): void {
  let difference = rd;
  if (rt !== undefined && rs === ZERO) difference = rt;
  else if ((rt ?? n) === 0) difference = rs;
  else if (rt !== undefined) code.emit("xor", rd, rs, rt);
  else if (rs === ZERO) {
    code.emit(equal ? "or" : "addiu", rd, ZERO, equal ? ZERO : 1);
    return;
  } else if (isUnsigned16(n)) code.emit("xori", rd, rs, n);
  else if (n < 0 && isSigned16(-n)) code.emit("addiu", rd, rs, -n);
  else code.emit("xor", rd, rs, inTemporary(code, n));
  if (equal) code.emit("sltiu", rd, difference, 1);
  else code.emit("sltu", rd, ZERO, difference);
}

export function rotate(code: Code, { rd, rs, rt, n }: Sum, towards: string, back: string): void {
  if (rt === undefined && (n & 31) === 0) {
    code.emit("srl", rd, rs, 0);
    return;
  }
  const at = code.at(rd);
  if (rt === undefined) {
    code.emit(towards, at, rs, n);
    code.emit(back, rd, rs, -n);
  } else {
    code.emit("subu", at, ZERO, rt);
    code.emit(`${back}v`, at, rs, at);
    code.emit(`${towards}v`, rd, rs, rt);
  }
  code.emit("or", rd, rd, at);
}

const BREAK_OVERFLOW = 6;
const BREAK_DIVIDE_BY_ZERO = 7;

/** Breaks with the overflow code unless the branch is taken. */
function overflowUnless(code: Code, branch: string, a: number, b: number): void {
  code.fillingSlots(() => code.emit(branch, a, b, 2));
  code.nop();
  code.emit("break", BREAK_OVERFLOW);
}

export function multiply(code: Code, { rd, rs, rt, n }: Sum, mnemonic: string): void {
  const isUnsigned = mnemonic === "mulou" || (mnemonic === "mul" && rt !== undefined);
  code.emit(isUnsigned ? "multu" : "mult", rs, rt ?? inTemporary(code, n));
  if (mnemonic === "mulou") {
    code.emit("mfhi", code.at(rd));
    code.emit("mflo", rd);
    overflowUnless(code, "beq", code.at(), ZERO);
    return;
  }
  code.emit("mflo", rd);
  if (mnemonic === "mul") return;
  code.emit("sra", rd, rd, 31);
  code.emit("mfhi", code.at(rd));
  overflowUnless(code, "beq", rd, code.at());
  code.emit("mflo", rd);
}

/** `result` is mflo for the quotient and mfhi for the remainder. */
export function divide(code: Code, { rd, rs, rt, n, isShort }: Sum, mnemonic: string, result: string): void {
  const isSigned = mnemonic === "div";
  if (rd === ZERO && rt !== undefined && !(isShort && result === "mfhi")) code.emit(mnemonic, rs, rt);
  else if (rt === undefined ? n === 0 : rt === ZERO && isSigned) code.emit("break", BREAK_DIVIDE_BY_ZERO);
  else if (n === 1 || (n === -1 && isSigned)) {
    if (result === "mfhi") code.emit("or", rd, ZERO, ZERO);
    else if (n === 1) code.emit("or", rd, rs, ZERO);
    else code.emit("sub", rd, ZERO, rs);
  } else {
    if (rt === undefined) code.emit(mnemonic, rs, inTemporary(code, n));
    else divideChecked(code, mnemonic, rs, rt);
    code.emit(result, rd);
  }
}

function divideChecked(code: Code, mnemonic: string, rs: number, rt: number): void {
  code.prepareFor(mnemonic, rs, rt);
  code.fillingSlots(() => {
    code.emit("bne", rt, ZERO, 2);
    code.emit(mnemonic, rs, rt);
    code.emit("break", BREAK_DIVIDE_BY_ZERO);
    if (mnemonic === "divu") return;
    const at = inTemporary(code, -1);
    code.emit("bne", rt, at, 4);
    code.emit("lui", at, 0x8000);
    overflowUnless(code, "bne", rs, at);
  });
}

export function absolute(code: Code, rd: number, rs: number): void {
  code.fillingSlots(() => code.emit("bgez", rs, 2));
  if (rd === rs) code.nop();
  else code.emit("or", rd, rs, ZERO);
  code.emit("sub", rd, ZERO, rs);
}
