// The usual fetches, loads and stores, while no event is near and nobody watches. There is no rule of timing here:
// it calls those of the long way, with what cannot happen compiled away. Engines make poor code of a condition
// that is first a value, so the tests are spelled out one by one.
import { laneShift, physical } from "./addresses.ts";
import { folded, immediateOf, isLineMarked, isWordMarked, moveOn, passOn } from "./basics.ts";
import { arePairRunnable, cachedWord, fillFromRam, fillWhole, isRunnable, needsVetting } from "./cache.ts";
import { drain, isQuietAt, post } from "./cpu-bus.ts";
import { extended, loadOrStore } from "./data-access.ts";
import { loadFromDevice, startSystemRead } from "./devices.ts";
import {
  afterFetch,
  FETCH_LEAD,
  fetch,
  fetchAhead,
  fetchFromRam,
  leaveStream,
  NO_CODE,
  takePrefetched,
} from "./fetch.ts";
import {
  Exit,
  Fault,
  Mark,
  NEVER,
  NO_ADDRESS,
  NO_REGISTER,
  Reach,
  SCRATCHPAD_BASE,
  SCRATCHPAD_OFFSET,
  Slot,
} from "./layout.ts";
import { afterLoad, delayLoad, loadFromRam } from "./loads.ts";
import {
  access,
  type Cost,
  codeSpan,
  flow,
  link,
  modes,
  prefetch,
  rhythm,
  time,
  unfinished,
} from "./records.ts";
import { findRhythm, keepRhythm } from "./rhythm.ts";
import { spanOf, wordIn } from "./spans.ts";
import { append } from "./trace.ts";

/** This and more, in place of an opcode, is an `Exit` added to it. */
export const NO_OPCODE: i64 = 0x100000000;
/** In place of a cycle. It is later than any, so it ends the run loop. */
export const FAILED: i64 = NEVER + 1;

function isInRom(address: i32): boolean {
  return (address as u32) - codeSpan.start < link.romLength;
}

/** Moves the CPU's cycle on, and gives the opcode. */
function fetchFromRom(now: i64, address: i32, lead: i64): i32 {
  const cost = changetype<Cost>(link.romCostAt);
  const asked = drain(now - lead, true);
  const start = startSystemRead(asked, cost, address, true);
  const opcode = load<i32>(wordIn(codeSpan, address));
  time.cycle = afterFetch(asked + lead, asked, start, cost.cycles as i64);
  access.floating = opcode;
  append(start, cost.shape, cost.registers, physical(address), opcode, address);
  return opcode;
}

/** Fills the line of an address that is not runnable, if that is simply a miss in RAM. Returns the cycle, or `FAILED`. */
function fillLine(now: i64, address: i32, lead: i64, isWhole: boolean): i64 {
  const target = folded(address);
  if ((address & (isWhole ? 0xf : 3)) !== 0) return FAILED;
  if (target >= modes.codeLimit) return FAILED;
  if (!isQuietAt(now)) return FAILED;
  if (isLineMarked(address & modes.ramMask, Mark.execute)) return FAILED;
  if (!isWhole) return fetchFromRam(now, lead, fillFromRam(target), true);
  fillWhole(target);
  return fetchFromRam(now, lead, 4, true);
}

/** @outOfLine */
function fetchTheLongWay(now: i64, pc: i32): i64 {
  time.cycle = now;
  if (((pc & 3) !== 0 || needsVetting(pc)) && now !== link.vettedAt) return NO_OPCODE + Exit.vet;
  const opcode = fetch(pc);
  if (opcode === NO_CODE) return NO_OPCODE + Exit.noCode;
  if (flow.slot === Slot.taken) time.cycle = leaveStream(time.cycle, 1);
  return opcode;
}

/** @outOfLine */
function fetchMissed(now: i64, pc: i32): i64 {
  const cycle = (pc & 0xf) === 0 ? fillLine(now, pc, FETCH_LEAD, true) : fillLine(now, pc, FETCH_LEAD, false);
  if (cycle === FAILED) return fetchTheLongWay(now, pc);
  time.cycle = flow.slot === Slot.taken ? leaveStream(cycle, 1) : cycle;
  return cachedWord(pc) as i64;
}

/** Fetches the instruction at `pc`, which is not runnable from the cache, and moves the CPU's cycle on. */
export function fetchCurrent(now: i64, pc: i32): i64 {
  if (isInRom(pc)) {
    if (((pc & 3) | (isWordMarked(pc, Mark.execute) ? 1 : 0)) === 0) {
      const fetched = prefetch.firstAddress;
      if (fetched === pc) {
        time.cycle = now;
        return takePrefetched() as i64;
      }
      if (fetched === NO_ADDRESS) {
        if (isQuietAt(now)) return fetchFromRom(now, pc, FETCH_LEAD) as i64;
      }
    }
  }
  return fetchMissed(now, pc);
}

