import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildExample } from "../../firmware/examples.ts";
import { QUICK } from "../../testing/firmware-bench.ts";
import { stateOf } from "../../testing/state-digest.ts";
import { TestMachine } from "../../testing/test-machine.ts";
import { saveRun } from "../saved-run.ts";
import { complete, Travel } from "./travel.ts";

/** A checkpoint after every chunk, and few enough that they are thinned out. */
const EAGER = { history: { intervalMs: 0, checkpoints: 6 } };

describe("with serial input and a flash write under way", () => {
  const setup = {
    cart: { name: "flash", image: buildExample("flash-datel").bytes },
    expansion: { cartType: "datel" },
  };
  const first = new TestMachine(setup).runUntil("Writing");
  while (first.machine.expansion.cartView().flash[0].mode !== "loading") first.run(first.machine.cycle + 500);
  const start = saveRun(first.recording);
  const from = first.machine.cycle;
  const [machine, other] = [new TestMachine({}, EAGER), new TestMachine()];
  const moments = fc.array(fc.tuple(fc.integer({ min: 1, max: 150_000 }), fc.string({ maxLength: 4 })), {
    minLength: 4,
    maxLength: 7,
  });

  function record(steps) {
    machine.reset(setup, start);
    return steps.map(([cycles, text]) => {
      machine.run(machine.machine.cycle + cycles);
      machine.type(text);
      const { busy, mode } = machine.machine.expansion.cartView().flash[0];
      return {
        cycle: machine.machine.cycle,
        state: stateOf(machine),
        saved: saveRun(machine.recording),
        writing: busy || mode !== "read",
      };
    });
  }

  test("going back, and running forward again, give the same states", () => {
    const property = fc.property(moments, fc.nat(), (steps, choice) => {
      const seen = record(steps);
      expect(seen.some(({ writing }) => writing)).toBe(true);
      const travel = new Travel(machine.machine, machine.history);
      for (const { cycle, state } of [seen[choice % seen.length], seen[0], seen.at(-1), seen[1]]) {
        complete(travel.toCycle(cycle));
        expect(stateOf(machine)).toEqual(state);
      }
      complete(machine.travelTo(from + 1));
      for (const { cycle, state } of seen.filter(({ cycle }) => cycle > machine.machine.cycle)) {
        machine.run(cycle);
        expect(stateOf(machine)).toEqual(state);
      }
    });
    fc.assert(property, { seed: 1994, numRuns: 10, endOnFailure: true });
  });

  test("a saved run, restored in another debugger, goes on to the same states", () => {
    const property = fc.property(moments, (steps) => {
      const seen = record(steps);
      other.reset(setup, structuredClone(seen[1].saved));
      expect(stateOf(other)).toEqual(seen[1].state);
      for (let index = 2; index < seen.length; index++) {
        other.run(seen[index].cycle);
        expect(stateOf(other.type(steps[index][1]))).toEqual(seen[index].state);
      }
    });
    fc.assert(property, { seed: 1995, numRuns: 6, endOnFailure: true });
  });

  test("a saved run that does not fit is refused, and the machine is as it was", () => {
    const before = stateOf(other);
    expect(() => other.reset({ ...setup, ...QUICK }, start)).toThrow(/does not fit this machine/);
    expect(stateOf(other)).toEqual(before);
  });
});

describe("stepping back", () => {
  test("retraces each step, through kernel calls and the start of a program", () => {
    const machine = TestMachine.bare(
      "li a0, 'x'; li t1, 0x3c; li t2, 0xa0; li t0, 0x03e00008; sw t0, 0(t2); jalr t2; nop; sb t1, POST; nop",
    );
    const states = [];
    for (let stop = null; !stop; stop = machine.step())
      states.push(machine.machine.instructions > 180 ? stateOf(machine) : null);
    expect(machine.text("kernel")).toBe("x");
    for (const state of states.filter(Boolean).reverse()) {
      expect(complete(machine.stepBack())).toBeNull();
      expect(stateOf(machine)).toEqual(state);
    }
    expect(machine.text("kernel")).toBe("");
  });

  test("says when there is nothing before", () => {
    expect(complete(TestMachine.bare("").stepBack())).toEqual({ reason: "start" });
  });

  test("leaves an exit behind", () => {
    const machine = TestMachine.ran(
      "li t0, 0x00080777; sw t0, EXP2_DELAY; li t0, 0x1f802082; exit: sh t0, 0(t0)",
    );
    complete(machine.stepBack());
    expect([machine.machine.halt, machine.machine.pc]).toEqual([null, machine.symbol("exit")]);
  });

  test("crosses a halt in one step, as stepping forward does", () => {
    const machine =
      TestMachine.bare(`li t0, 'O'; sb t0, NOCASH_ENABLE1; li t0, 'N'; sb t0, NOCASH_ENABLE2; li t0, 1; sw t0, I_MASK
      li t0, 0x400; mtc0 t0, $12; li a0, 0xbf802000; halt: lbu t0, 0x66(a0); woken: nop; after: nop`);
    machine.setGoal({ kind: "address", address: machine.symbol("halt") });
    machine.runFor(1);
    machine.step();
    machine.step();
    expect([machine.machine.pc, machine.machine.cycle > 400_000]).toEqual([machine.symbol("after"), true]);
    const places = [1, 2].map(() => complete(machine.stepBack()) ?? machine.machine.pc);
    expect(places).toEqual([machine.symbol("woken"), machine.symbol("halt")]);
  });
});

