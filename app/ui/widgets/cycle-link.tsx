import type { ReactNode } from "react";
import { attempt } from "../kit/notices.ts";
import { showMoment } from "../state/focus.ts";
import { worker } from "../state/link/worker.ts";
import { duration, grouped } from "./units.ts";

interface CycleLinkProps {
  cycle: number;
  /** The instruction that caused what happened then. The journey ends just before it. */
  pc?: number;
  children?: ReactNode;
  tabIndex?: number;
}

export async function travelTo(cycle: number, pc?: number): Promise<void> {
  if (await attempt(worker.run.travelTo(cycle, pc ?? null))) showMoment(cycle);
}

/** A click takes the whole machine to that moment. */
export function CycleLink({ cycle, pc, children, tabIndex }: CycleLinkProps): ReactNode {
  return (
    <button
      type="button"
      className="link mono"
      tabIndex={tabIndex}
      title={`Travel to cycle ${grouped(cycle)}, ${duration(cycle)} after reset`}
      onClick={(event) => {
        event.stopPropagation();
        void travelTo(cycle, pc);
      }}
    >
      {children ?? grouped(cycle)}
    </button>
  );
}
