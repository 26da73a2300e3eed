// Looks texels up: the page, the window and the palette.
import { TEXELS_AT, VRAM_AT, VRAM_HEIGHT, VRAM_WIDTH } from "./layout.ts";
import { Attribute, base, FRACTION_BITS, ONE, planeOf, valueAt } from "./planes.ts";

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

function rowOf(v: i32): i32 {
  return pageY + ((v & keepV) | forceV);
}

function texelAt(u: i32, v: i32): i32 {
  const column = (u & keepU) | forceU;
  const row = rowOf(v);
  if (depth >= 2) return pixelAt(pageX + column, row);
  const bit = column << (2 + depth);
  const entry = (pixelAt(pageX + (bit >> 4), row) >> (bit & 15)) & (depth === 0 ? 0x0f : 0xff);
  return pixelAt(clutX + entry, clutY);
}

/** Whether the texels of a row lie side by side, in a page of 4 bits: a font's do. */
export function isStraight(): boolean {
  const isInStep = planeOf(Attribute.u).perX === ONE && planeOf(Attribute.v).perX === 0;
  return isInStep && depth === 0 && keepU === 0xff;
}

/** The low or the high bytes of the 16 entries of a palette. */
export function paletteBytes(areHigh: boolean): v128 {
  const at = placeOf(clutX, clutY);
  const shift = areHigh ? 0 : 8;
  return i8x16.narrow_i16x8_u(
    i16x8.shr_u(i16x8.shl(load<v128>(at, VRAM_AT), shift), 8),
    i16x8.shr_u(i16x8.shl(load<v128>(at, VRAM_AT + 16), shift), 8),
  );
}

/** The first eight bytes of each, by turns. */
function interleaved(even: v128, odd: v128): v128 {
  return i8x16.shuffle(even, odd, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

/** As `texelsOf`, where the texture `isStraight`. */
export function straightTexelsOf(y: i32, first: i32, last: i32, lowBytes: v128, highBytes: v128): v128 {
  const u = (valueAt(planeOf(Attribute.u), first, y) >> FRACTION_BITS) & 0xff;
  if (u > 0x100 - 8) return texelsOf(y, first, last);
  const v = valueAt(planeOf(Attribute.v), first, y) >> FRACTION_BITS;
  const pairs = load<u64>(placeOf(pageX, rowOf(v)) + (u >> 1), VRAM_AT) >> (((u & 1) * 4) as u64);
  const entries = interleaved(
    i32x4.splat((pairs as i32) & 0x0f0f0f0f),
    i32x4.splat(((pairs as i32) >> 4) & 0x0f0f0f0f),
  );
  return interleaved(i8x16.swizzle(lowBytes, entries), i8x16.swizzle(highBytes, entries));
}

/** Those of up to eight pixels in a row, from `first` to `last`. The other lanes mean nothing. */
export function texelsOf(y: i32, first: i32, last: i32): v128 {
  const acrossU = planeOf(Attribute.u);
  const acrossV = planeOf(Attribute.v);
  let u = valueAt(acrossU, first, y);
  let v = valueAt(acrossV, first, y);
  for (let lane = 0; lane <= last - first; lane++) {
    store<u16>(base + lane * 2, texelAt(u >> FRACTION_BITS, v >> FRACTION_BITS) as u16, TEXELS_AT);
    u += acrossU.perX;
    v += acrossV.perX;
  }
  return load<v128>(base, TEXELS_AT);
}
