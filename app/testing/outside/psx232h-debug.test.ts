import { expect, test } from "vitest";
import { openElf, withGcc } from "../c-bench.ts";
import { compareLines, compareVariables, HAS_GDB } from "../gnu-debuggers.ts";
import { TestMachine } from "../test-machine.ts";
import { outside } from "./outside-files.ts";

const gcc = withGcc();

function open(context) {
  const { name, image } = outside.read(context, "psx232h_debug.elf");
  const { program, warnings } = openElf(image);
  expect(warnings).toEqual([]);
  return { name, program, path: gcc.write(name, image) };
}

test("every address of psx232h has addr2line's line and functions", (context) => {
  const { path, program } = open(context);
  expect(compareLines(path, program)).toBeGreaterThan(550);
});

test.for(["main", "DrawBG", "Flip"])(
  "from %s on, psx232h's stack and variables are GDB's",
  async (from, context) => {
    context.skip(!HAS_GDB, "gdb-multiarch is not installed");
    const { name, path, program } = open(context);
    const start = () => {
      const machine = new TestMachine({ program: { name, program } });
      machine.setGoal({ kind: "address", address: machine.symbols.addressOf(from) });
      expect(machine.runFor(5)).toEqual({ reason: "goal" });
      return machine;
    };
    const { instructions, values } = await compareVariables(path, start, 1500);
    expect(instructions).toBe(1500);
    expect(values).toBeGreaterThan(1000);
  },
);
