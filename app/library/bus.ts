import { BUS_DEVICES, type BusDeviceName } from "../machine/bus/control-registers.ts";
import { ACCESS_KINDS, type AccessKind, type Trace } from "../machine/bus/trace.ts";
import { matches } from "../machine/bus/transaction-filter.ts";
import { accessValue, lengthOf } from "../machine/bus/waveform.ts";
import { checkOptions, listOf, oneOf, whole, word } from "./option-checks.ts";

/** One access on the system bus. */
export interface Transaction {
  /** Its first cycle, and how many it takes. */
  cycle: number;
  cycles: number;
  kind: AccessKind;
  device: BusDeviceName;
  /** Physical. */
  address: number;
  /** 1 to 4 bytes. */
  size: number;
  /** The bytes that were read or written, as a number. */
  value: number;
  /** The instruction that made it, or that it fetched. 0 for DMA. */
  pc: number;
  /** A polling loop made the same access this many more times, each `period` cycles after the last. */
  repeats: number;
  period: number;
}

/** What is left out matches everything. */
export interface TraceQuery {
  devices?: readonly BusDeviceName[];
  kinds?: readonly AccessKind[];
  /** The access touches one of the `length` bytes from here, in any segment. By default, `length` is 1. */
  address?: number;
  length?: number;
  /** It, or one of its repeats, starts at or after this cycle. */
  from?: number;
}

const CHECKS = {
  devices: listOf(oneOf(BUS_DEVICES)),
  kinds: listOf(oneOf(ACCESS_KINDS)),
  address: word,
  length: whole(1, 0x20000000),
  from: whole(0),
};

/** @internal */
export function findTransactions(trace: Trace, query: TraceQuery): Transaction[] {
  const { devices, kinds, address, length = 1, from = 0 } = checkOptions("transactions", query, CHECKS);
  const range = address === undefined ? undefined : { first: address, last: address + length - 1 };
  const filter = { devices, kinds, range };
  const found: Transaction[] = [];
  for (let index = trace.first; index < trace.end; index++) {
    if (trace.lastStartOf(index) < from || !matches(trace, index, filter)) continue;
    const access = trace.get(index);
    const { start: cycle, kind, device, size, pc, repeats, period } = access;
    const [cycles, value] = [lengthOf(access), accessValue(access) >>> 0];
    found.push({ cycle, cycles, kind, device, address: access.address, size, value, pc, repeats, period });
  }
  return found;
}
