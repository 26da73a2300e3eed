import {
  MARKS_AT,
  MARKS_BYTES,
  MEMORY_BYTES,
  SEEN_AT,
  SEEN_BYTES,
  WORD_MARKS,
  WORD_MARKS_AT,
} from "./core/wasm/layout.ts";

export { isCachedSegment, laneMask, laneShift, physical } from "./core/wasm/addresses.ts";
export {
  MARK_SHIFT,
  MAX_RAM_BYTES,
  Mark,
  SCRATCHPAD_BASE,
  SCRATCHPAD_BYTES,
  SCRATCHPAD_OFFSET,
} from "./core/wasm/layout.ts";

export const RETAIL_RAM_BYTES = 0x200000;

/** Main RAM and the scratchpad, in shared memory so that the page can read them while the machine runs. */
export class Memory {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  /** A `Mark` for each line of these two, and for each word of any address by its low bits. */
  readonly marks: Uint8Array;
  readonly wordMarks: Uint8Array;
  /** A bit for each instruction, by `seenBitOf`. */
  readonly seen: Uint8Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.bytes = new Uint8Array(buffer, 0, MEMORY_BYTES);
    this.words = new Int32Array(buffer, 0, MEMORY_BYTES / 4);
    this.marks = new Uint8Array(buffer, MARKS_AT, MARKS_BYTES);
    this.wordMarks = new Uint8Array(buffer, WORD_MARKS_AT, WORD_MARKS);
    this.seen = new Uint8Array(buffer, SEEN_AT, SEEN_BYTES);
  }
}
