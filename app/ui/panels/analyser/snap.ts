import type { Row } from "../../widgets/waveform/lanes.ts";
import type { Measurement } from "../../widgets/waveform/measure.ts";
import type { Scene } from "../../widgets/waveform/scene.ts";

/** How near an edge draws a cursor: one of the lane under the pointer, and one of any other. */
const [OWN_PIXELS, OTHER_PIXELS] = [10, 4];

function nearest(edges: readonly number[], cycle: number, within: number): number | null {
  let best: number | null = null;
  for (const edge of edges)
    if (Math.abs(edge - cycle) <= (best === null ? within : Math.abs(best - cycle))) best = edge;
  return best;
}

/** The edge that a click in this cycle means, if there is one near. `own` is what the pointer is on. */
export function snapToEdge(
  cycle: number,
  scale: number,
  own: Measurement | null,
  rows: readonly Row[],
  scene: Scene,
): number | null {
  const ownEdges = own ? [own.from, own.to].filter((_, end) => own.hasEdge[end]) : [];
  const others = rows
    .flatMap(({ id, kind }) => (kind === "line" ? (scene[id] ?? []) : []))
    .flatMap(({ from, to, look }) => (look === "busy" ? [] : [from, to]));
  return nearest(ownEdges, cycle, OWN_PIXELS * scale) ?? nearest(others, cycle, OTHER_PIXELS * scale);
}
