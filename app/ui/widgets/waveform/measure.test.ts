import { describe, expect, test } from "vitest";
import { VcdWriter } from "../../../formats/vcd.ts";
import { BUILT_IN_IO } from "../../../machine/io-map.ts";
import { hasSigrok, sigrokWidths } from "../../../testing/sigrok.ts";
import { TestMachine } from "../../../testing/test-machine.ts";
import { snapToEdge } from "../../panels/analyser/snap.ts";
import { Capture } from "../../state/capture/capture.ts";
import { writeCapture } from "../../state/capture/write-capture.ts";
import { cycleTicks, timeTicks } from "./axis.ts";
import { decodedRows } from "./decoded.ts";
import { allLanes } from "./lanes.ts";
import { edgeFrom, measure } from "./measure.ts";
import { buildScene } from "./scene.ts";

const CYCLE_NS = 1000 / 33.8688;
const PAUSE = "li t9, 300; 9: bnez t9, 9b; addiu t9, -1";

// Read delay 5, write delay 9, and a 16-bit bus with all four periods, at COM_DELAY 2325h.
const ran = TestMachine.ran(
  `li t0, 0x00133f59; sw t0, EXP1_DELAY; li t0, 0x2325; sw t0, COM_DELAY; li a0, 0xbf000000; ${PAUSE}
  lw t0, 0(a0); ${PAUSE}; sw t1, 4(a0); sb t1, 8(a0); sb t1, 11(a0); lw t0, 0(a0); lhu t1, 2(a0); ${PAUSE}
  li a1, 0xbf802021; li t1, 20; 1: lbu t0, 0(a1); bnez t1, 1b; addiu t1, -1; sh t1, 0(a0); ${PAUSE}`,
  { cart: { name: "cart", image: Uint8Array.from({ length: 256 }, (_, i) => i) } },
);
const capture = new Capture(ran.trace);
const now = ran.machine.cycle;
const [read, write] = ran.transactions.filter(({ device }) => device === "exp1");
// "A" at 1,000,000 baud, which is low for its start bit, bits 1-5 and bit 7.
const frame = {
  start: read.start + 50,
  cyclesPerBit: 33.8688,
  data: 0x41,
  dataBits: 8,
  parityBit: null,
  stopBits: 1,
};
capture.add([{ kind: "frame", line: "txd", frame }], 1, [{ name: "txd", title: "TxD", idle: 1 }]);
const lane = (id) => allLanes(capture).find((each) => each.id === id);
const at = (id, cycle) => measure(capture, lane(id), cycle, now);
const causes = (found) => found.causes.map(({ title, cycles, setting }) => `${title} ${cycles}: ${setting}`);

test("a strobe, the gap after it and the chip select are each put down to their fields", () => {
  expect(at("read", read.start + 4)).toMatchObject({
    from: read.start + 3,
    to: read.start + 7,
    state: "low",
  });
  expect(causes(at("read", read.start + 4))).toEqual(["strobe 4: Read delay (bits 4-7) = 5, less COM3 = 2"]);
  expect(causes(at("read", read.start + 7))).toEqual([
    "float 3: Float (bit 10), COM2 = 3",
    "turnaround 1: Float (bit 10) with Recovery (bit 8)",
    "recovery 4: Recovery (bit 8), COM0 = 5",
    "pre-strobe 2: Pre-strobe (bit 11), COM3 = 2",
    "setup 1: fixed",
  ]);
  expect(causes(at("write0", write.start + 4))).toEqual([
    "strobe 8: Write delay (bits 0-3) = 9, less COM3 = 2",
  ]);
  const select = at("exp1", read.start + 10);
  expect(select.causes.reduce((sum, { cycles }) => sum + cycles, 0)).toBe(select.to - select.from);
});

test("a gap between accesses is the program's, and one with no end is only a least width", () => {
  const gap = at("exp1", read.start + 200);
  expect([gap.state, gap.to, gap.causes.at(-1).setting]).toEqual(["high", write.start + 2, "the program"]);
  expect(at("exp1", now - 5)).toMatchObject({ to: now, hasEdge: [true, false], causes: [] });
  expect(at("spu", 100)).toMatchObject({ from: 0, to: now, state: "high", hasEdge: [false, false] });
  expect(at("exp1", now)).toBeNull();
});

