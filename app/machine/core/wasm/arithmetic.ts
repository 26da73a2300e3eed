// The multiplier, which like the GTE works on by itself until an instruction wants its result.
import { setRegister, unsigned } from "./basics.ts";
import { HI, LO } from "./layout.ts";
import { time } from "./records.ts";

/** TimingCPU has all four. The multiplier stops early when the first operand has few significant bits. */
const SHORT_MULTIPLY_CYCLES: i64 = 6;
const MEDIUM_MULTIPLY_CYCLES: i64 = 9;
const LONG_MULTIPLY_CYCLES: i64 = 13;
const DIVIDE_CYCLES: i64 = 36;

/** An operand as the multiplier sees it. */
export function widened(value: i32, isSigned: boolean): i64 {
  return isSigned ? (value as i64) : unsigned(value);
}

/** This and `divide` leave their result in HI and LO, and return the cycles that they take. */
export function multiply(a: i64, b: i64): i64 {
  const product = a * b;
  setRegister(LO, product as i32);
  setRegister(HI, (product >> 32) as i32);
  const magnitude = a < 0 ? -1 - a : a;
  if (magnitude < 0x800) return SHORT_MULTIPLY_CYCLES;
  return magnitude < 0x100000 ? MEDIUM_MULTIPLY_CYCLES : LONG_MULTIPLY_CYCLES;
}

/** Dividing by zero does not trap. */
export function divide(a: i64, b: i64): i64 {
  setRegister(LO, b === 0 ? (a < 0 ? 1 : -1) : ((a / b) as i32));
  setRegister(HI, (b === 0 ? a : a % b) as i32);
  return DIVIDE_CYCLES;
}

/** TimingCPU and GTETiming: the cycles of an operation are counted from the end of its instruction. */
export function readyAfter(now: i64, cycles: i64): i64 {
  return now + 1 + cycles;
}

export function awaitResult(now: i64, readyAt: i64): i64 {
  if (readyAt <= now) return now;
  time.interlock += readyAt - now;
  return readyAt;
}
