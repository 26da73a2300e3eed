/** The core answers a repeated read by itself for as long as its device promises, so a promise must be kept. */
import { expect, test } from "vitest";
import { stateOf } from "../testing/state-digest.ts";
import { TestMachine } from "../testing/test-machine.ts";

const store = (values) =>
  values.map(([address, value]) => `li t0, ${value}; li t1, ${address}; sh t0, 0(t1)`).join("\n");

const SCENES = {
  "timers on slow clocks, the serial ports and a drawing GPU": `${store([
    [0x1f801104, 0x100],
    [0x1f801114, 0x100],
    [0x1f801128, 5],
    [0x1f801124, 0x208],
    [0x1f80105e, 18],
    [0x1f801058, 0x4e],
    [0x1f80104e, 0x88],
  ])}
    li t1, 0x1f801810; li t0, 0x02000000; sw t0, 0(t1); sw zero, 0(t1); li t0, 0x00ff03f0; sw t0, 0(t1)`,
  "gated timers, and an SPU that captures, transfers and plays": store([
    [0x1f801104, 0x101],
    [0x1f801118, 3],
    [0x1f801114, 0x108],
    [0x1f801124, 0x201],
    [0x1f801dac, 4],
    [0x1f801c04, 0x4000],
    ...Array(20).fill([0x1f801da8, 0x0100]),
    [0x1f801daa, 0x8010],
    [0x1f801d88, 1],
  ]),
};

const from = (start, count, step) => Array.from({ length: count }, (_, n) => start + n * step);
const ADDRESSES = [...from(0x1f801040, 0x40, 4), 0x1f801814, 0x1f801824, ...from(0x1f801d98, 12, 2)];

test.for(Object.entries(SCENES))("with %s, a steady register reads the same until its time", ([, scene]) => {
  const psx = TestMachine.ran(scene);
  const { machine } = psx;
  const { bus, scheduler } = machine;
  const promised = new Map();
  let kept = 0;
  for (let step = 0; step < 4000; step++) {
    // At first every cycle is looked at, and then longer strides reach the slow changes.
    const now = scheduler.now + (step < 2500 ? 1 : 331);
    if (scheduler.nextDue <= now) promised.clear();
    scheduler.advanceTo(now);
    for (const address of ADDRESSES) {
      const value = bus.peek(address, 2);
      const earlier = promised.get(address);
      if (earlier?.until > now) {
        if (value !== earlier.value) expect.fail(`${address.toString(16)} changed at ${now}`);
        kept++;
      } else {
        promised.set(address, { value, until: bus.steadyUntil(address, 2) });
      }
    }
  }
  expect(kept).toBeGreaterThan(100_000);
});

test.for([
  [0x000, 0, 0xfff0],
  [0x008, 9, 0],
  [0x008, 9, 0xfff0],
  [0x008, 0xffff, 0xfff0],
  [0x008, 0, 0],
])(
  "in mode %i with target %i, a count from %i goes up with each cycle until its time",
  ([mode, target, count]) => {
    const { machine } = TestMachine.ran("nop");
    const { scheduler, chips } = machine;
    scheduler.advanceTo(machine.cycle);
    for (const [offset, value] of [
      [8, target],
      [4, mode],
      [0, count],
    ])
      chips.timers.write(0x1f801120 + offset, value);
    const seen = Array.from({ length: 60 }, () => {
      const { now } = scheduler;
      const reading = {
        now,
        value: chips.timers.peek(0x1f801120),
        until: chips.timers.countsUntil(0x1f801120),
      };
      scheduler.advanceTo(now + 1);
      return reading;
    });
    const promised = seen.flatMap((first) =>
      seen
        .filter(({ now }) => now > first.now && now < first.until)
        .map(({ now, value }) => value - first.value - (now - first.now)),
    );
    expect(promised.filter((error) => error !== 0)).toEqual([]);
    // A target of zero holds the count there.
    expect(promised.length > 0).toBe(mode === 0 || target > 0);
  },
);

test("reading a steady register changes nothing", () => {
  const psx = TestMachine.ran(Object.values(SCENES).join("\n"));
  const { machine } = psx;
  machine.scheduler.advanceTo(machine.cycle + 5000);
  const before = stateOf(psx);
  const steady = ADDRESSES.filter((address) => machine.bus.steadyUntil(address, 2) > machine.scheduler.now);
  for (const address of steady) {
    const region = machine.control.decoder.decode(address);
    const device = region.kind === "onChip" ? machine.onChip[region.block] : machine.chips.spu;
    device.read(address, 2);
  }
  expect(steady.length).toBeGreaterThan(50);
  expect(stateOf(psx)).toEqual(before);
});
