import { type TraceFormat, traceWriter } from "../../../formats/trace-export.ts";
import { download } from "../../kit/download.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { transactionsIn, writeCapture } from "../../state/capture/write-capture.ts";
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
  let accesses = 0;
  for (const { repeats } of transactionsIn(capture, from, to)) accesses += repeats + 1;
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
  writeCapture(capture, writer, from, to);
  download(`trace.${format}`, ...chunks);
}
