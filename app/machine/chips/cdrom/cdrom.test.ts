import { describe, expect, it } from "vitest";
import { openCueSheet } from "../../../formats/disc.ts";
import { ChipsBench } from "../../../testing/chips-bench.ts";
import { isoToBin } from "../../../testing/disc-image.ts";
import { Irq, Turbo } from "../../device.ts";

const SECTOR_CYCLES = 451_584;
const DATA_TRACK = 'FILE "data" BINARY\nTRACK 1 MODE2/2352\nINDEX 1 00:00:00\n';
const AUDIO_TRACK = (n: number) =>
  `FILE "audio" BINARY\nTRACK ${n} AUDIO\nINDEX 0 00:00:00\nINDEX 1 00:00:10\n`;

/** Forty sectors, each filled with its number. Sector 31 is XA sound. */
const data = isoToBin(Uint8Array.from({ length: 40 * 2048 }, (_, n) => n >> 11));
data[31 * 2352 + 18] = 0x64;

function loaded(sheet = DATA_TRACK + AUDIO_TRACK(2), video: "ntsc" | "pal" = "ntsc") {
  const disc = openCueSheet(sheet, (name) => (name === "data" ? data : new Uint8Array(110 * 2352)));
  return new ChipsBench({ disc, video });
}

function issue(bench: ChipsBench, number: number, ...parameters: number[]) {
  bench.write("CD_STAT", 0);
  bench.send("CD_PARAM", ...parameters);
  bench.write("CD_COMMAND", number);
}

/** Waits for an interrupt and acknowledges it. Returns its number, and then the response. */
function response(bench: ChipsBench) {
  bench.waitUntil(() => bench.irqLevels[Irq.cdrom]);
  bench.write("CD_STAT", 1);
  const bytes = [bench.read("CD_IRQ_FLAGS") & 7];
  bench.write("CD_IRQ_ACK", 0x1f);
  while (bench.read("CD_STAT") & 0x20) bytes.push(bench.read("CD_RESULT"));
  return bytes;
}

function command(bench: ChipsBench, number: number, ...parameters: number[]) {
  issue(bench, number, ...parameters);
  return response(bench);
}

function startReading(bench: ChipsBench, mode: number, bcdSector: number) {
  command(bench, 0x0e, mode);
  command(bench, 0x02, 0, 2, bcdSector);
  command(bench, 0x06);
}

function requestSector(bench: ChipsBench) {
  expect(response(bench)).toEqual([1, 0x22]);
  bench.write("CD_STAT", 0);
  bench.send("CD_REQUEST", 0, 0x80);
}

function nextSector(bench: ChipsBench) {
  requestSector(bench);
  return bench.read("CD_DATA");
}

function ascii(text: string) {
  return [...new TextEncoder().encode(text)];
}

describe("the host interface", () => {
  it("shows its bank and its FIFOs", () => {
    const bench = new ChipsBench();
    bench.write("CD_STAT", 0x56);
    expect(bench.read("CD_STAT")).toBe(0x1a);
    issue(bench, 0x19, ...new Array(16).fill(0));
    expect(bench.read("CD_STAT")).toBe(0x80);
    bench.waitUntil(() => bench.irqLevels[Irq.cdrom]);
    expect(bench.read("CD_STAT")).toBe(0x38);
  });

  it("pads a response to 16 bytes and repeats it", () => {
    const bench = new ChipsBench();
    expect(command(bench, 0x19, 0x20)).toEqual([3, 0x97, 0x01, 0x10, 0xc2]);
    expect(Array.from({ length: 13 }, () => bench.read("CD_RESULT"))).toEqual([
      ...new Array(12).fill(0),
      0x97,
    ]);
  });

  it("keeps a masked interrupt in its flags", () => {
    const bench = new ChipsBench();
    bench.write("CD_STAT", 1);
    bench.write("CD_IRQ_MASK", 0x18);
    issue(bench, 0x01);
    bench.wait(100_000);
    expect(bench.read("CD_IRQ_FLAGS")).toBe(0xf8);
    bench.write("CD_STAT", 1);
    expect([bench.read("CD_IRQ_FLAGS"), bench.irqLevels[Irq.cdrom]]).toEqual([0xe3, false]);
  });

  it("holds a command and a second response back until the first is acknowledged", () => {
    const bench = loaded();
    issue(bench, 0x0a);
    bench.wait(5_000_000);
    issue(bench, 0x0f);
    bench.wait(5_000_000);
    expect(bench.read("CD_STAT") & 0x80).toBe(0x80);
    expect([response(bench), response(bench), response(bench)]).toEqual([
      [3, 2],
      [3, 2, 0x20, 0, 0, 0],
      [2, 2],
    ]);
  });
});

