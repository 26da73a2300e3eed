// Reads of the on-chip registers and of the system bus. What only holds bytes is read in place. A register costs
// one call out, and none for as long as its device has said that it is steady.
import { laneMask, physical } from "./addresses.ts";
import { expectChanges, later } from "./basics.ts";
import { takeBus } from "./cpu-bus.ts";
import { catchUp } from "./events.ts";
import { read } from "./host.ts";
import { Access } from "./layout.ts";
import { access, bus, link, type Span, systemBus, time } from "./records.ts";
import { codeSpanOf, spanOf, wordIn } from "./spans.ts";
import { costOf, HAND_BACK_CYCLES, lastAddressOf, reserve } from "./system-bus.ts";
import { record } from "./trace.ts";

/** PipelineInternalRegs: an on-chip register answers as a device would that had one beat of this length. */
const ON_CHIP_READ_CYCLES: i64 = 1;

/** When the beats of the last read began, and how long they took. */
export let readStart: i64 = 0;
export let readCycles: i64 = 0;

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
  access.pc = pc;
  access.virtualAddress = address;
  access.fetch = kind === Access.fetch;
  const isKnown =
    now < span.readUntil &&
    span.readChanges === link.changes &&
    span.readAddress === address &&
    span.readSize === size &&
    span.readFloating === access.floating;
  return isKnown ? span.readWord : readAfresh(span, address, size, now);
}

/** A fetch or a load from anything but RAM. The buses are taken first, so that no event gets in ahead of it. */
export function readDevice(
  isOnChip: boolean,
  device: i32,
  kind: i32,
  pc: i32,
  address: i32,
  size: i32,
  asked: i64,
): i32 {
  const cost = costOf(device, kind, size);
  let start = takeBus(asked, false);
  if (isOnChip) {
    readCycles = ON_CHIP_READ_CYCLES;
  } else {
    start = later(start, systemBus.recoveredAt);
    readCycles = cost.cycles as i64;
    reserve(start, cost.cycles, cost.tailCycles, lastAddressOf(cost, address));
  }
  readStart = start;
  bus.freeAt = start + readCycles + HAND_BACK_CYCLES;

  // A fetch may start before the CPU's own cycle, but no device is taken back in time.
  const now = later(start, time.cycle);
  catchUp(now);
  // Only now, since an event may have changed a cart's mapping.
  const span = kind === Access.fetch ? codeSpanOf(address) : spanOf(address);
  const word =
    span.bytesAt !== 0
      ? load<i32>(wordIn(span, address)) & laneMask(address, size)
      : readRegister(span, kind, pc, address, size, now);
  if (!isOnChip) record(start, cost.shape, cost.registers, physical(address), word, pc);
  return word;
}
