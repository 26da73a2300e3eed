import { type FigureName, type MemoryPart, margins, PART_FIGURES } from "../../../machine/bus/margins.ts";
import { type BusAccess, directionOf, segmentsOf } from "../../../machine/bus/waveform.ts";
import { cyclesToNs } from "../../../machine/clock.ts";
import type { Note } from "../../widgets/waveform/painter.ts";

/** The edge from which each figure is measured, in an access of several beats that another follows at once. */
function startsOf(access: BusAccess): Record<FigureName, number> {
  const segments = segmentsOf(access);
  const offsetOf = (name: string): number => segments.find(({ phase }) => phase === name)?.offset ?? 0;
  const rises = segments
    .filter(({ phase }) => phase === "strobe")
    .map(({ offset, cycles }) => offset + cycles);
  const [firstRise, lastRise] = [rises[0], rises[rises.length - 1]];
  const { gapCycles, tailCycles } = access.timing[directionOf(access.kind)];
  const shorterHigh = gapCycles <= tailCycles ? firstRise : lastRise;
  return {
    access: offsetOf("setup"),
    outputEnable: offsetOf("strobe"),
    writePulse: offsetOf("strobe"),
    setup: 0,
    hold: firstRise,
    float: lastRise,
    strobeHigh: shorterHigh,
    writeHigh: shorterHigh,
    selectHold: lastRise,
    selectHigh: offsetOf("release"),
  };
}

export function marginText(marginNs: number): string {
  return marginNs < 0 ? `${(-marginNs).toFixed(1)} ns short` : `+${marginNs.toFixed(1)} ns`;
}

/** For each figure that bears on an access, an arrow for what it gets and a bar for what it needs, in its own lane. */
export function requirementNotes(access: BusAccess, part: MemoryPart): (Note & { title: string })[] {
  const starts = startsOf(access);
  return margins(access.timing, part, [directionOf(access.kind)]).map(
    ({ figure, cycles, neededNs, marginNs }) => ({
      lane: `figure:${figure}`,
      title: `${PART_FIGURES[figure].symbol} ${neededNs}`,
      from: starts[figure],
      to: starts[figure] + cycles,
      needed: starts[figure] + neededNs / cyclesToNs(1),
      look: marginNs < 0 ? "missed" : "met",
      text: `${marginNs < 0 ? "missed" : "met"}, ${marginText(marginNs)}`,
    }),
  );
}
