// Appends to the ring of transactions that ../../bus/trace.ts reads.
import { breakRhythm, unsigned } from "./basics.ts";
import { traced } from "./host.ts";
import { Access, Shape, TRACE_AT, TRANSACTION_BYTES, TraceField, TraceHeader } from "./layout.ts";
import { modes } from "./records.ts";

const RING_AT = TRACE_AT + TRANSACTION_BYTES;
const SHAPE_MASK = (1 << Shape.period) - 1;
const MAX_PERIOD: i64 = 0xfffff;
const MAX_REPEATS: i64 = 0x7fffffff;

function placeOf(index: i32): i32 {
  return RING_AT + (index & load<i32>(TRACE_AT, TraceHeader.mask)) * TRANSACTION_BYTES;
}

export function newest(): i32 {
  return placeOf(load<i32>(TRACE_AT, TraceHeader.end) - 1);
}

/** The distance between the repeats of the newest transaction, or 0 if it has none. */
export function newestPeriod(): i32 {
  const at = newest();
  return load<i32>(at, TraceField.repeats) > 0 ? load<i32>(at, TraceField.shape) >> Shape.period : 0;
}

/** How many more repeats the newest transaction can count. */
export function repeatsLeft(): i64 {
  return MAX_REPEATS - (load<i32>(newest(), TraceField.repeats) as i64);
}

/** For one who knows that it keeps the rhythm of the newest, which lies here. */
export function countRepeat(at: i32): void {
  store<i32>(at, load<i32>(at, TraceField.repeats) + 1, TraceField.repeats);
}

/** Counts more repeats of the newest transaction, if they keep its rhythm. */
export function repeatNewest(period: i64, times: i64): boolean {
  const at = newest();
  const shape = load<i32>(at, TraceField.shape);
  const repeats = load<i32>(at, TraceField.repeats) as i64;
  if (period > MAX_PERIOD || repeats + times > MAX_REPEATS) return false;
  if (repeats > 0 && ((shape >> Shape.period) as i64) !== period) return false;
  store<i32>(at, (shape & SHAPE_MASK) | ((period as i32) << Shape.period), TraceField.shape);
  store<i32>(at, (repeats + times) as i32, TraceField.repeats);
  return true;
}

/** `address` is physical. It tells nobody, and never counts a repeat. */
export function append(start: i64, shape: i32, registers: i32, address: i32, word: i32, pc: i32): void {
  const end = load<i64>(TRACE_AT, TraceHeader.end);
  const at = placeOf(end as i32);
  breakRhythm();
  store<f64>(at, start as f64, TraceField.start);
  store<i32>(at, pc, TraceField.pc);
  store<i32>(at, address, TraceField.address);
  store<i32>(at, word, TraceField.word);
  store<i32>(at, registers, TraceField.registers);
  // With no repeats above it.
  store<i64>(at, shape as i64, TraceField.shape);
  store<i64>(TRACE_AT, end + 1, TraceHeader.end);
}

/** @outOfLine */
function startRepeating(start: i64): boolean {
  const at = newest();
  // The short way to ROM does not look, so a fetch is never a repeat.
  if (((load<i32>(at, TraceField.shape) >> Shape.kind) & 7) === Access.fetch) return false;
  return (
    load<i32>(at, TraceField.repeats) === 0 &&
    repeatNewest(start - (load<f64>(at, TraceField.start) as i64), 1)
  );
}

/** Two words, as they lie in memory. */
function pair(low: i32, high: i32): i64 {
  return unsigned(low) | ((high as i64) << 32);
}

/** Whether a transaction might repeat the newest. `address` is physical. */
export function isLikeNewest(address: i32, pc: i32): boolean {
  return load<i64>(newest(), TraceField.pc) === pair(pc, address);
}

function note(start: i64, shape: i32, registers: i32, address: i32, word: i32, pc: i32): void {
  if (isLikeNewest(address, pc)) {
    const last = newest();
    const form = load<i32>(last, TraceField.shape);
    const differs =
      (load<i32>(last, TraceField.word) ^ word) |
      (load<i32>(last, TraceField.registers) ^ registers) |
      ((form & SHAPE_MASK) ^ shape);
    if (differs === 0) {
      const repeats = load<i32>(last, TraceField.repeats) + 1;
      // Without repeats the period is zero, and after too many the count is negative. Neither can match.
      const since = (repeats as i64) * ((form >> Shape.period) as i64);
      if (((start - since) as f64) === load<f64>(last, TraceField.start)) {
        store<i32>(last, repeats, TraceField.repeats);
        return;
      }
      if (startRepeating(start)) return;
    }
  }
  append(start, shape, registers, address, word, pc);
}

/** The same load or store again, at the same distance, only counts as a repeat. */
export function record(start: i64, shape: i32, registers: i32, address: i32, word: i32, pc: i32): void {
  note(start, shape, registers, address, word, pc);
  if (modes.reportsTransactions) traced();
}
