// A loop that polls one register on the system bus, and cannot be skipped because it counts its turns. Once the
// trace has seen the read repeat, its address need not be decoded again, nor its transaction compared.
import { moveOn, rtOf, sizeOf, sooner } from "./basics.ts";
import { runTheLongWay } from "./data-access.ts";
import { holdForRead, systemTurn } from "./devices.ts";
import { Access, Slot } from "./layout.ts";
import { beginLoad, delayLoad, isBusFreeOfLoad } from "./loads.ts";
import { isPolling } from "./polling.ts";
import { bus, flow, link, modes, polling, rhythm, type Span, systemBus } from "./records.ts";
import { costOf, HAND_BACK_CYCLES, lastAddressOf } from "./system-bus.ts";
import { countRepeat, newest, newestPeriod, repeatsLeft } from "./trace.ts";

/** To be called straight after a load from a register on the system bus. */
export function findRhythm(span: Span, pc: i32, opcode: i32, address: i32): void {
  const period = newestPeriod() as i64;
  if (period === 0) return;
  const isSteady = span.readChanges === link.changes && span.readAddress === address;
  if (!isSteady || modes.reportsTransactions || !isPolling(pc, address)) return;
  const cost = costOf(span.device, Access.load, sizeOf(opcode >>> 26));
  rhythm.nextAt = systemBus.busyUntil - HAND_BACK_CYCLES - (cost.cycles as i64) + period;
  rhythm.until = sooner(span.readUntil, rhythm.nextAt + period * repeatsLeft());
  rhythm.period = period;
  rhythm.pc = pc;
  rhythm.address = address;
  rhythm.opcode = opcode;
  rhythm.value = flow.loadValue;
  rhythm.cycles = cost.cycles;
  rhythm.tailCycles = cost.tailCycles;
  rhythm.addressLines = lastAddressOf(cost, address);
  rhythm.transactionAt = newest();
}

/** Makes that load again, and returns the cycle after it. If it would differ, it goes the long way. */
export function keepRhythm(now: i64, opcode: i32, address: i32, before: i32): i64 {
  if (((opcode ^ rhythm.opcode) | (address ^ rhythm.address) | bus.waiting) !== 0)
    return runTheLongWay(now, opcode, address, before);
  if (!isBusFreeOfLoad(now)) return runTheLongWay(now, opcode, address, before);
  const due = rhythm.nextAt;
  if (systemTurn(now, true) !== due) return runTheLongWay(now, opcode, address, before);
  if (due >= rhythm.until) return runTheLongWay(now, opcode, address, before);
  const cycles = rhythm.cycles;
  holdForRead(due, cycles, rhythm.tailCycles, rhythm.addressLines);
  const cycle = beginLoad(now, due, cycles as i64, rtOf(opcode));
  rhythm.nextAt = due + rhythm.period;
  polling.last = cycle;
  countRepeat(rhythm.transactionAt);
  delayLoad(opcode, rhythm.value, before);
  moveOn(Slot.none);
  return cycle + 1;
}
