import { physical } from "../memory.ts";
import type { BusDeviceName } from "./control-registers.ts";
import type { AccessKind, Trace } from "./trace.ts";
import { accessValue, isAddressed } from "./waveform.ts";

/** Which transactions a list shows, or a trigger stops at. What is left out matches everything. */
export interface TransactionFilter {
  devices?: readonly BusDeviceName[];
  kinds?: readonly AccessKind[];
  /** Both ends included, in any segment. One byte of the access inside it is enough. */
  range?: { first: number; last: number };
  /** The bytes that were read or written, right-aligned, compared in the bits of the mask. */
  value?: { bits: number; mask: number };
}

export function matches(trace: Trace, index: number, filter: TransactionFilter): boolean {
  const { devices, kinds, range, value } = filter;
  if (devices && !devices.includes(trace.deviceOf(index))) return false;
  if (kinds && !kinds.includes(trace.kindOf(index))) return false;
  if (!range && !value) return true;
  const address = trace.addressOf(index);
  const size = trace.sizeOf(index);
  if (range && !isAddressed({ kind: trace.kindOf(index), device: trace.deviceOf(index) })) return false;
  if (range && (address + size <= physical(range.first) || address > physical(range.last))) return false;
  return (
    !value || ((accessValue({ address, size, word: trace.wordOf(index) }) ^ value.bits) & value.mask) === 0
  );
}

/** The number of the newest transaction, from number `from` on, that matches any of these. */
export function lastMatch(trace: Trace, filters: readonly TransactionFilter[], from = 0): number | null {
  const first = Math.max(from, trace.first);
  for (let index = trace.end - 1; index >= first; index--) {
    for (const filter of filters) if (matches(trace, index, filter)) return index;
  }
  return null;
}
