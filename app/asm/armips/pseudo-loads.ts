import { Fault } from "../diagnostics.ts";
import { AT, highHalf, isSigned16, isUnsigned16, signExtend16, ZERO } from "../encoding.ts";
import type { Code } from "./code.ts";
import { indexedOperand } from "./instructions.ts";
import { BANKS, type Handler } from "./operands.ts";

/** All of a macro, or only its upper or lower half. */
type Part = "" | ".u" | ".l";

/**
 * While `n` is not known, nothing is emitted. Where the size of this moves the label that it loads, there can be
 * two right answers, and starting from nothing finds the one that armips does.
 */
export function loadNumber(code: Code, register: number, n: number | undefined, part: Part = ""): void {
  if (n === undefined) return;
  const isNegative = (n | 0) < 0 && isSigned16(n | 0);
  if (isUnsigned16(n) || isNegative) {
    if (part === ".u") code.advise("this number has no upper half, so no instruction is made");
    else code.emit(isNegative ? "addiu" : "ori", register, ZERO, n);
    return;
  }
  if (part !== ".l") code.emit("lui", register, highHalf(n));
  if (part !== ".u" && n & 0xffff) code.emit("addiu", register, register, n);
  else if (part === ".l") nop(code);
}

function nop(code: Code): void {
  code.implies(ZERO);
  code.emit("sll");
}

function loading(part: Part): Handler {
  return ({ code }, operands) => {
    operands.expect(2, 2, `${operands.keyword} rt, number`);
    const register = operands.register(0);
    loadNumber(code, register, operands.wordOrFloat(1), part);
  };
}

function accessing(mnemonic: string, part: Part): Handler {
  const isGte = mnemonic.endsWith("c2");
  return ({ code }, operands) => {
    operands.expect(2, 2, `${operands.keyword} rt, address`);
    const register = operands.register(0, isGte ? BANKS.gteTransfer : undefined);
    const indexed = part ? undefined : operands.indexed(1);
    if (indexed) {
      code.emit(mnemonic, register, indexed.offset, indexed.base);
      return;
    }
    const address = operands.word(1);
    if (address === undefined) return;
    const isNear = isSigned16(address | 0);
    const pointer = mnemonic[0] === "l" && !isGte ? register : AT;
    if (part !== ".l" && !isNear) code.emit("lui", pointer, highHalf(address));
    else if (part === ".u") nop(code);
    if (part !== ".u") code.emit(mnemonic, register, address, isNear ? ZERO : pointer);
  };
}

function unaligned(
  size: number,
  expand: (code: Code, rt: number, offset: number, base: number) => void,
): Handler {
  return ({ code }, operands) => {
    operands.expect(2, 2, `${operands.keyword} rt, offset(base)`);
    const rt = operands.register(0);
    const { offset, base } = indexedOperand(operands, 1);
    if (!isSigned16(signExtend16(offset) + size - 1))
      throw new Fault("the last byte is beyond the reach of a 16-bit offset", operands.span(1));
    expand(code, rt, offset, base);
  };
}

function unalignedWord(left: string, right: string): Handler {
  return unaligned(4, (code, rt, offset, base) => {
    if (rt === base && left === "lwl")
      throw new Fault("the first half of this load would overwrite its base");
    code.emit(left, rt, offset + 3, base);
    code.emit(right, rt, offset, base);
  });
}

function unalignedHalf(load: string): Handler {
  return unaligned(2, (code, rt, offset, base) => {
    if (load === "lb")
      code.advise("as in armips, ulh extends the low byte's sign too, so it is wrong if bit 7 is set");
    code.emit(load, AT, offset + 1, base);
    code.emit(load, rt, offset, base);
    code.emit("sll", AT, AT, 8);
    code.emit("or", rt, rt, AT);
  });
}

const PARTS: readonly Part[] = ["", ".u", ".l"];
const ACCESSES = ["lb", "lbu", "lh", "lhu", "lw", "lwc2", "sb", "sh", "sw", "swc2"];

export const PSEUDO_LOADS: Readonly<Record<string, Handler>> = {
  ...Object.fromEntries(
    PARTS.flatMap((part) => [
      ...["li", "la"].map((name) => [name + part, loading(part)]),
      ...ACCESSES.map((name) => [name + part, accessing(name, part)]),
    ]),
  ),
  ulh: unalignedHalf("lb"),
  ulhu: unalignedHalf("lbu"),
  ulw: unalignedWord("lwl", "lwr"),
  usw: unalignedWord("swl", "swr"),
  ush: unaligned(2, (code, rt, offset, base) => {
    code.emit("sb", rt, offset, base);
    code.emit("srl", AT, rt, 8);
    code.emit("sb", AT, offset + 1, base);
  }),
};
