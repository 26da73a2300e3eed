import { expect, test } from "vitest";
import { A, B, BIT, DuartBench, Reg } from "../../../testing/duart-bench.ts";

const X1 = 33_868_800 / 3_686_400;
const IP2 = 100;
const READY = 0x08;

function started(acr: number, preset: number) {
  const bench = new DuartBench();
  bench.write(A.CSR, 0x0b);
  bench.write(B.CSR, 0x09);
  bench.write(Reg.OPCR, 0x04);
  bench.clock(2, 33_868_800 / IP2);
  bench.startCounter(acr, preset);
  return bench;
}

const ready = (bench: DuartBench) => (bench.read(Reg.ISR) & READY) !== 0;
const op3 = (bench: DuartBench) => bench.duart.outputs[3].level;

test.each([
  [0x00, "IP2", IP2],
  [0x10, "TxCA", BIT],
  [0x20, "TxCB", 2 * BIT],
  [0x30, "X1/16", 16 * X1],
])("ACR = %i counts %s down, is ready at zero, and wraps", (acr, source, tick) => {
  const bench = started(acr, 0x120);
  bench.wait(0x120 * tick - 1);
  expect([bench.count(), ready(bench), op3(bench)]).toEqual([1, false, 1]);
  bench.wait(1);
  expect([bench.count(), ready(bench), op3(bench)]).toEqual([0, true, 0]);
  bench.wait(tick);
  expect(bench.count()).toBe(0xffff);
  expect([bench.duart.counter, bench.idle]).toMatchObject([{ mode: "counter", source }, true]);
});

test.each([
  [0x40, "IP2", IP2],
  [0x50, "IP2/16", 16 * IP2],
  [0x60, "X1", X1],
  [0x70, "X1/16", 16 * X1],
])(
  "ACR = %i times %s: it reloads and toggles at each zero, and is ready at every second",
  (acr, source, tick) => {
    const bench = started(acr, 32);
    const halves = [1, 2, 3, 4].map(() => {
      bench.wait(32 * tick);
      const seen = [bench.count(), op3(bench), ready(bench)];
      bench.read(Reg.STOP);
      return seen;
    });
    expect(halves).toEqual([
      [32, 0, false],
      [32, 1, true],
      [32, 0, false],
      [32, 1, true],
    ]);
    expect([bench.duart.counter, bench.idle]).toMatchObject([{ mode: "timer", source, running: true }, true]);
    expect(bench.duart.outputs[3].hz).toBeCloseTo(33_868_800 / (64 * tick));
  },
);

test.each([
  [0x30, false],
  [0x60, true],
])("with ACR = %i and no start command, it runs: %s", (acr, runs) => {
  const bench = new DuartBench();
  bench.write(Reg.CTL, 5);
  bench.write(Reg.ACR, acr);
  bench.wait(10_000_000);
  expect([bench.count() !== 0, ready(bench)]).toEqual([runs, runs]);
});

test("a stop clears a counter's flag and holds its value, and a start reloads it", () => {
  const bench = started(0x00, 10);
  bench.wait(13 * IP2);
  bench.read(Reg.STOP);
  bench.wait(1000 * IP2);
  expect([bench.count(), ready(bench), op3(bench)]).toEqual([0xfffd, false, 1]);
  bench.read(Reg.START);
  expect(bench.count()).toBe(10);
});

test("a new preset waits for the timer's next zero", () => {
  const bench = started(0x40, 10);
  bench.wait(3 * IP2);
  bench.write(Reg.CTL, 50);
  expect(bench.count()).toBe(7);
  bench.wait(7 * IP2);
  expect(bench.count()).toBe(50);
});

test("a 100 Hz timer interrupts on time, and books nothing while its flag is set", () => {
  const bench = started(0x70, 1152);
  bench.write(Reg.IMR, READY);
  for (let count = 0; count < 3; count++) {
    bench.settle();
    bench.wait(1234);
    bench.read(Reg.STOP);
  }
  expect(bench.irqEdges).toEqual([1, 2, 3].map((count) => ({ irq: 10, cycle: count * 338_688 })));
});

test("an hour of a free-running timer is worked out exactly", () => {
  const bench = started(0x60, 7);
  bench.wait(3600 * 33_868_800);
  expect(bench.count()).toBe(7 - ((3600 * 3_686_400) % 7));
});

test.each([
  [0x00, 3],
  [0x40, 6],
  [0x50, 96],
])("with ACR = %i and a preset of 3, %i pulses by hand on IP2 make it ready", (acr, pulses) => {
  const bench = new DuartBench();
  bench.startCounter(acr, 3);
  bench.pulse(2, pulses - 1);
  expect(ready(bench)).toBe(false);
  bench.pulse(2, 1);
  expect(ready(bench)).toBe(true);
});

test("a preset below 2 is explained", () => {
  expect([1, 2].map((preset) => started(0x60, preset).problemCodes)).toEqual([
    ["duart-preset-too-small"],
    [],
  ]);
});
