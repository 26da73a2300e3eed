import { expect, it } from "vitest";
import { machineWord, mayMeanHex, nanoseconds, wholeNumber } from "./numbers.ts";

it.each([
  ["31", 31, 31],
  ["0x1F", 31, 31],
  ["0X1f", 31, 31],
  ["1Fh", 31, 31],
  ["10H", 16, 16],
  ["$1F", 31, 31],
  ["0100", 100, 100],
  ["00070777", 70777, 0x70777],
  ["000070777", 70777, 70777],
  ["80010000", 80010000, 80010000],
  ["1F000100", null, 0x1f000100],
  ["243f", null, 0x243f],
])("%s is %s as a count, and %s as an address", (text, count, address) => {
  expect([wholeNumber(text), machineWord(text)]).toEqual([count, address]);
});

it.each(["", "h", "$", "0x", "0x1Fh", "$0x1F", "-1", "1.5", " 1", "1G"])("%j is no number", (text) => {
  expect([wholeNumber(text), machineWord(text)]).toEqual([null, null]);
});

it("doubts only eight decimal digits", () => {
  const texts = ["80010000", "8001000", "800100000", "00070777", "8001000A", "80010000h"];
  expect(texts.filter(mayMeanHex)).toEqual(["80010000"]);
});

it("reads a time", () => {
  expect(["90", "12.5 ns", "70NS", "5Ah", "$5A"].map(nanoseconds)).toEqual([90, 12.5, 70, 90, 90]);
  for (const text of ["fast", "1000000", "-5", "ns"]) expect(() => nanoseconds(text)).toThrow("in ns");
});
