import { describe, expect, it } from "vitest";
import { describeTiming } from "./timing.ts";

const json = (delaySize: number, options = {}) =>
  JSON.parse(describeTiming(delaySize, { com: 0x1125, json: true, ...options }));

describe("pioscope timing", () => {
  it("gives the read costs that consoles show", () => {
    const cycles = (delaySize: number) => json(delaySize).read.costs.map((cost) => cost.cycles);
    expect(cycles(0x0013243f)).toEqual([7, 13, 25]);
    expect(cycles(0x00070777)).toEqual([11, 26, 56]);
    expect(cycles(0x00003022)).toEqual([6, 6, 10]);
  });

  it("offers the COM_DELAY of a console that has used its drive, where a fetch takes Robert Peip's 33", () => {
    expect(describeTiming(0x0013243f, { com: 0x1125 })).toMatch(/1325h.*\n +reads \d+ \/ \d+ \/ 33 cycles/);
    const { read, includes } = json(0x0013243f, { com: 0x1325 });
    expect(read.costs[2].backToBack).toBe(33);
    expect(includes.backToBack).toContain("uncached fetches");
  });

  it("has a flag for each of the chip select's figures", () => {
    const text = describeTiming(0x0013243f, { com: 0x1125, partSelectHold: 10, partSelectHigh: 20 });
    expect(text).toMatch(/\(tCH\) +10 ns +14\.8 ns +0\.5 cycles +\+4\.8 ns +ok/);
    expect(text).toMatch(/\(tCPH\) +20 ns +14\.8 ns +0\.5 cycles +-5\.2 ns +TOO FAST/);
  });

  it("decodes the fields, and keeps the unknown bits", () => {
    const { fields } = json(0x0013643f);
    expect(fields).toContainEqual(
      expect.objectContaining({ id: "addressBits", value: 19, meaning: "512 KiB" }),
    );
    expect(fields).toContainEqual(expect.objectContaining({ name: "Unknown", bits: "14-15", value: 1 }));
  });

  it("prints costs, waveforms, the formula and what is inferred", () => {
    const text = describeTiming(0x0013243f, { com: 0x1125 });
    expect(text).toMatch(/32-bit read, fetch +4 +26 +767\.7 +5\.21 +27 +25\n/);
    expect(text).toContain("/CS  _________________________‾\n");
    expect(text).toContain("/RD  ‾‾________‾‾‾‾________‾‾‾‾\n");
    expect(text).toMatch(/used at once +A load whose value is needed at once/);
    expect(text).toContain("The formula agrees");
    expect(text).toContain("is inferred");
  });

  it("says when a part is too slow, and what would do", () => {
    const part = { partAccess: 150, partWritePulse: 70 };
    const text = describeTiming(0x0013243f, { com: 0x1125, ...part });
    expect(text).toMatch(/Access time \(tACC\) +150 ns +147\.6 ns +5 cycles +-2\.4 ns +TOO FAST/);
    expect(json(0x0013243f, part).part.fastestSafe).toEqual({
      delaySize: "0x00132442",
      comDelay: "0x00001125",
    });
  });
});
