/** The GP0 commands that address VRAM directly, with no drawing area or offset. */
import type { Brush } from "./brush.ts";
import { VRAM_HEIGHT, VRAM_WIDTH, vramIndex } from "./canvas.ts";
import { CYCLES_PER_PIXEL, type Packet } from "./primitives.ts";

/** A rectangle of VRAM that is being walked, row by row. */
export interface Transfer {
  x: number;
  y: number;
  width: number;
  pixels: number;
  done: number;
}

const FILL_STEP = 16;

export function startTransfer(position: number, size: number): Transfer {
  const width = ((size - 1) & (VRAM_WIDTH - 1)) + 1;
  const height = (((size >>> 16) - 1) & (VRAM_HEIGHT - 1)) + 1;
  return { x: position & (VRAM_WIDTH - 1), y: position >>> 16, width, pixels: width * height, done: 0 };
}

/** Where the transfer's nth pixel is. */
export function transferIndex({ x, y, width }: Transfer, pixel: number): number {
  return vramIndex(x + (pixel % width), y + Math.floor(pixel / width));
}

/** GP0(02h), which ignores the mask settings too. Returns the cycles that it takes. */
export function fill({ wasm }: Brush, [colour, position, size]: Packet): number {
  const pixel = ((colour >> 3) & 0x1f) | ((colour >> 6) & 0x3e0) | ((colour >> 9) & 0x7c00);
  const left = position & (VRAM_WIDTH - FILL_STEP);
  const width = Math.ceil((size & (VRAM_WIDTH - 1)) / FILL_STEP) * FILL_STEP;
  const height = (size >>> 16) & (VRAM_HEIGHT - 1);
  const wrapped = Math.max(left + width - VRAM_WIDTH, 0);
  for (let row = 0; row < height && width > 0; row++) {
    const y = ((position >>> 16) + row) & (VRAM_HEIGHT - 1);
    wasm.fillRow(y, left, left + width - wrapped, pixel);
    if (wrapped > 0) wasm.fillRow(y, 0, wrapped, pixel);
  }
  return width * height * CYCLES_PER_PIXEL.fill;
}

/** GP0(80h). Returns the cycles that it takes. */
export function copy({ canvas }: Brush, [, from, to, size]: Packet): number {
  const source = startTransfer(from, size);
  const target = startTransfer(to, size);
  // A row is read whole before it is written, so that a sideways scroll does not smear.
  const row = new Uint16Array(source.width);
  for (let first = 0; first < source.pixels; first += row.length) {
    for (let n = 0; n < row.length; n++) row[n] = canvas.state.vram[transferIndex(source, first + n)];
    for (let n = 0; n < row.length; n++) canvas.store(transferIndex(target, first + n), row[n]);
  }
  return source.pixels * CYCLES_PER_PIXEL.copy;
}
