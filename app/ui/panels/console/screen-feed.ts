import type { Terminal } from "@xterm/xterm";
import type { TtyChannel } from "../../../machine/probe.ts";
import { attempt } from "../../kit/notices.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";

/** In a flood, only the newest of this much is drawn at a time. The log keeps more, and Save gives it. */
const MAX_CHUNK_BYTES = 32 * 1024;
const FULL_RESET = "\x1bc";

let feeding: Promise<unknown> = Promise.resolve();

/** When what has been printed so far is on the screen. */
export async function terminalDrawn(): Promise<void> {
  await feeding;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

/** Keeps a terminal showing what a channel has printed up to now, going back when the machine does. */
export function feedTerminal(terminal: Terminal, channel: TtyChannel): () => void {
  let shown = { end: 0, timeline: -1 };
  let [busy, closed] = [false, false];
  const isBehind = (): boolean => {
    const { printed, timeline } = useStatus.getState();
    return !closed && (timeline !== shown.timeline || printed[channel] > shown.end);
  };
  const catchUp = async (): Promise<void> => {
    while (isBehind()) {
      const { timeline } = useStatus.getState();
      const afresh = timeline !== shown.timeline;
      const { bytes, end } = await worker.console.read(channel, afresh ? 0 : shown.end, MAX_CHUNK_BYTES);
      if (closed) return;
      const cameShort = !afresh && end <= shown.end;
      shown = { end, timeline };
      if (afresh) terminal.write(FULL_RESET);
      await new Promise<void>((written) => terminal.write(bytes, written));
      // The machine has gone back meanwhile. Wait for the status that says so, unless it has come already.
      if (cameShort && useStatus.getState().timeline === timeline) return;
    }
  };
  const refresh = async (): Promise<void> => {
    if (busy) return;
    busy = true;
    feeding = attempt(catchUp());
    await feeding;
    busy = false;
  };
  void refresh();
  const unsubscribe = useStatus.subscribe(refresh);
  return () => {
    closed = true;
    unsubscribe();
  };
}
