/** Every expected figure here is one that Robert Peip measured on a console, in the program that the title names. */
import { describe, expect, test } from "vitest";
import { FENCE, nops, perCall, reading } from "../../testing/stopwatch.ts";
import { build } from "../../testing/test-machine.ts";

const fenced = (body, surroundings?) => reading(FENCE + body, surroundings);
const upTo = (last) => Array.from({ length: last }, (_, n) => n + 1);

describe("the on-chip registers", () => {
  const store = "sh zero, 0x1128(s0);";

  test("a timer rests at zero after its reset (TimerCalib)", () => {
    expect([0, 1, 2, 3, 4, 9].map((count) => reading(nops(count)))).toEqual([0, 0, 1, 2, 3, 8]);
  });

  test("stores go at two cycles each, and the queue hides four (PipelineInternalRegs)", () => {
    const among = ([first, stores]) => reading(nops(first) + store.repeat(stores) + nops(9 - first - stores));
    const shapes = [
      [4, 1],
      [4, 2],
      [3, 3],
      [1, 4],
      [2, 5],
      [1, 6],
      [1, 7],
    ];
    expect(shapes.map(among)).toEqual([8, 8, 8, 8, 11, 12, 14]);
  });

  test("a load waits for the stores ahead of it (PipelineInternalRegs)", () => {
    const behind = (stores) => reading(nops(4 - stores) + store.repeat(stores) + FENCE + nops(2));
    expect([0, 1, 2, 3].map(behind)).toEqual([12, 13, 14, 15]);
  });
});

describe("stores to RAM", () => {
  const setUp = "li a0, 0xa0140000; li a1, 0xa0180000";
  const stores = (count, bases) =>
    upTo(count)
      .map((n) => `sw zero, 0(${bases[n % bases.length]});`)
      .join("");

  test("take 3 cycles, and then 2 in the same row and 6 in another (PipelineRAMwrite)", () => {
    expect(fenced("")).toBe(7);
    expect(upTo(4).map((count) => fenced(stores(count, ["a0"]), { setUp }))).toEqual([10, 12, 14, 16]);
    expect(upTo(4).map((count) => fenced(stores(count, ["a0", "a1"]), { setUp }))).toEqual([10, 16, 22, 28]);
  });

  test("have rows of 1 KiB (PipelineRAMwrite)", () => {
    const apart = (bytes) => fenced(`sw zero, ${bytes}(a0); sw zero, 0(a0);`, { setUp });
    expect([0x3fc, 0x400].map(apart)).toEqual([12, 16]);
  });

  test("do not make a register's load wait for the row to close (PipelineRAMwrite)", () => {
    expect([0, 1, 2, 3].map((count) => fenced(stores(count, ["a0"]) + FENCE, { setUp }))).toEqual([
      14, 17, 19, 21,
    ]);
  });

  test("in long runs, fill the queue and meet the refresh (TimingStoreRAM)", () => {
    const bases = ["a0", "a1", "a2", "a3", "v1"];
    const run = (step) => (count) =>
      perCall(
        upTo(count)
          .map((n) => `sw zero, 0(${bases[(n - 1) % 5]});`)
          .join("") + nops(10 - count),
        bases.map((base, n) => `li ${base}, ${0x100000 + n * step}`).join(";"),
        400,
      );
    expect(upTo(9).map(run(0))).toEqual([16, 16, 16, 16, 16, 18, 18, 20, 22]);
    expect(upTo(9).map(run(0x10000))).toEqual([16, 16, 18, 25, 31, 32, 43, 50, 56]);
  });
});

describe("a load from RAM (TimingLoadRAM)", () => {
  const setUp = "li a0, 0x100000";

  test("costs less the later its value is used", () => {
    const usedAfter = (gap) => perCall(`lw t0, 0(a0); ${nops(gap)} move t1, t0; ${nops(8 - gap)}`, setUp);
    expect([0, 1, 2, 3, 4, 5, 6, 7].map(usedAfter)).toEqual([18, 22, 22, 21, 20, 19, 18, 18]);
  });

  test("costs nothing from the scratchpad", () => {
    expect(perCall(`lw t0, 0(a0); nop; move t1, t0; ${nops(7)}`, "li a0, 0x1f800000")).toBe(16);
  });
});

