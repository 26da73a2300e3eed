import { describe, expect, test } from "vitest";
import { packRegisters, Trace } from "../../../machine/bus/trace.ts";
import { matches } from "../../../machine/bus/transaction-filter.ts";
import { Core } from "../../../machine/core/core.ts";
import { Access, shapeOf } from "../../../machine/core/wasm/layout.ts";
import { TestMachine } from "../../../testing/test-machine.ts";
import { FilteredList } from "../../panels/analyser/filtered-list.ts";
import { Capture } from "../../state/capture/capture.ts";
import { busyLanes } from "./lanes.ts";
import { buildScene } from "./scene.ts";

const PAUSE = "li t9, 5000; 9: bnez t9, 9b; addiu t9, -1";
const machine = TestMachine.ran(
  `${PAUSE}; lhu t0, 0xbf000010; ${PAUSE}; li t0, 0x42; sb t0, POST; ${PAUSE}
  li a0, 0xbf802021; li t1, 99; 1: lbu t0, 0(a0); bnez t1, 1b; addiu t1, -1; ${PAUSE}`,
  { cart: { name: "cart", image: Uint8Array.from({ length: 256 }, (_, i) => i) } },
);
const capture = new Capture(machine.trace);
capture.add(machine.logs.signals.since(0), machine.logs.signals.end);
const now = machine.machine.cycle;
const read = machine.transactions.find(({ device }) => device === "exp1");
const polling = machine.transactions.find(({ repeats }) => repeats > 50);

test("close up, a halfword read is two strobes of four cycles under one chip select", () => {
  const scene = buildScene(capture, { left: read.start - 5, scale: 0.1 }, 300, now);
  const since = (marks) => marks.filter(({ from }) => from >= read.start);
  const spans = (marks) => since(marks).map(({ from, to }) => [from - read.start, to - read.start]);
  expect([spans(scene.exp1), spans(scene.read)]).toEqual([
    [[0, 12.5]],
    [
      [1, 5],
      [7, 11],
    ],
  ]);
  expect(since(scene.address).map(({ text }) => text)).toEqual(["000010", "000011"]);
  expect(
    scene.data
      .filter(({ look }) => look === "value")
      .map(({ text }) => text)
      .slice(-2),
  ).toEqual(["10", "11"]);
});

test("each turn of a polling loop is drawn, though the trace holds it once", () => {
  const scene = buildScene(
    capture,
    { left: polling.start + 20 * polling.period, scale: polling.period / 100 },
    1000,
    now,
  );
  expect(scene.read.filter(({ from }) => from >= polling.start + 20 * polling.period)).toHaveLength(10);
});

test("from afar, a single access still shows in its own lanes", () => {
  const scene = buildScene(capture, { left: 0, scale: now / 200 }, 200, now);
  expect(scene.exp1).toHaveLength(1);
  expect([scene.exp1[0].from <= read.start, scene.exp1[0].to > read.start, scene.spu]).toEqual([
    true,
    true,
    [],
  ]);
  expect(scene.post.map(({ text }) => text)).toEqual(["42"]);
});

