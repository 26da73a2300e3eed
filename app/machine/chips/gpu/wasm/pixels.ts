// The path through texture, dither, blend and mask, for eight pixels at a time.
import { Blend, DITHER_AT, FIRSTS_AT, LASTS_AT, MASK_BIT, Style, VRAM_AT } from "./layout.ts";
import { Attribute, base, FRACTION_BITS, fourFrom, isLevel, planeOf, valuesFrom } from "./planes.ts";
import { isStraight, paletteBytes, placeOf, straightTexelsOf, texelsOf } from "./texture.ts";

const CHANNEL_MAX = 0x1f;

let style = 0;
let blend: i32 = Blend.opaque;

export function setStyle(newStyle: i32, newBlend: i32): void {
  style = newStyle;
  blend = newBlend;
}

function all(value: i32): v128 {
  return i16x8.splat(value as i16);
}

/** psx-spx's matrix, so many times across that eight lanes can be read from any column. */
export function layDither(): void {
  for (let at = base; at < base + 32; at += 16) {
    store<v128>(at, i16x8(-4, 0, -3, 1, -4, 0, -3, 1), DITHER_AT);
    store<v128>(at, i16x8(2, -2, 3, -1, 2, -2, 3, -1), DITHER_AT + 32);
    store<v128>(at, i16x8(-3, 1, -4, 0, -3, 1, -4, 0), DITHER_AT + 64);
    store<v128>(at, i16x8(3, -1, 2, -2, 3, -1, 2, -2), DITHER_AT + 96);
  }
}

function ditherMask(): v128 {
  return all(style & Style.dithered ? -1 : 0);
}

function ditherAt(x: i32, y: i32): v128 {
  return load<v128>(base + (y & 3) * 32 + (x & 3) * 2, DITHER_AT);
}

export function isTextured(): boolean {
  return (style & Style.textured) !== 0;
}

function saturated(channel: v128): v128 {
  return i16x8.min_s(i16x8.max_s(channel, all(0)), all(CHANNEL_MAX));
}

function channelOf(pixels: v128, attribute: i32): v128 {
  return v128.and(i16x8.shr_u(pixels, attribute * 5), all(CHANNEL_MAX));
}

/** One channel of the primitive's own pixels, in its place. A colour of 80h leaves a texel as it is. */
function shaded(attribute: i32, colour: v128, dither: v128, texels: v128, hasTexels: boolean): v128 {
  const lit = hasTexels ? i16x8.shr_u(i16x8.mul(channelOf(texels, attribute), colour), 4) : colour;
  return i16x8.shl(saturated(i16x8.shr_s(i16x8.add(lit, dither), 3)), attribute * 5);
}

function mixed(attribute: i32, back: v128, front: v128): v128 {
  const behind = channelOf(back, attribute);
  const ahead = channelOf(front, attribute);
  let channel = i16x8.add(behind, ahead);
  if (blend === Blend.average) channel = i16x8.shr_u(channel, 1);
  else if (blend === Blend.subtract) channel = i16x8.sub(behind, ahead);
  else if (blend === Blend.addQuarter) channel = i16x8.add(behind, i16x8.shr_u(ahead, 2));
  return i16x8.shl(saturated(channel), attribute * 5);
}

function joined(red: v128, green: v128, blue: v128): v128 {
  return v128.or(v128.or(red, green), blue);
}

/** The lanes whose pixel has its mask bit. */
function masked(pixels: v128): v128 {
  return i16x8.shr_s(pixels, 15);
}

function lanesAfter(lane: i32): v128 {
  return i16x8.gt_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), all(lane));
}

/** Blends and masks a group of the primitive's own pixels, and writes the lanes that are not `skipped`. */
function put(at: i32, own: v128, skipped: v128, texels: v128, hasTexels: boolean): void {
  const back = load<v128>(at, VRAM_AT);
  let front = own;
  if (blend !== Blend.opaque) {
    const mix = joined(
      mixed(Attribute.red, back, front),
      mixed(Attribute.green, back, front),
      mixed(Attribute.blue, back, front),
    );
    front = hasTexels ? v128.bitselect(mix, front, masked(texels)) : mix;
  }
  let kept = skipped;
  if (hasTexels) {
    front = v128.or(front, i16x8.shl(masked(texels), 15));
    kept = v128.or(kept, i16x8.eq(texels, all(0)));
  }
  if (style & (Style.setMask | Style.checkMask)) {
    if (style & Style.setMask) front = v128.or(front, all(MASK_BIT));
    if (style & Style.checkMask) kept = v128.or(kept, masked(back));
  }
  store<v128>(at, v128.bitselect(back, front, kept), VRAM_AT);
}

