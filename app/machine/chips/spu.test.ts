import { describe, expect, it } from "vitest";
import { ChipsBench } from "../../testing/chips-bench.ts";
import { Irq, WR0, WR1 } from "../device.ts";

const SAMPLE = 0x300;

function setMode(bench: ChipsBench, control: number, address: number, type = 2) {
  bench.write("SPU_TRANSFER_CTRL", type << 1);
  bench.write("SPU_TRANSFER_ADDR", address / 8);
  bench.write("SPUCNT", control);
  bench.waitUntil(() => (bench.read("SPUSTAT") & 0x43f) === (control & 0x3f));
}

function writeByHand(bench: ChipsBench, address: number, halfwords: number[], type = 2) {
  setMode(bench, 0x8000, address);
  bench.send("SPU_FIFO", ...halfwords);
  setMode(bench, 0x8010, address, type);
}

function readByDma(bench: ChipsBench, address: number, words: number, type = 2) {
  setMode(bench, 0x8030, address, type);
  bench.runDma(4, 0x8000, (words << 16) | 1, 0x01000200);
  return bench.words(0x8000, words);
}

describe("registers", () => {
  it("latches all 16 bits on /WR0, and nothing on /WR1 alone or past 1F801E7Fh", () => {
    const bench = new ChipsBench();
    bench.chips.spu.write(0x801d80, 0xccdd, WR0);
    bench.chips.spu.write(0x801d81, 0xdd00, WR1);
    bench.write(0x1f801e80, 0x1234);
    expect([bench.read("SPU_MAIN_VOL_L"), bench.read(0x1f801e80)]).toEqual([0xccdd, 0]);
  });

  it("shows SPUCNT's mode in SPUSTAT from the next sample", () => {
    const bench = new ChipsBench();
    bench.write("SPUCNT", 0xc025);
    expect([bench.read("SPUCNT"), bench.read("SPUSTAT")]).toEqual([0xc025, 0]);
    bench.wait(SAMPLE);
    // Bit 9 too, for which Robert Peip's DMATimingToDevice waits on a console in this mode.
    expect(bench.read("SPUSTAT")).toBe(0x3a5);
  });

  it("doubles a fixed volume into the current volume", () => {
    const bench = new ChipsBench();
    bench.write("SPU_MAIN_VOL_R", 0x3fff);
    bench.write("SPU_V23_VOL_L", 0x4000);
    expect([bench.read(0x1f801dba), bench.read(0x1f801e5c)]).toEqual([0x7ffe, 0x8000]);
  });

  it("sets a voice's ENDX bit when its sample would end, and clears it at key on", () => {
    const bench = new ChipsBench();
    writeByHand(bench, 0x1010, [0x0100]);
    bench.write("SPU_V17_START", 0x1000 / 8);
    bench.write("SPU_V17_PITCH", 0x800);
    bench.write(0x1f801d8a, 2);
    bench.wait(2 * 28 * 2 * SAMPLE - 1);
    expect(bench.read(0x1f801d9e)).toBe(0);
    bench.wait(1);
    expect(bench.read(0x1f801d9e)).toBe(2);
    bench.write(0x1f801d8a, 2);
    expect(bench.read(0x1f801d9e)).toBe(0);
  });
});

describe("sound RAM", () => {
  it.each([
    [2, [0x20001, 0x40003, 0x60005, 0x80007]],
    [3, [0x10001, 0x30003, 0x50005, 0x70007]],
    [4, [0x10001, 0x10001, 0x50005, 0x50005]],
    [5, [0x80008, 0x80008, 0x80008, 0x80008]],
    [0, [0x90009, 0x90009, 0x90009, 0x90009]],
  ])("takes a manual write of type %i", (type, expected) => {
    const bench = new ChipsBench();
    writeByHand(bench, 0x1000, [1, 2, 3, 4, 5, 6, 7, 8, 9], type);
    expect(readByDma(bench, 0x1000, 4)).toEqual(expected);
  });

  it("takes DMA only in its DMA mode, wraps at 512 KiB, and leaves the address register alone", () => {
    const bench = new ChipsBench();
    const words = Array.from({ length: 64 }, (_, n) => 0x10000 + n);
    bench.ram.set(words, 0x1000 / 4);
    bench.startDma(4, 0x1000, 0x00040010, 0x01000201);
    bench.wait(10_000);
    expect(bench.read("D4_BCR") >>> 16).toBe(4);
    setMode(bench, 0x8020, 0x7ff80);
    bench.waitUntil(() => !bench.dmaBusy(4));
    expect(bench.read("SPU_TRANSFER_ADDR")).toBe(0xfff0);
    expect(readByDma(bench, 0, 32)).toEqual(words.slice(32));
    expect(readByDma(bench, 0, 2, 3)).toEqual([0x200020, 0x10001]);
  });

  it("interrupts when a transfer touches the address, until that is turned off", () => {
    const bench = new ChipsBench();
    bench.write("SPU_IRQ_ADDR", 0x1008 / 8);
    setMode(bench, 0x8060, 0x1000);
    bench.runDma(4, 0, 0x00010002, 0x01000201);
    expect(bench.read("SPUSTAT") & 0x40).toBe(0);
    bench.runDma(4, 0, 0x00010002, 0x01000201);
    expect([bench.read("SPUSTAT") & 0x40, bench.irqLevels[Irq.spu]]).toEqual([0x40, true]);
    bench.write("SPUCNT", 0x8020);
    expect([bench.read("SPUSTAT") & 0x40, bench.irqLevels[Irq.spu]]).toEqual([0, false]);
  });

  it("interrupts every 200h samples at an address in the capture buffers", () => {
    const bench = new ChipsBench();
    bench.write("SPU_IRQ_ADDR", 0x600 / 8);
    bench.write("SPU_TRANSFER_CTRL", 4);
    for (let n = 0; n < 2; n++) {
      bench.send("SPUCNT", 0x8000, 0x8040);
      bench.waitUntil(() => bench.irqLevels[Irq.spu]);
    }
    expect(bench.edges(Irq.spu)).toEqual([0x100 * SAMPLE, 0x300 * SAMPLE]);
    expect(bench.read("SPUSTAT") & 0x800).toBe(0x800);
  });
});
