import { describe, expect, it } from "vitest";
import { ChipsBench } from "../../testing/chips-bench.ts";
import { Irq } from "../device.ts";

const CLEAR_TABLE = 0x11000002;

/** A GPU that is waiting for 2,048 words of pixels. */
function uploading() {
  const bench = new ChipsBench();
  bench.write("GP1", 0x04000002);
  bench.send("GP0", 0xa0000000, 0, 0x00400040);
  return bench;
}

describe("registers", () => {
  it.each([
    ["D0_MADR", 0x00ffffff],
    ["D0_BCR", 0xffffffff],
    ["D0_CHCR", 0x71770703],
    ["D6_CHCR", 0x51000002],
    ["DICR", 0x80ff803f],
    [0x1f8010f8, 0x7ffac68b],
    [0x1f8010fc, 0x00fffff7],
  ])("%s keeps only its own bits", (register, expected) => {
    const bench = new ChipsBench();
    bench.write(register, 0xffffffff);
    expect(bench.read(register)).toBe(expected);
  });

  it("mirrors each CHCR four bytes up", () => {
    const bench = new ChipsBench();
    for (let channel = 0; channel < 6; channel++) {
      bench.write(0x1f80108c + channel * 0x10, 0x201);
      expect([bench.read(`D${channel}_CHCR`), bench.read(0x1f80108c + channel * 0x10)]).toEqual([
        0x201, 0x201,
      ]);
    }
  });

  it.each([
    [1, 0, 0xaabbccdd, 0x112233dd],
    [1, 1, 0xbbccdd00, 0x1122dd44],
    [1, 3, 0xdd000000, 0xdd223344],
    [2, 2, 0xccdd0000, 0xccdd3344],
  ] as const)("a %i-byte store at +%i fills DPCR, and only its lanes of BCR", (size, offset, dpcr, bcr) => {
    const bench = new ChipsBench();
    expect(bench.read("DPCR")).toBe(0x07654321);
    bench.write("D2_BCR", 0x11223344);
    bench.write(0x1f8010f0 + offset, 0xaabbccdd, size);
    bench.write(0x1f8010a4 + offset, 0xaabbccdd, size);
    expect([bench.read("DPCR"), bench.read("D2_BCR")]).toEqual([dpcr, bcr]);
  });
});