/** Compiled once for each case. If it `isFlat`, the colour is the same everywhere and is not dithered. */
function paintRowsAs(firstRow: i32, lastRow: i32, hasTexels: boolean, isFlat: boolean): void {
  const reds = planeOf(Attribute.red);
  const greens = planeOf(Attribute.green);
  const blues = planeOf(Attribute.blue);
  const dithers = ditherMask();
  const hasStraightTexels = hasTexels && isStraight();
  const lowBytes = hasTexels ? paletteBytes(false) : all(0);
  const highBytes = hasTexels ? paletteBytes(true) : all(0);
  for (let y = firstRow; y <= lastRow; y++) {
    const last = load<i32>(base + y * 4, LASTS_AT);
    for (let x = load<i32>(base + y * 4, FIRSTS_AT); x <= last; x += 8) {
      let texels = all(0);
      if (hasStraightTexels) texels = straightTexelsOf(y, x, min(x + 7, last), lowBytes, highBytes);
      else if (hasTexels) texels = texelsOf(y, x, min(x + 7, last));
      const dither = isFlat ? all(0) : v128.and(ditherAt(x, y), dithers);
      const own = joined(
        shaded(Attribute.red, isFlat ? reds.level : valuesFrom(reds, x, y), dither, texels, hasTexels),
        shaded(Attribute.green, isFlat ? greens.level : valuesFrom(greens, x, y), dither, texels, hasTexels),
        shaded(Attribute.blue, isFlat ? blues.level : valuesFrom(blues, x, y), dither, texels, hasTexels),
      );
      put(placeOf(x, y), own, lanesAfter(last - x), texels, hasTexels);
    }
  }
}

/** One channel of eight pixels, in its place, from the fixed-point values of the first four. */
function rounded(attribute: i32, near: v128, toFar: v128): v128 {
  const channel = i16x8.narrow_i32x4_u(
    i32x4.shr_s(near, FRACTION_BITS + 3),
    i32x4.shr_s(i32x4.add(near, toFar), FRACTION_BITS + 3),
  );
  return i16x8.shl(i16x8.min_s(channel, all(CHANNEL_MAX)), attribute * 5);
}

/**
 * Untextured rows that hide what is behind them, as a menu's background does. The colours go on by adding, and only
 * the last group of a row reads VRAM.
 * @outOfLine
 */
function paintOver(firstRow: i32, lastRow: i32): void {
  const reds = planeOf(Attribute.red);
  const greens = planeOf(Attribute.green);
  const blues = planeOf(Attribute.blue);
  for (let y = firstRow; y <= lastRow; y++) {
    const x = load<i32>(base + y * 4, FIRSTS_AT);
    let rest = load<i32>(base + y * 4, LASTS_AT) - x;
    if (rest < 0) continue;
    const dithers = v128.and(ditherAt(x, y), ditherMask());
    const dither = i32x4.shl(i32x4.extend_low_i16x8_s(dithers), FRACTION_BITS);
    const redStep = i32x4.splat(reds.perX * 4);
    const greenStep = i32x4.splat(greens.perX * 4);
    const blueStep = i32x4.splat(blues.perX * 4);
    let red = i32x4.add(fourFrom(reds, x, y), dither);
    let green = i32x4.add(fourFrom(greens, x, y), dither);
    let blue = i32x4.add(fourFrom(blues, x, y), dither);
    let at = placeOf(x, y);
    let own = all(0);
    while (true) {
      own = joined(
        rounded(Attribute.red, red, redStep),
        rounded(Attribute.green, green, greenStep),
        rounded(Attribute.blue, blue, blueStep),
      );
      if (rest < 7) break;
      store<v128>(at, own, VRAM_AT);
      red = i32x4.add(i32x4.add(red, redStep), redStep);
      green = i32x4.add(i32x4.add(green, greenStep), greenStep);
      blue = i32x4.add(i32x4.add(blue, blueStep), blueStep);
      at += 16;
      rest -= 8;
    }
    if (rest >= 0) store<v128>(at, v128.bitselect(load<v128>(at, VRAM_AT), own, lanesAfter(rest)), VRAM_AT);
  }
}

/** @outOfLine */
function paintFlat(firstRow: i32, lastRow: i32): void {
  paintRowsAs(firstRow, lastRow, false, true);
}

/** @outOfLine */
function paintShaded(firstRow: i32, lastRow: i32): void {
  paintRowsAs(firstRow, lastRow, false, false);
}

/** @outOfLine */
function paintFlatTexture(firstRow: i32, lastRow: i32): void {
  paintRowsAs(firstRow, lastRow, true, true);
}

/** @outOfLine */
function paintShadedTexture(firstRow: i32, lastRow: i32): void {
  paintRowsAs(firstRow, lastRow, true, false);
}

/** Paints each of these rows from its first pixel to its last, which lie inside the drawing area. */
export function paintRows(firstRow: i32, lastRow: i32): void {
  const isOneColour =
    isLevel(planeOf(Attribute.red)) && isLevel(planeOf(Attribute.green)) && isLevel(planeOf(Attribute.blue));
  if (blend === Blend.opaque && (style & ~Style.dithered) === 0) paintOver(firstRow, lastRow);
  else if (isOneColour && (style & Style.dithered) === 0) {
    if (isTextured()) paintFlatTexture(firstRow, lastRow);
    else paintFlat(firstRow, lastRow);
  } else if (isTextured()) paintShadedTexture(firstRow, lastRow);
  else paintShaded(firstRow, lastRow);
}

/** From `first` up to `end`, which are multiples of eight, whatever the style. */
export function fillRow(y: i32, first: i32, end: i32, pixel: i32): void {
  for (let x = first; x < end; x += 8) store<v128>(placeOf(x, y), all(pixel), VRAM_AT);
}
