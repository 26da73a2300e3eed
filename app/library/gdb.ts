/** GDB's remote protocol on one connection. Text is one character for each byte, as in latin1. */
export interface GdbSession {
  /** How GDB left, once it has. */
  readonly ending: "killed" | "detached" | "disconnected" | null;
  /** While it is, `work` must be called again and again. */
  readonly isBusy: boolean;
  receive(text: string): void;
  work(): void;
  /** The connection has closed. */
  hangUp(): void;
}

/** Whoever holds GDB's connection during a run. */
export interface GdbDriver {
  /** While it is, the machine moves only in `turn`. */
  readonly isInCharge: boolean;
  /** Ends the run. */
  readonly hasKilled: boolean;
  /** Does a slice of what GDB has asked for, or waits a little for it to ask. It stops once `isAhead` of `speed`. */
  turn(isAhead: () => boolean): Promise<void>;
}
