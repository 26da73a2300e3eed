// Small things that every part of the core uses.
import { MARK_SHIFT, MARKS_AT, REGISTERS_AT, WORD_MARKS, WORD_MARKS_AT } from "./layout.ts";
import { link } from "./records.ts";

export function later(a: i64, b: i64): i64 {
  return select<i64>(a, b, a > b);
}

export function sooner(a: i64, b: i64): i64 {
  return select<i64>(a, b, a < b);
}

export function register(number: i32): i32 {
  return load<i32>(number << 2, REGISTERS_AT);
}

export function setRegister(number: i32, value: i32): void {
  store<i32>(number << 2, value, REGISTERS_AT);
}

export function immediateOf(opcode: i32): i32 {
  return (opcode << 16) >> 16;
}

/** Dropping bit 31 folds KSEG0 onto KUSEG, and leaves KSEG1 and KSEG2 out of every range. */
export function folded(address: i32): i32 {
  return address & 0x7fffffff;
}

/** By an offset in RAM or the scratchpad. */
export function isLineMarked(offset: i32, mark: i32): boolean {
  return (load<u8>(offset >> MARK_SHIFT, MARKS_AT) & mark) !== 0;
}

export function isWordMarked(address: i32, mark: i32): boolean {
  return (load<u8>((address >> 2) & (WORD_MARKS - 1), WORD_MARKS_AT) & mark) !== 0;
}

/** Makes the run loop work out again when the next event is. */
export function replan(): void {
  link.end = 0;
  link.quietUntil = 0;
}

/** After a call out that may have changed anything. */
export function expectChanges(): void {
  link.changes++;
  replan();
}