describe("transfers", () => {
  it("clears an ordering table at 110h cycles for 100h words, holding the bus", () => {
    const bench = new ChipsBench();
    expect(bench.runDma(6, 0x4fffc, 0x10000, CLEAR_TABLE) / 0x100).toBeCloseTo(0x110, -0.5);
    bench.runDma(6, 0x13fc, 0x100, CLEAR_TABLE);
    expect(bench.heldUntil).toBe(bench.now);
    expect(bench.words(0xffc, 4)).toEqual([0, 0xffffff, 0x1000, 0x1004]);
    expect(["MADR", "BCR", "CHCR"].map((name) => bench.read(`D6_${name}`))).toEqual([0x13fc, 0x100, 2]);
  });

  it("waits for its enable bit, and for a request or the force bit", () => {
    const bench = new ChipsBench();
    bench.startDma(6, 0x1000, 1, 0x01000002);
    bench.wait(100);
    bench.write("DPCR", 0x07654321);
    bench.write("D6_CHCR", CLEAR_TABLE);
    bench.wait(100);
    expect(bench.words(0x1000, 1)).toEqual([0]);
    bench.write("DPCR", 0x08000000);
    bench.wait(100);
    expect(bench.words(0x1000, 1)).toEqual([0xffffff]);
  });

  it("counts blocks down and leaves the end address in slice mode", () => {
    const bench = uploading();
    bench.runDma(2, 0x1000, 0x00800010, 0x01000201);
    expect([bench.read("D2_MADR"), bench.read("D2_BCR")]).toEqual([0x3000, 0x10]);
  });

  // Console figures from JaCzekanski/ps1-tests, dma/chopping. They include the program's own polling.
  it.each([
    ["in one burst", 2048, 0x11000001, 2196],
    ["in blocks of 1", 0x08000001, 0x01000201, 22819],
    ["in blocks of 4", 0x02000004, 0x01000201, 7309],
    ["in blocks of 16", 0x00800010, 0x01000201, 3607],
    ["chopped 1 to 8", 2048, 0x11300101, 30867],
    ["chopped 8 to 32", 2048, 0x11530101, 11909],
  ])("takes about a console's time for 2,048 words %s", (_, length, control, measured) => {
    const overhead = measured - uploading().runDma(2, 0x1000, length, control);
    expect(overhead).toBeGreaterThan(0);
    expect(overhead).toBeLessThan(300);
  });

  it("follows a linked list to its end marker", () => {
    const bench = new ChipsBench();
    bench.ram.set([0x01002000, 0xe1000005], 0x1000 / 4);
    bench.ram.set([0x00003000], 0x2000 / 4);
    bench.ram.set([0x01ffffff, 0xe6000001], 0x3000 / 4);
    bench.write("GP1", 0x04000002);
    bench.runDma(2, 0x1000, 0, 0x01000401);
    expect([bench.read("GPUSTAT") & 0xfff, bench.read("D2_MADR")]).toEqual([0x805, 0xffffff]);
  });

  it("runs on in a list that loops, until it is stopped", () => {
    const bench = new ChipsBench();
    bench.ram[0x1000 / 4] = 0x1000;
    bench.write("GP1", 0x04000002);
    bench.startDma(2, 0x1000, 0, 0x01000401);
    bench.wait(10_000);
    expect(bench.dmaBusy(2)).toBe(true);
    bench.write("D2_CHCR", 0x401);
    bench.wait(1000);
    expect(bench.heldUntil).toBeLessThan(10_100);
  });

  it("moves channel 5's words one by one, at the port's pace", () => {
    const bench = new ChipsBench();
    bench.ram.set([7, 8, 9], 0x1000 / 4);
    bench.wait(20);
    bench.runDma(5, 0x1000, 3, 0x11000001);
    const [, second, third] = [0, 4, 8].map((at) => bench.portOutput[at]);
    expect(bench.portOutput.map(({ byte }) => byte)).toEqual([7, 0, 0, 0, 8, 0, 0, 0, 9, 0, 0, 0]);
    // Four beats at EXP1's usual write delay.
    expect(third.cycle - second.cycle).toBe(4 * 17);
    bench.portInput.push(1, 0, 0, 0, 2, 0, 0, 0);
    bench.runDma(5, 0x2000, 2, 0x11150100);
    expect([...bench.words(0x2000, 2), bench.read("D5_MADR"), bench.read("D5_BCR")]).toEqual([
      1, 2, 0x2008, 0,
    ]);
  });

  it.each([
    [0x09a00000, 6],
    [0x0a900000, 5],
    [0x09900000, 6],
  ])("with DPCR %i, serves channel %i first", (dpcr, first) => {
    const bench = new ChipsBench();
    bench.startDma(5, 0x1000, 1, 0x11000001);
    bench.startDma(6, 0x2000, 1, CLEAR_TABLE);
    bench.write("DPCR", dpcr);
    bench.waitUntil(() => !bench.dmaBusy(5) || !bench.dmaBusy(6));
    expect(bench.dmaBusy(first)).toBe(false);
  });
});

describe("interrupts", () => {
  it.each([
    [0x00c00000, 0xc0c00000],
    [0x00400000, 0x00400000],
    [0x00800000, 0x00800000],
  ])("raises a flag only with both enables (DICR %i)", (dicr, after) => {
    const bench = new ChipsBench();
    bench.write("DICR", dicr);
    bench.runDma(6, 0x1000, 4, CLEAR_TABLE);
    expect([bench.read("DICR"), bench.edges(Irq.dma).length]).toEqual([after, after >>> 31]);
    bench.write("DICR", dicr | 0x40000000);
    expect(bench.read("DICR")).toBe(dicr);
  });

  it("can interrupt after a block", () => {
    const bench = uploading();
    bench.write("DICR", 0x00840004);
    bench.startDma(2, 0x1000, 0x00800010, 0x01000201);
    bench.waitUntil(() => bench.edges(Irq.dma).length > 0);
    expect(bench.read("D2_BCR") >>> 16).toBe(0x7f);
  });

  it("stops with a bus error when it leaves RAM, and says so", () => {
    const bench = new ChipsBench();
    bench.runDma(6, 4, 4, CLEAR_TABLE);
    expect(bench.read("DICR")).toBe(0x80008000);
    expect(bench.problems).toEqual([
      { code: "dma-outside-ram", message: expect.stringContaining("FFFFFCh") },
    ]);
  });
});
