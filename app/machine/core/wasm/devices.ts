// Reads of the on-chip registers and of the system bus. What only holds bytes is read in place. A register costs
// one call out, and none for as long as its device has said that it is steady.
import { isCachedSegment, laneMask, physical } from "./addresses.ts";
import { breakRhythm, expectChanges, later } from "./basics.ts";
import { admitLoad, takeBus } from "./cpu-bus.ts";
import { catchUp } from "./events.ts";
import { read } from "./host.ts";
import { Access, Reach } from "./layout.ts";
import { beginLoad } from "./loads.ts";
import { notePoll } from "./polling.ts";
import { access, bus, type Cost, link, type Span, systemBus, time } from "./records.ts";
import { spanOf, wordIn } from "./spans.ts";
import { costOf, HAND_BACK_CYCLES, lastAddressOf, reserve } from "./system-bus.ts";
import { record } from "./trace.ts";

/** PipelineInternalRegs: an on-chip register answers as a device would that had one beat of this length. */
export const ON_CHIP_READ_CYCLES: i64 = 1;

/** @outOfLine */
function readAfresh(span: Span, address: i32, size: i32, now: i64): i32 {
  const word = read(span.device, address, size, now as f64);
  if (link.steadyUntil <= (now as f64)) {
    expectChanges();
    return word;
  }
  span.readAddress = address;
  span.readSize = size;
  span.readFloating = access.floating;
  span.readWord = word;
  span.readChanges = link.changes;
  span.readUntil = link.steadyUntil as i64;
  return word;
}

export function readRegister(span: Span, kind: i32, pc: i32, address: i32, size: i32, now: i64): i32 {
  breakRhythm();
  access.pc = pc;
  access.virtualAddress = address;
  access.fetch = kind === Access.fetch;
  const differs =
    (span.readAddress ^ address) | (span.readSize ^ size) | (span.readFloating ^ access.floating);
  if (differs === 0) {
    if (span.readChanges === link.changes) {
      if (now < span.readUntil) return span.readWord;
    }
  }
  return readAfresh(span, address, size, now);
}

/** Returns the cycle at which a read's beats start. The buses are taken at once, so that no event gets in ahead. */
export function startSystemRead(asked: i64, cost: Cost, address: i32, isQuiet: boolean): i64 {
  const start = later(takeBus(asked, isQuiet), systemBus.recoveredAt);
  bus.freeAt = reserve(start, cost.cycles, cost.tailCycles, lastAddressOf(cost, address)) + HAND_BACK_CYCLES;
  return start;
}

export function startOnChipRead(asked: i64, isQuiet: boolean): i64 {
  const start = takeBus(asked, isQuiet);
  bus.freeAt = start + (ON_CHIP_READ_CYCLES + HAND_BACK_CYCLES);
  return start;
}

/** What answers a fetch or a load at this cycle, once the events before it have run. */
export function answer(span: Span, kind: i32, pc: i32, address: i32, size: i32, now: i64): i32 {
  if (span.bytesAt === 0) return readRegister(span, kind, pc, address, size, now);
  return load<i32>(wordIn(span, address)) & laneMask(address, size);
}

/** The span of a load that starts at this cycle. An event before it may have changed a cart's mapping. */
function spanBy(start: i64, span: Span, address: i32, isQuiet: boolean): Span {
  if (isQuiet) return span;
  catchUp(start);
  return spanOf(address);
}

/** A load from anything but RAM, which may ask for the bus at `now`. Moves the CPU's cycle on, and gives the word. */
export function loadFromDevice(
  span: Span,
  pc: i32,
  address: i32,
  size: i32,
  loaded: i32,
  now: i64,
  isQuiet: boolean,
): i32 {
  const inOrder = !isCachedSegment(address);
  let word = 0;
  if (span.reach === Reach.onChip) {
    // TimerCalib: a timer is never read before an earlier store has reset it, even through KUSEG.
    const asked = admitLoad(now, physical(address), inOrder, Reach.onChip, isQuiet);
    const start = startOnChipRead(asked, isQuiet);
    word = readRegister(spanBy(start, span, address, isQuiet), Access.load, pc, address, size, start);
    time.cycle = beginLoad(asked, start, ON_CHIP_READ_CYCLES, loaded);
  } else {
    const cost = costOf(span.device, Access.load, size);
    const asked = admitLoad(now, physical(address), inOrder, Reach.nothing, isQuiet);
    const start = startSystemRead(asked, cost, address, isQuiet);
    word = answer(spanBy(start, span, address, isQuiet), Access.load, pc, address, size, start);
    record(start, cost.shape, cost.registers, physical(address), word, pc);
    time.cycle = beginLoad(asked, start, cost.cycles as i64, loaded);
  }
  notePoll(pc, address, word);
  return word;
}
