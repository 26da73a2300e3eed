import { expect, test } from "vitest";
import { TestMachine } from "../testing/test-machine.ts";
import { landmarksOf, MOST_LANDMARKS } from "./landmarks.ts";

test("POST codes and exceptions are listed in order of time, and go back with the run", () => {
  const ran = TestMachine.ran(
    "li t0, 0x42; sb t0, POST; lb t0, 0xbfc00000; nop; syscall; nop; break; nop; li t0, 0x43; sb t0, POST",
  );
  const found = landmarksOf(ran.recording);
  expect(found.map(({ kind, text }) => `${kind} ${text.replace(/ at \w+/, "")}`)).toEqual([
    "post POST 42",
    "routine Exception: system call",
    "fault Exception: breakpoint",
    "post POST 43",
  ]);
  Array.from(ran.travelToCycle(found[2].cycle - 20));
  expect(landmarksOf(ran.recording)).toEqual(found.slice(0, 2));
});

test("a flood of codes is thinned out over the whole run", () => {
  const ran = TestMachine.ran("li t0, 5000; 1: sb t0, POST; bnez t0, 1b; addiu t0, -1");
  const found = landmarksOf(ran.recording);
  expect(found.length).toBeLessThanOrEqual(MOST_LANDMARKS);
  expect(found.at(-1).cycle / ran.machine.cycle).toBeGreaterThan(0.99);
});