test("a new input in the past takes the place of the old future", () => {
  const machine = new TestMachine(QUICK).runUntil("PSX> ");
  const prompt = machine.machine.cycle;
  machine.runFor(0.01);
  machine.type("peek 0\r", "atcons").runFor(0.05);
  complete(machine.travelTo(prompt + 50_000));
  expect(machine.text("atcons")).not.toContain("peek");
  machine.type("help\r", "atcons").runFor(0.2);
  expect(machine.text("atcons")).toContain("PSX> help");
  expect(machine.text("atcons")).not.toContain("PSX> peek");
});

test("travelling to a POST code ends before the store that wrote it, and the code is then ahead", () => {
  const machine = TestMachine.ran(
    "li a0, 0xbf802000; li t0, 1; sb t0, 0x41(a0); li t0, 2; second: sb t0, 0x41(a0); .rept 50; nop; .endr",
  );
  const { cycle, pc } = machine.posts[1];
  complete(machine.travelTo(cycle, pc));
  expect([machine.machine.pc, machine.register("t0")]).toEqual([machine.symbol("second"), 2]);
  expect(machine.logs.posts.ahead().at(-1).value).toBe(2);
});

describe("who wrote it last", () => {
  const machine = TestMachine.bare("");
  const PAUSE = "li t9, 40000; 9: bnez t9, 9b; addiu t9, -1";
  const source = `li s0, 0x80020000; li t0, 0x01020304; word: sw t0, 0(s0); byte: sb t0, 0x80220001; ${PAUSE}
    load: lw t3, 0(s0); product: mult t0, t0; ${PAUSE}; lw t3, 1(s0); nop`;
  const writer = (target) => {
    machine.load(source).finish();
    return [complete(machine.lastWrite(target)).by, machine.machine.pc];
  };

  test("finds the store of a byte, through any mirror", () => {
    expect(writer({ address: 0xa0020001 })).toEqual(["cpu", machine.symbol("byte") + 4]);
    expect(writer({ address: 0x80020002 })).toEqual(["cpu", machine.symbol("word")]);
  });

  test("finds the write of a register, but not one that an exception stopped", () => {
    expect(writer({ register: 11 })).toEqual(["cpu", machine.symbol("load")]);
    expect(writer({ register: 33 })).toEqual(["cpu", machine.symbol("product")]);
  });

  test("names the loader, the user and DMA", () => {
    expect(writer({ address: 0x80010000 })).toEqual(["loader", 0x80010000]);
    machine.load(source).run(30_000);
    machine.input({ kind: "poke", address: 0x80040000, bytes: [1] });
    expect(complete(machine.finish().lastWrite({ address: 0x80040000 })).by).toBe("user");
    machine.load(`li t0, 0x08000000; sw t0, 0x1f8010f0; li t0, 0x4000c; sw t0, 0x1f8010e0; li t0, 4; sw t0, 0x1f8010e4
      li t0, 0x11000002; sw t0, 0x1f8010e8; ${PAUSE}`);
    expect(complete(machine.finish().lastWrite({ address: 0x80040004 })).by).toBe("dma");
  });

  test("stays where it was if nobody has", () => {
    const before = stateOf(machine.load(source).finish());
    expect(complete(machine.lastWrite({ address: 0x80050000 })).by).toBeNull();
    expect(stateOf(machine)).toEqual(before);
  });
});

test("the cycles of the last instructions add up, and the machine is left as it was", () => {
  const machine = TestMachine.bare(
    "li a0, 0xbf000000; .balign 16; lw t0, 0(a0); nop; addu t1, t0, t0; here: nop",
  );
  machine.setGoal({ kind: "address", address: machine.symbol("here") });
  machine.runFor(0.01);
  const before = stateOf(machine);
  const [load, , use] = complete(machine.retrace(3));
  const total = Object.values(use.use).reduce((sum, cycles) => sum + cycles);
  expect([load.use.execute, load.use.busWait > 0, use.use.interlock > 20]).toEqual([1, true, true]);
  expect(use.cycle + total).toBe(machine.machine.cycle);
  expect(stateOf(machine)).toEqual(before);
});

test("history keeps to its cap, and its start can still be reached", () => {
  const bytes = 8e6;
  const machine = new TestMachine({}, { history: { intervalMs: 0, bytes } });
  machine.load(
    "2: li a0, 0x80100000; li a1, 0x80200000; 1: sw s0, 0(a0); addiu a0, 256; bne a0, a1, 1b; addiu s0, 1; b 2b; nop",
  );
  machine.run(4e6);
  expect(machine.history.bytes).toBeGreaterThan(bytes / 2);
  expect(machine.history.bytes).toBeLessThanOrEqual(bytes);
  complete(machine.travelTo(0));
  expect(machine.machine.cycle).toBe(0);
});

test("history takes its memory at a pace, and keeps the latest checkpoints close together", () => {
  const machine = new TestMachine({}, { history: { intervalMs: 0 } });
  machine.load(
    "2: li a0, 0x80100000; li a1, 0x80140000; 1: sw s0, 0(a0); addiu a0, 256; bne a0, a1, 1b; addiu s0, 1; b 2b; nop",
  );
  // Each of 300 checkpoints has 256 KiB of its own.
  machine.run(30e6);
  const { history } = machine;
  const early = history.bytes;
  expect(early).toBeLessThan((300 * 0x40000) / 2);
  for (const back of [1, 2, 3, 4].map((n) => 30e6 - n * 100_000))
    expect(back - history.before(back, "cycle").cycle).toBeLessThan(101_000);
  machine.run(60e6);
  expect(history.bytes).toBeGreaterThan(early * 1.4);
});