describe("an empty drive", () => {
  it("answers Nop and Init, and says that there is no disc", () => {
    const bench = new ChipsBench();
    expect([command(bench, 0x01), bench.now]).toEqual([[3, 0], 0x5cf4]);
    expect([command(bench, 0x0a), response(bench)]).toEqual([
      [3, 0],
      [2, 0],
    ]);
    expect([command(bench, 0x1a), response(bench)]).toEqual([
      [3, 0],
      [5, 0x08, 0x40, 0, 0, 0, 0, 0, 0],
    ]);
  });

  it.each([0x03, 0x06, 0x07, 0x08, 0x09, 0x0b, 0x0c, 0x10, 0x11, 0x13, 0x15, 0x16, 0x1b])(
    "refuses command %i",
    (number) => {
      expect(command(new ChipsBench(), number)).toEqual([5, 1, 0x80]);
    },
  );
});

describe("commands", () => {
  it.each([
    ["an unknown command", [0x17], [5, 3, 0x40]],
    ["a parameter too many", [0x01, 0], [5, 3, 0x20]],
    ["Setloc with 75 sectors", [0x02, 0, 2, 0x75], [5, 3, 0x10]],
    ["Setloc that is not BCD", [0x02, 0x0a, 2, 0], [5, 3, 0x10]],
    ["MotorOn while it spins", [0x07], [5, 3, 0x20]],
    ["Forward while it is not playing", [0x04], [5, 3, 0x80]],
    ["GetlocL before any read", [0x10], [5, 3, 0x80]],
    ["GetTN", [0x13], [3, 2, 1, 2]],
    ["GetTD of track 1", [0x14, 1], [3, 2, 0, 2]],
    ["GetTD of the end", [0x14, 0], [3, 2, 0, 4]],
    ["GetTD of no track", [0x14, 3], [5, 3, 0x10]],
    ["the region test", [0x19, 0x22], [3, ...ascii("for U/C")]],
    ["Test 60h of subchannel Q's kind", [0x19, 0x60, 0x50, 0], [3, 0x41]],
    ["Test 60h of the seconds on the disc", [0x19, 0x60, 0x08, 2], [3, 2]],
    ["Test 60h of the last track", [0x19, 0x60, 0xc7, 1], [3, 2]],
    ["Test 60h of the licence", [0x19, 0x60, 0xd3, 1], [3, ...ascii("A")]],
    ["Test 60h of its own command", [0x19, 0x60, 0xe2, 1], [3, 0xe2]],
    ["Test 60h of a mirror", [0x19, 0x60, 0, 0xff], [3, 0x41]],
    ["Test 60h of nothing", [0x19, 0x60, 0x40, 2], [3, 0]],
    ["Test 60h with half an address", [0x19, 0x60, 0], [5, 3, 0x20]],
    ["an unknown test", [0x19, 0x26], [5, 3, 0x10]],
  ])("answers %s", (_, [number, ...parameters], expected) => {
    expect(command(loaded(), number, ...parameters)).toEqual(expected);
  });

  it.each([
    [DATA_TRACK, "ntsc", [2, 2, 0, 0x20, 0, ...ascii("SCEA")]],
    [DATA_TRACK, "pal", [2, 2, 0, 0x20, 0, ...ascii("SCEE")]],
    [AUDIO_TRACK(1), "ntsc", [5, 0x0a, 0x90, 0, 0, 0, 0, 0, 0]],
  ] as const)("identifies disc %#", (sheet, video, expected) => {
    const bench = loaded(sheet, video);
    expect([command(bench, 0x1a), response(bench)]).toEqual([[3, 2], expected]);
    expect(bench.edges(Irq.cdrom)).toEqual([0xc4e1, 0xc4e1 + 0x4a00]);
  });

  it("seeks, and then knows where it is", () => {
    const bench = loaded();
    command(bench, 0x02, 0, 2, 0x16);
    expect([command(bench, 0x15), command(bench, 0x01), response(bench)]).toEqual([
      [3, 2],
      [3, 0x42],
      [2, 2],
    ]);
    expect(command(bench, 0x10)).toEqual([3, 0, 2, 0x16, 2, 0, 0, 8, 0]);
    expect(command(bench, 0x11)).toEqual([3, 1, 1, 0, 0, 0x16, 0, 2, 0x16]);
  });

  it.each([0x03, 0x30])("fails a data seek to second %i, which has no data", (second) => {
    const bench = loaded();
    command(bench, 0x02, 0, second, 0);
    expect([command(bench, 0x15), response(bench)]).toEqual([
      [3, 2],
      [5, 4, 4],
    ]);
  });

  it("stops its motor and starts it again", () => {
    const bench = loaded();
    expect([command(bench, 0x08), response(bench), command(bench, 0x07), response(bench)]).toEqual([
      [3, 2],
      [2, 0],
      [3, 0],
      [2, 2],
    ]);
  });

  it("reads a track's exact start from the lead-in", () => {
    const bench = loaded();
    command(bench, 0x1d, 1, 2);
    expect(response(bench)).toEqual([2, 0x01, 0, 2, 0, 0, 0, 0, 0, 2, 0x50, 0]);
  });

  it("plays in silence, with reports, to the end of the disc", () => {
    const bench = loaded();
    command(bench, 0x0e, 0x04);
    command(bench, 0x03, 2);
    expect(response(bench)).toEqual([1, 0x82, 2, 1, 0, 0x80, 0, 0, 0]);
    expect(response(bench)).toEqual([1, 0x82, 2, 1, 0, 2, 0x60, 0, 0]);
    command(bench, 0x0e, 0);
    expect(response(bench)).toEqual([4, 0]);
  });
});

