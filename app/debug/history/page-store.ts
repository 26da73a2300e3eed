import type { Core } from "../../machine/core/core.ts";
import { copyArray, KeptArray } from "../../machine/state.ts";

const PAGE_WORDS = 2048;
const PAGE_BYTES = PAGE_WORDS * 4;
/** Smaller arrays are simply copied. */
const LEAST_PAGED_BYTES = 4 * PAGE_BYTES;
/** What the engine spends on an array besides its contents, and on a reference to it. */
const [ARRAY_OVERHEAD, REFERENCE_BYTES] = [256, 8];

interface Page {
  readonly words: Int32Array;
  users: number;
}

function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

function holds(words: Int32Array, start: number, page: Int32Array): boolean {
  for (let at = 0; at < PAGE_WORDS; at += 4) {
    const from = start + at;
    const difference =
      (words[from] ^ page[at]) |
      (words[from + 1] ^ page[at + 1]) |
      (words[from + 2] ^ page[at + 2]) |
      (words[from + 3] ^ page[at + 3]);
    if (difference !== 0) return false;
  }
  return true;
}

class PagedArray extends KeptArray {
  constructor(
    readonly pages: readonly Page[],
    private readonly latest: WeakMap<ArrayBufferView, readonly Page[]>,
    private readonly Kind: new (buffer: ArrayBuffer) => ArrayBufferView,
  ) {
    super();
  }

  restore(current: unknown): ArrayBufferView {
    const bytes = this.pages.length * PAGE_BYTES;
    const fits = current instanceof this.Kind && current.byteLength === bytes;
    const target = fits ? current : new this.Kind(new ArrayBuffer(bytes));
    const words = wordsOf(target);
    for (const [index, page] of this.pages.entries()) words.set(page.words, index * PAGE_WORDS);
    this.latest.set(target, this.pages);
    return target;
  }
}

/** What one snapshot holds of the store. */
export interface Holding {
  pages: (readonly Page[])[];
  ownBytes: number;
}

/** Keeps the large arrays of snapshots as pages, which snapshots share for as long as they do not change. */
export class PageStore {
  /** What every holding takes, together. */
  bytes = 0;
  /** By live array, the pages that it most likely still equals. */
  private readonly latest = new WeakMap<ArrayBufferView, readonly Page[]>();
  private readonly blank: Page = { words: new Int32Array(PAGE_WORDS), users: 0 };
  /** By live array in the core's memory, the pages that it equalled when the core was last asked about it. */
  private readonly asked = new WeakMap<ArrayBufferView, readonly Page[]>();

  constructor(private readonly core: Core) {}

  keep(array: ArrayBufferView, holding: Holding): ArrayBufferView | KeptArray {
    const { byteLength, byteOffset } = array;
    if (byteLength < LEAST_PAGED_BYTES || byteLength % PAGE_BYTES !== 0 || byteOffset % 4 !== 0) {
      this.charge(holding, byteLength + ARRAY_OVERHEAD);
      return copyArray(array);
    }
    const words = wordsOf(array);
    const previous = this.latest.get(array);
    const [previouslyAsked, isInCore] = [this.asked.get(array), array.buffer === this.core.memory.buffer];
    const pages: Page[] = [];
    for (let start = 0; start < words.length; start += PAGE_WORDS) {
      let page = previous?.[pages.length] ?? this.blank;
      const isAsAsked = isInCore && !this.core.wasm.hasChanged(byteOffset + start * 4, PAGE_BYTES);
      if (!(isAsAsked && page === previouslyAsked?.[pages.length]) && !holds(words, start, page.words))
        page = { words: words.slice(start, start + PAGE_WORDS), users: 0 };
      if (page.users++ === 0) this.bytes += PAGE_BYTES + ARRAY_OVERHEAD;
      pages.push(page);
    }
    this.latest.set(array, pages);
    if (isInCore) this.asked.set(array, pages);
    holding.pages.push(pages);
    this.charge(holding, pages.length * REFERENCE_BYTES);
    return new PagedArray(pages, this.latest, array.constructor as Uint8ArrayConstructor);
  }

  charge(holding: Holding, bytes: number): void {
    holding.ownBytes += bytes;
    this.bytes += bytes;
  }

  release({ pages, ownBytes }: Holding): void {
    this.bytes -= ownBytes;
    for (const page of pages.flat()) if (--page.users === 0) this.bytes -= PAGE_BYTES + ARRAY_OVERHEAD;
  }
}
