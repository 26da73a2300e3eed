import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { build, TestMachine } from "../../testing/test-machine.ts";
import { COM_DELAY_AFTER_DRIVE } from "./control-registers.ts";
import { accessCost, dmaCost, transactionCost } from "./cost-table.ts";
import { busTiming } from "./timing.ts";

const LOADS = { 1: "lb", 2: "lh", 4: "lw" };
const WINDOW = 0x00130000;
const CART = { name: "cart", image: build(`${"nop\n".repeat(16)}jr ra; nop`, 0xbf000000).bytes };

const machine = TestMachine.bare("");
const onExp1 = () => machine.transactions.filter(({ device }) => device === "exp1");

/** The cycles that the guest's own timer sees the body take, once it is in the cache and the bus is idle. */
function timed(delaySize: number, com: number, body: string) {
  const source = `
    li t0, ${delaySize}; sw t0, EXP1_DELAY
    li t0, ${com}; sw t0, COM_DELAY
    li a0, 0xbf000000; li a1, 0xbf801100; li s1, 2
  again:
    li t0, 100
  1: bnez t0, 1b; addiu t0, -1
    lhu s2, 0(a1); nop; move s2, s2
    ${body}
    lhu s3, 0(a1); nop
    subu s0, s3, s2; andi s0, 0xffff
    addiu s1, -1; bnez s1, again; nop`;
  return machine.load(source, { cart: CART }).finish().register("s0");
}

/** Runs on the usual settings first, and then on random ones. */
function check(property: (delaySize: number, com: number, size: 1 | 2 | 4) => void) {
  const half = fc.integer({ min: 0, max: 0xffff });
  const examples = [0x243f, 0x0777, 0x3022].flatMap((low) =>
    [0x1125, COM_DELAY_AFTER_DRIVE].map((com) => [low, com, 4]),
  );
  fc.assert(
    fc.property(half, half, fc.constantFrom(1, 2, 4), (low, com, size) => property(WINDOW | low, com, size)),
    { seed: 4, numRuns: 40, examples },
  );
}

const read = (delaySize: number, com: number, size: number) =>
  accessCost(busTiming(delaySize, com), "read", size);

describe("for any register values, each figure is what the running machine takes", () => {
  it("back to back: loads into different registers", () => {
    const run = (size: number, times: number) =>
      Array.from({ length: times }, (_, i) => `${LOADS[size]} t${i}, ${i * 4}(a0)`).join("\n");
    check((delaySize, com, size) => {
      const each = (timed(delaySize, com, run(size, 7)) - timed(delaySize, com, run(size, 3))) / 4;
      expect(read(delaySize, com, size).backToBack).toBe(each);
    });
  });

  it("back to back: uncached fetches, as the list of transactions gives them", () => {
    check((anySize, com) => {
      // The cart is 8 bits wide, and code needs the address to step.
      const delaySize = (anySize & ~0x1000) | 0x2000;
      timed(delaySize, com, "jalr a0; nop");
      const each = onExp1().slice(-12, -4);
      const steps = each.slice(1).map(({ start }, index) => start - each[index].start);
      expect(new Set(steps)).toEqual(new Set([read(delaySize, com, 4).backToBack]));
      expect(transactionCost(each[0]).cycles).toBe(steps[0]);
    });
  });

  it("used at once: a load and its use, and loads into one register", () => {
    const use = "nop; move t2, t1";
    const without = timed(WINDOW, 0, use);
    check((delaySize, com, size) => {
      const load = `${LOADS[size]} t1, 0(a0)\n`;
      const { usedAtOnce, backToBack } = read(delaySize, com, size);
      expect(usedAtOnce).toBe(timed(delaySize, com, load + use) - without);
      const each = (timed(delaySize, com, load.repeat(7)) - timed(delaySize, com, load.repeat(3))) / 4;
      expect(Math.max(usedAtOnce, backToBack)).toBe(each);
    });
  });

  it("in a loop: what a load adds to four other instructions", () => {
    const loop = (load: string, turns: number) =>
      `li t3, ${turns}\n1: ${load}\nnop; addiu t3, -1; bnez t3, 1b; nop`;
    const turn = (delaySize: number, com: number, load: string) =>
      (timed(delaySize, com, loop(load, 7)) - timed(delaySize, com, loop(load, 3))) / 4;
    const empty = turn(WINDOW, 0, "");
    check((delaySize, com, size) => {
      expect(read(delaySize, com, size).cycles).toBe(
        turn(delaySize, com, `${LOADS[size]} t2, 0(a0)`) - empty,
      );
      expect(transactionCost(onExp1().at(-1)).cycles).toBe(read(delaySize, com, size).cycles);
    });
  });

  it("DMA: the words of a burst, where none waits for RAM", () => {
    const half = fc.integer({ min: 0, max: 0xffff });
    const dmaBits = fc.integer({ min: 0, max: 0x7f }).map((bits) => (bits & 0x6f) << 24);
    const property = fc.property(half, dmaBits, half, fc.boolean(), (low, high, com, isWrite) => {
      const delaySize = high | WINDOW | low;
      timed(
        delaySize,
        com,
        `li t0, 0x00800000; sw t0, DPCR; li t0, 0x80100000; sw t0, D5_MADR; li t0, 12; sw t0, D5_BCR
        li t0, ${0x11000000 + Number(isWrite)}; sw t0, D5_CHCR
        2: lw t0, D5_CHCR; nop; sll t0, 7; bltz t0, 2b; nop`,
      );
      const starts = onExp1().flatMap(({ start, repeats, period }) =>
        Array.from({ length: repeats + 1 }, (_, turn) => start + turn * period),
      );
      const { cycles } = dmaCost(busTiming(delaySize, com), isWrite ? "write" : "read");
      const steps = starts.slice(1).map((start, index) => start - starts[index]);
      expect(Math.min(...steps)).toBe(cycles);
      expect(transactionCost(onExp1().at(-1)).cycles).toBe(cycles);
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });
});

describe("the figures that consoles gave", () => {
  it("an instruction from the BIOS ROM takes 33 cycles once the drive has been used (Robert Peip)", () => {
    expect(read(0x0013243f, COM_DELAY_AFTER_DRIVE, 4).backToBack).toBe(33);
  });

  it("a DMA word takes 20 cycles on the port, 4 to the SPU and 24 from the drive (psx-spx)", () => {
    const word = (delaySize: number, way: "read" | "write") =>
      dmaCost(busTiming(delaySize, 0x1125), way).cycles;
    expect([word(0x0013243f, "read"), word(0x200931e1, "write"), word(0x00020843, "read")]).toEqual([
      20, 4, 24,
    ]);
  });
});
