// What this folder uses of AssemblyScript beyond the core's builtins.d.ts, so that tsc can check it too.

type f32 = number;
interface v128 {
  readonly lanes: unique symbol;
}

type OfTwo = (a: v128, b: v128) => v128;
type Shift = (lanes: v128, bits: i32) => v128;

declare function abs(value: i32): i32;
declare function ceil(value: f32): f32;
declare function nearest(value: f64): f64;

declare const v128: { and: OfTwo; or: OfTwo; bitselect(ifSet: v128, ifClear: v128, choice: v128): v128 };
declare const i32x4: ((...lanes: i32[]) => v128) & {
  splat(value: i32): v128;
  add: OfTwo;
  mul: OfTwo;
  shr_s: Shift;
};
declare const i16x8: ((...lanes: i16[]) => v128) &
  Record<"add" | "sub" | "mul" | "min_s" | "max_s" | "eq" | "gt_s" | "narrow_i32x4_s", OfTwo> &
  Record<"shl" | "shr_s" | "shr_u", Shift> & { splat(value: i16): v128; all_true(lanes: v128): boolean };
