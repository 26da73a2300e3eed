import { expect, test } from "vitest";
import { caseText } from "../../testing/case-files.ts";
import { build, TestMachine } from "../../testing/test-machine.ts";

const bios = { name: "early", image: build(caseText("early-board.s")).bytes };

test.each([
  ["retail-early", undefined, [0x5a], []],
  ["retail", "crash", [], ["crash"]],
  ["dtl-h2000", "crash", [], ["crash"]],
] as const)("the earliest BIOSes' RAM_SIZE on %s ends in %s", (board, stop, posts, problems) => {
  const psx = new TestMachine({ bios, expansion: { board } });
  expect([psx.run(10_000)?.reason, psx.postCodes, psx.problemCodes]).toEqual([stop, posts, problems]);
  const edit = () => psx.machine.check({ kind: "writeRegister", address: 0x1f801060, value: 0x880, size: 4 });
  if (stop) expect(edit).toThrow("bit 3");
  else expect(edit).not.toThrow();
});

test("an early board is a retail one in all else", () => {
  const psx = new TestMachine({ expansion: { board: "retail-early" } }).runUntil("PSX>");
  expect([psx.text().includes("2 MiB of RAM, DUART A"), psx.problemCodes]).toEqual([true, []]);
});
