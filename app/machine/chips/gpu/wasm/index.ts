// The rasteriser, which turns shapes into rows of pixels. A cart's menu redraws millions of those a second, so it is
// AssemblyScript, as the core is. A corner is three words: x with y above it, and the packet's colour and texture.
import { FIRSTS_AT, LASTS_AT, MAX_HEIGHT, MAX_WIDTH, VRAM_WIDTH } from "./layout.ts";
import { isTextured, layDither, paintRows, setStyle } from "./pixels.ts";
import { Attribute, base, byteOf, layPlane, ONE, setBase } from "./planes.ts";

export { fillRow } from "./pixels.ts";
export { setTexture } from "./texture.ts";

/** The drawing area, inclusive. */
let left = 0;
let top = 0;
let right = 0;
let bottom = 0;

/** Takes the part of the memory that starts here. */
export function start(at: i32): void {
  setBase(at);
  layDither();
}

/** For the shapes that follow. The area's corners are as GP0(E3h) and GP0(E4h) give them. */
export function pickUp(style: i32, blend: i32, topLeft: i32, bottomRight: i32): void {
  setStyle(style, blend);
  left = topLeft % VRAM_WIDTH;
  top = topLeft / VRAM_WIDTH;
  right = bottomRight % VRAM_WIDTH;
  bottom = bottomRight / VRAM_WIDTH;
}

function xOf(corner: i32): i32 {
  return (corner << 16) >> 16;
}

function yOf(corner: i32): i32 {
  return corner >> 16;
}

export function isTooLong(from: i32, to: i32): boolean {
  return abs(xOf(from) - xOf(to)) > MAX_WIDTH || abs(yOf(from) - yOf(to)) > MAX_HEIGHT;
}

/** The first pixel at or right of the edge, on rows that the edge crosses. Singles hold these quotients apart. */
function edgeAt(from: i32, to: i32, rows: v128): v128 {
  const across = i32x4.mul(i32x4.splat(xOf(to) - xOf(from)), i32x4.sub(rows, i32x4.splat(yOf(from))));
  const exact = f32x4.div(f32x4.convert_i32x4_s(across), f32x4.splat((yOf(to) - yOf(from)) as f32));
  return i32x4.add(i32x4.splat(xOf(from)), i32x4.trunc_sat_f32x4_s(f32x4.ceil(exact)));
}

/** Of four rows, from this one. */
function setRows(y: i32, firsts: v128, lasts: v128): void {
  store<v128>(base + y * 4, firsts, FIRSTS_AT);
  store<v128>(base + y * 4, lasts, LASTS_AT);
}

/** The right and bottom edges are left out, so that neighbours share no pixel. */
function paintTriangle(a: i32, b: i32, c: i32): i32 {
  // With y above x, the corners sort as numbers.
  const high = min(a, min(b, c));
  const low = max(a, max(b, c));
  const middle = a ^ b ^ c ^ high ^ low;
  const firstRow = max(yOf(high), top);
  const lastRow = min(yOf(low) - 1, bottom);
  const one = i32x4.splat(1);
  let pixels = i32x4.splat(0);
  for (let y = firstRow; y <= lastRow; y += 4) {
    const rows = i32x4.add(i32x4.splat(y), i32x4(0, 1, 2, 3));
    const long = edgeAt(high, low, rows);
    const isAbove = i32x4.lt_s(rows, i32x4.splat(yOf(middle)));
    const short = v128.bitselect(edgeAt(high, middle, rows), edgeAt(middle, low, rows), isAbove);
    const firsts = i32x4.max_s(i32x4.min_s(long, short), i32x4.splat(left));
    const ends = i32x4.min_s(i32x4.max_s(long, short), i32x4.splat(right + 1));
    setRows(y, firsts, i32x4.sub(ends, one));
    // A row is walked even if it is empty, so it takes time.
    const walked = i32x4.max_s(i32x4.sub(ends, firsts), one);
    pixels = i32x4.add(pixels, v128.and(walked, i32x4.lt_s(rows, i32x4.splat(lastRow + 1))));
  }
  paintRows(firstRow, lastRow);
  return (
    i32x4.extract_lane(pixels, 0) +
    i32x4.extract_lane(pixels, 1) +
    i32x4.extract_lane(pixels, 2) +
    i32x4.extract_lane(pixels, 3)
  );
}

function lastAttribute(): i32 {
  return isTextured() ? Attribute.v : Attribute.blue;
}

/** This and `drawRectangle` return the pixels that they covered. */
export function drawTriangle(
  a: i32,
  colourA: i32,
  textureA: i32,
  b: i32,
  colourB: i32,
  textureB: i32,
  c: i32,
  colourC: i32,
  textureC: i32,
): i32 {
  const xToB = xOf(b) - xOf(a);
  const yToB = yOf(b) - yOf(a);
  const xToC = xOf(c) - xOf(a);
  const yToC = yOf(c) - yOf(a);
  const area = xToB * yToC - xToC * yToB;
  if (area === 0 || isTooLong(a, b) || isTooLong(b, c) || isTooLong(a, c)) return 0;
  const scale = (ONE as f64) / (area as f64);
  for (let attribute: i32 = Attribute.red; attribute <= lastAttribute(); attribute++) {
    const value = byteOf(attribute, colourA, textureA);
    const toB = byteOf(attribute, colourB, textureB) - value;
    const toC = byteOf(attribute, colourC, textureC) - value;
    const perX = nearest(((toB * yToC - toC * yToB) as f64) * scale) as i64;
    const perY = nearest(((toC * xToB - toB * xToC) as f64) * scale) as i64;
    layPlane(attribute, xOf(a), yOf(a), value, perX as i32, perY as i32);
  }
  return paintTriangle(a, b, c);
}

/** A step is 1, or -1 for a flipped texture. */
export function drawRectangle(
  corner: i32,
  colour: i32,
  texture: i32,
  width: i32,
  height: i32,
  stepU: i32,
  stepV: i32,
): i32 {
  const x = xOf(corner);
  const y = yOf(corner);
  const first = max(x, left);
  const last = min(x + width - 1, right);
  const firstRow = max(y, top);
  const lastRow = min(y + height - 1, bottom);
  if (last < first || lastRow < firstRow) return 0;
  for (let attribute: i32 = Attribute.red; attribute <= lastAttribute(); attribute++) {
    const perX = attribute === Attribute.u ? stepU * ONE : 0;
    const perY = attribute === Attribute.v ? stepV * ONE : 0;
    layPlane(attribute, x, y, byteOf(attribute, colour, texture), perX, perY);
  }
  for (let row = firstRow; row <= lastRow; row += 4) setRows(row, i32x4.splat(first), i32x4.splat(last));
  paintRows(firstRow, lastRow);
  return (last - first + 1) * (lastRow - firstRow + 1);
}
