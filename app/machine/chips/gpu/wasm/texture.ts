// Looks texels up: the page, the window and the palette.
import { TEXELS_AT, VRAM_AT, VRAM_HEIGHT, VRAM_WIDTH } from "./layout.ts";
import { Attribute, base, FRACTION_BITS, planeOf, valueAt } from "./planes.ts";

/** 0 and 1 are palettes of 4 and 8 bits. */
let depth = 0;
let pageX = 0;
let pageY = 0;
let clutX = 0;
let clutY = 0;
let keepU = 0;
let keepV = 0;
let forceU = 0;
let forceV = 0;

/** The window is two masks and two offsets, of five bits each, in steps of 8 texels. */
export function setTexture(newDepth: i32, x: i32, y: i32, clut: i32, window: i32): void {
  depth = newDepth;
  pageX = x;
  pageY = y;
  clutX = (clut & 63) * 16;
  clutY = clut >> 6;
  keepU = 0xff - (window & 0x1f) * 8;
  keepV = 0xff - ((window >> 5) & 0x1f) * 8;
  forceU = ((window >> 10) * 8) & 0xff & ~keepU;
  forceV = ((window >> 15) * 8) & 0xff & ~keepV;
}

/** Coordinates wrap at the edges of VRAM. */
export function placeOf(x: i32, y: i32): i32 {
  return base + ((y & (VRAM_HEIGHT - 1)) * VRAM_WIDTH + (x & (VRAM_WIDTH - 1))) * 2;
}

function pixelAt(x: i32, y: i32): i32 {
  return load<u16>(placeOf(x, y), VRAM_AT) as i32;
}

function texelAt(u: i32, v: i32): i32 {
  const column = (u & keepU) | forceU;
  const row = pageY + ((v & keepV) | forceV);
  if (depth >= 2) return pixelAt(pageX + column, row);
  const bit = column << (2 + depth);
  const entry = (pixelAt(pageX + (bit >> 4), row) >> (bit & 15)) & (depth === 0 ? 0x0f : 0xff);
  return pixelAt(clutX + entry, clutY);
}

/** Those of a row's pixels from `first` to `last`, which lie in one group of eight. The other lanes mean nothing. */
export function texelsOf(y: i32, first: i32, last: i32): v128 {
  const acrossU = planeOf(Attribute.u);
  const acrossV = planeOf(Attribute.v);
  let u = valueAt(acrossU, first, y);
  let v = valueAt(acrossV, first, y);
  for (let x = first; x <= last; x++) {
    store<u16>(base + (x & 7) * 2, texelAt(u >> FRACTION_BITS, v >> FRACTION_BITS) as u16, TEXELS_AT);
    u += acrossU.perX;
    v += acrossV.perX;
  }
  return load<v128>(base, TEXELS_AT);
}
