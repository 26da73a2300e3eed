import { describe, expect, test } from "vitest";
import { TestMachine } from "../test-machine.ts";
import { BIOSES } from "./bioses.ts";
import { outside } from "./outside-files.ts";

describe.for(BIOSES)("PeterLemon's Cube.exe on $name", ({ setup }) => {
  test("shows a textured cube in the middle of a white screen", (context) => {
    const machine = new TestMachine({ ...setup(context), program: outside.program(context, "Cube.exe") });
    machine.runFor(1);
    const { rgba, width } = machine.machine.chips.picture();
    const pixels = new Uint32Array(rgba.buffer);
    const colours = (row) => new Set(pixels.subarray(row * width, (row + 1) * width));
    expect([...colours(2)]).toEqual([0xffffffff]);
    expect(colours(120).size).toBeGreaterThan(2);
    expect(machine.problemCodes).toEqual([]);
  });
});
