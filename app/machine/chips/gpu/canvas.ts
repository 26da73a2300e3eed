/** VRAM, and the attributes that say how to draw on it. */
import type { Stateful } from "../../state.ts";
import { MASK_BIT, VRAM_AT, VRAM_HEIGHT, VRAM_WIDTH } from "./wasm/layout.ts";

export { VRAM_HEIGHT, VRAM_WIDTH };

/** In the draw mode. */
export const UPPER_PAGE = 1 << 11;

/** The parameters of GP0(E1h) to GP0(E5h) as they were written, and the two bits of GP0(E6h). */
export const RESET_ATTRIBUTES = {
  drawMode: 0,
  textureWindow: 0,
  areaTopLeft: 0,
  areaBottomRight: 0,
  offset: 0,
  setMask: false,
  checkMask: false,
};

/** Coordinates wrap at the edges of VRAM. */
export function vramIndex(x: number, y: number): number {
  return (y & (VRAM_HEIGHT - 1)) * VRAM_WIDTH + (x & (VRAM_WIDTH - 1));
}

/** `VIDEO_BYTES` of zeros in a shared memory, for VRAM and the rasteriser. */
export interface VideoMemory {
  memory: WebAssembly.Memory;
  at: number;
}

export class Canvas implements Stateful {
  readonly state: typeof RESET_ATTRIBUTES & { vram: Uint16Array; upperPageAllowed: boolean };

  constructor(readonly place: VideoMemory) {
    const vram = new Uint16Array(place.memory.buffer, place.at + VRAM_AT, VRAM_WIDTH * VRAM_HEIGHT);
    this.state = { vram, ...RESET_ATTRIBUTES, upperPageAllowed: false };
  }

  /** The bit for the upper half of VRAM is written as zero until GP1(09h) allows it. */
  setDrawMode(mode: number): void {
    this.state.drawMode = this.state.upperPageAllowed ? mode : mode & ~UPPER_PAGE;
  }

  /** Writes a finished pixel, subject to the mask settings. */
  store(index: number, pixel: number): void {
    const { vram, setMask, checkMask } = this.state;
    if (checkMask && (vram[index] & MASK_BIT) !== 0) return;
    vram[index] = setMask ? pixel | MASK_BIT : pixel;
  }
}
