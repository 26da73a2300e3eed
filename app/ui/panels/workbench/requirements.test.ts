import { expect, test } from "vitest";
import { FIGURE_NAMES } from "../../../machine/bus/margins.ts";
import { busTiming } from "../../../machine/bus/timing.ts";
import { lengthOf, sampleAccess } from "../../../machine/bus/waveform.ts";
import { sceneOf } from "../../widgets/waveform/access-diagram.tsx";
import { requirementNotes } from "./requirements.ts";

const EVERY_FIGURE = Object.fromEntries(FIGURE_NAMES.map((name) => [name, 1]));

test.each(["read", "write"] as const)(
  "each arrow of a %s joins the two edges that define its figure",
  (way) => {
    for (let periods = 0; periods < 16; periods++) {
      for (const common of [0x1125, 0x2341, 0x0000]) {
        const access = sampleAccess(busTiming(0x00132057 | (periods << 8), common), way, 2);
        const { exp1: selects, data, ...scene } = sceneOf([access, access]);
        const strobes = scene[way === "read" ? "read" : "write0"];
        const highs = [0, 1].map((i) => [strobes[i].to, strobes[i + 1].from]);
        const shorterHigh = highs[0][1] - highs[0][0] <= highs[1][1] - highs[1][0] ? highs[0] : highs[1];
        const edges = {
          access: [selects[0].from, strobes[0].to],
          outputEnable: [strobes[0].from, strobes[0].to],
          writePulse: [strobes[0].from, strobes[0].to],
          setup: [scene.address[0].from, strobes[0].from],
          hold: [strobes[0].to, data[0].to],
          float: [strobes[1].to, lengthOf(access)],
          strobeHigh: shorterHigh,
          writeHigh: shorterHigh,
          selectHold: [strobes[1].to, selects[0].to],
          selectHigh: [selects[0].to, selects[1].from],
        };
        const notes = requirementNotes(access, EVERY_FIGURE);
        expect(notes).toHaveLength(7);
        for (const { lane, from, to } of notes)
          expect([lane, from, to]).toEqual([lane, ...edges[lane.slice(7)]]);
      }
    }
  },
);

test("150 ns is missed by five cycles, which are 147.6 ns, and its bar runs past the arrow", () => {
  const [note] = requirementNotes(sampleAccess(busTiming(0x0013243f, 0x1125), "read", 2), { access: 150 });
  expect(note).toMatchObject({ from: 0, to: 5, look: "missed", text: "missed, 2.4 ns short" });
  expect(note.needed).toBeCloseTo(5.08);
});
