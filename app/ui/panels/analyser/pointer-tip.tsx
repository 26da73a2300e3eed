import type { ReactNode } from "react";
import { createPortal } from "react-dom";
import { cycleCount, exactDuration } from "../../widgets/units.ts";
import type { Measurement } from "../../widgets/waveform/measure.ts";

const ROOM = { width: 360, height: 130, gap: 4 };

/** In the window: where the pointer is across, and the top and bottom of what must stay in sight. */
export interface TipPlace {
  x: number;
  top: number;
  bottom: number;
}

export function PointerTip({ place, children }: { place: TipPlace; children: ReactNode }): ReactNode {
  const { x, top, bottom } = place;
  const across = x + ROOM.width < innerWidth ? { left: x + 10 } : { right: innerWidth - x + 10 };
  const down = top > ROOM.height ? { bottom: innerHeight - top + ROOM.gap } : { top: bottom + ROOM.gap };
  return createPortal(
    <div className="pointer-tip" role="tooltip" style={{ ...across, ...down }}>
      {children}
    </div>,
    document.body,
  );
}

export function summaryOf(title: string, { from, to, state, hasEdge }: Measurement): string {
  const atLeast = hasEdge[0] && hasEdge[1] ? "" : "at least ";
  return `${title} ${state}: ${atLeast}${cycleCount(to - from)}, ${exactDuration(to - from)}`;
}

export function MeasurementText({ title, found }: { title: string; found: Measurement }): ReactNode {
  return (
    <>
      <strong>{summaryOf(title, found)}</strong>
      {found.causes.map(({ title: phase, cycles, setting }) => (
        <div key={phase + setting} className="cause">
          <span>{phase}</span> <span className="number">{cycleCount(cycles)}</span>{" "}
          <span className="muted">{setting}</span>
        </div>
      ))}
    </>
  );
}
