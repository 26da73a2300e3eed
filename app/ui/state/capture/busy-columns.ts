import { clipRepeats } from "../../../formats/trace-writer.ts";
import type { Transaction } from "../../../machine/bus/trace.ts";
import type { Capture } from "./capture.ts";

/** Columns of pixels, from `first` up to `end`, each of which has these bits of `Trace.activity`. */
export interface BusyColumns {
  first: number;
  end: number;
  seen: number;
}

/** Where the bus is used, in a view of `scale` cycles a pixel. The work goes by the width, not by the traffic. */
export function busyColumns(
  capture: Capture,
  { left, scale }: { left: number; scale: number },
  width: number,
): BusyColumns[] {
  const { trace } = capture;
  const found: BusyColumns[] = [];
  let open: BusyColumns | null = null;
  let before = trace.indexAt(left);
  /** Transaction number `before`, once it has been needed. It may run on into many columns. */
  let earlier: Transaction | null = null;
  let count = 0;
  for (let column = 0; column < width; column++) {
    const from = left + column * scale;
    const last = trace.indexNear(from + scale, before + count);
    let seen = capture.activity(before + 1, last + 1);
    const earlierBits = before >= trace.first ? trace.activity(before, before + 1) : 0;
    if (earlierBits & ~seen) {
      earlier ??= trace.get(before);
      if (clipRepeats(earlier, from, from + scale)) seen |= earlierBits;
    }
    if (open !== null && open.seen === seen) open.end++;
    else {
      open = { first: column, end: column + 1, seen };
      found.push(open);
    }
    count = last - before;
    if (count > 0) earlier = null;
    before = last;
  }
  return found.filter(({ seen }) => seen !== 0);
}
