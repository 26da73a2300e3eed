// The rasteriser's part of a WebAssembly memory. Both compilers read this file.

export const VRAM_WIDTH = 1024;
export const VRAM_HEIGHT = 512;
export const MASK_BIT = 0x8000;

/** As offsets from where the part starts. */
export const PLANES_AT = 0;
export const PLANE_BYTES = 64;
export const TEXELS_AT = 0x140;
/** Four rows of 16 lanes. */
export const DITHER_AT = 0x180;
/** The first and the last pixel that a shape has in each row. Rows are worked out four at a time. */
export const FIRSTS_AT = 0x200;
export const LASTS_AT = FIRSTS_AT + (2 * VRAM_HEIGHT + 4) * 4;
/** On a line of the host's cache. */
export const VRAM_AT = ((LASTS_AT + (2 * VRAM_HEIGHT + 4) * 4) | 0x3f) + 1;
/** A group of pixels may reach past the end, where it changes nothing. */
export const VIDEO_BYTES = VRAM_AT + VRAM_WIDTH * VRAM_HEIGHT * 2 + 16;

/** The GPU drops a polygon or line with an edge longer than this. */
export const MAX_WIDTH = 1023;
export const MAX_HEIGHT = 511;

/** The four modes of semi-transparency, as the draw mode numbers them. */
export enum Blend {
  opaque = -1,
  average = 0,
  add = 1,
  subtract = 2,
  addQuarter = 3,
}

/** Bits that say what else is done to a primitive's pixels. */
export enum Style {
  textured = 1,
  dithered = 2,
  setMask = 4,
  checkMask = 8,
}
