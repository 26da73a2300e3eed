// What the files in this folder use of AssemblyScript, so that tsc can check them too.

type bool = boolean;
type i8 = number;
type u8 = number;
type i16 = number;
type u16 = number;
type i32 = number;
type u32 = number;
type i64 = number;
type u64 = number;
type f64 = number;

declare function load<T>(address: i32, constantOffset?: i32): T;
declare function store<T>(address: i32, value: T, constantOffset?: i32): void;
declare const memory: {
  fill(address: i32, byte: i32, length: i32): void;
  copy(to: i32, from: i32, length: i32): void;
};
declare function changetype<T>(value: unknown): T;
declare function reinterpret<T>(value: number): T;
declare function select<T>(ifTrue: T, ifFalse: T, condition: boolean): T;
declare function min<T = i32>(a: T, b: T): T;
declare function max<T = i32>(a: T, b: T): T;
declare function rotr<T>(value: T, bits: T): T;
declare function unmanaged(target: unknown, context: unknown): void;
