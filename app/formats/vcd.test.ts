import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import type { LineEvent } from "../machine/bus/lines.ts";
import { busTiming, dmaTiming } from "../machine/bus/timing.ts";
import type { Transaction } from "../machine/bus/trace.ts";
import { TestMachine } from "../testing/test-machine.ts";
import { CsvWriter } from "./trace-csv.ts";
import { clipRepeats } from "./trace-writer.ts";
import { type VcdOptions, VcdWriter } from "./vcd.ts";

const CYCLE_NS = 1000 / 33.8688;

const LOAD: Transaction = {
  start: 100,
  kind: "load",
  device: "exp1",
  address: 0x1f000101,
  size: 1,
  word: 0xa500,
  pc: 0x80010000,
  timing: busTiming(0x243f, 0x1125),
  repeats: 0,
  period: 0,
};

/** Two beats of a one-cycle strobe, by bit 29. */
const DMA_WORD: Transaction = {
  ...LOAD,
  kind: "dmaRead",
  address: 0x1f000000,
  size: 4,
  pc: 0,
  timing: dmaTiming(0x20001000, 0),
  continues: true,
};
const lastWord = (start: number, word = DMA_WORD): Transaction => ({ ...word, start, continues: false });

function vcd(transactions: Transaction[], options: VcdOptions = {}, events: LineEvent[] = [], end = 0) {
  const chunks: string[] = [];
  const writer = new VcdWriter((chunk) => chunks.push(chunk), options);
  for (const event of events) writer.event(event);
  for (const transaction of transactions) writer.transaction(transaction);
  writer.finish(end);
  return chunks;
}

/** "level@cycle" for each change of a signal. */
function changes(chunks: string[], name: string) {
  const lines = chunks.join("").split("\n");
  const code = lines.find((line) => line.endsWith(` ${name} $end`)).split(" ")[3];
  let ns = 0;
  return lines.flatMap((line) => {
    if (line.startsWith("#")) ns = Number(line.slice(1));
    return /^[01xz]/.test(line) && line.slice(1) === code
      ? `${line[0]}@${Math.round((ns / CYCLE_NS) * 2) / 2}`
      : [];
  });
}

describe("a VCD file", () => {
  it("tells floating data lines from those that are being let go", () => {
    const file = vcd([LOAD]);
    expect(changes(file, "D [0]")).toEqual(["z@0", "1@101", "x@105", "z@106"]);
    expect(changes(file, "D [8]")).toEqual(["z@0"]);
    expect(changes(file, "A [8]")).toEqual(["x@0", "1@100"]);
    expect(changes(file, "nCS0")).toEqual(["1@0", "0@100", "1@106.5"]);
  });

  it("spells out each turn of a polling loop, with other lines in their places", () => {
    const events: LineEvent[] = [
      { kind: "post", cycle: 125, value: 0x80 },
      { kind: "level", cycle: 103, line: "irq10", level: 0 },
    ];
    const file = vcd([{ ...LOAD, repeats: 2, period: 20 }], {}, events);
    expect(changes(file, "nRD")).toEqual(["1@0", "0@101", "1@105", "0@121", "1@125", "0@141", "1@145"]);
    expect(changes(file, "nIRQ10")).toEqual(["1@0", "0@103"]);
    expect(changes(file, "POST [7]")).toEqual(["x@0", "1@125"]);
  });

  it("starts with the levels that the time before it left", () => {
    const file = vcd([LOAD], { from: 103, clock: true }, [{ kind: "post", cycle: 7, value: 1 }]);
    expect(changes(file, "nRD")).toEqual(["0@103", "1@105"]);
    expect(changes(file, "POST [0]")).toEqual(["1@103"]);
    expect(changes(file, "CLK").slice(0, 3)).toEqual(["1@103", "0@103.5", "1@104"]);
  });

  it("keeps a file name inside its comment", () => {
    const text = vcd([], { notes: ["a $end\n$var wire 1 ! evil $end.rom"] }).join("");
    expect(text).toContain("$comment a \\x24end\\x0A\\x24var wire 1 ! evil \\x24end.rom $end\n");
  });

  it("is handed over in small chunks, however long one transaction repeats", () => {
    const chunks = vcd([{ ...LOAD, repeats: 20_000, period: 20 }]);
    expect(chunks.length).toBeGreaterThan(20);
    expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(70_000);
  });
});

