import { describe, expect, test } from "vitest";
import { readVcd } from "../../../../formats/capture/read-vcd.ts";
import { VcdWriter } from "../../../../formats/vcd.ts";
import { lengthOf } from "../../../../machine/bus/waveform.ts";
import { drop } from "../../../../testing/sample-files.ts";
import { hasSigrok, sigrok, withEdgeMoved } from "../../../../testing/sigrok.ts";
import { TestMachine } from "../../../../testing/test-machine.ts";
import { Capture } from "../../../state/capture/capture.ts";
import { writeCapture } from "../../../state/capture/write-capture.ts";
import { align, subjectOf, usualTolerance } from "./align.ts";
import { differenceNotes, fileScenes } from "./overlay.ts";
import { linkWires, ourWires } from "./wire-map.ts";

const CYCLE_NS = 1000 / 33.8688;
const PAUSE = "li t9, 5; 9: bnez t9, 9b; addiu t9, -1";
const ROM = Uint8Array.from({ length: 256 }, (_, i) => i * 7);

/** Three reads of a halfword and a write, then two reads back to back. */
function run(delay = 0x0013243f, image = ROM) {
  const ran = TestMachine.ran(
    `li t0, ${delay}; sw t0, EXP1_DELAY; li a0, 0xbf000000; ${PAUSE}
    lhu t0, 2(a0); ${PAUSE}; lhu t0, 4(a0); ${PAUSE}; sh t0, 8(a0); ${PAUSE}; lhu t0, 6(a0); ${PAUSE}
    .balign 16; lbu t0, 9(a0); lbu t1, 11(a0); ${PAUSE}`,
    { cart: { name: "cart", image } },
  );
  const capture = new Capture(ran.trace);
  const accesses = ran.transactions.filter(({ device }) => device === "exp1");
  const from = accesses[0].start - 8;
  let vcd = "";
  writeCapture(capture, new VcdWriter((text) => (vcd += text), { from }), from, accesses.at(-1).start + 20);
  return { capture, accesses, vcd };
}

const ours = run();

function lineUp(file, access, { chosen = new Map(), until = access } = {}) {
  const links = linkWires(file, ourWires(ours.capture.pins), chosen);
  const stretch = { from: access.start, to: until.start + lengthOf(until), isOneAccess: until === access };
  const alignments = align(subjectOf(ours.capture, stretch, file, links, usualTolerance(file)));
  const best = alignments?.found[alignments.best];
  return { links, alignments, best, texts: best?.differences.map(({ text }) => text) };
}

describe.skipIf(!hasSigrok)("our own export, resampled by sigrok-cli", () => {
  const resampled = (vcd, ns, format) =>
    drop({ x: new Uint8Array(sigrok(vcd, `vcd:downsample=${ns}`, "-O", format)) }).items[0].capture;
  const whole = { until: ours.accesses.at(-1) };

  test.each([
    [10, "srzip"],
    [5, "vcd"],
    [40, "srzip"],
  ])("to %i ns as %s has no difference, in any access or in all", (ns, format) => {
    const file = resampled(ours.vcd, ns, format);
    expect(file.stepNs).toBe(ns);
    for (const access of ours.accesses) {
      const { best } = lineUp(file, access);
      expect(best.differences).toEqual([]);
      expect(best.edges).toBeGreaterThanOrEqual(ns < 40 ? 4 : 2);
    }
    expect(lineUp(file, ours.accesses[0], whole).texts).toEqual([]);
  });

  // In the second access: each edge of its strobes, of its chip select, and its address's step.
  test.each([
    ["nRD", 4, -20, "read", 1, "/RD falls"],
    ["nRD", 5, 30, "read", 5, "/RD rises"],
    ["nRD", 6, 25, "read", 7, "/RD falls"],
    ["nRD", 7, -45, "read", 11, "/RD rises"],
    ["nCS0", 2, -60, "exp1", 0, "/CS0 EXP1 falls"],
    ["nCS0", 3, 90, "exp1", 12.5, "/CS0 EXP1 rises"],
    ["A [0]", 3, 30, "file:address", 6, "A0 rises"],
  ])(
    "with edge %s %i moved by %i ns has that edge marked, and no other",
    (wire, edge, ns, lane, cycle, text) => {
      const file = resampled(withEdgeMoved(ours.vcd, wire, edge, ns), 10, "srzip");
      const access = ours.accesses[1];
      for (const { best, texts } of [lineUp(file, access), lineUp(file, ours.accesses[0], whole)]) {
        expect(texts).toEqual([
          expect.stringMatching(`^${text} \\d+ ns ${ns > 0 ? "later" : "sooner"} in the file`),
        ]);
        const [note] = differenceNotes(best);
        expect(note.lane).toBe(lane);
        expect(note.from).toBeCloseTo(access.start + cycle, 1);
        expect(Math.abs((note.to - note.from) * CYCLE_NS - ns)).toBeLessThanOrEqual(10);
      }
      expect(lineUp(file, ours.accesses[3]).texts).toEqual([]);
    },
  );
});

