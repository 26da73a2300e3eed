// Small things that every part of the core uses.
import {
  END_BIAS,
  MARK_SHIFT,
  MARKS_AT,
  NEVER,
  NO_ADDRESS,
  REGISTERS_AT,
  Slot,
  WORD_MARKS,
  WORD_MARKS_AT,
} from "./layout.ts";
import { flow, link, rhythm, time, unfinished, wait } from "./records.ts";

export function later(a: i64, b: i64): i64 {
  return select<i64>(a, b, a > b);
}

export function sooner(a: i64, b: i64): i64 {
  return select<i64>(a, b, a < b);
}

/** By a mask, since Binaryen 131 turns the unsigned widening of a load into a signed one. The build refuses that cast. */
export function unsigned(value: i32): i64 {
  return (value as i64) & 0xffffffff;
}

/** A whole number up to `NEVER`, by its bits. A cast costs an engine several times as much, for its range check. */
export function cycleOf(cycle: f64): i64 {
  return reinterpret<i64>(cycle + (END_BIAS as f64)) - reinterpret<i64>(END_BIAS as f64);
}

export function register(number: i32): i32 {
  return load<i32>(number << 2, REGISTERS_AT);
}

export function setRegister(number: i32, value: i32): void {
  store<i32>(number << 2, value, REGISTERS_AT);
}

export function rtOf(opcode: i32): i32 {
  return (opcode >> 16) & 31;
}

/** The registers that an opcode names, as offsets: one shift less than by number. */
export function rsOffset(opcode: i32): i32 {
  return (opcode >>> 19) & 0x7c;
}

export function rtOffset(opcode: i32): i32 {
  return (opcode >>> 14) & 0x7c;
}

export function setRt(opcode: i32, value: i32): void {
  store<i32>(rtOffset(opcode), value, REGISTERS_AT);
}

export function setRd(opcode: i32, value: i32): void {
  store<i32>((opcode >>> 9) & 0x7c, value, REGISTERS_AT);
}

export function immediateOf(opcode: i32): i32 {
  return (opcode << 16) >> 16;
}

/** In bytes, of a load or store but for lwl and its kin. */
export function sizeOf(primary: i32): i32 {
  return (primary & 3) + 1;
}

/** The value of lb, lh, lw, lbu or lhu from this place in the core's memory. */
export function loadedAt(offset: i32, primary: i32): i32 {
  if (primary === 0x23) return load<i32>(offset);
  if (primary === 0x24) return load<u8>(offset) as i32;
  if (primary === 0x25) return load<u16>(offset) as i32;
  return primary === 0x20 ? (load<i8>(offset) as i32) : (load<i16>(offset) as i32);
}

/** Dropping bit 31 folds KSEG0 onto KUSEG, and leaves KSEG1 and KSEG2 out of every range. */
export function folded(address: i32): i32 {
  return address & 0x7fffffff;
}

/** By an offset in RAM or the scratchpad. */
export function isLineMarked(offset: i32, mark: i32): boolean {
  return (load<u8>(offset >> MARK_SHIFT, MARKS_AT) & mark) !== 0;
}

export function marksOfWord(address: i32): u32 {
  return load<u8>((address >> 2) & (WORD_MARKS - 1), WORD_MARKS_AT);
}

export function isWordMarked(address: i32, mark: i32): boolean {
  return (marksOfWord(address) & mark) !== 0;
}

/** Goes on to the next instruction, which has this `Slot`. */
export function moveOn(slot: i32): void {
  moveTo(flow.nextPc, slot);
}

/** The same, for one who has its address at hand. */
export function moveTo(next: i32, slot: i32): void {
  flow.pc = next;
  flow.nextPc = next + 4;
  flow.slot = slot;
}

/** The same, keeping in `Unfinished` what is needed to finish the current one or to blame it. */
export function passOn(opcode: i32, a: i32, b: i32): void {
  unfinished.opcode = opcode;
  unfinished.pc = flow.pc;
  unfinished.slot = flow.slot;
  unfinished.a = a;
  unfinished.b = b;
  moveOn(Slot.none);
}

/** Gives an `Exit` in place of a cycle. It is later than any, so it ends the run loop. */
export function leave(cycle: i64, exit: i32): i64 {
  time.cycle = cycle;
  return NEVER + exit;
}

export function breakRhythm(): void {
  rhythm.pc = NO_ADDRESS;
}

export function forgetWait(): void {
  wait.pc = NO_ADDRESS;
}

/** Makes the run loop work out again when the next event is. */
export function replan(): void {
  link.end = 0;
  link.clearUntil = 0;
  link.quietUntil = 0;
  breakRhythm();
}

/** Sends the next fetch and the next load on the system bus the long way, which offers its memory again. */
export function withdrawMemory(): void {
  link.romWords = 0;
  link.chipBytes = 0;
}

/** After a call out that may have changed anything. */
export function expectChanges(): void {
  link.changes++;
  withdrawMemory();
  replan();
}
