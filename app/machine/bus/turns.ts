import type { Transaction } from "./trace.ts";
import { type BusAccess, lengthOf } from "./waveform.ts";

/** One time that a transaction was on the bus, with how it joins its neighbours in a DMA burst. */
export type Turn = Transaction & BusAccess;

/**
 * A refresh and a change of row together hold a burst up for less than this. After a longer wait the burst was
 * cut short, by another channel, a bus error or the program, which the word before could not know.
 */
const LONGEST_STALL_CYCLES = 16;

/** The wait beyond the gap between a word at `start` and `next`, or null unless they are of one burst. */
function stallBetween(word: Transaction, start: number, next: Transaction, nextStart: number): number | null {
  if (!word.continues || next.device !== word.device || next.kind !== word.kind) return null;
  const stall = nextStart - start - lengthOf(word);
  return stall <= LONGEST_STALL_CYCLES ? Math.max(stall, 0) : null;
}

function startOf({ start, period }: Transaction, turn: number): number {
  return start + turn * period;
}

/** Turn number `turn` of a transaction. `before` and `after` are its neighbours in the trace, if there are any. */
export function turnOf(
  transaction: Transaction,
  turn: number,
  before: Transaction | null,
  after: Transaction | null,
): Turn {
  const start = startOf(transaction, turn);
  const [last, lastTurn] = turn > 0 ? [transaction, turn - 1] : [before, before?.repeats ?? 0];
  const [next, nextTurn] = turn < transaction.repeats ? [transaction, turn + 1] : [after, 0];
  const stall = next ? stallBetween(transaction, start, next, startOf(next, nextTurn)) : 0;
  return {
    ...transaction,
    start,
    repeats: 0,
    period: 0,
    continues: transaction.continues === true && stall !== null,
    stall: stall ?? 0,
    follows: last !== null && stallBetween(last, startOf(last, lastTurn), transaction, start) !== null,
  };
}

/** The number of the last turn to start by this cycle, or of the first if none has. */
export function turnAt({ start, repeats, period }: Transaction, cycle: number): number {
  return repeats === 0 ? 0 : Math.min(Math.max(Math.floor((cycle - start) / period), 0), repeats);
}
