// What a miss in the instruction cache brings in. See ../instruction-cache.ts.
import { ALL_VALID, CACHE_PAGE, CACHED_AT, NOT_RUNNABLE, RUNNABLE_AT, TAGS_AT } from "./layout.ts";
import { reach } from "./state.ts";

/** The words that a miss at this address fetches, one bit each. They are always consecutive. */
export function wordsToFill(address: i32): i32 {
  const tag = load<i32>((address & 0xff0) >> 2, TAGS_AT);
  if (((tag ^ address) & CACHE_PAGE) === 0 && (tag & ALL_VALID) !== 0) return ALL_VALID;
  const first = (address >> 2) & 3;
  return first === 0 && reach.shortRefill !== 0 ? 0b0011 : (ALL_VALID << first) & ALL_VALID;
}

function fillWord(line: i32, source: i32, valid: i32, word: i32): void {
  const place = (line & 0xff0) + word * 4;
  const isFilled = ((valid >> word) & 1) !== 0;
  if (isFilled) store<i32>(place, load<i32>(source + word * 4), CACHED_AT);
  store<i32>(place, isFilled ? line + word * 4 : NOT_RUNNABLE, RUNNABLE_AT);
}

function fillPair(address: i32, source: i32): void {
  store<u64>(address & 0xff8, load<u64>(source), CACHED_AT);
  store<i32>(address & 0xff8, address, RUNNABLE_AT);
  store<i32>(address & 0xff8, address + 4, RUNNABLE_AT + 4);
}

/** Fills a line from RAM at `offset`, ready to run, and returns how many words that took. */
export function fillFromRam(address: i32, offset: i32): i32 {
  const valid = wordsToFill(address);
  const line = address & ~0xf;
  const source = offset & ~0xf;
  store<i32>((line & 0xff0) >> 2, (address & CACHE_PAGE) | valid, TAGS_AT);
  if (valid === ALL_VALID) {
    // Nearly every fill is whole, and then none of the words needs a test.
    fillPair(line, source);
    fillPair(line + 8, source + 8);
    return 4;
  }
  for (let word = 0; word < 4; word++) fillWord(line, source, valid, word);
  return popcnt(valid);
}
