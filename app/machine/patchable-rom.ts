import { ADDRESS_LINES, type DeviceContext, type PlainMemory } from "./device.ts";
import type { Stateful } from "./state.ts";

const ERASED = 0xff;

/** A ROM's bytes, padded to a power of two. A snapshot holds only those that a debugger has changed. */
export class PatchableRom implements Stateful {
  /** By offset. */
  readonly state: { patches: Record<number, number> } = { patches: {} };
  protected readonly bytes: Uint8Array;
  /** It ignores the address lines that it lacks, so it repeats through a larger window. */
  protected readonly mask: number;
  private patched: number[] = [];

  constructor(
    context: DeviceContext,
    protected readonly image: Uint8Array,
    private readonly widthBytes: PlainMemory["width"] = 1,
  ) {
    this.bytes = context.allocate(2 ** Math.ceil(Math.log2(Math.max(image.length, widthBytes)))).fill(ERASED);
    this.bytes.set(image);
    this.mask = this.bytes.length - 1;
  }

  memoryAt(_address: number): PlainMemory | null {
    return {
      start: 0,
      length: ADDRESS_LINES + 1,
      bytes: this.bytes,
      width: this.widthBytes,
      isWritable: false,
    };
  }

  /** It has no write pin. */
  write(): void {}

  poke(address: number, byte: number): void {
    const offset = address & this.mask;
    if (!(offset in this.state.patches)) this.patched.push(offset);
    this.state.patches[offset] = byte;
    this.bytes[offset] = byte;
  }

  restored(): void {
    for (const offset of this.patched) this.bytes[offset] = this.image[offset] ?? ERASED;
    this.patched = Object.keys(this.state.patches).map(Number);
    for (const offset of this.patched) this.bytes[offset] = this.state.patches[offset];
  }
}