describe("DMA in a VCD file", () => {
  it("starts DREQ5 and DACK5 low, and the other lines high", () => {
    const events: LineEvent[] = [
      { kind: "level", cycle: 95, line: "dreq5", level: 1 },
      { kind: "level", cycle: 98, line: "dack5", level: 1 },
      { kind: "level", cycle: 106, line: "dack5", level: 0 },
    ];
    const file = vcd([lastWord(100)], {}, events, 120);
    expect(changes(file, "DREQ5")).toEqual(["0@0", "1@95"]);
    expect(changes(file, "DACK5")).toEqual(["0@0", "1@98", "0@106"]);
    expect(changes(file, "nIRQ10")).toEqual(["1@0"]);
  });

  it("has a wire for each pin of a user's devices, however many", () => {
    const pins = Array.from({ length: 40 }, (_, n) => ({ name: `my pin ${n}`, title: "", idle: n & 1 }));
    const file = vcd(
      [lastWord(100)],
      { pins },
      [{ kind: "level", cycle: 95, line: "my pin 39", level: 0 }],
      120,
    );
    const wires = ["my_pin_0", "my_pin_38", "my_pin_39", "TXA"].map((name) => changes(file, name));
    expect(wires).toEqual([["0@0"], ["0@0"], ["1@0", "0@95"], ["1@0"]]);
  });

  it("keeps the chip selected through a burst, and the strobe high while it waits for RAM", () => {
    const file = vcd([{ ...DMA_WORD, repeats: 1, period: 4 }, lastWord(116)]);
    expect(changes(file, "nCS0")).toEqual(["1@0", "0@100", "1@120.5"]);
    const rises = changes(file, "nRD").filter((change) => change.startsWith("1"));
    expect(rises).toEqual([0, 102, 104, 106, 108, 118, 120].map((cycle) => `1@${cycle}`));
  });

  it.each([
    ["the CPU's access", [{ ...LOAD, device: "bios", start: 110 }], 0],
    ["its own next word, long after", [lastWord(500)], 0],
    ["nothing", [], 500],
  ])("lets go of the chip when a burst is cut short, and followed by %s", (_, after, end) => {
    const file = vcd([DMA_WORD, ...after], {}, [], end);
    expect(changes(file, "nCS0").slice(0, 3)).toEqual(["1@0", "0@100", "1@104.5"]);
  });

  it("leaves the address and the chip select unknown in the SPU's", () => {
    const word = { ...DMA_WORD, device: "spu", start: 200 };
    const file = vcd([LOAD, word, lastWord(204, word), { ...LOAD, start: 300 }]);
    expect(changes(file, "nCS4")).toEqual(["1@0", "x@200", "1@208.5"]);
    expect(changes(file, "A [8]")).toEqual(["x@0", "1@100", "x@200", "1@300"]);
  });

  it("writes the lines out while every transaction is left out", () => {
    const chunks: string[] = [];
    const writer = new VcdWriter((chunk) => chunks.push(chunk));
    for (let cycle = 0; cycle < 200_000; cycle += 10) {
      writer.event({ kind: "level", cycle, line: "dack5", level: cycle % 20 ? 0 : 1 });
      writer.skip(cycle + 2);
    }
    expect(chunks.length).toBeGreaterThan(1);
  });
});

describe("clipping a polling loop", () => {
  const polling = { ...LOAD, repeats: 9, period: 20 };

  it("keeps the turns that touch the range", () => {
    expect(clipRepeats(polling, 126, 161)).toMatchObject({ start: 120, repeats: 2, period: 20 });
    expect(clipRepeats(polling, 127, 160)).toMatchObject({ start: 140, repeats: 0, period: 0 });
    expect(clipRepeats(polling, 127, 140)).toBeNull();
    expect(clipRepeats(polling, 287, 1000)).toBeNull();
    expect(clipRepeats(LOAD, 0, 100)).toBeNull();
  });
});

describe("a CSV file", () => {
  function row(transaction: Transaction, symbol: string) {
    let text = "";
    const writer = new CsvWriter(
      (chunk) => (text += chunk),
      () => symbol,
    );
    writer.transaction(transaction);
    writer.finish();
    return text.split("\n").slice(1, -1);
  }

  it("has a row for each transaction, with its cost", () => {
    expect(row({ ...LOAD, repeats: 3, period: 20 }, "main+8")).toEqual([
      '100,2952.6,exp1,load,0x1F000101,1,0xA5,1,5,7,3,20,0x243F,0x1125,0x80010000,"main+8",6.5,',
    ]);
  });

  it("says which DMA words another follows, and gives the SPU's no address", () => {
    expect(row({ ...DMA_WORD, device: "spu" }, "")).toEqual([
      "100,2952.6,spu,dmaRead,,4,0x0000A500,2,4,4,0,0,0x1000,0x0000,,,,1",
    ]);
  });

  it("keeps a symbol's name as text", () => {
    const [only] = row(LOAD, '=cmd|"/c calc",\n');
    expect(only.endsWith(`,"'=cmd|""/c calc"",\\x0A",6.5,`)).toBe(true);
  });
});

