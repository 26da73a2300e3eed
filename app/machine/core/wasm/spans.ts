// Address decoding: a small table of spans, which the TypeScript fills as it is asked, and empties when the map
// or a cart's mapping changes.
import { laneMask } from "./addresses.ts";
import { resolve } from "./host.ts";
import { RECORD_BYTES, SPANS, SPANS_AT } from "./layout.ts";
import { codeSpan, link, type Span } from "./records.ts";

const IO_PAGE = 0x1f800000;

export function isOutside(span: Span, address: i32): boolean {
  return (address as u32) - span.start >= span.length;
}

function resolved(span: Span, address: i32): Span {
  if (isOutside(span, address)) {
    span.readUntil = 0;
    resolve(address, changetype<i32>(span));
  }
  return span;
}

/** The address may be outside it. Each I/O word has a place of its own, and elsewhere each 64 KiB. */
export function likelySpanOf(address: i32): Span {
  const key = address >>> ((address & 0x1fff0000) === IO_PAGE ? 2 : 16);
  const hash = key ^ (key >> 7);
  return changetype<Span>(SPANS_AT + (hash & (SPANS - 1)) * RECORD_BYTES);
}

export function spanOf(address: i32): Span {
  return resolved(likelySpanOf(address), address);
}

/** Code has a span to itself. */
export function codeSpanOf(address: i32): Span {
  if (isOutside(codeSpan, address)) link.romWords = 0;
  return resolved(codeSpan, address);
}

/** Where the word lies, in a span that only holds bytes. */
export function wordIn(span: Span, address: i32): i32 {
  return span.bytesAt + (address & span.mask & ~3);
}

/** These two bound the one copy of a chip, which may be mirrored, that holds the address. Its bytes lie in a row. */
export function firstOfCopy(span: Span, address: i32): u32 {
  return max<u32>(span.start, address & ~span.mask);
}

export function lastOfCopy(span: Span, address: i32): u32 {
  return min<u32>(span.start + span.length - 1, address | span.mask);
}

/** Writes `size` bytes from the lanes of `word` that the address selects. */
export function writeLanes(at: i32, address: i32, word: i32, size: i32): void {
  const lanes = laneMask(address, size);
  store<i32>(at, (load<i32>(at) & ~lanes) | (word & lanes));
}
