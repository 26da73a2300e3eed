import { expect, it } from "vitest";
import { parseBytes, parseNumber } from "./parse-number.ts";

it.each([10, 16] as const)("a box in radix %i takes every mark of hex", (radix) => {
  expect(["0x1F", "1Fh", "$1F"].map((text) => parseNumber(text, radix, 0, 255))).toEqual([31, 31, 31]);
  expect(parseNumber("20", radix, 0, 255)).toBe(2 * radix);
});

it("bytes take every mark of hex", () => {
  expect(parseBytes("0x3C, $1F 08h a0b1")).toEqual([0x3c, 0x1f, 0x08, 0xa0, 0xb1]);
  expect(() => parseBytes("3h1")).toThrow("bytes in hex");
});
