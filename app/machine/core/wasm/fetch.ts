// Instruction fetches that use the bus. A fetch is a read like any other: the pipeline waits for its beats, and
// for as long again as after a load. That makes 6 cycles an instruction from RAM (PipelineInstructionNoCache), a
// stall of 5 before a line's first word, and 33 from the BIOS ROM (PipelineInstructionBIOS).
import { isCachedSegment, physical } from "./addresses.ts";
import { breakRhythm, expectChanges, folded, later } from "./basics.ts";
import { cachedWord, fillFromRam, fillWord, isInCache, publishLine } from "./cache.ts";
import { drain, reach, takeBus } from "./cpu-bus.ts";
import { answer, ON_CHIP_READ_CYCLES, startOnChipRead, startSystemRead } from "./devices.ts";
import { RAM_READ_CYCLES, readRam } from "./dram.ts";
import { catchUp } from "./events.ts";
import { refuse } from "./host.ts";
import { Access, NO_ADDRESS, RamUser, Reach } from "./layout.ts";
import { RESUME_CYCLES } from "./load-cycles.ts";
import { access, bus, codeSpan, dram, link, modes, prefetch, type Span, time } from "./records.ts";
import { codeSpanOf, firstOfCopy, lastOfCopy, wordIn } from "./spans.ts";
import { costOf } from "./system-bus.ts";
import { record } from "./trace.ts";

/**
 * Fetching runs this many instructions ahead of the stage that loads and stores. psx-spx has a capture of it: after
 * the store that speeds the BIOS ROM up, two more instructions are read at the old speed.
 */
export const FETCH_LEAD: i64 = 2;

/** Returns the cycle that the CPU has reached once the word has come. */
export function afterFetch(now: i64, asked: i64, start: i64, beatCycles: i64): i64 {
  const stall = start + beatCycles + (RESUME_CYCLES - 1) - asked;
  time.fetch += stall;
  return now + stall;
}

/** The same for a burst from RAM, asked for `lead` cycles ago. The words after the first come as they are run. */
export function fetchFromRam(now: i64, lead: i64, words: i32, isQuiet: boolean): i64 {
  const asked = now - lead;
  reach(asked, isQuiet);
  const start = readRam(takeBus(asked, isQuiet), RamUser.fetch, words);
  bus.freeAt = dram.freeAt;
  const cycle = afterFetch(now, asked, start, RAM_READ_CYCLES);
  time.streamEndsAt = cycle + (FETCH_LEAD - lead) + (words as i64);
  return cycle;
}

/**
 * Holds the CPU so that a jump's target, `distance` instructions on, does not come before a line fill has ended.
 * PipelineSPU's pair of word stores needs that time for the bus to recover.
 */
export function leaveStream(now: i64, distance: i64): i64 {
  const wait = time.streamEndsAt - distance - now;
  if (wait <= 0) return now;
  time.fetch += wait;
  return now + wait;
}

/** @outOfLine */
function stallForRam(lead: i64, words: i32): void {
  time.cycle = fetchFromRam(time.cycle, lead, words, false);
}

/** @outOfLine */
function emptyQueue(lead: i64): void {
  time.cycle = drain(time.cycle - lead, false) + lead;
}

/** @outOfLine */
function fetchFromDevice(span: Span, address: i32, lead: i64): i32 {
  const asked = time.cycle - lead;
  const isOnChip = span.reach === Reach.onChip;
  const cost = costOf(span.device, Access.fetch, 4);
  if (bus.waiting !== 0) reach(asked, false);
  const start = isOnChip ? startOnChipRead(asked, false) : startSystemRead(asked, cost, address, false);
  // A fetch may start before the CPU's own cycle, but no device is taken back in time.
  const now = later(start, time.cycle);
  catchUp(now);
  const opcode = answer(codeSpanOf(address), Access.fetch, address, address, 4, now);
  if (!isOnChip) record(start, cost.shape, cost.registers, physical(address), opcode, address);
  time.cycle = afterFetch(time.cycle, asked, start, isOnChip ? ON_CHIP_READ_CYCLES : (cost.cycles as i64));
  return opcode;
}

function isCached(address: i32): boolean {
  return modes.cacheEnabled && isCachedSegment(address);
}

