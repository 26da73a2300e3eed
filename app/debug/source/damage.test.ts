import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { viewOf } from "../../formats/bytes.ts";
import { readDwarf } from "../../formats/dwarf/dwarf.ts";
import { compute, locate } from "../../formats/dwarf/expression.ts";
import { FormatError } from "../../formats/format-error.ts";
import { atEntry, openElf, withGcc } from "../../testing/c-bench.ts";
import { coverageOf } from "../profile/coverage.ts";
import { Symbols } from "../symbols.ts";
import { bareSurroundings } from "./frame-rules.ts";
import { findMismatch } from "./mismatch.ts";
import { SourceDebugger } from "./source-debugger.ts";
import { globalsOf, localsOf, viewVariables } from "./variables.ts";

const gcc = withGcc();

function withSection(dwarf, name, change) {
  const bytes = dwarf.bytes[name].slice();
  return { ...dwarf, bytes: { ...dwarf.bytes, [name]: change(bytes) ?? bytes } };
}

/** Asks all that a front end can. */
function inspect(machine) {
  const { symbols } = machine;
  const source = new SourceDebugger(machine);
  for (const frame of source.stack()) {
    for (const variables of [
      localsOf(frame),
      frame.activation.kind === "innermost" ? globalsOf(symbols) : [],
    ]) {
      for (const [index] of viewVariables(frame, variables, [], 30).entries())
        for (const path of [[index], [index, 0]]) viewVariables(frame, variables, path, 8);
    }
  }
  if (source.position) machine.setGoal(source.stepGoal("into"));
  machine.setGoal(null);
  coverageOf({ runs: new Map() }, symbols);
  for (const code of symbols.compiled) {
    for (const file of code.files) {
      findMismatch(code, file, "int main;\n".repeat(60));
      symbols.codeOfLine(file.path, 20);
    }
  }
}

test.for(["-O2 -gdwarf-5", "-O2 -gdwarf-3", "-O0 -gdwarf-4 -fasynchronous-unwind-tables"])(
  "damaged debug information is read, searched and evaluated, and never throws: %s",
  (flags) => {
    const machine = atEntry(gcc.build(flags).bytes);
    const { dwarf, symbols } = machine.setup.program.program;
    machine.setBreakpoints([{ id: "1", enabled: true, trigger: { kind: "code", at: "report" }, fromHit: 2 }]);
    expect(machine.runFor(0.01).reason).toBe("breakpoint");
    machine.setBreakpoints([]);
    const edit = fc.record({
      section: fc.noBias(
        fc.constantFrom(...Object.keys(dwarf.bytes), ".debug_info", ".debug_info", ".debug_abbrev"),
      ),
      at: fc.noBias(fc.nat(1e6)),
      value: fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.noBias(fc.nat(255))),
      run: fc.noBias(fc.constantFrom(1, 1, 1, 1, 2, 4, 12, "cut")),
    });
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 5 }), (edits) => {
      const damaged = edits.reduce(
        (sections, { section, at, value, run }) =>
          withSection(sections, section, (bytes) => {
            const start = at % (bytes.length || 1);
            return run === "cut" ? bytes.subarray(0, start) : bytes.fill(value, start, start + run);
          }),
        dwarf,
      );
      machine.symbols.set("program", { symbols, dwarfs: [damaged] });
      inspect(machine);
    });
    fc.assert(property, { seed: 1994, numRuns: Number(process.env.FUZZ_RUNS ?? 150) });
  },
);

