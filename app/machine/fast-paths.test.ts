/** The run loop's own fetches, loads and stores, and the skipping of idle loops, against plain stepping. */
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { randomProgram } from "../testing/random-program.ts";
import { noise } from "../testing/sample-files.ts";
import { stateOf } from "../testing/state-digest.ts";
import { build, TestMachine } from "../testing/test-machine.ts";

const SETUP = { cart: { name: "noise", image: noise(0x800) } };
const fast = TestMachine.bare("");
const plain = TestMachine.bare("");

/** With every instruction trapped, each is fetched, and makes its access, by the slow path. */
function stepTo(cycle) {
  plain.machine.watchList.setTrapsAll(true);
  while (plain.machine.cycle < cycle) plain.run(plain.machine.cycle + 1);
}

function expectSameRun() {
  expect(stateOf(fast)).toEqual(stateOf(plain));
  expect(fast.transactions).toEqual(plain.transactions);
}

/** Where a program runs: in RAM, or in a cart, uncached or cached. */
const HOMES = [null, null, null, 0xbf000000, 0xbf000000, 0x9f000000];

function inCart(source, base) {
  const image = build(`${source}\njr fp; nop`, base).bytes;
  return [`li t0, ${base}; jr t0; nop`, { cart: { name: "program", image } }];
}

test("random programs end in the same state, at the same cycle, either way", () => {
  const property = fc.property(randomProgram, fc.constantFrom(...HOMES), (source, home) => {
    const [starter, setup] = home === null ? [source, SETUP] : inCart(source, home);
    fast.load(starter, setup).finish();
    plain.load(starter, setup);
    stepTo(fast.machine.cycle);
    expectSameRun();
  });
  fc.assert(property, { seed: 2681, numRuns: 120, endOnFailure: true });
});

const DUART =
  "li t0, 0x13; sb t0, DUART_MRA; li t0, 7; sb t0, DUART_MRA; li t0, 0xcc; sb t0, DUART_CSRA; li t0, 5; sb t0, DUART_CRA";
const TIMER = "li t0, 30000; sw t0, 0x1f801128; li t0, 0x58; sw t0, 0x1f801124";

test.for([
  [
    "the DUART's receiver",
    `${DUART}; li a0, 0xbf802020; 1: lbu t0, 1(a0); nop; andi t0, 1; beqz t0, 1b; nop; lbu t1, 3(a0); b 1b; addu s0, t1`,
  ],
  [
    "its transmitter",
    `${DUART}; li a0, 0x1f802020; 1: lb t0, 1(a0); nop; andi t0, 4; beqz t0, 1b; nop; b 1b; sb t0, 3(a0)`,
  ],
  [
    "I_STAT",
    `${TIMER}; li a0, 0x1f801070; 1: lw t0, 0(a0); nop; andi t0, 0x40; beqz t0, 1b; nop; sw zero, 0(a0); b 1b; addiu s0, 1`,
  ],
  [
    "RAM, for an interrupt",
    `${TIMER}; li t0, 0x40; sw t0, I_MASK; li t0, 0x401; mtc0 t0, $12; li a0, 0x80020000; 1: lw t0, 0(a0); lw t1, 4(a0); b 1b; nop`,
  ],
  ["nothing", "li t0, 0x80020000; sw t0, 0(t0); sw t0, 4(t0); mult t0, t0; 1: b 1b; nop"],
])("a loop that waits on %s is skipped, and ends as if it had been run", ([, source]) => {
  for (const machine of [fast, plain]) machine.load(source).type("ab");
  const runs = vi.spyOn(fast.machine.cpu, "run");
  const started = [];
  runs.mockImplementation(function (until) {
    const from = fast.machine.cycle;
    const reached = Object.getPrototypeOf(this).run.call(this, until);
    started.push(fast.machine.cycle - from);
    return reached;
  });
  for (const cycle of [40_001, 90_000, 200_003]) {
    fast.run(cycle);
    stepTo(cycle);
    expectSameRun();
  }
  expect(started.reduce((sum, cycles) => sum + cycles)).toBeLessThan(100_000);
});

test.for([
  ["a status", "1: lbu t0, 1(a0); addiu s0, 1; b 1b; addu s1, t0"],
  ["a status that it uses at once", "1: lbu t0, 1(a0); nop; addu s1, t0; b 1b; addiu s0, 1"],
  ["a status, and stores", "1: lbu t0, 1(a0); sw s0, 0(a1); addiu s0, 1; b 1b; addu s1, t0"],
  ["a status, and RAM", "1: lw t1, 0(a1); lbu t0, 1(a0); addiu s0, 1; b 1b; addu s1, t0"],
  ["two addresses by turns", "1: lbu t0, 1(a0); xori a0, 8; addiu s0, 1; b 1b; addu s1, t0"],
  [
    "a status, and sends",
    "1: lbu t0, 1(a0); addiu s0, 1; andi t1, s0, 0xff; bnez t1, 1b; addu s1, t0; b 1b; sb s0, 3(a0)",
  ],
])("a loop that counts its turns and reads %s ends as if it had been stepped", ([, loop]) => {
  const source = `${DUART}; li a0, 0xbf802020; li a1, 0x80020000; ${loop}`;
  fast.load(source).type("ab").run(100_000);
  plain.load(source).type("ab");
  stepTo(100_000);
  expectSameRun();
});

