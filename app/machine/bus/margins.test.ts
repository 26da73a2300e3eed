import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { accessCost } from "./cost-table.ts";
import { cartTooFast, fastestSafe, isSafe, margins } from "./margins.ts";
import { busTiming } from "./timing.ts";

const USUAL = busTiming(0x0013243f, 0x1125);
const FLASH = { access: 90, writePulse: 70, float: 30 };

describe("a part's margins", () => {
  it("are what the setting gives, at 29.526 ns a cycle, less what the part needs", () => {
    const found = margins(USUAL, FLASH).map(({ figure, cycles, marginNs }) => [
      figure,
      cycles,
      marginNs.toFixed(1),
    ]);
    expect(found).toEqual([
      ["access", 5, "57.6"],
      ["writePulse", 16, "402.4"],
      ["float", 2, "29.1"],
    ]);
  });

  it("lose the pre-strobe from the access time, since /CS falls after it, and gain it in the setup", () => {
    const part = { access: 1, outputEnable: 1, setup: 1, selectHigh: 1 };
    const found = margins(busTiming(0x0830, 0x2000), part, ["read"]);
    expect(found.map(({ cycles }) => cycles)).toEqual([3, 2, 3, 2.5]);
  });

  it("give the chip select half a cycle after the strobe and its periods, and half a cycle high", () => {
    const given = (delaySize: number, way: "read" | "write") =>
      margins(busTiming(delaySize, 0x1125), { selectHold: 0, selectHigh: 0 }, [way]).map(
        ({ cycles }) => cycles,
      );
    expect(given(0x243f, "read")).toEqual([1.5, 0.5]);
    expect(given(0x243f, "write")).toEqual([0.5, 0.5]);
    expect(given(0x0777, "write")).toEqual([6.5, 0.5]);
    expect(margins(USUAL, { selectHold: 20 })[0].marginNs.toFixed(1)).toBe("-5.2");
  });
});

describe("the fastest safe setting", () => {
  it("gives 90 ns four cycles, 70 ns three, and 30 ns two", () => {
    expect(fastestSafe(USUAL, FLASH)).toMatchObject({ delaySize: 0x00132422, comDelay: 0x1125 });
  });

  it("drops the float period if one cycle is enough", () => {
    expect(fastestSafe(USUAL, { ...FLASH, float: 25 }).delaySize).toBe(0x00132022);
  });

  it("turns recovery on for a chip-select hold, and the pre-strobe for its high time", () => {
    expect(fastestSafe(USUAL, { selectHold: 14, selectHigh: 14 }).delaySize).toBe(0x0013243f);
    expect(fastestSafe(USUAL, { selectHold: 15 }).delaySize).toBe(0x0013253f);
    expect(fastestSafe(USUAL, { selectHigh: 15 }).delaySize).toBe(0x00132c3f);
  });

  it("leaves alone the fields that no figure speaks for", () => {
    expect(fastestSafe(busTiming(0x24173f47, 0x1125), { writePulse: 50 }).delaySize).toBe(0x24173f42);
  });

  it("lengthens a common period only when it must", () => {
    expect(fastestSafe(USUAL, { ...FLASH, float: 100 })).toMatchObject({
      delaySize: 0x00132422,
      comDelay: 0x1325,
    });
  });

  it("does not exist for a part slower than the longest delay", () => {
    expect(fastestSafe(USUAL, { access: 501 }).delaySize).toBe(0x001324ff);
    expect(fastestSafe(USUAL, { access: 503 })).toBeNull();
  });

  it("is safe, and no safe setting of the twelve timing bits reads faster", () => {
    const ns = (max: number) => fc.integer({ min: 0, max });
    const parts = fc.record({
      access: ns(400),
      outputEnable: ns(100),
      writePulse: ns(200),
      float: ns(200),
      setup: ns(100),
      hold: ns(100),
      strobeHigh: ns(200),
      selectHold: ns(100),
      selectHigh: ns(50),
    });
    const property = fc.property(parts, ns(0xffff), (part, com) => {
      const best = fastestSafe(busTiming(0x00132000, com), part);
      const all = Array.from({ length: 0x1000 }, (_, low) =>
        busTiming(0x00132000 | low, best?.comDelay ?? com),
      );
      const periods = all
        .filter((timing) => isSafe(timing, part))
        .map((t) => accessCost(t, "read", 4).period);
      expect(best && isSafe(best, part)).toBe(periods.length > 0 || null);
      if (best) expect(accessCost(best, "read", 4).period).toBe(Math.min(...periods));
    });
    fc.assert(property, { seed: 4, numRuns: 12 });
  });
});

describe("the problem of a cart that is run too fast", () => {
  it("names the figure, the shortfall and the setting to use", () => {
    const problem = cartTooFast(busTiming(0x241f, 0x1125), "read", FLASH, 0x0013241f);
    expect(problem.explain()).toBe(
      "A read of EXP1 is too fast for the cart's part: access time needs 90 ns and gets 88.6 ns (3 cycles). " +
        "The fastest safe setting is 00132422h in EXP1_DELAY (1F801008h).",
    );
  });

  it("concerns only the direction that was used", () => {
    expect(cartTooFast(busTiming(0x241f, 0x1125), "write", FLASH, 0x0013241f)).toBeNull();
  });
});
