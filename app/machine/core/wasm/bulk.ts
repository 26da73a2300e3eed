// Work on long stretches of shared memory, which JavaScript does several times more slowly.
import { COPY_AT } from "./layout.ts";

export function clear(at: i32, length: i32): void {
  memory.fill(at, 0, length);
}

function differenceAt(at: i32): u64 {
  return load<u64>(at) ^ load<u64>(at, COPY_AT);
}

/** Whether these bytes differ from what they were when it was last asked. The length is a multiple of 32. */
export function hasChanged(start: i32, length: i32): boolean {
  const end = start + length;
  for (let at = start; at < end; at += 32) {
    if ((differenceAt(at) | differenceAt(at + 8) | differenceAt(at + 16) | differenceAt(at + 24)) !== 0) {
      memory.copy(at + COPY_AT, at, end - at);
      return true;
    }
  }
  return false;
}