test("a console with a longer strobe has each later edge marked by how far it was pushed", () => {
  const { texts } = lineUp(readVcd(run(0x0013245f).vcd), ours.accesses[1]);
  expect(
    texts.map((text) =>
      text.replace(/\d+(?= ns)/, (ns) => Math.round(ns / CYCLE_NS)).replace("ns", "cycles"),
    ),
  ).toEqual(
    ["/RD rises 2", "A0 rises 2", "/RD falls 2", "/RD rises 4", "/CS0 EXP1 rises 4"].map(
      (text) => `${text} cycles later in the file`,
    ),
  );
});

test("other data is one difference for each beat, and a pulse that is not there is missing", () => {
  expect(lineUp(readVcd(run(undefined, ROM.with(5, 0xee)).vcd), ours.accesses[1]).texts).toEqual([
    "The data is EE in the file, and 23 here",
  ]);
  const file = readVcd(ours.vcd);
  const strobe = file.wires.find(({ name }) => name === "nRD");
  for (const key of ["times", "levels"]) strobe[key] = strobe[key].filter((_, i) => i !== 7 && i !== 8);
  expect(lineUp(file, ours.accesses[1]).texts).toEqual([
    "/RD falls here, and not in the file",
    "/RD rises here, and not in the file",
  ]);
});

test("each access of the same kind is a match, and the file is drawn where ours is", () => {
  const file = readVcd(ours.vcd);
  const { alignments, best, links } = lineUp(file, ours.accesses[1]);
  expect([alignments.found.length, alignments.best, best.shift]).toEqual([5, 1, 0]);
  const { start } = ours.accesses[1];
  const { overlay, buses } = fileScenes(links, best.shift, file.endNs, { left: start, scale: 0.05 }, 240);
  const lows = overlay.read.filter(({ look }) => look === "low");
  expect(lows.flatMap(({ from, to }) => [from, to].map((cycle) => Math.round(cycle - start)))).toEqual([
    1, 5, 7, 11,
  ]);
  expect(buses["file:data"].map(({ text }) => Number.parseInt(text, 16))).toEqual([28, 35]);
});

test("wires go by their names, unless those are sigrok's own or the user says otherwise", () => {
  const named = (...names) => ({ wires: names.map((name) => ({ name })), stepNs: 10 });
  const links = (file, chosen = []) =>
    linkWires(file, ourWires([]), new Map(chosen))
      .map(({ name, theirs }) => `${theirs.name}=${name}`)
      .join(" ");
  expect(links(named("/CE", "OE#", "we_n", "addr3", "D0", "CLK", "probe"))).toBe(
    "/CE=nCS0 OE#=nRD we_n=nWR0 addr3=A[3] D0=D[0]",
  );
  expect(links(named("D0", "D1"))).toBe("");
  expect(links(named("CS", "RD", "D2"))).toBe("CS=nCS0 RD=nRD");
  expect(
    links(named("CS", "RD", "D2"), [
      ["D2", "nRD"],
      ["CS", null],
    ]),
  ).toBe("D2=nRD");
  expect(
    lineUp(readVcd(ours.vcd), ours.accesses[0], {
      chosen: new Map([
        ["nRD", null],
        ["nCS0", null],
      ]),
    }).alignments,
  ).toBeNull();
});
