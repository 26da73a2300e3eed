import type { LineEvent } from "../machine/bus/lines.ts";
import type { Transaction } from "../machine/bus/trace.ts";
import { lengthOf } from "../machine/bus/waveform.ts";

/** Writes a trace as it comes, holding no more than a chunk of it. */
export interface TraceWriter {
  /** To be given before any transaction that ends later. */
  event(event: LineEvent): void;
  /** In the order in which they started. */
  transaction(transaction: Transaction): void;
  /** In place of a transaction that starts at this cycle and is left out, so that events need not pile up. */
  skip(cycle: number): void;
  /** Ends the file at this cycle, or with its last transaction if that is later. */
  finish(cycle: number): void;
}

export type TextSink = (chunk: string) => void;

const CHUNK_LENGTH = 64 * 1024;

/** Gathers many small strings into few large ones. */
export class ChunkedText {
  private text = "";

  constructor(private readonly sink: TextSink) {}

  write(text: string): void {
    this.text += text;
    if (this.text.length >= CHUNK_LENGTH) this.flush();
  }

  flush(): void {
    if (this.text !== "") this.sink(this.text);
    this.text = "";
  }
}

/** Those of a transaction's repeats that are on the bus at some time from `from` up to `to`, if any is. */
export function clipRepeats(transaction: Transaction, from: number, to: number): Transaction | null {
  const { start, repeats, period } = transaction;
  const end = start + lengthOf(transaction);
  if (repeats === 0) return start < to && end > from ? transaction : null;
  const first = Math.max(Math.floor((from - end) / period) + 1, 0);
  const last = Math.min(Math.ceil((to - start) / period) - 1, repeats);
  if (first > last) return null;
  return {
    ...transaction,
    start: start + first * period,
    repeats: last - first,
    period: last > first ? period : 0,
  };
}