describe("reading", () => {
  it.each([
    [0x00, SECTOR_CYCLES],
    [0x80, SECTOR_CYCLES / 2],
  ])("gives sector after sector in mode %i", (mode, cycles) => {
    const bench = loaded();
    startReading(bench, mode, 0x16);
    expect([nextSector(bench), nextSector(bench)]).toEqual([16, 17]);
    const [first, second] = bench.edges(Irq.cdrom).slice(-2);
    expect(second - first).toBe(cycles);
  });

  it.each([
    [0x00, 512, [0x05050505]],
    [0x20, 585, [0x02050200, 0x00080000, 0x00080000, 0x05050505]],
  ])("moves a sector by DMA in mode %i", (mode, words, start) => {
    const bench = loaded();
    startReading(bench, mode, 5);
    requestSector(bench);
    bench.runDma(3, 0x1000, words - 1, 0x11000000);
    expect([...bench.words(0x1000, start.length), bench.read("CD_STAT") & 0x40]).toEqual([...start, 0x40]);
    bench.runDma(3, 0x1000, 1, 0x11000000);
    expect(bench.read("CD_STAT") & 0x40).toBe(0);
  });

  it("repeats its last sector after a pause", () => {
    const bench = loaded();
    startReading(bench, 0, 7);
    nextSector(bench);
    expect([command(bench, 0x09), response(bench)]).toEqual([
      [3, 0x22],
      [2, 2],
    ]);
    command(bench, 0x06);
    expect(nextSector(bench)).toBe(7);
  });

  it("gives a late guest the oldest sector and then the newest", () => {
    const bench = loaded();
    startReading(bench, 0, 0);
    nextSector(bench);
    bench.wait(6.5 * SECTOR_CYCLES);
    expect([nextSector(bench), nextSector(bench), nextSector(bench)]).toEqual([1, 6, 7]);
  });

  it("keeps XA sound from the CPU, and will not read an audio track", () => {
    const bench = loaded();
    startReading(bench, 0x40, 0x30);
    expect([nextSector(bench), nextSector(bench)]).toEqual([30, 32]);
    startReading(bench, 0, 0x60);
    expect(response(bench)).toEqual([5, 3, 0x40]);
  });

  it("reads the same sectors much sooner in turbo", () => {
    const bench = loaded();
    bench.turboFlags = Turbo.cdrom;
    startReading(bench, 0, 0);
    expect(Array.from({ length: 10 }, () => nextSector(bench))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(bench.now).toBeLessThan(SECTOR_CYCLES);
  });
});
