// The instruction cache: 4 KiB, direct-mapped, with a valid bit for each word. Addresses here are folded.
//
// Beside each word stands the page for which the run loop may execute it unasked. Leaving that out sends it the
// long way, so a breakpoint costs nothing until it is reached.
import { seenBitOf } from "./addresses.ts";
import { folded, forgetWait, isLineMarked, isWordMarked } from "./basics.ts";
import {
  ALL_VALID,
  CACHE_LINES,
  CACHE_PAGE,
  CACHE_WORDS,
  CACHED_AT,
  MAX_RAM_BYTES,
  Mark,
  NO_ADDRESS,
  RUNNABLE_AT,
  SEEN_AT,
  TAGS_AT,
} from "./layout.ts";
import { modes } from "./records.ts";

/** Of any virtual address. One that is not a multiple of four matches no page. */
function pageOf(address: i32): i32 {
  return folded(address) & (CACHE_PAGE | 3);
}

function setRunnable(address: i32, mayRun: boolean): void {
  store<i32>(address & 0xffc, mayRun ? pageOf(address) : NO_ADDRESS, RUNNABLE_AT);
}

function tagOf(address: i32): i32 {
  return load<i32>((address & 0xff0) >> 2, TAGS_AT);
}

/** The valid bits of the address's line, or 0 if the line holds another. */
function validWords(address: i32): i32 {
  const tag = tagOf(address);
  return ((tag ^ address) & CACHE_PAGE) === 0 ? tag & ALL_VALID : 0;
}

function bitOf(address: i32): i32 {
  return 1 << ((address >> 2) & 3);
}

function setTag(address: i32, valid: i32): void {
  store<i32>((address & 0xff0) >> 2, (address & CACHE_PAGE) | valid, TAGS_AT);
}

export function isInCache(address: i32): boolean {
  return (validWords(address) & bitOf(address)) !== 0;
}

export function cachedWord(address: i32): i32 {
  return load<i32>(address & 0xffc, CACHED_AT);
}

/** By any virtual address. */
export function isRunnable(address: i32): boolean {
  return load<i32>(address & 0xffc, RUNNABLE_AT) === pageOf(address);
}

/** The same for this address and the next. At the cache's end it may say no when both are. */
export function arePairRunnable(address: i32): boolean {
  const page = pageOf(address);
  const at = address & 0xffc;
  return ((load<i32>(at, RUNNABLE_AT) ^ page) | (load<i32>(at, RUNNABLE_AT + 4) ^ page)) === 0;
}

function isSeen(address: i32): boolean {
  const bit = seenBitOf(address, modes.ramMask);
  return (((load<u8>(bit >> 3, SEEN_AT) as i32) >> (bit & 7)) & 1) !== 0;
}

/** Whether the TypeScript may have something to say about the instruction at this address, in any segment. */
export function needsVetting(address: i32): boolean {
  if ((address & modes.vetMask) === modes.vetBits) return true;
  if (modes.vetsUnseen && !isSeen(address)) return true;
  if (!isWordMarked(address, Mark.execute)) return false;
  return (address & 0x1fffffff) >= MAX_RAM_BYTES || isLineMarked(address & modes.ramMask, Mark.execute);
}

/**
 * Brings up to date what may be run from the line that this address maps to.
 * @outOfLine
 */
export function publishLine(address: i32): void {
  const line = (tagOf(address) & CACHE_PAGE) | (address & 0xff0);
  forgetWait();
  for (let word = line; word !== line + 16; word += 4) {
    setRunnable(word, modes.cacheEnabled && isInCache(word) && !needsVetting(word));
  }
}

/** @outOfLine */
export function publishAll(): void {
  for (let line = 0; line < CACHE_LINES; line++) publishLine(line << 4);
  store<i32>(CACHE_WORDS * 4, NO_ADDRESS, RUNNABLE_AT);
}

/** What `fillFromRam` does for the first word of a line, unless refills are short. */
export function fillWhole(line: i32): void {
  const place = line & 0xff0;
  setTag(line, ALL_VALID);
  store<v128>(place, load<v128>(line & modes.ramMask), CACHED_AT);
  store<v128>(place, i32x4.splat(line & CACHE_PAGE), RUNNABLE_AT);
}

/** Fills a line from RAM as psx-spx describes, takes it all to be runnable, and returns how many words that took. */
export function fillFromRam(address: i32): i32 {
  const line = address & ~0xf;
  const source = line & modes.ramMask;
  const isRefill = validWords(address) !== 0;
  const first = isRefill ? 0 : (address >> 2) & 3;
  const end = first === 0 && modes.shortRefill && !isRefill ? 2 : 4;
  setTag(address, (1 << end) - (1 << first));
  for (let word = 0; word < 4; word++) {
    const at = line + word * 4;
    const isFilled = word >= first && word < end;
    if (isFilled) store<i32>(at & 0xffc, load<i32>(source + word * 4), CACHED_AT);
    setRunnable(at, isFilled);
  }
  return end - first;
}

/** PipelineInstructionBIOS: only RAM gives bursts. Anywhere else a miss fetches one word, and the cache keeps it. */
export function fillWord(address: i32, opcode: i32): void {
  setTag(address, validWords(address) | bitOf(address));
  store<i32>(address & 0xffc, opcode, CACHED_AT);
  publishLine(address);
}

/** In tag mode an isolated load reads the valid bits, and in bit 4 whether the tag matches. */
export function readIsolated(address: i32): i32 {
  if (!modes.cacheTagMode) return cachedWord(address);
  const tag = tagOf(address);
  return (
    (cachedWord(address) & ~0x1f) | (((tag ^ address) & CACHE_PAGE) === 0 ? 0x10 : 0) | (tag & ALL_VALID)
  );
}

export function writeIsolated(address: i32, word: i32): void {
  if (!modes.cacheEnabled) return;
  if (modes.cacheTagMode) setTag(address, word & ALL_VALID);
  else store<i32>(address & 0xffc, word, CACHED_AT);
  publishLine(address);
}
