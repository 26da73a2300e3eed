import { expect, test } from "vitest";
import { atEntry, openElf, withGcc } from "../../testing/c-bench.ts";
import { compareLines, compareVariables, HAS_GDB } from "../../testing/gnu-debuggers.ts";

const gcc = withGcc();
const BUILDS = ["-O0", "-O2"].flatMap((level) =>
  [2, 3, 4, 5].map((version) => `${level} -gdwarf-${version}`),
);
const RARER = ["-Os -g3 -gz -flto", "-O2 -gdwarf-4 -gdwarf64 -gz=zlib-gnu -fdebug-types-section"];
/** With .eh_frame. addr2line 2.40 cannot read DWARF 5's type units. */
const FOR_GDB_ONLY = "-O1 -g -fasynchronous-unwind-tables -fdebug-types-section";

test.for([...BUILDS, ...RARER])("every address has addr2line's line and functions: %s", (flags) => {
  const { path, bytes } = gcc.build(flags);
  const { program, warnings } = openElf(bytes);
  expect(warnings).toEqual([]);
  expect(compareLines(path, program)).toBeGreaterThan(150);
});

test.for([...BUILDS, ...RARER, FOR_GDB_ONLY])(
  "at every instruction the stack and its variables are GDB's: %s",
  async (flags, { skip }) => {
    skip(!HAS_GDB, "gdb-multiarch is not installed");
    const { path, bytes } = gcc.build(flags);
    const { instructions, values } = await compareVariables(path, () => atEntry(bytes), 2000);
    expect(instructions).toBeGreaterThan(200);
    expect(values).toBeGreaterThan(1000);
  },
);
