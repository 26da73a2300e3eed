import { UNKNOWN_LEVEL } from "../../../../formats/capture/logic-capture.ts";
import { cyclesToNs } from "../../../../machine/clock.ts";
import { hex } from "../../../../machine/format.ts";
import type { Lane } from "../../../widgets/waveform/lanes.ts";
import type { Note } from "../../../widgets/waveform/painter.ts";
import { type Mark, put, type Scene, type View } from "../../../widgets/waveform/scene.ts";
import type { Alignment } from "./align.ts";
import { placeAt } from "./edges.ts";
import type { Link } from "./wire-map.ts";

const NS_PER_CYCLE = cyclesToNs(1);

/** A bus cannot be drawn over another, so the file's have lanes of their own. */
const BUS_LANES: Readonly<Record<string, Lane>> = {
  address: { id: "file:address", title: "A, file", kind: "bus", colour: "--text" },
  data: { id: "file:data", title: "D, file", kind: "bus", colour: "--text" },
};

/** With the file's buses, each after ours. */
export function withFileLanes(lanes: readonly Lane[], links: readonly Link[]): Lane[] {
  return lanes.flatMap((lane) =>
    lane.kind === "bus" && links.some((link) => link.lane === lane.id) ? [lane, BUS_LANES[lane.id]] : lane,
  );
}

/** What some wires hold together, across a view. Its cost depends on the width in pixels. */
function marksOf(links: readonly Link[], shift: number, endNs: number, view: View, width: number): Mark[] {
  const marks: Mark[] = [];
  const cycleOf = (ns: number): number => (ns - shift) / NS_PER_CYCLE;
  const pixelNs = view.scale * NS_PER_CYCLE;
  const left = view.left * NS_PER_CYCLE + shift;
  const right = Math.min(left + (width + 2) * pixelNs, endNs);
  const digits = Math.max(...links.map(({ bit = 0 }) => (bit >> 2) + 1));
  for (let ns = Math.max(left - 2 * pixelNs, links[0].theirs.times[0]); ns < right; ) {
    let [next, value, known] = [right, 0, 0];
    for (const { theirs, bit = 0 } of links) {
      const place = placeAt(theirs, ns);
      next = Math.min(next, theirs.times[place + 1] ?? right);
      if (theirs.levels[place] === UNKNOWN_LEVEL) continue;
      value |= theirs.levels[place] << bit;
      known++;
    }
    const isBrief = next - ns < pixelNs && next < right;
    const to = isBrief ? ns + 2 * pixelNs : next;
    if (isBrief) put(marks, cycleOf(ns), cycleOf(to), "busy");
    else if (known > 0 && links[0].bit !== undefined)
      put(marks, cycleOf(ns), cycleOf(to), "value", hex(value, digits));
    else if (known > 0) put(marks, cycleOf(ns), cycleOf(to), value ? "high" : "low");
    ns = to;
  }
  return marks;
}

/** The file's single wires, to go over our lanes, and its buses, for their own. */
export function fileScenes(
  links: readonly Link[],
  shift: number,
  endNs: number,
  view: View,
  width: number,
): { overlay: Scene; buses: Scene } {
  const scenes = { overlay: {} as Scene, buses: {} as Scene };
  for (const lane of new Set(links.map((link) => link.lane))) {
    const marks = marksOf(
      links.filter((link) => link.lane === lane),
      shift,
      endNs,
      view,
      width,
    );
    if (lane in BUS_LANES) scenes.buses[BUS_LANES[lane].id] = marks;
    else scenes.overlay[lane] = marks;
  }
  return scenes;
}

/** More captions than this would cover the waveform, and the list has them all. */
const MOST_CAPTIONS = 6;

export function differenceNotes({ differences }: Alignment): Note[] {
  return differences.map(({ lane, ns, theirNs, short }) => ({
    lane: BUS_LANES[lane]?.id ?? lane,
    from: ns / NS_PER_CYCLE,
    to: theirNs / NS_PER_CYCLE,
    look: "differs",
    text: differences.length <= MOST_CAPTIONS && !(lane in BUS_LANES) ? short : undefined,
  }));
}
