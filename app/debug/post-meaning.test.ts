import { expect, test } from "vitest";
import { BIOS_SOURCES } from "../firmware/bios-sources.ts";
import { BIOS_POST_CODES } from "../firmware/post-codes.ts";
import { build, PROGRAM_BASE, programOf, TestMachine } from "../testing/test-machine.ts";
import { postMeaning } from "./post-meaning.ts";

test("each code that the built-in BIOS shows has a meaning, and no other has", () => {
  const shown = [
    ...Object.values(BIOS_SOURCES)
      .join("\n")
      .matchAll(/show_post (0x\w+)/g),
  ];
  expect(new Set(shown.map(([, code]) => Number(code)))).toEqual(
    new Set(Object.keys(BIOS_POST_CODES).map(Number)),
  );
});

test("a program's code is not taken for the BIOS's, though it is the same", () => {
  const assembly = build("li t0, 7; lui t1, 0xbf80; blink: sb t0, 0x2041(t1); 1: b 1b; nop", PROGRAM_BASE);
  const machine = new TestMachine({ program: { name: "blink", program: programOf(assembly) } });
  machine.setSymbols("files", assembly);
  machine.runFor(0.1);
  const sevens = machine.posts.filter(({ value }) => value === 7);
  expect(sevens.map((entry) => postMeaning(machine, entry))).toEqual(["Enters the shell", "From blink"]);
});
