import type { ReactNode } from "react";
import { type BusAccess, lengthOf } from "../../../machine/bus/waveform.ts";
import type { Row } from "./lanes.ts";
import { type Note, paintWaves } from "./painter.ts";
import { LABEL_WIDTH, type Placement } from "./placement.ts";
import { addAccess, emptyScene, type Scene } from "./scene.ts";
import { WaveCanvas } from "./wave-canvas.tsx";

export function totalCycles(accesses: readonly BusAccess[]): number {
  return accesses.reduce((sum, access) => sum + lengthOf(access), 0);
}

/** Back to back, from cycle 0. */
export function sceneOf(accesses: readonly BusAccess[]): Scene {
  const scene = emptyScene();
  for (const [index, access] of accesses.entries())
    addAccess(scene, access, totalCycles(accesses.slice(0, index)));
  return scene;
}

/** Shows from cycle 0 to this one, with a little on each side. */
export function fitting(cycles: number, width: number): Placement {
  return { width, view: { left: -0.75, scale: (cycles + 1.5) / Math.max(width - LABEL_WIDTH, 1) } };
}

interface AccessDiagramProps {
  label: string;
  accesses: readonly BusAccess[];
  placement: Placement;
  rows: readonly Row[];
  notes?: readonly Note[];
  /** What comes after this cycle is drawn faintly. */
  end?: number;
}

/** Accesses that are in no capture. */
export function AccessDiagram({
  label,
  accesses,
  placement,
  rows,
  notes,
  end,
}: AccessDiagramProps): ReactNode {
  const known = end === undefined ? undefined : { from: Number.NEGATIVE_INFINITY, to: end };
  return (
    <WaveCanvas
      label={label}
      paint={(surface) => paintWaves(surface, { ...placement, rows, notes, known, scene: sceneOf(accesses) })}
    />
  );
}