/** As `fetchAhead`, from this cycle. */
function fetchTwo(now: i64, next: i32): i32 {
  time.cycle = now;
  if ((next & 3) !== 0) return 0;
  if (!isInRom(next)) return fetchAhead(next);
  if (prefetch.firstAddress !== next) {
    if (!isQuietAt(now)) return fetchAhead(next);
    prefetch.firstOpcode = fetchFromRom(now, next, FETCH_LEAD - 1);
    prefetch.firstAddress = next;
  } else if (prefetch.secondAddress !== NO_ADDRESS) {
    return prefetch.firstOpcode;
  }
  prefetch.secondAddress = NO_ADDRESS;
  if (!isInRom(next + 4)) return fetchAhead(next);
  if (!isQuietAt(time.cycle)) return fetchAhead(next);
  prefetch.secondOpcode = fetchFromRom(time.cycle, next + 4, FETCH_LEAD - 2);
  prefetch.secondAddress = next + 4;
  return prefetch.firstOpcode;
}

/** @outOfLine */
export function runTheLongWay(now: i64, opcode: i32, a: i32, b: i32): i64 {
  time.cycle = now;
  passOn(opcode, a, b);
  loadOrStore(opcode, a, b);
  return unfinished.fault === Fault.none ? time.cycle + 1 : FAILED;
}

function loadedAt(offset: i32, primary: i32): i32 {
  if (primary === 0x23) return load<i32>(offset);
  if (primary === 0x24) return load<u8>(offset) as i32;
  if (primary === 0x25) return load<u16>(offset) as i32;
  return primary === 0x20 ? (load<i8>(offset) as i32) : (load<i16>(offset) as i32);
}

function storeAt(offset: i32, primary: i32, value: i32): void {
  if (primary === 0x2b) store<i32>(offset, value);
  else if (primary === 0x28) store<u8>(offset, value as u8);
  else store<u16>(offset, value as u16);
}

function runDeviceLoad(now: i64, primary: i32, opcode: i32, a: i32, b: i32, next: i32): i64 {
  const address = a + immediateOf(opcode);
  if (!modes.isPlain) return runTheLongWay(now, opcode, a, b);
  const span = spanOf(address);
  if (span.reach < Reach.onChip) return runTheLongWay(now, opcode, a, b);
  if (isWordMarked(address, Mark.read)) return runTheLongWay(now, opcode, a, b);
  const rt = (opcode >> 16) & 31;
  const pc = flow.pc;
  time.cycle = now;
  moveOn(Slot.none);
  const word = loadFromDevice(span, pc, address, (primary & 3) + 1, rt, afterLoad(now, rt, next), true);
  delayLoad(opcode, extended(primary, word >> laneShift(address)), b);
  if (span.bytesAt === 0) findRhythm(span, pc, opcode, address);
  return time.cycle + 1;
}

/** @outOfLine */
function runDeviceByte(now: i64, opcode: i32, a: i32, b: i32, next: i32): i64 {
  return runDeviceLoad(now, 0x24, opcode, a, b, next);
}

/** @outOfLine */
function runDeviceWord(now: i64, opcode: i32, a: i32, b: i32, next: i32): i64 {
  return runDeviceLoad(now, 0x23, opcode, a, b, next);
}

/** @outOfLine */
function runDeviceOther(now: i64, opcode: i32, a: i32, b: i32, next: i32): i64 {
  return runDeviceLoad(now, opcode >>> 26, opcode, a, b, next);
}

/** @outOfLine */
function runScratchpad(now: i64, opcode: i32, a: i32, b: i32): i64 {
  const offset = SCRATCHPAD_OFFSET + ((a + immediateOf(opcode)) & 0x3ff);
  const primary = opcode >>> 26;
  if (isLineMarked(offset, Mark.read | Mark.write)) return runTheLongWay(now, opcode, a, b);
  if (primary < 0x28) delayLoad(opcode, loadedAt(offset, primary), b);
  else storeAt(offset, primary, b);
  moveOn(Slot.none);
  return now + 1;
}

