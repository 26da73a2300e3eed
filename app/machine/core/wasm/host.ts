// The calls out to the TypeScript. Addresses are virtual, and data is the whole word at `address & ~3`.

/** Fills in the `Span` at `at` for this address. It changes nothing else. */
export declare function resolve(address: i32, at: i32): void;

/** Runs the scheduler's tasks up to this cycle. DMA is one of them, and it alone calls back. */
export declare function runTasks(cycle: f64): void;

/** Reads a register, and sets `Link.steadyUntil` and `Link.isCounting`. */
export declare function read(device: i32, address: i32, size: i32, cycle: f64): i32;

/** Hears of a store to a register as it is made, and returns a `StoreRule`. */
export declare function announce(address: i32, word: i32, size: i32): i32;

/** Hands a store to its device. `registers` is as in `Cost`. */
export declare function write(
  device: i32,
  address: i32,
  word: i32,
  size: i32,
  registers: i32,
  cycle: f64,
): void;

/** Hears of an `Access` that is a bus error. */
export declare function refuse(kind: i32, address: i32): void;

/** Whether this load or store meets COP0's data breakpoint. */
export declare function breaksAt(address: i32, isWrite: boolean): boolean;

/** Hears of a load or store that touches a mark. */
export declare function watched(address: i32, word: i32, size: i32, isWrite: boolean): void;

/** Hears that a transaction is the newest in the trace. */
export declare function traced(): void;
