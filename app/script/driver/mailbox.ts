/** The numbers that pass between the machine and a device's driver. A call of the sandbox then needs no arguments. */

export const HANDLERS = ["read", "write", "peek", "event", "reset", "receive"] as const;
export type Handler = (typeof HANDLERS)[number];

/** Indices of `HANDLERS`. */
export const [READ, WRITE, PEEK, EVENT, RESET, RECEIVE] = [0, 1, 2, 3, 4, 5];

// The question.
export const HANDLER = 0;
export const CYCLE = 1;
export const OFFSET = 2;
export const VALUE = 3;
export const STROBES = 4;
// The answer. The slots after CHANGED are written only when it is set, and the machine clears it.
export const RESULT = 5;
export const IS_STEADY = 6;
export const CHANGED = 7;
export const IRQ = 8;
export const IRQ_ROSE = 9;
export const DREQ = 10;
export const NEXT_DUE = 11;
export const HAS_OUTPUT = 12;
export const SLOTS = 13;

/** The RESULT of a read that does not drive the bus, and of a byte that was not taken. */
export const NOTHING = -1;

/** Large arrays cross in pieces of this size, through the bytes that follow the slots. */
export const WINDOW_BYTES = 16384;

export function askPeek(mailbox: Float64Array, cycle: number, offset: number): void {
  mailbox[HANDLER] = PEEK;
  mailbox[CYCLE] = cycle;
  mailbox[OFFSET] = offset;
}