describe("a DMA burst", () => {
  const WORDS = 300;

  /** Long enough to meet refreshes, and a change of row. */
  function burst(channel: number, control: number, before: string) {
    const ran = TestMachine.bare(`${before}
      li t0, 0x00880000; sw t0, DPCR; li t0, 0x80100200; sw t0, D${channel}_MADR
      li t0, ${WORDS}; sw t0, D${channel}_BCR; li t0, ${control}; sw t0, D${channel}_CHCR; ${PAUSE}; ${PAUSE}`);
    ran.input({ kind: "dmaRequest", asserted: channel === 5 });
    ran.finish();
    const captured = new Capture(ran.trace);
    captured.add(ran.logs.signals.since(0), ran.logs.signals.end);
    const { start } = ran.transactions.find(({ kind }) => kind.startsWith("dma"));
    const scene = buildScene(captured, { left: start - 10, scale: 1 }, 8000, ran.machine.cycle);
    return { captured, scene, start };
  }

  test.each([
    ["from the port", 0x01000000, "read"],
    ["to the port", 0x01000001, "write0"],
  ])("%s is one chip select inside DACK5, however RAM holds it up", (_, control, strobe) => {
    const { captured, scene, start } = burst(5, control, "li t0, 0x21133c00; sw t0, EXP1_DELAY");
    const strobes = scene[strobe].filter(({ from }) => from >= start);
    expect(strobes.map(({ from, to }) => to - from)).toEqual(Array(WORDS * 2).fill(2));
    expect(scene.exp1).toMatchObject([{ from: start, to: strobes.at(-1).to + 0.5 }]);
    expect([scene.dreq5, scene.dack5]).toMatchObject([[{ look: "high" }], [{ look: "high" }]]);
    expect(scene.dack5[0].from).toBeLessThan(start);
    expect(scene.dack5[0].to).toBeGreaterThan(scene.exp1[0].to);
    const stall = scene.phase.find(({ text }) => text === "stall");
    expect(captured.accessAt(stall.to - 1).stall).toBe(stall.to - stall.from);
    expect(busyLanes(captured).map(({ title }) => title)).toEqual(expect.arrayContaining(["DREQ5", "DACK5"]));
  });

  test("to the SPU has its strobes, but no address or chip select", () => {
    const { captured, scene, start } = burst(4, 0x11000001, "");
    const looks = (marks) => marks.filter(({ from }) => from >= start).map(({ look }) => look);
    expect([looks(scene.spu), looks(scene.address)[0]]).toEqual([["unknown"], "unknown"]);
    expect(looks(scene.write0).length).toBeGreaterThanOrEqual(WORDS * 2);
    expect(busyLanes(captured).map(({ title }) => title)).not.toContain("DACK5");
    const everywhere = { range: { first: 0x1f000000, last: 0x1fffffff } };
    expect(matches(captured.trace, captured.trace.indexAt(start), everywhere)).toBe(false);
  });
});

test("a filtered list has a row for each match, and finds the row of a transaction", () => {
  const list = new FilteredList(machine.trace, { devices: ["exp2"], kinds: ["store"] });
  list.update();
  expect(Array.from({ length: list.length }, (_, row) => machine.trace.addressOf(list.indexOf(row)))).toEqual(
    [0x1f802041, 0x1f802081],
  );
  expect([list.rowAt(0), list.rowAt(list.indexOf(1) - 1)]).toEqual([-1, 0]);
});

test("a ring that grows while it is read does not keep the drawing going", () => {
  const { memory, wasm } = new Core(1024);
  const trace = new Trace(memory.buffer);
  const append = () =>
    wasm.recordTransaction(
      trace.end * 10,
      shapeOf(0, Access.load, 1),
      packRegisters(read.timing),
      trace.end,
      0,
      0,
    );
  append();
  const get = trace.get.bind(trace);
  trace.get = (index) => {
    if (trace.end < 100_000) append();
    return get(index);
  };
  expect(buildScene(new Capture(trace), { left: 1e9, scale: 0.1 }, 300, 1e9).exp1.length).toBeLessThan(40);
});

test("a device's pin has a lane once it moves, even under the name of one of the bus's", () => {
  const own = new Capture(machine.trace);
  const pins = ["data", "still"].map((name) => ({ name, title: `My ${name}`, idle: 0 }));
  const levels = [1, 0].map((level, at) => ({ kind: "level", cycle: 100 + 50 * at, line: "data", level }));
  own.add(levels, 2, pins);
  const lanes = busyLanes(own).filter(({ title }) => title.startsWith("My"));
  expect(lanes).toMatchObject([{ title: "My data", restsLow: true }]);
  const marks = buildScene(own, { left: 0, scale: 1 }, 300, now)[lanes[0].id];
  expect(marks).toMatchObject([{ from: 100, to: 150, look: "high" }]);
});
