// The rasteriser's part of a WebAssembly memory. Both compilers read this file.

export const VRAM_WIDTH = 1024;
export const VRAM_HEIGHT = 512;
export const MASK_BIT = 0x8000;

/** As offsets from where the part starts. */
export const PLANES_AT = 0;
export const PLANE_BYTES = 32;
export const TEXELS_AT = 0xe0;
export const VRAM_AT = 0x100;
export const VIDEO_BYTES = VRAM_AT + VRAM_WIDTH * VRAM_HEIGHT * 2;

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
