import { clipRepeats, type TraceWriter } from "../../../formats/trace-writer.ts";
import type { Transaction } from "../../../machine/bus/trace.ts";
import { lengthOf } from "../../../machine/bus/waveform.ts";
import type { Capture } from "./capture.ts";

/** Those that are on the bus at some time in a stretch, with only the repeats that are. */
export function* transactionsIn({ trace }: Capture, from: number, to: number): Generator<Transaction> {
  const [first, end] = [Math.max(trace.indexAt(from), trace.first), trace.indexAt(to) + 1];
  for (let index = first; index < end; index++) {
    const transaction = clipRepeats(trace.get(index), from, to);
    if (transaction) yield transaction;
  }
}

/** Gives a writer a stretch of the bus and the other lines, in order of time, and finishes it. */
export function writeCapture(capture: Capture, writer: TraceWriter, from: number, to: number): void {
  const spans = Object.values(capture.lines)
    .flat()
    .filter((span) => span.to > from && span.from < to);
  const events = spans.flatMap(({ from: cycle, to: until, event }) => [
    { cycle, event },
    ...(event.kind === "level" && until < to
      ? [{ cycle: until, event: { ...event, cycle: until, level: capture.idleLevel(event.line) } }]
      : []),
  ]);
  events.sort((a, b) => b.cycle - a.cycle);
  const writeEventsBefore = (cycle: number): void => {
    for (let next = events.at(-1); next && next.cycle <= cycle; next = events.at(-1))
      writer.event((events.pop() ?? next).event);
  };
  for (const transaction of transactionsIn(capture, from, to)) {
    writeEventsBefore(transaction.start + transaction.repeats * transaction.period + lengthOf(transaction));
    writer.transaction(transaction);
  }
  writeEventsBefore(to);
  writer.finish(to);
}
