// The path through texture, dither, blend and mask, for eight pixels at a time.
import { Blend, MASK_BIT, Style, VRAM_AT } from "./layout.ts";
import { Attribute, planeOf, valuesFrom } from "./planes.ts";
import { placeOf, texelsOf } from "./texture.ts";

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

/** psx-spx's matrix, twice across. */
function ditherOf(y: i32): v128 {
  if ((style & Style.dithered) === 0) return all(0);
  if (y & 1) return y & 2 ? i16x8(3, -1, 2, -2, 3, -1, 2, -2) : i16x8(2, -2, 3, -1, 2, -2, 3, -1);
  return y & 2 ? i16x8(-3, 1, -4, 0, -3, 1, -4, 0) : i16x8(-4, 0, -3, 1, -4, 0, -3, 1);
}

function saturated(channel: v128): v128 {
  return i16x8.min_s(i16x8.max_s(channel, all(0)), all(CHANNEL_MAX));
}

function channelOf(pixels: v128, attribute: i32): v128 {
  return v128.and(i16x8.shr_u(pixels, attribute * 5), all(CHANNEL_MAX));
}

/** One channel of the primitive's own pixels, in its place. A colour of 80h leaves a texel as it is. */
function shaded(attribute: i32, x: i32, y: i32, dither: v128, texels: v128, isTextured: boolean): v128 {
  const colour = valuesFrom(planeOf(attribute), x, y);
  const lit = isTextured ? i16x8.shr_u(i16x8.mul(channelOf(texels, attribute), colour), 4) : colour;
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

/** `x` is a multiple of eight. */
function paintGroup(x: i32, y: i32, first: i32, last: i32, dither: v128, isTextured: boolean): void {
  const columns = i16x8.add(all(x), i16x8(0, 1, 2, 3, 4, 5, 6, 7));
  let skipped = v128.or(i16x8.gt_s(all(first), columns), i16x8.gt_s(columns, all(last)));
  let texels = all(0);
  if (isTextured) {
    texels = texelsOf(y, max(x, first), min(x + 7, last));
    skipped = v128.or(skipped, i16x8.eq(texels, all(0)));
    if (i16x8.all_true(skipped)) return;
  }
  const at = placeOf(x, y);
  const back = load<v128>(at, VRAM_AT);
  let front = joined(
    shaded(Attribute.red, x, y, dither, texels, isTextured),
    shaded(Attribute.green, x, y, dither, texels, isTextured),
    shaded(Attribute.blue, x, y, dither, texels, isTextured),
  );
  if (blend !== Blend.opaque) {
    const mix = joined(
      mixed(Attribute.red, back, front),
      mixed(Attribute.green, back, front),
      mixed(Attribute.blue, back, front),
    );
    front = isTextured ? v128.bitselect(mix, front, masked(texels)) : mix;
  }
  if (isTextured) front = v128.or(front, i16x8.shl(masked(texels), 15));
  if (style & Style.setMask) front = v128.or(front, all(MASK_BIT));
  if (style & Style.checkMask) skipped = v128.or(skipped, masked(back));
  store<v128>(at, v128.bitselect(back, front, skipped), VRAM_AT);
}

/**
 * From `first` to `last`, which lie inside the drawing area.
 * @outOfLine
 */
export function paintRow(y: i32, first: i32, last: i32): void {
  const dither = ditherOf(y);
  if (style & Style.textured)
    for (let x = first & ~7; x <= last; x += 8) paintGroup(x, y, first, last, dither, true);
  else for (let x = first & ~7; x <= last; x += 8) paintGroup(x, y, first, last, dither, false);
}

/** From `first` up to `end`, which are multiples of eight, whatever the style. */
export function fillRow(y: i32, first: i32, end: i32, pixel: i32): void {
  for (let x = first; x < end; x += 8) store<v128>(placeOf(x, y), all(pixel), VRAM_AT);
}
