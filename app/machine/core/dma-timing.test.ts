/**
 * What a transfer adds to a program that starts it and polls until it is done. Robert Peip measured such a program
 * on a console with and without the transfer, and each expected figure is the difference of two of his.
 */
import { describe, expect, test } from "vitest";
import { ChipsBench } from "../../testing/chips-bench.ts";
import { nops, reading } from "../../testing/stopwatch.ts";

const [GPU, CDROM, SPU, PORT] = [2, 3, 4, 5];
const [FROM_DEVICE, TO_DEVICE, SLICES, LIST] = [0x11000000, 0x11000001, 0x01000201, 0x01000401];
const BUFFER = 0x100000;
const BUSY = 0x01000000;

const poke = (address, word) => `li t0, ${word}; li t1, ${address}; sw t0, 0(t1);`;

/** `gap` instructions come between the start and the first look. The run that it is compared with has none. */
function added({ channel, control, count = 0, address = BUFFER, gap = 4, setUp = "" }) {
  const registers = 0x1080 + channel * 0x10;
  const time = (word, between) =>
    reading(
      `${nops(8)} sw a0, ${registers}(a3); sw a1, ${registers + 4}(a3); ${nops(2)} sw a2, ${registers + 8}(a3)
      ${nops(between + 1)}
      1: lw t0, ${registers + 8}(a3); nop; and t0, v1; bnez t0, 1b; nop
      ${nops(2)}`,
      {
        setUp: `${poke("DPCR", 0x0fedcba9)} ${poke("GP1", 0x04000001)} ${setUp}
          li a0, ${address}; li a1, ${count}; li a2, ${word}; lui a3, 0x1f80; li v1, ${BUSY}`,
      },
    );
  return time(control, gap) - time(0, 0);
}

describe("to and from the GPU (DMAGPU)", () => {
  const burst = (control, address) => (count) => added({ channel: GPU, control, count, address });

  test("a burst has a start and an end, and a cycle for each word", () => {
    expect([1, 2, 3, 10, 16].map(burst(TO_DEVICE, BUFFER))).toEqual([8, 9, 10, 17, 23]);
    expect([1, 2, 16].map(burst(FROM_DEVICE, BUFFER))).toEqual([8, 9, 23]);
  });

  test("crossing a row of RAM costs 4 cycles when it is read, and 5 when it is written", () => {
    expect([1, 2, 3].map(burst(TO_DEVICE, 0x10fffc))).toEqual([8, 13, 14]);
    expect([1, 3].map(burst(FROM_DEVICE, 0x10fffc))).toEqual([8, 15]);
  });
});

test("the CPU runs on until it wants the bus, and DMA wins a tie for it (DMAPARALLEL)", () => {
  const gaps = Array.from({ length: 12 }, (_, gap) =>
    added({ channel: 0, control: TO_DEVICE, count: 1, gap }),
  );
  expect(gaps).toEqual([9, 10, 8, 8, 8, 8, 8, 8, 8, 9, 10, 11]);
});

test("each slice lets the CPU have the bus once (DMABLOCKGPU)", () => {
  const slices = (words) =>
    [1, 2, 3, 4].map((blocks) =>
      added({ channel: GPU, control: SLICES, count: (blocks << 16) | words, gap: 2 }),
    );
  expect([1, 2, 3].map(slices)).toEqual([
    [8, 17, 26, 35],
    [9, 19, 29, 39],
    [10, 21, 32, 43],
  ]);
});

test("so does each node of a list, and a header costs more than a word (DMALINKEDLIST)", () => {
  const list = (words) =>
    [1, 2, 3].map((nodes) => {
      const at = (node) => BUFFER + node * (words + 1) * 4;
      const headers = Array.from({ length: nodes }, (_, node) =>
        poke(at(node), (words << 24) | (node === nodes - 1 ? 0x800000 : at(node + 1))),
      );
      return added({ channel: GPU, control: LIST, gap: 2, setUp: headers.join("") });
    });
  expect([0, 1, 2, 3].map(list)).toEqual([
    [19, 29, 39],
    [22, 36, 50],
    [23, 38, 53],
    [24, 40, 56],
  ]);
});

