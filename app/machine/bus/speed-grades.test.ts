import { expect, test } from "vitest";
import { findFlashPart } from "../expansion/cart/flash-parts.ts";
import { fastestSafe, margins } from "./margins.ts";
import { partOf } from "./part-options.ts";
import { SPEED_GRADES } from "./speed-grades.ts";
import { type BusTiming, busTiming } from "./timing.ts";

const USUAL = busTiming(0x0013243f, 0x00031125);
const missed = (timing: BusTiming, name: string) =>
  margins(timing, SPEED_GRADES.find((grade) => grade.name === name)?.figures ?? {})
    .filter(({ marginNs }) => marginNs < 0)
    .map(({ figure }) => figure);

test.each(SPEED_GRADES)(
  "$name is a part that can be fitted, at the speed of its suffix",
  ({ name, figures }) => {
    const [part, suffix] = name.split("-");
    expect(findFlashPart(part)).toBeDefined();
    expect(figures.access).toBe(Number(suffix) * (part === "AT28C256" ? 10 : 1));
    expect(missed(fastestSafe(USUAL, figures) as BusTiming, name)).toEqual([]);
  },
);

test("the usual setting suits a 70 ns flash, and is too fast for a 200 ns EEPROM", () => {
  expect(missed(USUAL, "SST39SF040-70")).not.toContain("access");
  expect(missed(USUAL, "AT28C256-20")).toContain("access");
});

test("the pause between writes asks nothing of reads", () => {
  expect(margins(USUAL, { writeHigh: 50 }, ["read"])).toEqual([]);
  expect(margins(USUAL, { writeHigh: 50 }, ["write"])).toHaveLength(1);
});

test("a figure that is given replaces the grade's own", () => {
  expect(partOf({ part: "SST29EE010-90", partAccess: 110 })).toEqual({
    access: 110,
    outputEnable: 40,
    float: 30,
    writePulse: 70,
  });
});
