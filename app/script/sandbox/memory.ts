import { STACK_BOTTOM, STACK_TOP } from "virtual:quickjs";

export const HEAP_MIB = 16;

const WASM_PAGE = 65536;
/** History shares unchanged pages of an array whose length is a round number. */
const GRAIN = 32768;
const STATIC_BYTES = Math.ceil(STACK_BOTTOM / GRAIN) * GRAIN;
const PAGES = Math.ceil((STACK_TOP + HEAP_MIB * 2 ** 20 + GRAIN) / WASM_PAGE);

/** All that the engine knows between two calls, when its stack is empty. */
export interface Image {
  statics: Uint8Array;
  heap: Uint8Array;
}

/** The engine's memory, which cannot grow. Only the part that it has used is ever copied. */
export class SandboxMemory {
  readonly wasm = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  readonly bytes = new Uint8Array(this.wasm.buffer);
  readonly words = new Uint32Array(this.wasm.buffer);
  /** The statics come first, since they hold the length of the heap. */
  readonly state: Image;
  private heapView = this.bytes.subarray(STACK_TOP, STACK_TOP);
  /** The heap is zero from here on. */
  private usedBytes = 0;
  /** The word in which the C library keeps the end of the heap. */
  private breakIndex = 0;

  constructor() {
    const heap = (): Uint8Array => this.heap();
    this.state = {
      statics: this.bytes.subarray(0, STATIC_BYTES),
      get heap(): Uint8Array {
        return heap();
      },
    };
  }

  /** Before the engine has run, when its heap ends where it starts. */
  findBreak(): void {
    const statics = this.words.subarray(0, STACK_BOTTOM / 4);
    this.breakIndex = statics.indexOf(STACK_TOP);
    if (this.breakIndex < 0 || statics.lastIndexOf(STACK_TOP) !== this.breakIndex)
      throw new Error("This build of QuickJS keeps the end of its heap elsewhere.");
  }

  /** Into `spare`, if that is of the right size. */
  copy(spare?: Image): Image {
    const { statics, heap } = this.state;
    if (spare?.heap.length !== heap.length) return { statics: statics.slice(), heap: heap.slice() };
    spare.statics.set(statics);
    spare.heap.set(heap);
    return spare;
  }

  /** Throws a RangeError if it is of no possible size. */
  put({ statics, heap }: Image): void {
    this.heap();
    this.state.statics.set(statics);
    this.heap().set(heap);
  }

  /** What lay beyond a heap that has gone back is wiped, so that the same moment always has the same bytes. */
  private heap(): Uint8Array {
    const used = Math.max(0, this.words[this.breakIndex] - STACK_TOP);
    const length = Math.ceil(used / GRAIN) * GRAIN;
    if (length < this.usedBytes) this.bytes.fill(0, STACK_TOP + length, STACK_TOP + this.usedBytes);
    this.usedBytes = length;
    if (length !== this.heapView.length) this.heapView = this.bytes.subarray(STACK_TOP, STACK_TOP + length);
    return this.heapView;
  }
}
