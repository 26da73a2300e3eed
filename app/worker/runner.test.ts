import { expect, test } from "vitest";
import { CPU_HZ } from "../machine/clock.ts";
import { Runner } from "./runner.ts";

/** A machine that is `speed` times as fast as a console, on a clock that moves only when it is told to. */
function rig(speed, isIdle = false) {
  const world = { time: 0, cycle: 0, wakes: 0, longestSlice: 0, stops: [], timers: [] };
  const host = {
    cycle: () => world.cycle,
    advance: (until) => {
      world.time += ((until - world.cycle) * 1000) / CPU_HZ / speed;
      world.cycle = until;
      return null;
    },
    progressed: () => isIdle,
    stopped: (stop) => world.stops.push(stop),
  };
  const runner = new Runner(host, {
    now: () => world.time,
    after: (ms, callback) => world.timers.push([world.time + ms, callback]),
  });
  const pass = (ms) => {
    const end = world.time + ms;
    while (world.timers.sort(([a], [b]) => a - b)[0]?.[0] <= end) {
      const [due, callback] = world.timers.shift();
      const began = Math.max(world.time, due);
      world.time = began;
      world.wakes++;
      callback();
      world.longestSlice = Math.max(world.longestSlice, world.time - began);
    }
    world.time = Math.max(world.time, end);
  };
  return { world, runner, pass };
}

test("real time keeps to a console's pace, and unthrottled goes as fast as it can", () => {
  const { world, runner, pass } = rig(5);
  runner.start();
  pass(3000);
  expect([world.cycle / CPU_HZ, runner.speed]).toEqual([expect.closeTo(3, 1), expect.closeTo(1, 1)]);
  runner.setPace("unthrottled");
  pass(3000);
  expect(runner.speed).toBeCloseTo(5, 1);
  expect(world.longestSlice).toBeLessThan(15);
});

test("a stall is not followed by a sprint", () => {
  const { world, runner, pass } = rig(5);
  runner.start();
  world.time += 10_000;
  pass(1000);
  expect(world.cycle / CPU_HZ).toBeLessThan(1.3);
});

test("an idle machine is woken seldom, and a paused one never", () => {
  const { world, runner, pass } = rig(1000, true);
  runner.start();
  pass(1000);
  expect(world.wakes).toBeLessThanOrEqual(7);
  runner.pause();
  pass(200);
  expect(world.timers).toEqual([]);
});

test("a guest that only waits while a chip is flooded does not hold up the page", () => {
  const { world, runner, pass } = rig(0.03, true);
  runner.start();
  pass(3000);
  expect(world.longestSlice).toBeLessThan(100);
});

test("a long journey can be paused, and is then cleaned up", () => {
  const { world, runner, pass } = rig(1);
  let isCleanedUp = false;
  function* endless() {
    try {
      for (;;) yield world.time++;
    } finally {
      isCleanedUp = true;
    }
  }
  runner.travel(endless());
  pass(500);
  expect([runner.travelling, isCleanedUp]).toEqual([true, false]);
  runner.pause();
  expect([runner.running, isCleanedUp, world.stops]).toEqual([false, true, []]);
});
