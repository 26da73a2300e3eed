import type { Core } from "../../machine/core/core.ts";
import { copyArray, KeptArray } from "../../machine/state.ts";
import { BLANK, PAGE_BYTES, PAGE_WORDS, PagePool } from "./page-pool.ts";

/** Smaller arrays are simply copied. */
const LEAST_PAGED_BYTES = 32 * PAGE_BYTES;
/** What the engine spends on an array besides its contents. */
const ARRAY_OVERHEAD = 256;

/** What is known of a page of a live array, against the latest. */
const Page = { same: 0, changed: 1, unknown: 2 } as const;

function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

class PagedArray extends KeptArray {
  /** Its pages may hold anything by now. */
  isReleased = false;

  constructor(
    readonly pages: Int32Array,
    private readonly store: PageStore,
    private readonly Kind: new (buffer: ArrayBuffer) => ArrayBufferView,
  ) {
    super();
  }

  restore(current: unknown): ArrayBufferView {
    const bytes = this.pages.length * PAGE_BYTES;
    const fits = current instanceof this.Kind && current.byteLength === bytes;
    const target = fits ? current : new this.Kind(new ArrayBuffer(bytes));
    this.store.bringBack(this, target);
    return target;
  }
}

/** What one snapshot holds of the store. */
export interface Holding {
  pages: PagedArray[];
  ownBytes: number;
}

/** Keeps the large arrays of snapshots as pages, which snapshots share for as long as they do not change. */
export class PageStore {
  private readonly pool = new PagePool();
  private ownBytes = 0;
  /** By live array, what it was when it was last kept or brought back. */
  private readonly latest = new WeakMap<ArrayBufferView, PagedArray>();

  constructor(private readonly core: Core) {}

  /** What every holding takes, together. */
  get bytes(): number {
    return this.ownBytes + this.pool.bytesInUse;
  }

  keep(array: ArrayBufferView, holding: Holding): ArrayBufferView | KeptArray {
    const { byteLength, byteOffset } = array;
    if (byteLength < LEAST_PAGED_BYTES || byteLength % PAGE_BYTES !== 0 || byteOffset % 4 !== 0) {
      this.charge(holding, byteLength + ARRAY_OVERHEAD);
      return copyArray(array);
    }
    const { pool } = this;
    const words = wordsOf(array);
    const pages =
      this.latest.get(array)?.pages.slice() ?? new Int32Array(byteLength / PAGE_BYTES).fill(BLANK);
    const findings = this.survey(array);
    for (let index = 0; index < pages.length; index++) {
      const start = index * PAGE_WORDS;
      const finding = findings[index];
      if (finding === Page.same || (finding === Page.unknown && pool.holds(pages[index], words, start)))
        pool.share(pages[index]);
      else pages[index] = pool.add(words, start);
    }
    const kept = new PagedArray(pages, this, array.constructor as Uint8ArrayConstructor);
    this.latest.set(array, kept);
    holding.pages.push(kept);
    this.charge(holding, pages.byteLength + ARRAY_OVERHEAD);
    return kept;
  }

  bringBack(kept: PagedArray, target: ArrayBufferView): void {
    const words = wordsOf(target);
    const present = this.latest.get(target)?.pages;
    const findings = this.survey(target);
    for (let index = 0; index < findings.length; index++) {
      const page = kept.pages[index];
      if (findings[index] !== Page.same || page !== present?.[index])
        this.pool.copyTo(page, words, index * PAGE_WORDS);
    }
    this.latest.set(target, kept);
    // So that the core takes these contents as the ones to compare with.
    this.survey(target);
  }

  charge(holding: Holding, bytes: number): void {
    holding.ownBytes += bytes;
    this.ownBytes += bytes;
  }

  release({ pages: arrays, ownBytes }: Holding): void {
    this.ownBytes -= ownBytes;
    for (const kept of arrays) {
      kept.isReleased = true;
      for (const page of kept.pages) this.pool.release(page);
    }
  }

  /** A `Page` for each. Only of its own memory can the core tell. */
  private survey(array: ArrayBufferView): Uint8Array {
    const { byteOffset, byteLength } = array;
    const { memory, wasm } = this.core;
    const findings = new Uint8Array(byteLength / PAGE_BYTES);
    if (array.buffer !== memory.buffer) return findings.fill(Page.unknown);
    const end = byteOffset + byteLength;
    const next = (from: number): number => wasm.nextChangedPage(from, end, PAGE_BYTES);
    for (let at = next(byteOffset); at < end; at = next(at + PAGE_BYTES))
      findings[(at - byteOffset) / PAGE_BYTES] = Page.changed;
    return this.latest.get(array)?.isReleased === false ? findings : findings.fill(Page.unknown);
  }
}
