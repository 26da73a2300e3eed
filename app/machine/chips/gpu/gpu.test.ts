import { describe, expect, it } from "vitest";
import { ChipsBench } from "../../../testing/chips-bench.ts";
import { CPU_HZ } from "../../clock.ts";
import { Irq } from "../../device.ts";

function statusBits(bench: ChipsBench, ...bits: number[]) {
  const status = bench.read("GPUSTAT");
  return bits.map((bit) => (status >>> bit) & 1);
}

describe("GPUSTAT", () => {
  it("is 14802000h after a reset, and follows the settings", () => {
    const bench = new ChipsBench();
    bench.send("GP0", 0xe10007ff, 0xe6000003);
    bench.send("GP1", 0x03000000, 0x04000002, 0x0800005f);
    expect(bench.read("GPUSTAT")).toBe(0x563f3fff);
    bench.write("GP1", 0x40000000);
    expect(bench.read("GPUSTAT")).toBe(0x14802000);
  });

  it("gates the writing of bit 15 by GP1(09h), and not its reading", () => {
    const bench = new ChipsBench();
    bench.write("GP0", 0xe1000800);
    bench.write("GP1", 0x09000001);
    expect(statusBits(bench, 15)).toEqual([0]);
    bench.write("GP0", 0xe1000800);
    bench.write("GP1", 0x09000000);
    expect(statusBits(bench, 15)).toEqual([1]);
  });

  it("is ready for a block while it draws, until a second command waits", () => {
    const bench = new ChipsBench();
    bench.write("GP1", 0x04000002);
    bench.send("GP0", 0xe407ffff, 0x60000080, 0, 0x00800080);
    expect(statusBits(bench, 25, 26, 28)).toEqual([1, 0, 1]);
    bench.send("GP0", 0x60000080, 0, 0x00800080);
    expect(statusBits(bench, 25, 26, 28)).toEqual([0, 0, 0]);
    bench.wait(100_000);
    expect(statusBits(bench, 25, 26, 28)).toEqual([1, 1, 1]);
  });

  it("drops a half-received polygon on GP1(01h)", () => {
    const bench = new ChipsBench();
    bench.write("GP0", 0x20000000);
    expect(statusBits(bench, 26, 28)).toEqual([0, 0]);
    bench.write("GP1", 0x01000000);
    expect(statusBits(bench, 26, 28)).toEqual([1, 1]);
  });

  it("raises IRQ1 until it is acknowledged", () => {
    const bench = new ChipsBench();
    bench.write("GP0", 0x1f000000);
    expect([...statusBits(bench, 24), bench.irqLevels[Irq.gpu]]).toEqual([1, true]);
    bench.write("GP1", 0x02000000);
    expect([...statusBits(bench, 24), bench.irqLevels[Irq.gpu]]).toEqual([0, false]);
  });

  it("answers queries, and keeps the old answer where there is none", () => {
    const bench = new ChipsBench();
    bench.send("GP0", 0xe2012345, 0xe3000401, 0xe4003c0f, 0xe53fffff);
    const answers = [2, 3, 4, 5, 6, 7, 0x18].map((index) => {
      bench.write("GP1", 0x10000000 | index);
      return bench.read("GPUREAD");
    });
    expect(answers).toEqual([0x12345, 0x401, 0x3c0f, 0x3fffff, 0x3fffff, 2, 0]);
  });
});

describe("video timing", () => {
  it.each([
    ["ntsc", 0x00, 59.826],
    ["ntsc", 0x24, 59.94],
    ["pal", 0x08, 49.761],
    ["pal", 0x2c, 50],
    ["pal", 0x00, 59.28],
    ["ntsc", 0x08, 50.219],
  ] as const)("a %s console in mode %i has %f fields a second", (video, mode, rate) => {
    const bench = new ChipsBench({ video });
    bench.write("GP1", 0x08000000 | mode);
    bench.wait(CPU_HZ / 4);
    const vblanks = bench.edges(Irq.vblank);
    expect((10 * CPU_HZ) / (vblanks[10] - vblanks[0])).toBeCloseTo(rate, 2);
  });

  it.each([
    ["line", 0x00, 2 * 240],
    ["field", 0x24, 2],
  ])("changes bit 31 with each %s, and clears it in VBLANK", (_, mode, expected) => {
    const bench = new ChipsBench();
    bench.write("GP1", 0x08000000 | mode);
    let changes = 0;
    for (let last = 0; bench.edges(Irq.vblank).length < 2; bench.wait(500)) {
      const [bit] = statusBits(bench, 31);
      changes += bit ^ last;
      last = bit;
    }
    expect(changes).toBeGreaterThanOrEqual(expected - 1);
    expect(changes).toBeLessThanOrEqual(expected);
    expect(statusBits(bench, 31)).toEqual([0]);
  });

  it.each([
    [24, 263],
    [24, 264],
    [0, 288],
  ])("has a VBLANK in each field when the picture is lines %i to %i", (top, bottom) => {
    const bench = new ChipsBench();
    bench.write("GP1", 0x07000000 | top | (bottom << 10));
    bench.wait(CPU_HZ / 2);
    const vblanks = bench.edges(Irq.vblank);
    expect((10 * CPU_HZ) / (vblanks[10] - vblanks[0])).toBeCloseTo(59.826, 2);
  });

  it("has no VBLANK when the picture never ends", () => {
    const bench = new ChipsBench();
    bench.write("GP1", 0x07000010 | (400 << 10));
    bench.wait(CPU_HZ / 10);
    expect(bench.edges(Irq.vblank)).toEqual([]);
  });
});

describe("the picture", () => {
  it("is black until the display is turned on", () => {
    const bench = new ChipsBench();
    bench.send("GP0", 0x020000ff, 0x00100040, 0x00010010);
    bench.write("GP1", 0x05000040 | (0x10 << 10));
    expect([...bench.chips.picture().rgba.subarray(0, 4)]).toEqual([0, 0, 0, 255]);
    bench.write("GP1", 0x03000000);
    expect([...bench.chips.picture().rgba.subarray(0, 4)]).toEqual([255, 0, 0, 255]);
  });

  it.each([
    [0x00, 256, 240],
    [0x01, 320, 240],
    [0x06, 512, 240],
    [0x27, 640, 480],
    [0x40, 364, 240],
  ])("in mode %i is %i by %i", (mode, width, height) => {
    const bench = new ChipsBench();
    bench.write("GP1", 0x08000000 | mode);
    expect(bench.chips.picture()).toMatchObject({ width, height });
  });

  it("unpacks 24-bit pixels", () => {
    const bench = new ChipsBench();
    bench.send("GP0", 0xa0000000, 0, 0x00010004, 0x04030201, 0x00000605);
    bench.send("GP1", 0x03000000, 0x08000010);
    expect([...bench.chips.picture().rgba.subarray(0, 8)]).toEqual([1, 2, 3, 255, 4, 5, 6, 255]);
  });
});
