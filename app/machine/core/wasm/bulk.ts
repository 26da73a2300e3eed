// Work on long stretches of shared memory, which JavaScript does several times more slowly.
import { COPY_AT } from "./layout.ts";

export function clear(at: i32, length: i32): void {
  memory.fill(at, 0, length);
}

function differenceAt(at: i32): v128 {
  return v128.xor(load<v128>(at), load<v128>(at, COPY_AT));
}

/**
 * The first page from `start` on that differs from what it was when it was last asked about, or else `end`.
 * A page is a multiple of 64 bytes.
 */
export function nextChangedPage(start: i32, end: i32, pageBytes: i32): i32 {
  for (let at = start; at < end; at += 64) {
    const near = v128.or(differenceAt(at), differenceAt(at + 16));
    if (v128.any_true(v128.or(near, v128.or(differenceAt(at + 32), differenceAt(at + 48))))) {
      const page = at - ((at - start) % pageBytes);
      for (; at < page + pageBytes; at += 16) store<v128>(at, load<v128>(at), COPY_AT);
      return page;
    }
  }
  return end;
}
