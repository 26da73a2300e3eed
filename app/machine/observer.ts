import type { ExceptionEntry } from "./cpu/cop0.ts";

/** A load, a store or a DMA transfer that touches watched memory. */
export interface DataAccess {
  write: boolean;
  /** As the program wrote it. */
  address: number;
  /** 1 to 4 bytes. */
  size: number;
  /** Right-aligned and unsigned. A store is reported before it happens, so the old value can be peeked. */
  value: number;
  /** The instruction that made it, or null for DMA. */
  pc: number | null;
}

/**
 * A debugger's view from inside the CPU. None of it costs a guest cycle, and any call may end the run with
 * `Machine.stop`.
 */
export interface Observer {
  /**
   * The instruction at a trapped address is next. If the run is stopped here it has not begun, and this is
   * called again on resuming.
   */
  trap(pc: number): void;
  /** Watching is coarse: this may also be called for the neighbours of what was asked for. */
  access(access: DataAccess): void;
  /** The CPU is now at the vector. */
  exception(entry: ExceptionEntry): void;
  /** A system-bus transaction is now the newest in the trace. */
  transaction(): void;
}

/** Hears every instruction, which is slow. Like an observer it costs no guest cycle, but it may not stop the run. */
export interface InstructionCounter {
  /** It is about to run. */
  instruction(pc: number): void;
  /** The CPU is now at the vector. */
  exception(entry: ExceptionEntry): void;
  /** `skip` passes over turns of an idle loop, each of `period` cycles. The turn that runs next is just like them. */
  skipping(period: number, skip: () => void): void;
}

function ignore(): void {}

export const NO_OBSERVER: Observer = { trap: ignore, access: ignore, exception: ignore, transaction: ignore };
