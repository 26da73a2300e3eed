// The short way for loads from a ROM or RAM on the system bus, once one has found it. See short-way.ts.
import { laneMask, laneShift, physical } from "./addresses.ts";
import { isWordMarked, loadedAt, moveOn, rtOf, sizeOf } from "./basics.ts";
import { runTheLongWay } from "./data-access.ts";
import { startSystemRead } from "./devices.ts";
import { Access, Mark, RECORD_BYTES, Slot } from "./layout.ts";
import { afterLoad, beginLoad, delayLoad } from "./loads.ts";
import { holdsIo } from "./polling.ts";
import { type Cost, flow, link, modes, type Span } from "./records.ts";
import { firstOfCopy, lastOfCopy, wordIn } from "./spans.ts";
import { costOf } from "./system-bus.ts";
import { append } from "./trace.ts";

/** Lets the next loads from this span, which only holds bytes, go the short way if nobody listens. */
export function offerChip(span: Span, address: i32): void {
  const first = firstOfCopy(span, address);
  const last = lastOfCopy(span, address);
  link.chipStart = first;
  link.chipBytes = modes.reportsTransactions || holdsIo(first, last) ? 0 : last - first + 1;
  link.chipOffset = wordIn(span, address) - (address & ~3);
  link.chipCostAt = changetype<i32>(costOf(span.device, Access.load, 1));
}

export function isOffered(address: i32): boolean {
  return ((address - link.chipStart) as u32) < link.chipBytes;
}

/** It must be quiet, with no store waiting, and the load must not be like the newest transaction. */
export function runOfferedLoad(now: i64, primary: i32, opcode: i32, address: i32, b: i32, next: i32): i64 {
  const pc = flow.pc;
  if (isWordMarked(address, Mark.read)) return runTheLongWay(now, opcode, address, b);
  const asked = afterLoad(now, rtOf(opcode), next);
  const value = loadedAt(address + link.chipOffset, primary);
  const word = primary === 0x23 ? value : (value << laneShift(address)) & laneMask(address, sizeOf(primary));
  delayLoad(opcode, value, b);
  moveOn(Slot.none);
  const cost = changetype<Cost>(link.chipCostAt + (primary & 3) * RECORD_BYTES);
  const start = startSystemRead(asked, cost, address, true);
  append(start, cost.shape, cost.registers, physical(address), word, pc);
  return beginLoad(asked, start, cost.cycles as i64, rtOf(opcode)) + 1;
}
