import { describe, expect, test } from "vitest";
import { openElf } from "../c-bench.ts";
import { build, TestMachine } from "../test-machine.ts";
import { BIOSES } from "./bioses.ts";
import { outside } from "./outside-files.ts";

const Command = { upload: 0x62, execute: 0x63, download: 0x64 };
const BUFFER = 0x80180000;

function request(command: number, words: number[], data: Iterable<number> = []) {
  const bytes = [command, ...new Uint8Array(Uint32Array.from(words).buffer), ...data];
  return { kind: "type", channel: "usb", bytes } as const;
}

describe.for(BIOSES)("psx232h's loader on $name", ({ setup }) => {
  test("shows green, takes and returns every byte value, and starts a program", (context) => {
    const { name, image } = outside.read(context, "psx232h_debug.elf");
    const program = { name, program: openElf(image).program };
    const psx = new TestMachine({ ...setup(context), program, expansion: { cartType: "psx232h" } });
    psx.runFor(1);
    // Its README: green when it has found the chip, and red when it has not. It clears the screen between frames.
    const colours = Array.from({ length: 8 }, () => {
      psx.runFor(0.005);
      const { rgba, width, height } = psx.machine.chips.picture();
      const [red, green] = rgba.subarray(((height >> 1) * width + (width >> 1)) * 4);
      return red > 0x80 ? "red" : green > 0x80 ? "green" : "other";
    });
    expect([colours.includes("green"), colours.includes("red")]).toEqual([true, false]);

    const data = Uint8Array.from({ length: 4096 }, (_, at) => at * 7 + (at >> 8));
    psx.input(request(Command.upload, [BUFFER, data.length], data));
    psx.input(request(Command.download, [BUFFER, data.length]));
    psx.runFor(0.5);
    expect(psx.tty.usb.since(0)).toEqual(data);

    const { bytes } = build("li t0, 0x5a; sb t0, POST; 1: b 1b; nop", BUFFER);
    psx.input(request(Command.execute, [BUFFER, BUFFER, bytes.length], bytes));
    psx.runFor(0.3);
    expect([psx.postCodes.at(-1), psx.problemCodes]).toEqual([0x5a, []]);
  });
});
