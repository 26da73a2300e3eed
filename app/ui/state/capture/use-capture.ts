import { useLive } from "../link/use-live.ts";
import { worker } from "../link/worker.ts";
import { useStatus, useTrace } from "../status.ts";
import { Capture } from "./capture.ts";

let held: { capture: Capture; timeline: number } | null = null;

/** What was captured in this timeline. Going back or a reset starts a new one. */
export function presentCapture(): Capture | null {
  const trace = useTrace.getState().trace;
  const { timeline } = useStatus.getState();
  if (!trace) return null;
  if (held?.capture.trace !== trace || held.timeline !== timeline)
    held = { capture: new Capture(trace), timeline };
  return held.capture;
}

/** Brings the capture's lines up to date. It is the same object from one render to the next, with more in it. */
export async function refreshCapture(): Promise<Capture | null> {
  const capture = presentCapture();
  if (!capture) return null;
  const from = capture.eventsEnd;
  const { events, end, pins } = await worker.logs.signals(from);
  if (capture.eventsEnd === from) capture.add(events, end, pins);
  return capture;
}

/** It is a new object whenever the capture has more in it. */
export interface LiveCapture {
  capture: Capture;
  now: number;
}

/** Renders again whenever the machine has moved, while the panel is visible. */
export function useCapture(): LiveCapture | null {
  const trace = useTrace((state) => state.trace);
  const query = async (): Promise<(LiveCapture & { events: number }) | null> => {
    const capture = await refreshCapture();
    return capture && { capture, now: useStatus.getState().cycle, events: capture.eventsEnd };
  };
  return useLive(query, [trace]) ?? null;
}