/** Lets the next fetches go the short way, if they are from a ROM through KSEG1 and nobody listens. */
function offerRom(address: i32): void {
  const isPlain =
    codeSpan.bytesAt !== 0 && !isCachedSegment(address) && modes.vetsNothing && !modes.reportsTransactions;
  const first = firstOfCopy(codeSpan, address);
  const last = lastOfCopy(codeSpan, address);
  link.romStart = first;
  link.romWords = isPlain ? (last - first + 1) >> 2 : 0;
  link.romOffset = wordIn(codeSpan, address) - address;
  link.romCostAt = changetype<i32>(costOf(codeSpan.device, Access.fetch, 4));
}

/** @outOfLine */
function fetchUncached(span: Span, address: i32, lead: i64): i32 {
  // psx-spx: any access through KSEG1 waits for the write queue.
  if (bus.waiting !== 0 && !isCachedSegment(address)) emptyQueue(lead);
  let opcode = 0;
  if (span.reach === Reach.ram) {
    stallForRam(lead, 1);
    opcode = load<i32>(wordIn(span, address));
  } else {
    opcode = fetchFromDevice(span, address, lead);
    offerRom(address);
  }
  access.floating = opcode;
  breakRhythm();
  return opcode;
}

/** @outOfLine */
function fetchIntoCache(span: Span, address: i32, lead: i64): void {
  if (span.reach === Reach.ram) {
    const words = fillFromRam(folded(address));
    publishLine(address);
    stallForRam(lead, words);
  } else {
    fillWord(folded(address), fetchFromDevice(span, address, lead));
  }
}

export function takePrefetched(): i32 {
  const opcode = prefetch.firstOpcode;
  prefetch.firstAddress = prefetch.secondAddress;
  prefetch.firstOpcode = prefetch.secondOpcode;
  prefetch.secondAddress = NO_ADDRESS;
  return opcode;
}

/** No opcode equals it. */
export const NO_CODE: i64 = 0x100000000;

/** @outOfLine */
function noCodeAt(address: i32): i64 {
  access.pc = address;
  access.virtualAddress = address;
  access.fetch = true;
  refuse(Access.fetch, address);
  expectChanges();
  return NO_CODE;
}

/** The opcode at this aligned address, or `NO_CODE` where fetching it is a bus error. */
export function fetch(address: i32): i64 {
  if (isCached(address)) {
    if (!isInCache(folded(address))) {
      const missed = codeSpanOf(address);
      if (!missed.isExecutable) return noCodeAt(address);
      fetchIntoCache(missed, address, FETCH_LEAD);
    }
    return cachedWord(address) as i64;
  }
  if (prefetch.firstAddress === address) return takePrefetched() as i64;
  prefetch.firstAddress = NO_ADDRESS;
  prefetch.secondAddress = NO_ADDRESS;
  const span = codeSpanOf(address);
  return span.isExecutable ? (fetchUncached(span, address, FETCH_LEAD) as i64) : noCodeAt(address);
}

function cacheAhead(address: i32, lead: i64): void {
  if (isInCache(folded(address))) return;
  const span = codeSpanOf(address);
  if (span.isExecutable) fetchIntoCache(span, address, lead);
}

/**
 * Fetches what the pipeline has fetched by the time a load or store reaches the bus: the instruction at `next`,
 * whose opcode it returns, and the one after that. An error is left until the instruction is reached.
 * @outOfLine
 */
export function fetchAhead(next: i32): i32 {
  if ((next & 3) !== 0) return 0;
  if (isCached(next)) {
    cacheAhead(next, FETCH_LEAD - 1);
    cacheAhead(next + 4, FETCH_LEAD - 2);
    return isInCache(folded(next)) ? cachedWord(next) : 0;
  }
  if (prefetch.firstAddress !== next) {
    const span = codeSpanOf(next);
    if (!span.isExecutable) return 0;
    prefetch.firstOpcode = fetchUncached(span, next, FETCH_LEAD - 1);
    prefetch.firstAddress = next;
    prefetch.secondAddress = NO_ADDRESS;
  }
  if (prefetch.secondAddress === NO_ADDRESS) {
    const span = codeSpanOf(next + 4);
    if (span.isExecutable) {
      prefetch.secondOpcode = fetchUncached(span, next + 4, FETCH_LEAD - 2);
      prefetch.secondAddress = next + 4;
    }
  }
  return prefetch.firstOpcode;
}
