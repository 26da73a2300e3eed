// Who has the 8- or 16-bit bus outside the CPU, and until when. The lengths come from the table of costs.
import { COSTS_AT, RECORD_BYTES, shapeOf } from "./layout.ts";
import { type Cost, systemBus } from "./records.ts";

/** ExtBus: the second of two stores is taken this long after the first one's beats, even if recovery follows. */
export const HAND_BACK_CYCLES: i64 = 1;

export function costOf(device: i32, kind: i32, size: i32): Cost {
  return changetype<Cost>(COSTS_AT + shapeOf(device, kind, size) * RECORD_BYTES);
}

export function lastAddressOf(cost: Cost, address: i32): i32 {
  return ((address & cost.addressMask) + cost.addressStep) & 0xffffff;
}

/** Takes the bus for beats from `start`, which is no sooner than `recoveredAt`. Returns the cycle of their end. */
export function reserve(start: i64, cycles: u32, tailCycles: u32, addressLines: i32): i64 {
  const end = start + (cycles as i64);
  systemBus.busyUntil = end + HAND_BACK_CYCLES;
  systemBus.recoveredAt = end + (tailCycles as i64);
  systemBus.addressLines = addressLines;
  return end;
}
