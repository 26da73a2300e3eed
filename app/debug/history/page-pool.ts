export const PAGE_WORDS = 256;
export const PAGE_BYTES = PAGE_WORDS * 4;
/** The page of zeros, which is never given out again. */
export const BLANK = 0;
const SLAB_PAGES = 256;

/**
 * Small pages, by number, each with a count of its users. They lie in slabs and are used again: a frame of
 * drawing changes hundreds of them, and an array for each would cost more than the copying.
 */
export class PagePool {
  private readonly slabs: Int32Array[] = [];
  private readonly users: number[] = [];
  private readonly free: number[] = [];

  constructor() {
    this.add(new Int32Array(PAGE_WORDS), 0);
  }

  get bytesInUse(): number {
    return (this.users.length - this.free.length) * PAGE_BYTES;
  }

  /** Copies a page of these words, for one user. */
  add(words: Int32Array, start: number): number {
    const page = this.free.pop() ?? this.users.length;
    if (page === this.slabs.length * SLAB_PAGES) this.slabs.push(new Int32Array(SLAB_PAGES * PAGE_WORDS));
    this.slabOf(page).set(words.subarray(start, start + PAGE_WORDS), this.startOf(page));
    this.users[page] = 1;
    return page;
  }

  share(page: number): void {
    this.users[page]++;
  }

  release(page: number): void {
    if (--this.users[page] === 0) this.free.push(page);
  }

  /** Whether the page is in use, and has the words from `start` on. */
  holds(page: number, words: Int32Array, start: number): boolean {
    if (this.users[page] === 0) return false;
    const [slab, first] = [this.slabOf(page), this.startOf(page)];
    for (let at = 0; at < PAGE_WORDS; at += 4) {
      const difference =
        (words[start + at] ^ slab[first + at]) |
        (words[start + at + 1] ^ slab[first + at + 1]) |
        (words[start + at + 2] ^ slab[first + at + 2]) |
        (words[start + at + 3] ^ slab[first + at + 3]);
      if (difference !== 0) return false;
    }
    return true;
  }

  copyTo(page: number, words: Int32Array, start: number): void {
    const first = this.startOf(page);
    words.set(this.slabOf(page).subarray(first, first + PAGE_WORDS), start);
  }

  private slabOf(page: number): Int32Array {
    return this.slabs[Math.floor(page / SLAB_PAGES)];
  }

  private startOf(page: number): number {
    return (page % SLAB_PAGES) * PAGE_WORDS;
  }
}