/** The two instructions after it have been fetched, and `next` is the first. */
function runFetchedLoad(now: i64, primary: i32, opcode: i32, a: i32, b: i32, next: i32): i64 {
  const address = folded(a + immediateOf(opcode));
  if (!isQuietAt(now)) return runTheLongWay(now, opcode, a, b);
  if (address >= modes.dataLimit) {
    if (flow.pc === rhythm.pc) {
      const cycle = keepRhythm(now, opcode, a + immediateOf(opcode), b);
      if (cycle !== NEVER) return cycle;
    }
    if ((address ^ SCRATCHPAD_BASE) >= modes.scratchpadLimit)
      return primary === 0x24
        ? runDeviceByte(now, opcode, a, b, next)
        : primary === 0x23
          ? runDeviceWord(now, opcode, a, b, next)
          : runDeviceOther(now, opcode, a, b, next);
    return runScratchpad(now, opcode, a, b);
  }
  const offset = address & modes.ramMask;
  if (isLineMarked(offset, Mark.read)) return runTheLongWay(now, opcode, a, b);
  const rt = (opcode >> 16) & 31;
  delayLoad(opcode, loadedAt(offset, primary), b);
  moveOn(Slot.none);
  return loadFromRam(afterLoad(now, rt, next), address, rt, false, true) + 1;
}

function runFetchedStore(now: i64, primary: i32, opcode: i32, a: i32, b: i32, next: i32): i64 {
  const address = folded(a + immediateOf(opcode));
  if (!isQuietAt(now)) return runTheLongWay(now, opcode, a, b);
  if (address >= modes.dataLimit) {
    if ((address ^ SCRATCHPAD_BASE) >= modes.scratchpadLimit) return runTheLongWay(now, opcode, a, b);
    return runScratchpad(now, opcode, a, b);
  }
  const offset = address & modes.ramMask;
  if (isLineMarked(offset, Mark.write)) return runTheLongWay(now, opcode, a, b);
  storeAt(offset, primary, b);
  moveOn(Slot.none);
  return post(afterLoad(now, NO_REGISTER, next), address, Reach.ram, true).postedAt + 1;
}

function runFetched(now: i64, primary: i32, opcode: i32, a: i32, b: i32, next: i32): i64 {
  return primary < 0x28
    ? runFetchedLoad(now, primary, opcode, a, b, next)
    : runFetchedStore(now, primary, opcode, a, b, next);
}

/** @outOfLine */
function fetchAndRun(now: i64, opcode: i32, a: i32, b: i32): i64 {
  // A data breakpoint comes before the fetches.
  if (!modes.isPlain) return runTheLongWay(now, opcode, a, b);
  const next = fetchTwo(now, flow.nextPc);
  return runFetched(time.cycle, opcode >>> 26, opcode, a, b, next);
}

/** Nearly always in RAM, one of the two instructions starts a line that is missing. */
function fillAndRun(now: i64, primary: i32, opcode: i32, a: i32, b: i32): i64 {
  const nextPc = flow.nextPc;
  const line = (nextPc + 4) & ~0xf;
  const isFirst = line === nextPc;
  if (modes.dataLimit === 0 || (nextPc & 0xffc) === 0xffc) return fetchAndRun(now, opcode, a, b);
  // The first must be missing if it starts the line, and be there if it ends the one before.
  if (isRunnable(nextPc) === isFirst || (!isFirst && line !== nextPc + 4))
    return fetchAndRun(now, opcode, a, b);
  const cycle = fillLine(now, line, isFirst ? FETCH_LEAD - 1 : FETCH_LEAD - 2, true);
  if (cycle === FAILED) return fetchAndRun(now, opcode, a, b);
  return runFetched(cycle, primary, opcode, a, b, cachedWord(nextPc));
}

/** @outOfLine */
function fillAndRunLw(now: i64, opcode: i32, a: i32, b: i32): i64 {
  return fillAndRun(now, 0x23, opcode, a, b);
}

/** @outOfLine */
function fillAndRunSw(now: i64, opcode: i32, a: i32, b: i32): i64 {
  return fillAndRun(now, 0x2b, opcode, a, b);
}

/** Carries out the current load or store, but for lwl and its kin. Returns the cycle after it, or `FAILED`. */
export function runAccess(now: i64, primary: i32, opcode: i32, a: i32, b: i32): i64 {
  // The low bits of these opcodes happen to be the address bits that must be zero.
  if (((a + immediateOf(opcode)) & primary & 3) !== 0) return runTheLongWay(now, opcode, a, b);
  const nextPc = flow.nextPc;
  if (arePairRunnable(nextPc)) return runFetched(now, primary, opcode, a, b, cachedWord(nextPc));
  if (isInRom(nextPc)) return fetchAndRun(now, opcode, a, b);
  if (primary === 0x23) return fillAndRunLw(now, opcode, a, b);
  return primary === 0x2b ? fillAndRunSw(now, opcode, a, b) : fetchAndRun(now, opcode, a, b);
}
