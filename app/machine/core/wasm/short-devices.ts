// The short way for loads from anything but RAM and the scratchpad. See short-way.ts.
import { laneShift, physical } from "./addresses.ts";
import { folded, isWordMarked, later, moveOn, rtOf, sizeOf } from "./basics.ts";
import { extended, runTheLongWay } from "./data-access.ts";
import { loadFromChip, loadFromSystemBus, systemTurn } from "./devices.ts";
import { Mark, Reach, Slot } from "./layout.ts";
import { afterLoad, delayLoad } from "./loads.ts";
import { bus, flow, link, modes, type Span, time } from "./records.ts";
import { findRhythm } from "./rhythm.ts";
import { isOffered, offerChip, runOfferedLoad } from "./short-memory.ts";
import { skipWait } from "./short-waits.ts";
import { isOutside, likelySpanOf } from "./spans.ts";
import { isLikeNewest } from "./trace.ts";

function finish(primary: i32, opcode: i32, address: i32, word: i32, before: i32): void {
  delayLoad(opcode, extended(primary, word >> laneShift(address)), before);
  moveOn(Slot.none);
}

function runChipLoad(asked: i64, span: Span, opcode: i32, address: i32, before: i32): i64 {
  const primary = opcode >>> 26;
  const pc = flow.pc;
  const word = loadFromChip(span, pc, address, sizeOf(primary), rtOf(opcode), asked, true);
  finish(primary, opcode, address, word, before);
  skipWait(span, pc, address);
  return time.cycle + 1;
}

/** @outOfLine */
function runSystemLoad(asked: i64, span: Span, opcode: i32, address: i32, before: i32): i64 {
  const primary = opcode >>> 26;
  const pc = flow.pc;
  if (span.bytesAt !== 0) offerChip(span, address);
  const word = loadFromSystemBus(span, span.device, pc, address, sizeOf(primary), rtOf(opcode), asked, true);
  finish(primary, opcode, address, word, before);
  if (span.bytesAt === 0) findRhythm(span, pc, opcode, address);
  return time.cycle + 1;
}

function runLoad(now: i64, opcode: i32, address: i32, b: i32, next: i32): i64 {
  const span = likelySpanOf(address);
  if (!modes.isPlain) return runTheLongWay(now, opcode, address, b);
  if (isOutside(span, address)) return runTheLongWay(now, opcode, address, b);
  const target = span.reach;
  if (target < Reach.onChip) return runTheLongWay(now, opcode, address, b);
  if (isWordMarked(address, Mark.read)) return runTheLongWay(now, opcode, address, b);
  time.cycle = now;
  const asked = afterLoad(now, rtOf(opcode), next);
  if (target === Reach.onChip) return runChipLoad(asked, span, opcode, address, b);
  return runSystemLoad(asked, span, opcode, address, b);
}

/** @outOfLine */
function runAnyLoad(now: i64, opcode: i32, address: i32, b: i32, next: i32): i64 {
  return runLoad(now, opcode, address, b, next);
}

/**
 * Any load, where it is not quiet. A device is read as the access starts, so it is enough that no event comes
 * before that. A driver that waits for DMA spends most of its time here.
 * @outOfLine
 */
export function runLoadNearEvent(now: i64, opcode: i32, address: i32, b: i32, next: i32): i64 {
  if (folded(address) < modes.dataLimit) return runTheLongWay(now, opcode, address, b);
  if (bus.waiting !== 0) return runTheLongWay(now, opcode, address, b);
  const latestStart = systemTurn(later(now, time.loadReadyAt), true);
  if (latestStart >= link.clearUntil) return runTheLongWay(now, opcode, address, b);
  return runLoad(now, opcode, address, b, next);
}

function runQuietLoad(now: i64, primary: i32, opcode: i32, address: i32, b: i32, next: i32): i64 {
  if (!isOffered(address)) return runAnyLoad(now, opcode, address, b, next);
  if (isLikeNewest(physical(address), flow.pc)) return runAnyLoad(now, opcode, address, b, next);
  return runOfferedLoad(now, primary, opcode, address, b, next);
}

/** @outOfLine */
function runRareLoad(now: i64, opcode: i32, address: i32, b: i32, next: i32): i64 {
  if (isOffered(address)) return runQuietLoad(now, opcode >>> 26, opcode, address, b, next);
  return runLoad(now, opcode, address, b, next);
}

/** No store may be waiting. The two instructions after it have been fetched, and `next` is the first. */
export function runDeviceLoad(now: i64, primary: i32, opcode: i32, address: i32, b: i32, next: i32): i64 {
  if (primary !== 0x23 && primary !== 0x24) return runRareLoad(now, opcode, address, b, next);
  return runQuietLoad(now, primary, opcode, address, b, next);
}
