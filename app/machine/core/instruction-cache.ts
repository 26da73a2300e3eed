import type { Stateful } from "../state.ts";
import { laneMask, laneShift } from "./wasm/addresses.ts";
import type * as functions from "./wasm/index.ts";
import { CACHE_LINES, CACHE_WORDS, CACHED_AT, NO_ADDRESS, TAGS_AT } from "./wasm/layout.ts";
import type { Prefetch } from "./wasm/records.ts";

export { CACHE_LINES };

function wordOf(address: number): number {
  return (address >> 2) & (CACHE_WORDS - 1);
}

/** The instruction cache as a debugger sees it. The model is in wasm/cache.ts. Addresses are in KUSEG or KSEG0. */
export class InstructionCache implements Stateful {
  /** A tag is the top 20 bits of its line's address, and the valid bits of its four words. */
  readonly state: { tags: Int32Array; words: Int32Array };

  constructor(
    buffer: SharedArrayBuffer,
    private readonly wasm: typeof functions,
    private readonly prefetch: Prefetch,
  ) {
    this.state = {
      tags: new Int32Array(buffer, TAGS_AT, CACHE_LINES),
      words: new Int32Array(buffer, CACHED_AT, CACHE_WORDS),
    };
    this.discardPrefetched();
  }

  /** The opcode that it holds for this address, if any. */
  peek(address: number): number | undefined {
    return this.wasm.isInCache(address & 0x7fffffff) ? this.state.words[wordOf(address)] : undefined;
  }

  /** Whether the instruction is in the cache, and nobody has asked to hear of it. */
  isRunnable(address: number): boolean {
    return Boolean(this.wasm.isRunnable(address));
  }

  /** Changes a byte, if it holds that. */
  patch(address: number, byte: number): void {
    const word = this.peek(address);
    const lane = laneMask(address, 1);
    if (word !== undefined)
      this.state.words[wordOf(address)] = (word & ~lane) | ((byte << laneShift(address)) & lane);
  }

  flush(): void {
    this.state.tags.fill(0);
    this.wasm.publishAll();
  }

  /** Forgets the uncached instructions that were fetched ahead. */
  discardPrefetched(): void {
    this.prefetch.firstAddress = NO_ADDRESS;
    this.prefetch.secondAddress = NO_ADDRESS;
  }

  restored(): void {
    this.wasm.publishAll();
  }
}
