/** The host's work must follow emulated time, whatever a guest sends. Work is counted here, and never timed. */
import { afterEach, describe, expect, it, vi } from "vitest";
import { ChipsBench } from "../../testing/chips-bench.ts";
import { restoreSnapshot, takeSnapshot } from "../state.ts";
import { blankSector } from "./disc.ts";

const WHOLE_AREA = 0xe407ffff;
const [CLEAR_FIFO, READY_FOR_COMMAND] = [0x01000000, 1 << 26];
/** Each adds 1 to the red of nearly all VRAM, so the first pixel counts those that were drawn, up to 31. */
const ADDING = 0xe1000020;
const RECTANGLE = [0x62000008, 0, 0x01ff03ff];
const QUAD = [0x2a000008, 0, 0x3ff, 0x01ff0000, 0x01ff03ff];

function adding() {
  const bench = new ChipsBench();
  bench.send("GP0", WHOLE_AREA, ADDING);
  return bench;
}

function drawnCount(bench: ChipsBench) {
  bench.send("GP0", 0xc0000000, 0, 0x00010001);
  return bench.read("GPUREAD") & 0x1f;
}

const repeated = (words: number[], times: number) => Array.from({ length: times }, () => words).flat();

afterEach(() => vi.restoreAllMocks());

describe("the GPU", () => {
  it.each([
    ["stores", (bench: ChipsBench) => bench.send("GP0", ...repeated(QUAD, 31))],
    [
      "one run of DMA",
      (bench: ChipsBench) => {
        bench.ram.set(repeated(RECTANGLE, 31));
        bench.runDma(2, 0, 3 * 31, 0x11000001);
      },
    ],
    [
      "commands that are each cut short",
      (bench: ChipsBench) => {
        for (let n = 0; n < 31; n++) {
          bench.send("GP0", ...RECTANGLE);
          bench.write("GP1", CLEAR_FIFO);
        }
      },
    ],
  ])("drops what is far beyond its FIFO in a flood of %s, says so, and recovers", (_, flood) => {
    const bench = adding();
    flood(bench);
    const drawn = drawnCount(bench);
    expect(drawn).toBeLessThan(16);
    expect(bench.problems[0].code).toBe("gpu-overrun");
    bench.wait(10_000_000);
    bench.send("GP0", ...RECTANGLE);
    expect(drawnCount(bench)).toBe(drawn + 1);
  });

  it("draws all that fits its 16 words of FIFO, for a guest that waits until it is ready", () => {
    const bench = adding();
    for (let round = 0; round < 4; round++) {
      while (!(bench.read("GPUSTAT") & READY_FOR_COMMAND)) bench.wait(1000);
      bench.send("GP0", ...repeated(RECTANGLE, 1 + 5));
      bench.write("GP1", CLEAR_FIFO);
    }
    expect([drawnCount(bench), bench.problems]).toEqual([24, []]);
  });

  it("draws all of a list that DMA feeds it a node at a time", () => {
    const bench = adding();
    for (let n = 0; n < 20; n++)
      bench.ram.set([0x03000000 | (n < 19 ? n * 16 + 16 : 0xffffff), ...RECTANGLE], n * 4);
    bench.write("GP1", 0x04000002);
    bench.runDma(2, 0, 0, 0x01000401);
    expect([drawnCount(bench), bench.problems]).toEqual([20, []]);
  });

  it("takes time over the rows of a polygon that has no pixel in them", () => {
    const bench = adding();
    bench.send("GP0", 0x20ffffff, 0x7f0, 0x7f1, 0x01ff07f0);
    bench.wait(100);
    expect(bench.read("GPUSTAT") & READY_FOR_COMMAND).toBe(0);
  });

  it("walks no rows for a fill of no width", () => {
    const bench = adding();
    const fill = vi.spyOn(Uint16Array.prototype, "fill");
    bench.send("GP0", 0x02ffffff, 0, 0x01ff0000);
    expect(fill).not.toHaveBeenCalled();
  });
});

describe("the SPU", () => {
  const KEY_ON = 0x1f801d88;
  const ENDED = 0x1f801d9c;

  it("does not search its RAM again at each key on", () => {
    const bench = new ChipsBench();
    const { state } = bench.chips.spu;
    let reads = 0;
    state.ram = new Proxy(state.ram, {
      get: (ram, key) => {
        reads++;
        return ram[key];
      },
    });
    for (let n = 0; n < 4; n++) bench.write(KEY_ON, 0xffff);
    expect(reads).toBeLessThan(0x40000);
  });

  it("finds a sample's end in RAM that has been restored", () => {
    const bench = new ChipsBench();
    const { spu } = bench.chips;
    bench.write("SPU_V0_PITCH", 0x1000);
    const saved = takeSnapshot({ spu });
    (saved.spu as typeof spu.state).ram[0] = 0x100;
    bench.write(KEY_ON, 1);
    restoreSnapshot({ spu }, saved);
    bench.write(KEY_ON, 1);
    bench.wait(28 * 0x300);
    expect(bench.read(ENDED)).toBe(1);
  });
});

it("the CD-ROM reads a sector from its image once, however often it is asked for", () => {
  const readSector = vi.fn((sector: number) => blankSector(sector, 2));
  const tracks = [{ kind: "data", start: 0, pregap: 0 }] as const;
  const bench = new ChipsBench({ disc: { tracks, sectorCount: 100, readSector } });
  bench.write("CD_COMMAND", 0x06);
  bench.wait(100_000);
  bench.send("CD_STAT", 1);
  bench.write("CD_IRQ_ACK", 0x1f);
  bench.waitUntil(() => (bench.read("CD_IRQ_FLAGS") & 7) === 1);
  bench.send("CD_STAT", 0);
  for (let n = 0; n < 100; n++) {
    bench.write(0x1f801803, 0);
    bench.write(0x1f801803, 0x80);
  }
  expect([bench.read("CD_STAT") & 0x40, readSector.mock.calls]).toEqual([0x40, [[0]]]);
});
