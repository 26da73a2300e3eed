import type { TransactionFilter } from "../../machine/bus/transaction-filter.ts";

export const WATCH_KINDS = ["write", "read", "access", "change"] as const;
export type WatchKind = (typeof WATCH_KINDS)[number];

/** What a breakpoint waits for. An `at` is an expression, so that it follows its symbol when the code moves. */
export type Trigger =
  | { kind: "code"; at: string }
  | { kind: "line"; file: string; line: number }
  | { kind: "watch"; at: string; length: number; on: WatchKind }
  /** Null for any code. */
  | { kind: "post"; value: number | null }
  | { kind: "tty"; text: string }
  /** Null for any but an interrupt or a system call. */
  | { kind: "exception"; code: number | null }
  /** As `findKernelCalls` takes it, or empty for any. */
  | { kind: "kernel"; call: string }
  | { kind: "hook" }
  /** The first of some instructions that have not run before. */
  | { kind: "new" }
  /** A store to memory control, RAM_SIZE or cache control. */
  | { kind: "control" }
  | { kind: "problem" }
  | { kind: "bus"; filter: TransactionFilter };

/** Plain data, which is stored with the user's work. */
export interface Breakpoint {
  id: string;
  trigger: Trigger;
  enabled: boolean;
  /** A hit counts only if this expression is not zero. */
  condition?: string;
  /** It stops from this hit on. */
  fromHit?: number;
  /** It logs this template instead of stopping. */
  log?: string;
}

export interface BreakpointStatus {
  hits: number;
  /** Where a code or line breakpoint stands. */
  addresses: number[];
  /** Why it is not armed. */
  error: string | null;
}

export interface Hit {
  id: string;
  /** What happened, as a phrase: "Write of 2Ah to 80010000h". */
  text: string;
  /** The instruction that made it has already run. */
  isAfter: boolean;
  /** For a watchpoint. */
  access?: { address: number; write: boolean };
}

export interface LogLine {
  cycle: number;
  pc: number;
  text: string;
}
