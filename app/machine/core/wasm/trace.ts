// Appends to the ring of transactions that ../../bus/trace.ts reads.
import { traced } from "./host.ts";
import { Shape, TRACE_AT, TRANSACTION_BYTES, TraceField, TraceHeader } from "./layout.ts";
import { modes } from "./records.ts";

const RING_AT = TRACE_AT + TRANSACTION_BYTES;
const SHAPE_MASK = (1 << Shape.period) - 1;
const MAX_PERIOD: i64 = 0xfffff;
const MAX_REPEATS: i64 = 0x7fffffff;

function placeOf(index: i32): i32 {
  return RING_AT + (index & load<i32>(TRACE_AT, TraceHeader.mask)) * TRANSACTION_BYTES;
}

function repeat(at: i32, period: i64, times: i64): boolean {
  const shape = load<i32>(at, TraceField.shape);
  const repeats = load<i32>(at, TraceField.repeats) as i64;
  if (period > MAX_PERIOD || repeats + times > MAX_REPEATS) return false;
  if (repeats > 0 && ((shape >> Shape.period) as i64) !== period) return false;
  store<i32>(at, (shape & SHAPE_MASK) | ((period as i32) << Shape.period), TraceField.shape);
  store<i32>(at, (repeats + times) as i32, TraceField.repeats);
  return true;
}

function lastStartOf(at: i32): i64 {
  const period = (load<i32>(at, TraceField.shape) >> Shape.period) as i64;
  return (load<f64>(at, TraceField.start) as i64) + (load<i32>(at, TraceField.repeats) as i64) * period;
}

/** Counts more repeats of the newest transaction, if they keep its rhythm. */
export function repeatNewest(period: i64, times: i64): boolean {
  return repeat(placeOf((load<f64>(TRACE_AT, TraceHeader.end) as i64 as i32) - 1), period, times);
}

/** The same access again, at the same distance, only counts as a repeat. `address` is physical. */
export function record(start: i64, shape: i32, registers: i32, address: i32, word: i32, pc: i32): void {
  const end = load<f64>(TRACE_AT, TraceHeader.end);
  const index = end as i64 as i32;
  const last = placeOf(index - 1);
  const isRepeat =
    load<i32>(last, TraceField.address) === address &&
    load<i32>(last, TraceField.pc) === pc &&
    load<i32>(last, TraceField.word) === word &&
    load<i32>(last, TraceField.registers) === registers &&
    (load<i32>(last, TraceField.shape) & SHAPE_MASK) === shape &&
    end > load<f64>(TRACE_AT, TraceHeader.first) &&
    repeat(last, start - lastStartOf(last), 1);
  if (!isRepeat) {
    const at = placeOf(index);
    store<f64>(at, start as f64, TraceField.start);
    store<i32>(at, pc, TraceField.pc);
    store<i32>(at, address, TraceField.address);
    store<i32>(at, word, TraceField.word);
    store<i32>(at, registers, TraceField.registers);
    store<i32>(at, shape, TraceField.shape);
    store<i32>(at, 0, TraceField.repeats);
    store<f64>(TRACE_AT, end + 1, TraceHeader.end);
  }
  if (modes.reportsTransactions) traced();
}
