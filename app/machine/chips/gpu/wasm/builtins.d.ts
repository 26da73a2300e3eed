// AssemblyScript's vectors, and what else this folder uses beyond the core's builtins.d.ts, so that tsc can check it.

type f32 = number;
interface v128 {
  readonly lanes: unique symbol;
}

type OfOne = (lanes: v128) => v128;
type OfTwo = (a: v128, b: v128) => v128;
type Shift = (lanes: v128, bits: i32) => v128;

declare function abs(value: i32): i32;
declare function nearest(value: f64): f64;

declare const v128: Record<"and" | "or" | "xor", OfTwo> & {
  bitselect(ifSet: v128, ifClear: v128, choice: v128): v128;
  any_true(lanes: v128): boolean;
};
declare const f32x4: { splat(value: f32): v128; div: OfTwo; ceil: OfOne; convert_i32x4_s: OfOne };
declare const i32x4: ((...lanes: i32[]) => v128) &
  Record<"add" | "sub" | "mul" | "min_s" | "max_s" | "lt_s", OfTwo> & {
    splat(value: i32): v128;
    extract_lane(lanes: v128, lane: i32): i32;
    shl: Shift;
    shr_s: Shift;
    extend_low_i16x8_s: OfOne;
    trunc_sat_f32x4_s: OfOne;
  };
declare const i8x16: Record<"narrow_i16x8_u" | "swizzle", OfTwo> & {
  shuffle(a: v128, b: v128, ...lanes: i32[]): v128;
};
declare const i16x8: ((...lanes: i16[]) => v128) &
  Record<
    "add" | "sub" | "mul" | "min_s" | "max_s" | "eq" | "gt_s" | "narrow_i32x4_s" | "narrow_i32x4_u",
    OfTwo
  > &
  Record<"shl" | "shr_s" | "shr_u", Shift> & { splat(value: i16): v128 };