test.for(["lw", "lhu", "lbu"])("a loop that reads one place in a ROM with %s is one transaction", (load) => {
  fast.load(`li a0, 0xbfc00000; 1: ${load} t0, 0(a0); addiu s0, 1; b 1b; nop`).run(20_000);
  const reads = fast.transactions.filter(({ kind, pc }) => kind === "load" && pc >>> 28 === 8);
  expect(reads.length).toBeLessThan(4);
  expect(reads.at(-1).repeats).toBeGreaterThan(400);
});

/** Sends 40 rectangles, each wider than the last. */
const DMA_LIST = `
  li a0, 0x80020000; li t1, 40; li t2, 0x60ffffff; li t3, 0x00080008
  1: addiu t0, a0, 16; sll t0, 8; srl t0, 8; lui t4, 0x300; or t0, t4
  sw t0, 0(a0); sw t2, 4(a0); sw zero, 8(a0); sw t3, 12(a0); addiu t3, 3; addiu t1, -1; bnez t1, 1b; addiu a0, 16
  li t0, 0xffffff; sw t0, 0(a0)
  li t0, 0xe403ffff; sw t0, GP0; li t0, 0x04000002; sw t0, GP1; li t0, 0x800; sw t0, DPCR
  li t0, 0x20000; sw t0, D2_MADR; li t0, 0x01000401; sw t0, D2_CHCR`;

test.for([
  ["DMA's control register", "0x1f8010ab"],
  ["the DUART", "0xbf802021"],
  ["a ROM", "0xbfc00000"],
])("a loop that reads %s between the nodes of a DMA list ends as if it had been stepped", ([, register]) => {
  const source = `${DMA_LIST}; li a0, ${register}; 2: lbu t0, 0(a0); addiu s0, 1; b 2b; addu s1, t0`;
  fast.load(source).run(20_000);
  plain.load(source);
  stepTo(20_000);
  expect(fast.machine.peekWord(0x1f8010a0)).toBe(0xffffff);
  expectSameRun();
});

test.for([
  ["for DMA", "2: lw t0, 0x10a8(a0); nop; srl t0, 24; andi t0, 1; bnez t0, 2b; nop"],
  ["for DMA, without using the value at once", "2: lbu t0, 0x10ab(a0); move t1, t0; b 2b; nop"],
  [
    "for the GPU",
    "lui t1, 0x400; 2: lw t0, 0x1814(a0); nop; and t0, t1; beqz t0, 2b; nop; b 2b; addiu s0, 1",
  ],
  ["after another loop has polled", "lw t0, 0x1070(a0); 2: lw t0, 0x1814(a0); nop; b 2b; nop"],
  ["and counts", "2: lw t0, 0x10a8(a0); addiu s0, 1; b 2b; nop"],
  [
    "and counts in the scratchpad",
    "2: lw t0, 0x10a8(a0); lw t1, 0(a0); nop; addiu t1, 1; sw t1, 0(a0); b 2b; move t1, zero",
  ],
  ["and multiplies", "2: lw t0, 0x10a8(a0); mult a0, a0; b 2b; nop"],
  ["on a timer of cycles", "2: lbu t0, 0x1121(a0); nop; andi t0, 8; beqz t0, 2b; nop; b 2b; addiu s0, 1"],
  [
    "on a timer of lines",
    "li t0, 0x100; sw t0, 0x1114(a0); 2: lhu t0, 0x1110(a0); nop; beq t0, s0, 2b; nop; b 2b; move s0, t0",
  ],
])("a short wait %s ends as if it had been stepped, wherever the run is cut", ([, loop]) => {
  const source = `${DMA_LIST}; lui a0, 0x1f80; ${loop}; 3: b 3b; nop`;
  fast.load(source);
  plain.load(source);
  // Each stretch is too short for the skipping of idle loops.
  for (let cycle = 1999; cycle < 64_000; cycle += 1999) {
    fast.run(cycle);
    stepTo(cycle);
    if (cycle < 12_000 || cycle > 50_000) expectSameRun();
  }
});

test("a short wait ends as if it had been stepped, wherever in a DMA list it begins", () => {
  for (let delay = 1; delay < 40; delay++) {
    const source = `${DMA_LIST}; lui a0, 0x1f80; li t1, ${delay}; 1: bnez t1, 1b; addiu t1, -1
      2: lw t0, 0x10f0(a0); nop; b 2b; nop`;
    fast.load(source).run(1999);
    plain.load(source);
    stepTo(1999);
    expectSameRun();
  }
});

test.for([
  ["runs free", 0x000, 0],
  ["resets at its target", 0x008, 300],
  ["is past its target", 0x008, 2],
  ["pauses in each line", 0x001, 0],
  ["resets in each line", 0x003, 0],
])("a loop that adds up a timer that %s ends as if it had been stepped", ([, mode, target]) => {
  const source = `li a0, 0x1f801100; li t0, ${target}; sw t0, 8(a0); li t0, ${mode}; sw t0, 4(a0)
    li t0, 0xf000; sw t0, 0(a0); 1: lw t0, 0(a0); nop; b 1b; addu s0, t0`;
  fast.load(source).run(20_000);
  plain.load(source);
  stepTo(20_000);
  expectSameRun();
});
