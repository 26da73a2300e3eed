import { matches, type TransactionFilter } from "../../../machine/bus/transaction-filter.ts";
import { directionOf, lengthOf, segmentsOf } from "../../../machine/bus/waveform.ts";
import { hex } from "../../../machine/format.ts";
import { physical } from "../../../machine/memory.ts";
import { notify } from "../../kit/notices.ts";
import { showMoment, useFocus } from "../focus.ts";
import { worker } from "../link/worker.ts";
import { showPanel } from "../panel-requests.ts";
import { useStatus } from "../status.ts";
import type { Capture } from "./capture.ts";
import { presentCapture } from "./use-capture.ts";

export type Stride = "cycle" | "beat" | "access";

/** The start of the nearest access or beat after a cycle, or before it. Null if the capture has none. */
export function neighbour(
  capture: Capture,
  cycle: number,
  stride: "beat" | "access",
  way: 1 | -1,
): number | null {
  const { trace } = capture;
  const around = Math.max(trace.indexAt(cycle), trace.first);
  const starts: number[] = [];
  for (let index = Math.max(around - 1, trace.first); index <= around + 1 && index < trace.end; index++) {
    const whole = trace.get(index);
    for (const shift of [-whole.period, 0, whole.period]) {
      const access = capture.turn(index, cycle + shift);
      const [{ name: opening }] = access.timing[directionOf(access.kind)].beat;
      const beats =
        stride === "beat" ? segmentsOf(access).filter(({ phase }) => phase === opening) : [{ offset: 0 }];
      starts.push(...beats.map(({ offset }) => access.start + offset));
    }
  }
  const beyond = starts.filter((start) => (start - cycle) * way > 0);
  return beyond.length === 0 ? null : way * Math.min(...beyond.map((start) => start * way));
}

/** Where the analyser stands when nobody has put its cursor anywhere: on the newest access, if that is fresh. */
export function restingCycle(capture: Capture, now: number): number {
  const { trace } = capture;
  if (trace.end === trace.first) return now;
  const start = trace.lastStartOf(trace.end - 1);
  return start + lengthOf(trace.get(trace.end - 1)) + 8 >= now ? start : now;
}

let isStepping = false;

// A step of the machine takes the cursor along, unless it is the cursor that is taking the machine along.
useStatus.subscribe((now, before) => {
  const moved =
    now.resets !== before.resets ||
    (now.running && !before.running) ||
    (now.stops !== before.stops && now.cycle > before.cycle);
  if (moved && !isStepping && !now.travelling && useFocus.getState().moment)
    useFocus.setState({ moment: null });
});

function nextStop(): Promise<void> {
  return new Promise((resolve) => {
    const unsubscribe = useStatus.subscribe((now, before) => {
      if (now.stops === before.stops) return;
      unsubscribe();
      resolve();
    });
  });
}

/** Moves cursor A. Going past what has happened so far runs the machine on, as far as it takes. */
export async function stepCursor(stride: Stride, way: 1 | -1): Promise<void> {
  if (isStepping) return;
  isStepping = true;
  try {
    if (useStatus.getState().running) await Promise.all([nextStop(), worker.run.pause()]);
    const capture = presentCapture();
    if (!capture) return;
    const from = useFocus.getState().moment?.cycle ?? restingCycle(capture, useStatus.getState().cycle);
    const find = (): number | null =>
      stride === "cycle"
        ? Math.max(way === 1 ? Math.floor(from) + 1 : Math.ceil(from) - 1, 0)
        : neighbour(capture, from, stride, way);
    let target = find();
    if (target === null && way === 1) {
      await Promise.all([nextStop(), worker.run.stepBus()]);
      target = find();
    } else if (target !== null && target >= Math.max(useStatus.getState().cycle, capture.busEnd)) {
      await Promise.all([nextStop(), worker.run.runPast(target)]);
    }
    if (target !== null) showMoment(target);
  } finally {
    isStepping = false;
  }
}

/** Brings the analyser forward, zoomed to a transaction of the trace, with cursor A at its start. */
export function showTransaction(index: number): void {
  const transaction = presentCapture()?.trace.get(index);
  if (!transaction) return;
  const { start } = transaction;
  useFocus.setState({ moment: { cycle: start, until: start + lengthOf(transaction) } });
  showPanel("waveform");
}

/** As `showTransaction`, for one that passes a filter. Next and previous count from cursor A. False if there is none. */
export function showAccess(
  filter: TransactionFilter,
  which: "first" | "last" | "next" | "previous",
): boolean {
  const capture = presentCapture();
  if (!capture) return false;
  const { trace } = capture;
  const cycle = useFocus.getState().moment?.cycle ?? restingCycle(capture, useStatus.getState().cycle);
  const [first, end] = [trace.first, trace.end];
  const from = {
    first,
    last: end - 1,
    next: trace.indexAt(cycle) + 1,
    previous: trace.indexAt((capture.accessAt(cycle)?.start ?? cycle) - 1),
  }[which];
  const way = which === "first" || which === "next" ? 1 : -1;
  for (let index = from; index >= first && index < end; index += way) {
    if (!matches(trace, index, filter)) continue;
    showTransaction(index);
    return true;
  }
  return false;
}

/** Puts the cursor on the last access made by, or for, the instruction at this address. */
export function showTransactionOf(pc: number): void {
  const trace = presentCapture()?.trace;
  let index = (trace?.end ?? 0) - 1;
  while (trace && index >= trace.first && physical(trace.pcOf(index)) !== physical(pc)) index--;
  if (trace && index >= trace.first) {
    showMoment(trace.lastStartOf(index));
    showPanel("waveform");
  } else {
    notify({
      kind: "info",
      text: `The capture holds no system-bus access by the instruction at ${hex(pc)}h.`,
    });
  }
}
