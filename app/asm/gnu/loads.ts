import { highHalf, isSigned16, isUnsigned16, ZERO } from "../encoding.ts";
import type { Code } from "./code.ts";
import { low32, type Value } from "./expression.ts";
import type { Address } from "./operands.ts";

export function loadNumber(code: Code, register: number, n: number): void {
  if (isSigned16(n)) code.emit("addiu", register, ZERO, n);
  else if (isUnsigned16(n)) code.emit("ori", register, ZERO, n);
  else {
    code.emit("lui", register, n >>> 16);
    if (n & 0xffff || code.provisional) code.emit("ori", register, register, n);
  }
}

/** Puts `n` in the temporary register, and returns that. */
export function inTemporary(code: Code, n: number): number {
  const at = code.at();
  loadNumber(code, at, n);
  return at;
}

/** Whether an instruction's own offset field is sure to hold `offset`, and the `extra` bytes after it. */
function isNear(offset: Value, extra = 0): boolean {
  if (offset.kind === "half") return extra === 0;
  return offset.kind === "number" && isSigned16(low32(offset)) && isSigned16(low32(offset) + extra);
}

export function loadAddress(code: Code, register: number, { offset, base }: Address): void {
  const n = low32(offset);
  if (isNear(offset)) {
    code.emit("addiu", register, base, n);
    return;
  }
  const sum = register === base ? code.at() : register;
  if (offset.kind === "number") loadNumber(code, sum, n);
  else {
    code.emit("lui", sum, highHalf(n));
    code.emit("addiu", sum, sum, n);
  }
  if (base !== ZERO) code.emit("addu", register, sum, base);
}

/** A load or store at any address. */
export function access(code: Code, mnemonic: string, register: number, { offset, base }: Address): void {
  const n = low32(offset);
  if (isNear(offset)) {
    code.emit(mnemonic, register, n, base);
    return;
  }
  const isFree = /^l(?:[bh]u?|w)$/.test(mnemonic) && register !== base && register !== ZERO;
  const pointer = isFree ? register : code.at();
  code.emit("lui", pointer, highHalf(n));
  if (base !== ZERO) code.emit("addu", pointer, pointer, base);
  code.emit(mnemonic, register, n, pointer);
}

/** An offset and base that reach `address` and the `extra` bytes after it, through the temporary if need be. */
function reach(
  code: Code,
  address: Address,
  extra: number,
): { offset: number; base: number; isFar: boolean } {
  if (isNear(address.offset, extra))
    return { offset: low32(address.offset), base: address.base, isFar: false };
  const at = code.at();
  loadAddress(code, at, address);
  return { offset: 0, base: at, isFar: true };
}

/** Two words, to or from `register` and the one after it. */
export function accessPair(code: Code, mnemonic: string, register: number, address: Address): void {
  const { offset } = address;
  let { base } = address;
  let n = low32(offset);
  if (!isNear(offset, 4)) {
    const at = code.at();
    if (offset.kind === "half" || highHalf(n) !== highHalf(n + 4)) {
      loadAddress(code, at, address);
      n = 0;
    } else {
      code.emit("lui", at, highHalf(n));
      if (base !== ZERO) code.emit("addu", at, base, at);
    }
    base = at;
  }
  const order = mnemonic === "lw" && register === base ? [1, 0] : [0, 1];
  for (const i of order) code.emit(mnemonic, register + i, n + 4 * i, base);
}

export function loadUnalignedWord(code: Code, register: number, address: Address): void {
  const { offset, base } = reach(code, address, 3);
  const merged = register === base ? code.at() : register;
  code.emit("lwl", merged, offset + 3, base);
  code.emit("lwr", merged, offset, base);
  if (merged === register) return;
  code.nop();
  code.emit("or", register, merged, ZERO);
}

export function storeUnalignedWord(code: Code, register: number, address: Address): void {
  const { offset, base } = reach(code, address, 3);
  code.emit("swl", register, offset + 3, base);
  code.emit("swr", register, offset, base);
}

export function loadUnalignedHalf(code: Code, highLoad: string, register: number, address: Address): void {
  const { offset, base, isFar } = reach(code, address, 1);
  const at = code.at();
  const [high, low] = isFar ? [register, at] : [at, register];
  code.emit(highLoad, high, offset + 1, base);
  code.emit("lbu", low, offset, base);
  code.emit("sll", high, high, 8);
  code.emit("or", register, register, at);
}

export function storeUnalignedHalf(code: Code, register: number, address: Address): void {
  const { offset, base, isFar } = reach(code, address, 1);
  const at = code.at();
  const high = isFar ? register : at;
  code.emit("sb", register, offset, base);
  code.emit("srl", high, register, 8);
  code.emit("sb", high, offset + 1, base);
  if (!isFar) return;
  // The temporary held the address, so the register itself was shifted, and is now put back together.
  code.emit("lbu", at, 0, at);
  code.emit("sll", register, register, 8);
  code.emit("or", register, register, at);
}
