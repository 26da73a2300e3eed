import { type TraceFormat, traceWriter } from "../../../formats/trace-export.ts";
import { clipRepeats } from "../../../formats/trace-writer.ts";
import { lengthOf } from "../../../machine/bus/waveform.ts";
import { download } from "../../kit/download.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { worker } from "../../state/link/worker.ts";
import { grouped } from "../../widgets/units.ts";

/** A VCD spells out every turn of a polling loop, at some hundred bytes each. */
const MAX_VCD_ACCESSES = 2_000_000;
/** A VCD of no more cycles than this also gets the clock. */
const MAX_CLOCKED_CYCLES = 200_000;

/** Rejects with the cause if the file would be too large. */
export async function exportCapture(
  capture: Capture,
  format: TraceFormat,
  from: number,
  to: number,
): Promise<void> {
  // The ring must hold still while it is read.
  await worker.run.pause();
  const { trace, lines } = capture;
  const [first, end] = [Math.max(trace.indexAt(from), trace.first), trace.indexAt(to) + 1];
  const clipped = (index: number): ReturnType<typeof clipRepeats> => clipRepeats(trace.get(index), from, to);
  let accesses = 0;
  for (let index = first; index < end; index++) accesses += (clipped(index)?.repeats ?? -1) + 1;
  if (format === "vcd" && accesses > MAX_VCD_ACCESSES) {
    throw new RangeError(
      `That is ${grouped(accesses)} accesses, and the page writes a VCD of at most ${grouped(MAX_VCD_ACCESSES)}. ` +
        "Zoom in and export the view, or use pioscope run --trace.",
    );
  }

  const chunks: Blob[] = [];
  const writer = traceWriter(format, (text) => chunks.push(new Blob([text])), {
    from,
    pins: capture.pins,
    clock: to - from <= MAX_CLOCKED_CYCLES,
  });
  const spans = Object.values(lines)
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
  for (let index = first; index < end; index++) {
    const transaction = clipped(index);
    if (!transaction) continue;
    writeEventsBefore(transaction.start + transaction.repeats * transaction.period + lengthOf(transaction));
    writer.transaction(transaction);
  }
  writeEventsBefore(to);
  writer.finish(to);
  download(`trace.${format}`, ...chunks);
}
