// The usual loads and stores, while no event is near and nobody watches. There is no rule of timing here, nor in the
// other short-*.ts: they call those of the long way, with what cannot happen compiled away.
//
// Their shape is for the engines' sake. Those make poor code of a condition that is first a value, so the tests are
// spelled out one by one. They save registers for every loop and call, so a path has none until its last step.
import { folded, isLineMarked, loadedAt, moveOn, rtOf } from "./basics.ts";
import { arePairRunnable, cachedWord, isRunnable } from "./cache.ts";
import { admitLoad, enqueue, isQuietAt, post } from "./cpu-bus.ts";
import { runTheLongWay } from "./data-access.ts";
import { FETCH_LEAD, fetchAhead } from "./fetch.ts";
import {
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
import { bus, flow, link, modes, prefetch, rhythm, time } from "./records.ts";
import { keepRhythm } from "./rhythm.ts";
import { runDeviceLoad, runLoadNearEvent } from "./short-devices.ts";
import { fetchFromRom, fillLine, isPairInRom, romTurn, romWord } from "./short-fetch.ts";

function storeAt(offset: i32, primary: i32, value: i32): void {
  if (primary === 0x2b) store<i32>(offset, value);
  else if (primary === 0x28) store<u8>(offset, value as u8);
  else store<u16>(offset, value as u16);
}

/** @outOfLine */
function runScratchpad(now: i64, opcode: i32, address: i32, b: i32): i64 {
  const offset = SCRATCHPAD_OFFSET + (address & 0x3ff);
  const primary = opcode >>> 26;
  if (isLineMarked(offset, Mark.read | Mark.write)) return runTheLongWay(now, opcode, address, b);
  if (primary < 0x28) delayLoad(opcode, loadedAt(offset, primary), b);
  else storeAt(offset, primary, b);
  moveOn(Slot.none);
  return now + 1;
}

/** @outOfLine */
function loadBehindStores(now: i64, address: i32, loaded: i32): i64 {
  return loadFromRam(admitLoad(now, address, Reach.ram, true), loaded, true) + 1;
}

/** @outOfLine */
function storeBehindStores(now: i64, address: i32): i64 {
  return post(now, address, Reach.ram, true).postedAt + 1;
}

/** The two instructions after it have been fetched, and `next` is the first. */
function runFetchedLoad(now: i64, primary: i32, opcode: i32, address: i32, b: i32, next: i32): i64 {
  const place = folded(address);
  if (!isQuietAt(now)) return runLoadNearEvent(now, opcode, address, b, next);
  if (place >= modes.dataLimit) {
    if (flow.pc === rhythm.pc) return keepRhythm(now, opcode, address, b);
    if ((place ^ SCRATCHPAD_BASE) < modes.scratchpadLimit) return runScratchpad(now, opcode, address, b);
    if (bus.waiting !== 0) return runTheLongWay(now, opcode, address, b);
    return runDeviceLoad(now, primary, opcode, address, b, next);
  }
  const offset = place & modes.ramMask;
  if (isLineMarked(offset, Mark.read)) return runTheLongWay(now, opcode, address, b);
  const rt = rtOf(opcode);
  delayLoad(opcode, loadedAt(offset, primary), b);
  moveOn(Slot.none);
  const asked = afterLoad(now, rt, next);
  return bus.waiting === 0 ? loadFromRam(asked, rt, true) + 1 : loadBehindStores(asked, place, rt);
}

function runFetchedStore(now: i64, primary: i32, opcode: i32, address: i32, b: i32, next: i32): i64 {
  const place = folded(address);
  if (!isQuietAt(now)) return runTheLongWay(now, opcode, address, b);
  if (place >= modes.dataLimit) {
    if ((place ^ SCRATCHPAD_BASE) >= modes.scratchpadLimit) return runTheLongWay(now, opcode, address, b);
    return runScratchpad(now, opcode, address, b);
  }
  const offset = place & modes.ramMask;
  if (isLineMarked(offset, Mark.write)) return runTheLongWay(now, opcode, address, b);
  storeAt(offset, primary, b);
  moveOn(Slot.none);
  const asked = afterLoad(now, NO_REGISTER, next);
  if (bus.waiting !== 0) return storeBehindStores(asked, place);
  return enqueue(asked, place, Reach.ram, true).postedAt + 1;
}

function runFetched(now: i64, primary: i32, opcode: i32, address: i32, b: i32, next: i32): i64 {
  return primary < 0x28
    ? runFetchedLoad(now, primary, opcode, address, b, next)
    : runFetchedStore(now, primary, opcode, address, b, next);
}

/** @outOfLine */
function fetchAndRun(now: i64, opcode: i32, address: i32, b: i32): i64 {
  // A data breakpoint comes before the fetches.
  if (!modes.isPlain) return runTheLongWay(now, opcode, address, b);
  time.cycle = now;
  const next = fetchAhead(flow.nextPc);
  return runFetched(time.cycle, opcode >>> 26, opcode, address, b, next);
}

/** The same, from ROM. The long way can take over between the two fetches. */
function fetchRomAndRun(now: i64, primary: i32, opcode: i32, address: i32, b: i32): i64 {
  const first = flow.nextPc;
  let cycle = now;
  if (!modes.isPlain) return runTheLongWay(cycle, opcode, address, b);
  if (bus.waiting !== 0) return runTheLongWay(cycle, opcode, address, b);
  if (!isPairInRom(first)) return fetchAndRun(cycle, opcode, address, b);
  if (prefetch.firstAddress !== first) {
    const start = romTurn(cycle, FETCH_LEAD - 1);
    if (start >= link.quietUntil) return runTheLongWay(cycle, opcode, address, b);
    const word = romWord(first);
    prefetch.firstAddress = first;
    prefetch.firstOpcode = word;
    prefetch.secondAddress = NO_ADDRESS;
    cycle = fetchFromRom(cycle, FETCH_LEAD - 1, start, first, word);
  }
  if (prefetch.secondAddress === NO_ADDRESS) {
    const start = romTurn(cycle, FETCH_LEAD - 2);
    if (start >= link.quietUntil) return runTheLongWay(cycle, opcode, address, b);
    const word = romWord(first + 4);
    prefetch.secondAddress = first + 4;
    prefetch.secondOpcode = word;
    cycle = fetchFromRom(cycle, FETCH_LEAD - 2, start, first + 4, word);
  }
  return runFetched(cycle, primary, opcode, address, b, prefetch.firstOpcode);
}

/** Nearly always in RAM, one of the two instructions starts a line that is missing. */
function fillAndRun(now: i64, primary: i32, opcode: i32, address: i32, b: i32): i64 {
  const nextPc = flow.nextPc;
  if (modes.dataLimit === 0) return fetchAndRun(now, opcode, address, b);
  // The first must be missing if it starts the line, and be there if it ends the one before.
  let lead = FETCH_LEAD - 1;
  if ((nextPc & 0xf) === 0) {
    if (isRunnable(nextPc)) return fetchAndRun(now, opcode, address, b);
  } else {
    if ((nextPc & 0xf) !== 0xc) return fetchAndRun(now, opcode, address, b);
    if ((nextPc & 0xffc) === 0xffc) return fetchAndRun(now, opcode, address, b);
    if (!isRunnable(nextPc)) return fetchAndRun(now, opcode, address, b);
    lead--;
  }
  const cycle = fillLine(now, (nextPc + 4) & ~0xf, lead, true);
  if (cycle === NEVER) return fetchAndRun(now, opcode, address, b);
  if (folded(address) >= modes.dataLimit) return fetchAndRun(cycle, opcode, address, b);
  return runFetched(cycle, primary, opcode, address, b, cachedWord(nextPc));
}

/** Carries out the current load or store, but for lwl and its kin. Returns the cycle after it, or as `leave` does. */
export function runAccess(now: i64, isRom: boolean, primary: i32, opcode: i32, address: i32, b: i32): i64 {
  // The low bits of these opcodes happen to be the address bits that must be zero.
  if ((address & primary & 3) !== 0) return runTheLongWay(now, opcode, address, b);
  if (isRom) return fetchRomAndRun(now, primary, opcode, address, b);
  const nextPc = flow.nextPc;
  if (arePairRunnable(nextPc)) return runFetched(now, primary, opcode, address, b, cachedWord(nextPc));
  if (primary === 0x23) return fillAndRun(now, 0x23, opcode, address, b);
  return primary === 0x2b ? fillAndRun(now, 0x2b, opcode, address, b) : fetchAndRun(now, opcode, address, b);
}
