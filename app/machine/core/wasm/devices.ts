// Reads of the on-chip registers and of the system bus. What only holds bytes is read in place. A register costs
// one call out, and none for as long as its device has said that it is steady.
import { laneMask, physical } from "./addresses.ts";
import { breakRhythm, cycleOf, expectChanges, later } from "./basics.ts";
import { takeBus } from "./cpu-bus.ts";
import { catchUp } from "./events.ts";
import { read } from "./host.ts";
import { Access } from "./layout.ts";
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
  span.readRate = link.isCounting ? -1 : 0;
  span.readWord = word - ((now as i32) & span.readRate);
  span.readChanges = link.changes;
  span.readUntil = cycleOf(link.steadyUntil);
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
      if (now < span.readUntil) return span.readWord + ((now as i32) & span.readRate);
    }
  }
  return readAfresh(span, address, size, now);
}

/** The cycle at which a read's beats could start. If it is quiet, asking changes nothing. */
export function systemTurn(asked: i64, isQuiet: boolean): i64 {
  return later(takeBus(asked, isQuiet), systemBus.recoveredAt);
}

/** Takes both buses for a read, from its turn on. */
export function holdForRead(start: i64, cycles: u32, tailCycles: u32, addressLines: i32): void {
  bus.freeAt = reserve(start, cycles, tailCycles, addressLines) + HAND_BACK_CYCLES;
}

/** Returns the cycle at which a read's beats start. The buses are taken at once, so that no event gets in ahead. */
export function startSystemRead(asked: i64, cost: Cost, address: i32, isQuiet: boolean): i64 {
  const start = systemTurn(asked, isQuiet);
  holdForRead(start, cost.cycles, cost.tailCycles, lastAddressOf(cost, address));
  return start;
}

export function startOnChipRead(asked: i64, isQuiet: boolean): i64 {
  const start = takeBus(asked, isQuiet);
  bus.freeAt = start + (ON_CHIP_READ_CYCLES + HAND_BACK_CYCLES);
  return start;
}

/** From a span that only holds bytes, in their lanes. */
function bytesIn(span: Span, address: i32, size: i32): i32 {
  return load<i32>(wordIn(span, address)) & laneMask(address, size);
}

/** What answers a fetch or a load at this cycle, once the events before it have run. */
export function answer(span: Span, kind: i32, pc: i32, address: i32, size: i32, now: i64): i32 {
  if (span.bytesAt === 0) return readRegister(span, kind, pc, address, size, now);
  return bytesIn(span, address, size);
}

/** The span of a load that starts at this cycle. An event before it may have changed a cart's mapping. */
function spanBy(start: i64, span: Span, address: i32, isQuiet: boolean): Span {
  if (isQuiet) return span;
  catchUp(start);
  return spanOf(address);
}

/** These two have been admitted to ask for the bus at `asked`. They move the CPU's cycle on, and give the word. */
export function loadFromChip(
  span: Span,
  pc: i32,
  address: i32,
  size: i32,
  loaded: i32,
  asked: i64,
  isQuiet: boolean,
): i32 {
  const start = startOnChipRead(asked, isQuiet);
  const word = readRegister(spanBy(start, span, address, isQuiet), Access.load, pc, address, size, start);
  time.cycle = beginLoad(asked, start, ON_CHIP_READ_CYCLES, loaded);
  notePoll(pc, address, word);
  return word;
}

export function loadFromSystemBus(
  span: Span,
  device: i32,
  pc: i32,
  address: i32,
  size: i32,
  loaded: i32,
  asked: i64,
  isQuiet: boolean,
): i32 {
  const cost = costOf(device, Access.load, size);
  const start = startSystemRead(asked, cost, address, isQuiet);
  const word = answer(spanBy(start, span, address, isQuiet), Access.load, pc, address, size, start);
  record(start, cost.shape, cost.registers, physical(address), word, pc);
  time.cycle = beginLoad(asked, start, cost.cycles as i64, loaded);
  notePoll(pc, address, word);
  return word;
}
