// The short way for fetches: a miss in RAM, and uncached ROM. See short-way.ts.
import { physical } from "./addresses.ts";
import { folded, isLineMarked, leave, marksOfWord } from "./basics.ts";
import { cachedWord, fillFromRam, fillWhole, needsVetting } from "./cache.ts";
import { isQuietAt } from "./cpu-bus.ts";
import { holdForRead, systemTurn } from "./devices.ts";
import { afterFetch, FETCH_LEAD, fetch, fetchFromRam, leaveStream, NO_CODE } from "./fetch.ts";
import { Exit, Mark, NEVER, Slot } from "./layout.ts";
import { access, type Cost, flow, link, modes, time } from "./records.ts";
import { lastAddressOf } from "./system-bus.ts";
import { append } from "./trace.ts";

/** An address that is not a multiple of four comes out too large for any ROM. */
function wordInRom(address: i32): u32 {
  return rotr<u32>(address - link.romStart, 2);
}

/** This address and the next. */
export function isPairInRom(address: i32): boolean {
  return (wordInRom(address) as i64) + 1 < (link.romWords as i64);
}

/** It is in the ROM, and not marked. */
export function isRunnableFromRom(address: i32): boolean {
  return (wordInRom(address) | ((marksOfWord(address) & Mark.execute) << 31)) < link.romWords;
}

export function romWord(address: i32): i32 {
  return load<i32>(address + link.romOffset);
}

/** When the beats of a fetch would start, if nothing came between. */
export function romTurn(now: i64, lead: i64): i64 {
  return systemTurn(now - lead, true);
}

/** Returns the cycle that the CPU has reached once the opcode has come. */
export function fetchFromRom(now: i64, lead: i64, start: i64, address: i32, opcode: i32): i64 {
  const cost = changetype<Cost>(link.romCostAt);
  holdForRead(start, cost.cycles, cost.tailCycles, lastAddressOf(cost, address));
  access.floating = opcode;
  append(start, cost.shape, cost.registers, physical(address), opcode, address);
  return afterFetch(now, now - lead, start, cost.cycles as i64);
}

/**
 * Fills the line of an address that is not runnable, if that is simply a miss in RAM. Returns the cycle, or `NEVER`.
 * `isWhole` says that the address starts its line.
 */
export function fillLine(now: i64, address: i32, lead: i64, isWhole: boolean): i64 {
  const target = folded(address);
  if (!isWhole && (address & 3) !== 0) return NEVER;
  if (target >= modes.codeLimit) return NEVER;
  if (!isQuietAt(now)) return NEVER;
  if (isLineMarked(address & modes.ramMask, Mark.execute)) return NEVER;
  if (!isWhole) return fetchFromRam(now, lead, fillFromRam(target), true);
  fillWhole(target);
  return fetchFromRam(now, lead, 4, true);
}

/** @outOfLine */
function fetchTheLongWay(now: i64, pc: i32): i64 {
  time.cycle = now;
  if (isRunnableFromRom(pc)) return leave(now, Exit.elsewhere);
  if (((pc & 3) !== 0 || needsVetting(pc)) && now !== link.vettedAt) return leave(now, Exit.vet);
  const opcode = fetch(pc);
  if (opcode === NO_CODE) return leave(time.cycle, Exit.noCode);
  if (flow.slot === Slot.taken) time.cycle = leaveStream(time.cycle, 1);
  return opcode;
}

function fillForFetch(now: i64, pc: i32, isWhole: boolean): i64 {
  const cycle = fillLine(now, pc, FETCH_LEAD, isWhole);
  if (cycle === NEVER) return fetchTheLongWay(now, pc);
  time.cycle = flow.slot === Slot.taken ? leaveStream(cycle, 1) : cycle;
  // From RAM, so that the host does not wait for the copy in the cache.
  return (isWhole ? load<i32>(pc & modes.ramMask) : cachedWord(pc)) as i64;
}

/** @outOfLine */
function fetchMissedLine(now: i64, pc: i32): i64 {
  return fillForFetch(now, pc, true);
}

/** @outOfLine */
function fetchMissedWord(now: i64, pc: i32): i64 {
  return fillForFetch(now, pc, false);
}

/**
 * Fetches the instruction at `pc`, which is not runnable from the cache, and moves the CPU's cycle on. Returns
 * its opcode, or as `leave` does.
 */
export function fetchMissed(now: i64, pc: i32): i64 {
  return (pc & 0xf) === 0 ? fetchMissedLine(now, pc) : fetchMissedWord(now, pc);
}
