import type { Assembly } from "../../../asm/assemble.ts";
import { findOpeningAccess, type Opening } from "../../../firmware/openings.ts";
import { dismissKey, notify } from "../../kit/notices.ts";
import { endOf, frameAccess, useBusStep } from "../../state/bus-step.ts";
import { useFocus } from "../../state/focus.ts";
import { showLayout } from "../../state/layouts.ts";
import { worker } from "../../state/link/worker.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { useStatus, useTrace } from "../../state/status.ts";

const NOTICE = "example";

/** When the access started. Null if the user, or a breakpoint, takes over before it comes. */
function watchFor(opening: Opening, assembly: Assembly): Promise<number | null> {
  const { timeline, stops } = useStatus.getState();
  const { moment } = useFocus.getState();
  let from = 0;
  return new Promise((resolve) => {
    const look = (): void => {
      const { trace } = useTrace.getState();
      const now = useStatus.getState();
      const isMoved = ![null, moment].includes(useFocus.getState().moment);
      const isOver = !trace || now.timeline !== timeline || now.stops !== stops || isMoved;
      const end = trace?.end ?? 0;
      const start = isOver ? null : findOpeningAccess(opening, assembly, trace, from);
      from = end;
      if (!isOver && start === null) return;
      unsubscribe();
      resolve(start);
    };
    const unsubscribe = useStatus.subscribe(look);
    look();
  });
}

/** The worker's answer to a change may come ahead of its status. */
function resetShown(resetsBefore: number): Promise<void> {
  return new Promise((resolve) => {
    const look = (): void => {
      if (useStatus.getState().resets === resetsBefore) return;
      unsubscribe();
      resolve();
    };
    const unsubscribe = useStatus.subscribe(look);
    look();
  });
}

/** Call it when the example has just been started, with the count of resets before that. */
export async function showOpening(opening: Opening, assembly: Assembly, resets: number): Promise<void> {
  const { layout, panels, pause } = opening;
  dismissKey(NOTICE);
  showLayout(layout);
  for (const id of panels) showPanel(id);
  useBusStep.setState({ device: pause ? "EXP1" : null, skipsFetches: pause !== undefined });
  await resetShown(resets);
  const start = await watchFor(opening, assembly);
  if (start === null) return;
  if (pause) {
    if ((await endOf(() => worker.run.travelToAccess(start)))?.reason !== "goal") return;
    notify({ kind: "info", key: NOTICE, text: pause });
  }
  frameAccess(start);
}