test("an empty node is guessed to take those 10 cycles with nobody polling, too", () => {
  const [two, twelve] = [2, 12].map((nodes) => {
    const bench = new ChipsBench();
    for (let node = 1; node <= nodes; node++) bench.ram[node] = node === nodes ? 0xffffff : 4 * (node + 1);
    bench.write("GP1", 0x04000002);
    bench.wait(32);
    return bench.runDma(GPU, 4, 0, LIST);
  });
  expect(twelve - two).toBe(10 * 10);
});

describe("on the system bus", () => {
  const burst = (channel, control, com, delay) => (count) => {
    const register = { [SPU]: "SPU_DELAY", [CDROM]: "CDROM_DELAY", [PORT]: "EXP1_DELAY" }[channel];
    return added({ channel, control, count, setUp: poke("COM_DELAY", com) + poke(register, delay) });
  };

  test("bit 29 gives DMA its own delay, with no recovery or release (DMASPUDELAY)", () => {
    expect([1, 2, 16].map(burst(SPU, TO_DEVICE, 0x132c, 0x200931e1))).toEqual([13, 17, 73]);
    expect([1, 2, 16].map(burst(SPU, FROM_DEVICE, 0x132c, 0x200931e1))).toEqual([10, 14, 70]);
    expect([1, 2, 16].map(burst(SPU, TO_DEVICE, 0x132c, 0x220931e1))).toEqual([17, 25, 137]);
  });

  test("a refresh in the middle of a transfer to the SPU costs 5 cycles at most (DMASPUDELAY)", () => {
    const words = 0x100;
    const lost = burst(SPU, TO_DEVICE, 0x132c, 0x200931e1)(words) - (9 + 4 * words);
    const refreshes = (4 * words) / 256;
    expect(lost).toBeGreaterThan(0);
    expect(lost).toBeLessThanOrEqual(5 * refreshes);
  });

  test("16 words to the SPU vary by 5 cycles, with where a refresh falls among them (DMASPUDELAY)", () => {
    const bench = new ChipsBench();
    // The refresh is due every 256 cycles. These starts put it after the first word, which is not read ahead.
    const lengths = Array.from({ length: 200 }, (_, step) => {
      bench.wait(1024 - (bench.now % 256) + 32 + step);
      return bench.runDma(SPU, BUFFER, 16, TO_DEVICE);
    });
    expect(Math.max(...lengths) - Math.min(...lengths)).toBe(5);
  });

  test("without it, a word takes the periods that the CPU's would (DMACD)", () => {
    expect([1, 3].map(burst(CDROM, FROM_DEVICE, 0x1325, 0x20843))).toEqual([30, 78]);
    expect([1, 3].map(burst(CDROM, FROM_DEVICE, 0x1325, 0x20943))).toEqual([42, 122]);
    // The console's figure for one word here is 4 more than those for 3 and 588 imply: it met a refresh.
    expect(burst(CDROM, FROM_DEVICE, 0x132c, 0x20943)(3)).toBe(199);
  });

  /** The phase of the refresh varies on a console, so one more or less is allowed. The last count had wrapped. */
  test.for([
    [0x1325, 0x20843, 14331],
    [0x1325, 0x20943, 23763],
    [0x132c, 0x20943, 7356 + 0x8000],
  ])("a whole sector beats against the refresh, at %i and %i (DMACD)", ([com, delay, least]) => {
    const cycles = burst(CDROM, FROM_DEVICE, com, delay)(588);
    expect(Math.abs(cycles - least)).toBeLessThanOrEqual(8);
  });

  test("a word of the port's channel takes 20 cycles (psx-spx)", () => {
    const [one, five] = [1, 5].map(burst(PORT, FROM_DEVICE, 0x1125, 0x0013243f));
    expect(five - one).toBe(4 * 20);
  });
});
