import { afterAll, beforeEach, expect } from "vitest";
import type { SetupChanges } from "../debug/setup.ts";
import { openFiles } from "../formats/open-files.ts";
import { CWorkshop, HAS_GCC, NO_GCC } from "./c-programs.ts";
import { TestMachine } from "./test-machine.ts";

/** Without gcc, the calling file's tests are skipped. */
export function withGcc() {
  const workshop = new CWorkshop();
  beforeEach(({ skip }) => skip(!HAS_GCC, NO_GCC));
  afterAll(() => workshop.remove());
  return workshop;
}

export function openElf(bytes: Uint8Array) {
  const { items, errors, warnings } = openFiles([{ name: "a.elf", bytes }]);
  expect(errors).toEqual([]);
  return { program: items.find((item) => item.kind === "program").program, warnings };
}

/** On a BIOS that does next to nothing, and stopped at the program's first instruction. */
export function atEntry(bytes: Uint8Array, setup: SetupChanges = {}) {
  const { program } = openElf(bytes);
  const machine = TestMachine.bare("", { program: { name: "a.elf", program }, ...setup });
  machine.setGoal({ kind: "address", address: program.entry });
  expect(machine.runFor(1)).toEqual({ reason: "goal" });
  return machine;
}

/** The lines of steps.c, by the words in their comments, and the words by line. */
export function stepMarks(gcc: CWorkshop) {
  const lines = gcc.read("src/steps.c").split("\n");
  const markAt = (line: number) => /\/\* (\w+\.\w+) /.exec(lines[line - 1])?.[1] ?? `line ${line}`;
  const lineOf = (mark: string) => lines.findIndex((text) => text.includes(`/* ${mark} `)) + 1;
  return { markAt, lineOf };
}
