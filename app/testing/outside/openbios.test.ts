import { describe, expect, test } from "vitest";
import { openDiscImage } from "../../formats/disc.ts";
import { buildBootableIso, isoToBin } from "../disc-image.ts";
import { TestMachine } from "../test-machine.ts";
import { openBios } from "./bioses.ts";
import { GREETING, greeterExe } from "./greeter.ts";

const POST_TO_SHELL = [0xf, 0xe, 1, 2, 3, 4, 1, 3, 4, 5, 6, 2, 5, 6, 7];

/** Late in a field. The shell draws on the picture that is shown, so early in one the cube is not there yet. */
function colours(machine: TestMachine) {
  while (machine.machine.parts.video.line < 200) machine.runFor(0.0005);
  return new Uint32Array(machine.machine.chips.picture().rgba.buffer);
}

describe("OpenBIOS", () => {
  test("sets its kernel up and shows its shell's turning cube", (context) => {
    const machine = new TestMachine(openBios(context)).runUntil("tiny shell - starting");
    expect(machine.postCodes).toEqual(POST_TO_SHELL);
    expect(machine.text("kernel")).toContain("KERNEL SETUP!");

    machine.runFor(1.5);
    const { width, height, enabled } = machine.machine.chips.picture();
    expect({ width, enabled }).toEqual({ width: 640, enabled: true });
    const first = colours(machine);
    const cubeShare = first.filter((colour) => colour !== first[0]).length / first.length;
    expect(cubeShare).toBeGreaterThan(0.1);
    expect(cubeShare).toBeLessThan(0.5);
    expect(first[(height >> 1) * width + width / 2]).not.toBe(first[0]);

    machine.runFor(0.2);
    const second = colours(machine);
    const moved = first.some((colour, at) => (colour === first[0]) !== (second[at] === second[0]));
    expect(moved).toBe(true);
    expect(machine.postCodes).toEqual(POST_TO_SHELL);
    expect(machine.problemCodes).toEqual([]);
  });

  test.for([
    { format: ".iso", convert: (iso: Uint8Array) => iso },
    { format: ".bin", convert: isoToBin },
  ])("boots a program from a $format", ({ format, convert }, context) => {
    const disc = { name: `test${format}`, disc: openDiscImage(convert(buildBootableIso(greeterExe()))) };
    const machine = new TestMachine({ ...openBios(context), disc }).runUntil(GREETING, 20);
    expect(machine.postCodes).toEqual([...POST_TO_SHELL, 8, 9]);
    expect(machine.problemCodes).toEqual([]);
  });
});