const hasSigrok = spawnSync("sigrok-cli", ["--version"]).status === 0;
if (!hasSigrok) console.warn("Skipped: sigrok-cli is not installed.");

describe.skipIf(!hasSigrok)("sigrok-cli", () => {
  const folder = mkdtempSync(join(tmpdir(), "pioscope-"));
  afterAll(() => rmSync(folder, { recursive: true }));

  function sigrok(chunks: string[], input: string, ...args: string[]) {
    const path = join(folder, "trace.vcd");
    writeFileSync(path, chunks.join(""));
    return execFileSync("sigrok-cli", ["-I", input, "-i", path, ...args], { encoding: "utf8" })
      .trim()
      .split("\n");
  }

  it("measures the pulses that a guest's register values ask for", () => {
    const { transactions } = TestMachine.ran(`
      li t0, 0x00132459; sw t0, EXP1_DELAY
      li a0, 0xbf000000; li t1, 0x44332211
      lw t0, 0(a0); sw t1, 0(a0)`);
    const onExp1 = transactions.filter(({ device }) => device === "exp1");
    const file = vcd(onExp1, { from: onExp1[0].start - 4, clock: true });
    const pulses = (name: string) =>
      sigrok(file, "vcd", "-P", `timing:data=${name}`, "-A", "timing=time").map((line) => {
        const [, amount, unit] = line.match(/: ([\d.]+) (\S+)/);
        return Number(amount) * (unit === "ns" ? 1 : 1000);
      });
    const expectCycles = (measured: number[], cycles: number[]) => {
      expect(measured).toHaveLength(cycles.length);
      for (const [i, ns] of measured.entries()) expect(Math.abs(ns - cycles[i] * CYCLE_NS)).toBeLessThan(1);
    };
    // Read delay 5 and write delay 9 are pulses of 6 and 10 cycles. COM2's one cycle of float follows each read.
    expectCycles(pulses("nRD"), [6, 2, 6, 2, 6, 2, 6]);
    expectCycles(pulses("nWR0"), [10, 1, 10, 1, 10, 1, 10]);
    // /CS rises half a cycle after the last float, and after the last /WR.
    const [reading, , writing] = pulses("nCS0");
    expectCycles([reading, writing], [32.5, 44.5]);
    expectCycles(pulses("CLK").slice(0, 2), [0.5, 0.5]);

    const channels = ["nWR0", ...Array.from({ length: 8 }, (_, bit) => `D[${bit}]`)].join(",");
    const samples = sigrok(file, "vcd", "-C", channels, "-O", "bits:width=0");
    const wire = (name: string) =>
      samples
        .filter((line) => line.startsWith(`${name}:`))
        .flatMap((line) => line.split(":")[1].match(/[01]/g));
    const data = Array.from({ length: 8 }, (_, bit) => wire(`D[${bit}]`));
    const written = wire("nWR0").flatMap((level, at, all) =>
      level === "0" && all[at + 1] === "1"
        ? data.reduce((byte, line, bit) => byte | (Number(line[at]) << bit), 0)
        : [],
    );
    expect(written).toEqual([0x11, 0x22, 0x33, 0x44]);
  });

  it("decodes the serial line", () => {
    const cyclesPerBit = 33_868_800 / 38_400;
    const events = [..."Hi"].map((letter, i): LineEvent => {
      const start = 1000 + i * 11 * cyclesPerBit;
      const frame = {
        start,
        cyclesPerBit,
        data: letter.charCodeAt(0),
        dataBits: 8,
        parityBit: null,
        stopBits: 1,
      };
      return { kind: "frame", line: "txA", frame };
    });
    const decoder = ["-P", "uart:rx=TXA:baudrate=38400:format=ascii", "-A", "uart=rx-data"];
    expect(sigrok(vcd([], {}, events, 30_000), "vcd:downsample=100", ...decoder)).toEqual([
      "uart-1: H",
      "uart-1: i",
    ]);
  });
});
