// What varies over a primitive. Each attribute is a plane over the screen, in fixed-point numbers that wrap at
// 32 bits but are in range wherever a pixel is drawn.
import { MAX_HEIGHT, MAX_WIDTH, PLANE_BYTES, PLANES_AT } from "./layout.ts";

export const FRACTION_BITS = 20;
export const ONE = 1 << FRACTION_BITS;
/** The half makes truncation round. The rest outweighs what rounded slopes can lose over the largest triangle. */
const ROUNDING = ONE / 2 + (MAX_WIDTH + MAX_HEIGHT) / 2;

export enum Attribute {
  red = 0,
  green = 1,
  blue = 2,
  u = 3,
  v = 4,
}

@unmanaged
export class Plane {
  /** `perX` times 0 to 3, and times 4 to 7. */
  nearRamp!: v128;
  farRamp!: v128;
  /** Its value at the first corner, in eight lanes. */
  level!: v128;
  origin!: i32;
  perX!: i32;
  perY!: i32;
}

/** Where the rasteriser's part of the memory starts. */
export let base = 0;

export function setBase(at: i32): void {
  base = at;
}

export function planeOf(attribute: i32): Plane {
  return changetype<Plane>(base + PLANES_AT + attribute * PLANE_BYTES);
}

/** An attribute's byte, from a packet's words of colour and of texture. */
export function byteOf(attribute: i32, colour: i32, texture: i32): i32 {
  return (
    (attribute < Attribute.u ? colour >> (attribute * 8) : texture >> ((attribute - Attribute.u) * 8)) & 0xff
  );
}

export function layPlane(attribute: i32, x: i32, y: i32, value: i32, perX: i32, perY: i32): void {
  const plane = planeOf(attribute);
  plane.nearRamp = i32x4.mul(i32x4.splat(perX), i32x4(0, 1, 2, 3));
  plane.farRamp = i32x4.add(plane.nearRamp, i32x4.splat(perX * 4));
  plane.level = i16x8.splat(value as i16);
  plane.origin = value * ONE + ROUNDING - perX * x - perY * y;
  plane.perX = perX;
  plane.perY = perY;
}

export function isLevel(plane: Plane): boolean {
  return (plane.perX | plane.perY) === 0;
}

export function valueAt(plane: Plane, x: i32, y: i32): i32 {
  return plane.origin + plane.perX * x + plane.perY * y;
}

/** The fixed-point values at four pixels from this one. */
export function fourFrom(plane: Plane, x: i32, y: i32): v128 {
  return i32x4.add(i32x4.splat(valueAt(plane, x, y)), plane.nearRamp);
}

/** The whole values at eight pixels from this one. */
export function valuesFrom(plane: Plane, x: i32, y: i32): v128 {
  const first = i32x4.splat(valueAt(plane, x, y));
  return i16x8.narrow_i32x4_s(
    i32x4.shr_s(i32x4.add(first, plane.nearRamp), FRACTION_BITS),
    i32x4.shr_s(i32x4.add(first, plane.farRamp), FRACTION_BITS),
  );
}
