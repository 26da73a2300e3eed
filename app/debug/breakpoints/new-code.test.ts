import { expect, test } from "vitest";
import { stateOf } from "../../testing/state-digest.ts";
import { build, TestMachine } from "../../testing/test-machine.ts";
import { complete } from "../history/travel.ts";

const FLAG = 0x80020000;
const NEW = [{ id: "new", enabled: true, trigger: { kind: "new" } }];
/** Waits for a flag, in a loop that is skipped. Each of its values leads to its own code. */
const WAITER = `
  li s0, ${FLAG}
  wait: lw t0, 0(s0); nop; beqz t0, wait; nop
  woken: addiu t0, -1; bnez t0, other; sw zero, 0(s0)
  first: nop; nop; b wait; nop
  other: nop; b wait; nop`;

function poked(machine, value) {
  machine.input({ kind: "poke", address: FLAG, bytes: [value] });
  const stop = machine.runFor(0.01);
  return stop && machine.machine.pc;
}

test("it stops once at the start of each piece of code that has not run, however long ago it was set", () => {
  const machine = TestMachine.bare(WAITER);
  machine.runFor(0.05);
  const before = stateOf(machine);
  machine.setBreakpoints(NEW);
  complete(machine.learnWhatHasRun());
  expect(stateOf(machine)).toEqual(before);
  expect(poked(machine, 0)).toBeNull();
  expect(poked(machine, 1)).toBe(machine.symbol("woken"));
  expect(machine.runFor(0.01)).toBeNull();
  expect(machine.machine.idleLoops.isIdle).toBe(true);
  expect(poked(machine, 1)).toBeNull();
  expect(poked(machine, 2)).toBe(machine.symbol("other"));
});

test("what ran while it was off is not new, and what lies ahead after going back is", () => {
  const machine = TestMachine.bare(WAITER);
  machine.runFor(0.01);
  poked(machine, 1);
  const { cycle } = machine.machine;
  machine.setBreakpoints(NEW);
  expect(poked(machine, 1)).toBeNull();
  expect(poked(machine, 2)).toBe(machine.symbol("other"));
  machine.runFor(0.01);
  complete(machine.travelToCycle(cycle));
  expect(machine.runFor(0.1)).toMatchObject({ text: expect.stringContaining("has not run before") });
  expect(machine.machine.pc).toBe(machine.symbol("other"));
});

test.for([0xbf000000, 0x9f000000])("it knows code in a cart at %d, and forgets it at a reset", (base) => {
  const assembly = build(`${WAITER}; .fill 0x4000, 4, 0`, base);
  const machine = TestMachine.bare(`li t0, ${base}; jr t0; nop`, {
    cart: { name: "c", image: assembly.bytes },
  });
  const woken = assembly.symbols.find(({ name }) => name === "woken").value >>> 0;
  for (let round = 0; round < 2; round++) {
    machine.runFor(0.002);
    machine.setBreakpoints(NEW);
    expect(poked(machine, 1)).toBe(woken);
    machine.runFor(0.002);
    machine.setBreakpoints([]);
    machine.reset();
  }
});