describe("fetching", () => {
  const calling = (routine) =>
    fenced("jalr a2; nop;", {
      setUp: "la a2, routine; lui t0, 0xa000; or a2, t0",
      beside: `routine: ${routine} jr ra; nop; .space 128`,
    });

  test("uncached from RAM takes 6 cycles an instruction (PipelineInstructionNoCache)", () => {
    expect([0, 1, 2, 3, 4].map((count) => calling(nops(count)))).toEqual([21, 27, 33, 39, 45]);
  });

  test("shares RAM with the loads and stores (PipelineInstructionNoCache)", () => {
    const routines = [
      `lw t0, 0(a2); ${nops(3)}`,
      "lw t0, 0(a2); nop; move t1, t0; nop;",
      `sw t0, 100(a2); ${nops(3)}`,
      `sw t0, 100(a2); lw t0, 0(a2); ${nops(2)}`,
      "sw t0, 100(a2); lw t0, 0(a2); nop; move t1, t0;",
    ];
    expect(routines.map(calling)).toEqual([49, 51, 50, 54, 56]);
  });

  test("from a ROM brings one word for each miss, cached or not (PipelineInstructionBIOS)", () => {
    // The cart is set as the BIOS ROM is. A routine in RAM pushes one of its two lines out of the cache.
    const fromRom = ([entry, evicted]) =>
      fenced("jalr a2; nop;", {
        cart: build(".space 0xf7c; nop; jr ra; nop").bytes,
        setUp: `li t0, 0x1325; sw t0, 0x1020(s0); li a2, ${entry}; li a3, ${evicted}
          li t0, 0x03e00008; sw t0, 0(a3); sw zero, 4(a3)`,
        before: "jalr a3; nop",
      });
    const cases = [
      [0xbf000f80, 0x80100f80],
      [0x9f000f80, 0x80100f80],
      [0xbf000f7c, 0x80100f7c],
      [0x9f000f7c, 0x80100f7c],
      [0x9f000f7c, 0x80100f80],
    ];
    expect(cases.map(fromRom)).toEqual([74, 74, 107, 107, 75]);
  });
});

describe("the system bus, at the SPU's usual setting (PipelineSPU)", () => {
  const each = (delay, accesses) =>
    accesses.map((names) =>
      fenced(
        names
          .split(" ")
          .map((name) => `${name} t0, 0x1d84(s0);`)
          .join(""),
        {
          setUp: `li t0, 0x132c; sw t0, 0x1020(s0); li t0, ${delay}; sw t0, 0x1014(s0)`,
        },
      ),
    );

  test("recovery and float together", () => {
    expect(each(0x200931e1, ["sh", "sh sh", "sw", "sw sw", "lh", "lh lh", "lw", "lw lw", "sh lh"])).toEqual([
      9, 13, 9, 27, 26, 54, 53, 108, 41,
    ]);
  });

  test("with delays one cycle longer", () => {
    expect(each(0x200931f2, ["sh sh", "lh", "lh lh", "lw", "lw lw"])).toEqual([14, 27, 56, 55, 112]);
  });
});

describe("waiting for a result", () => {
  test.for([
    ["a short product", "li t0, 1; li t1, 1; multu t0, t1", 17],
    ["a medium one", "li t0, 0xffff; li t1, 1; multu t0, t1", 20],
    ["a long one", "lui t0, 0xffff; addiu t0, -1; li t1, 1; multu t0, t1", 25],
    ["a quotient", "li t0, 1; nop; li t1, 1; divu zero, t0, t1", 48],
  ])("%s (TimingCPU)", ([, operation, cycles]) => {
    expect(perCall(`${operation}; mflo t2; mfhi t3`)).toBe(cycles);
  });

  test("each command of the GTE (GTETiming)", () => {
    // By the low six bits of the command.
    const cycles = {
      1: 23,
      6: 16,
      12: 14,
      16: 16,
      17: 16,
      18: 16,
      19: 27,
      20: 21,
      22: 52,
      27: 25,
      28: 19,
      30: 22,
      32: 38,
      40: 13,
      41: 16,
      42: 25,
      45: 13,
      46: 14,
      48: 31,
      61: 13,
      62: 13,
      63: 47,
    };
    const time = (command) =>
      perCall(`.word ${0x4a000000 + Number(command)}; mfc2 t0, $26`, "lui t0, 0x4000; mtc0 t0, $12");
    expect(Object.fromEntries(Object.keys(cycles).map((command) => [command, time(command)]))).toEqual(
      cycles,
    );
  });
});