test("any bytes as an expression give a place or a FormatError", () => {
  const machine = atEntry(gcc.build("-O2 -gdwarf-5").bytes);
  const [, unit] = readDwarf(machine.setup.program.program.dwarf).units;
  const around = {
    ...bareSurroundings(machine.machine, Array(34).fill(0x80010000)),
    cfa: () => 8,
    frameBase: () => 4,
  };
  const opcode = fc.oneof(
    fc.integer({ min: 0x03, max: 0x35 }),
    fc.integer({ min: 0x8f, max: 0xa9 }),
    fc.nat(255),
  );
  const property = fc.property(fc.array(fc.noBias(opcode), { maxLength: 12 }), (code) => {
    try {
      expect(locate(Uint8Array.of(0x31, 0x32, 0x33, ...code), unit, around).length).toBeGreaterThan(0);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  });
  fc.assert(property, { seed: 1994, numRuns: 20 * Number(process.env.FUZZ_RUNS ?? 150) });
  // skip -3
  expect(() => compute(Uint8Array.of(0x2f, 0xfd, 0xff), null, around)).toThrow("does not end");
});

describe("damage costs only itself", () => {
  function linesAfter(name, change) {
    const { program } = openElf(gcc.build("-O0 -gdwarf-4").bytes);
    const dwarf = withSection(program.dwarf, name, change);
    const symbols = new Symbols();
    symbols.set("program", { symbols: program.symbols, dwarfs: [dwarf] });
    const where = (symbol) => symbols.locationOf(symbols.addressOf(symbol));
    return { main: where("main"), area: where("area"), ...readDwarf(dwarf) };
  }
  /** The tables are of start.s, main.c and shapes.c. */
  const spoilSecond = (bytes) => void viewOf(bytes).setUint16(viewOf(bytes).getUint32(0, true) + 8, 9, true);
  const AREA = { function: "area", file: "src/shapes.c", line: 20 };

  test.for([
    [".debug_info", "a unit is of DWARF version 9, not 2 to 5"],
    [".debug_line", "a line table is of version 9, not 2 to 5"],
  ])("one file's part of %s", ([section, cause]) => {
    const { main, area, warnings } = linesAfter(section, spoilSecond);
    expect(warnings).toEqual([`Some of the debug information was left out: ${cause}.`]);
    expect([main, area]).toEqual([{ function: "main", file: null, line: null }, AREA]);
  });

  test("the names, or the frames", () => {
    expect(linesAfter(".debug_frame", (bytes) => bytes.fill(0xff)).area).toEqual(AREA);
    expect(linesAfter(".debug_str", (bytes) => bytes.subarray(0, 1)).warnings[0]).toContain(
      "outside .debug_str",
    );
  });

  test("a section that does not inflate leaves the program and its other sections", () => {
    const { path, bytes } = gcc.build("-O2 -gdwarf-4 -gz");
    const [, offset] = /\.debug_loc +\S+ +\w+ (\w+)/.exec(gcc.tool("readelf", ["-SW", path]));
    const sizeAt = Number.parseInt(offset, 16) + 4;
    for (const [size, cause] of [
      [10, "longer than its header says"],
      [2 ** 31, "over the limit of 64 MiB"],
    ]) {
      viewOf(bytes).setUint32(sizeAt, size, true);
      const { warnings } = openElf(bytes);
      expect(warnings).toEqual([expect.stringMatching(`.debug_loc was left out.*${cause}`)]);
      expect(atEntry(bytes).symbols.codeOfLine("shapes.c", 21)).toHaveLength(1);
    }
  });

  test("split debug information is named as what is missing", () => {
    expect(openElf(gcc.build("-O0 -g -gsplit-dwarf").bytes).warnings.join()).toContain(
      "without -gsplit-dwarf",
    );
  });
});

describe("limits", () => {
  function unitOf(abbreviations, entries) {
    const info = new Uint8Array(11 + entries.length);
    viewOf(info).setUint32(0, info.length - 4, true);
    info.set([4, 0, 0, 0, 0, 0, 4], 4);
    info.set(entries, 11);
    return readDwarf({
      bytes: { ".debug_info": info, ".debug_abbrev": Uint8Array.from(abbreviations) },
      ehFrameAddress: 0,
    });
  }

  test("entries nested without end", () => {
    expect(unitOf([1, 0x11, 1, 0, 0, 0], new Uint8Array(100_000).fill(1)).warnings[0]).toContain(
      "nested deeper",
    );
  });

  test("a byte that stands for hundreds of attributes", () => {
    const flags = Array(250).fill([0x3f, 0x19]).flat();
    const { warnings } = unitOf(
      [1, 0x11, 1, 0, 0, 2, 0x24, 0, ...flags, 0, 0, 0],
      new Uint8Array(60_000).fill(2).fill(1, 0, 1),
    );
    expect(warnings[0]).toContain("more attributes than the limit");
  });

  test("a variable that is its own origin", () => {
    const { warnings } = unitOf([1, 0x11, 1, 0, 0, 2, 0x34, 0, 0x31, 0x11, 0, 0, 0], [1, 2, 12, 0]);
    expect(warnings[0]).toContain("its own origin");
  });
});