test("a bus is measured from one value to the next, and the address stays latched", () => {
  // The ROM is 8 bits wide, and the upper lines are pulled high.
  expect(at("data", read.start + 4)).toMatchObject({
    state: "FF00",
    from: read.start + 3,
    to: read.start + 7,
  });
  expect(at("address", read.start + 200)).toMatchObject({
    state: "000002",
    from: read.start + 15,
    to: write.start,
  });
});

test("a serial line's pulse names its bits and its rate, and its character has a row", () => {
  const found = at("pin:txd", frame.start + 3.5 * frame.cyclesPerBit);
  expect((found.to - found.from) * CYCLE_NS).toBeCloseTo(5000);
  expect(found.causes).toMatchObject([{ title: "bit 1 to bit 5", setting: "1,000,000 baud, of 'A' 41" }]);
  const scene = buildScene(capture, { left: frame.start, scale: 1 }, 400, now);
  expect(scene["characters:pin:txd"]).toMatchObject([{ from: frame.start, text: "'A' 41", short: "A" }]);
});

test("a polling loop is one mark in the row of registers", () => {
  const { register } = decodedRows(capture, { left: write.start, scale: 10 }, 1000, BUILT_IN_IO, null);
  expect(register.map(({ text }) => text)).toContainEqual(expect.stringMatching(/^DUART_SRA ×(19|2[01])$/));
});

test("a cursor goes to an edge that is near, and to none that is far", () => {
  const scale = 0.05;
  const scene = buildScene(capture, { left: read.start - 5, scale }, 1000, now);
  const snap = (id, cycle) => snapToEdge(cycle, scale, at(id, cycle), [lane("exp1"), lane("read")], scene);
  const rise = at("exp1", read.start + 10).to;
  expect(rise % 1).toBe(0.5);
  expect([snap("exp1", rise + 0.4), snap("read", rise + 0.15), snap("read", rise + 0.4)]).toEqual([
    rise,
    rise,
    null,
  ]);
});

describe.skipIf(!hasSigrok)("sigrok-cli measures the same widths in the export", () => {
  let vcd = "";
  const from = read.start - 10;
  writeCapture(capture, new VcdWriter((text) => (vcd += text), { from, pins: capture.pins }), from, now);

  test.each([
    ["exp1", "nCS0"],
    ["exp2", "nEXP2"],
    ["read", "nRD"],
    ["write0", "nWR0"],
    ["write1", "nWR1"],
    ["pin:txd", "txd"],
  ])("for every pulse and gap of %s", (id, wire) => {
    const edges = [];
    for (let edge = from; edge !== null; edge = edgeFrom(capture, lane(id), edge, 1, now)) edges.push(edge);
    const pointed = edges.slice(2).map((edge, i) => at(id, (edge + edges[i + 1]) / 2));
    const theirs = sigrokWidths(vcd, wire);
    expect(theirs.length).toBeGreaterThan(2);
    expect(pointed).toHaveLength(theirs.length);
    // A VCD rounds each edge to a nanosecond.
    for (const [i, { from, to }] of pointed.entries())
      expect(Math.abs((to - from) * CYCLE_NS - theirs[i])).toBeLessThanOrEqual(1);
  });
});

describe("the axes", () => {
  const texts = (ticks) => ticks.map(({ text }) => text);

  test("count from cursor A, in round cycles and round times", () => {
    const view = { left: 1_000_000, scale: 0.05 };
    expect(texts(cycleTicks(view, 300, 1_000_005.5))).toEqual(["−5", "0", "+5"]);
    const ticks = timeTicks(view, 300, 1_000_005.5);
    expect(texts(ticks)).toEqual(["0 ns", "+200 ns"]);
    expect(ticks[1].cycle).toBeCloseTo(1_000_005.5 + 200 / CYCLE_NS);
  });

  test("count from reset otherwise, with the digits that tell ticks apart", () => {
    expect(texts(timeTicks({ left: 33_868_799, scale: 0.1 }, 300, null))).toEqual([
      "1.0000000 s",
      "1.0000005 s",
    ]);
    expect(texts(cycleTicks({ left: -1500, scale: 10 }, 300, null))).toEqual(["0", "1,000"]);
  });
});
