import { describe, expect, test } from "vitest";
import { atEntry, stepMarks, withGcc } from "../../testing/c-bench.ts";
import { complete } from "../history/travel.ts";
import { valueAt } from "./access-path.ts";
import { SourceDebugger } from "./source-debugger.ts";
import { textOf } from "./value-text.ts";

const gcc = withGcc();
const { markAt, lineOf } = stepMarks(gcc);

function stoppedAt(flags, mark, sources = "src/steps.c") {
  const machine = atEntry(gcc.build(`${flags} -g`, sources).bytes);
  const source = new SourceDebugger(machine);
  const breakOn = (where, file = "steps.c") =>
    machine.setBreakpoints([
      { id: "1", enabled: true, trigger: { kind: "line", file, line: lineOf(where) } },
    ]);
  const stack = () =>
    source.stack().flatMap(({ line }) => (line?.file.path === "src/steps.c" ? markAt(line.line) : []));
  const step = (kind) => {
    const goal = source.stepGoal(kind);
    machine.setGoal(goal);
    if (goal) expect(machine.runFor(0.1)).toEqual({ reason: "goal" });
    return stack()[0];
  };
  const back = (kind) => {
    expect(complete(source.stepBack(kind))).toBeNull();
    return stack()[0];
  };
  /** Leaves out the second stop in a line, which a return makes. */
  const until = (last, move) => {
    const marks = [stack()[0]];
    for (let steps = 0; marks.at(-1) !== last && steps < 50; steps++) marks.push(move());
    return marks.filter((each, index) => index > 0 && each !== marks[index - 1]);
  };
  const read = (path, depth = 0) => textOf(valueAt(path, source.stack()[depth], machine.symbols));
  breakOn(mark);
  expect(machine.runFor(0.1)?.reason).toBe("breakpoint");
  return { machine, source, breakOn, stack, step, back, until, read };
}

describe.for(["-O0", "-O2"])("at %s", (flags) => {
  test("steps over calls and inlined functions, and back over them to the same moments", () => {
    const { machine, step, back, until } = stoppedAt(flags, "main.first");
    const cycles = [machine.machine.cycle];
    const forwards = until("main.grind", () => [step("over"), cycles.push(machine.machine.cycle)][0]);
    expect(forwards).toEqual(["main.twice", "main.emit", "main.countdown", "main.grind"]);
    const again = [machine.machine.cycle];
    const backwards = until("main.first", () => [back("over"), again.unshift(machine.machine.cycle)][0]);
    expect(backwards).toEqual(["main.countdown", "main.emit", "main.twice", "main.first"]);
    expect(again).toEqual(cycles);
  });

  test("steps into a function, past its prologue, and back out to its call", () => {
    const { step, back, stack, until, read } = stoppedAt(flags, "main.twice");
    expect([step("into"), read("n")]).toEqual(["twice.first", "3"]);
    expect(stack()).toEqual(["twice.first", "main.twice"]);
    expect(back("into")).toBe("main.twice");
    expect(step("into")).toBe("twice.first");
    step("over");
    expect(back("out")).toBe("main.twice");
    expect(until("main.first", () => back("over"))).toEqual(["main.first"]);
  });

  test("an inlined function is entered, left, and entered from its end, like any other", () => {
    const { step, back, stack, until, read } = stoppedAt(flags, "main.emit");
    expect(stack()).toEqual(["main.emit"]);
    expect([step("into"), read("value")]).toEqual(["emit.first", "20"]);
    expect(stack()).toEqual(["emit.first", "main.emit"]);
    expect(step("over")).toBe("emit.second");
    expect(step("out")).toBe("main.countdown");
    expect(until("emit.second", () => back("into")).length).toBeLessThan(3);
    expect(stack()).toEqual(["emit.second", "main.emit"]);
  });

  test("a step over a recursive call stays in its own frame, both ways", () => {
    const { machine, step, back, stack, read } = stoppedAt(flags, "countdown.again");
    machine.setBreakpoints([]);
    expect([step("over"), read("n")]).toEqual(["countdown.after", "2"]);
    expect([back("over"), read("n")]).toEqual(["countdown.again", "2"]);
    step("into");
    expect(stack()).toEqual(["countdown.first", "countdown.again", "main.countdown"]);
    expect([read("n"), read("n", 1)]).toEqual(["1", "2"]);
    step("out");
    expect([stack().length, read("n")]).toEqual([2, "2"]);
  });

  test("going back over a long line finds its start, many checkpoints ago", () => {
    const { machine, step, back } = stoppedAt(flags, "main.grind");
    const { cycle } = machine.machine;
    step("into");
    const inLoop = machine.machine.cycle;
    for (let part = 0; part < 4; part++) {
      machine.run(machine.machine.cycle + 20_000);
      machine.history.mark();
    }
    expect([back("over"), machine.machine.cycle]).toEqual(["grind.loop", inLoop]);
    step("out");
    expect([back("over"), machine.machine.cycle]).toEqual(["main.grind", cycle]);
  });

  test("a breakpoint holds in each inlined copy, moves on from a comment, and ends a step", () => {
    const { machine, source, breakOn, stack, read } = stoppedAt(flags, "main.comment");
    expect(stack()[0]).toBe("main.emit");
    breakOn("emit.second", "C:\\work\\SRC\\steps.c");
    machine.setGoal(source.stepGoal("over"));
    const hits = [];
    while (machine.runFor(0.1)?.reason === "breakpoint") hits.push([...stack(), read("value")]);
    expect(hits).toEqual([
      ["emit.second", "main.emit", "20"],
      ["emit.second", "main.body", "0"],
      ["emit.second", "main.body", "1"],
    ]);
    expect(complete(machine.continueBack()).reason).toBe("breakpoint");
    expect(read("value")).toBe("1");
  });

  test("a breakpoint on a function's first line stops with its parameters in place", () => {
    expect(stoppedAt(flags, "twice.open").read("n")).toBe("3");
  });
});

test("a tail call keeps its frame in the stack, with its argument", () => {
  const { step, stack, read } = stoppedAt("-O2", "forward.call");
  step("into");
  expect(stack()).toEqual(["twice.first", "forward.call", "main.forward"]);
  expect([read("n"), read("n", 1)]).toEqual(["9", "8"]);
});

test("a step does not stop in an interrupt's handler, even one that is compiled", () => {
  gcc.write(
    "src/ticks.s",
    `.set noreorder; .set noat; .text
    .globl __wrap_main
    __wrap_main: la $t0, vector; li $t1, 0xa0000080
      .irp at, 0, 4, 8, 12; lw $t2, \\at($t0); nop; sw $t2, \\at($t1); .endr
      li $t0, 0xbf801000; li $t1, 1500; sw $t1, 0x128($t0); li $t1, 0x58; sw $t1, 0x124($t0)
      li $t1, 0x40; sw $t1, 0x74($t0); li $t1, 0x401; mtc0 $t1, $12
      j __real_main; nop
    vector: la $k0, handler; jr $k0; nop
    handler: addiu $sp, -128; .irp r, 2, 3, 4, 31; sw $\\r, \\r*4($sp); .endr
      addiu $sp, -16; jal twice; li $a0, 77; addiu $sp, 16
      li $k0, 0xbf801000; sw $0, 0x70($k0); lw $0, 0x70($k0)
      .irp r, 2, 3, 4, 31; lw $\\r, \\r*4($sp); .endr
      mfc0 $k0, $14; addiu $sp, 128; jr $k0; rfe\n`,
  );
  const { machine, breakOn, step, back, read } = stoppedAt(
    "-O0 -Wl,--wrap=main",
    "grind.loop",
    "src/steps.c src/ticks.s",
  );
  machine.setBreakpoints([]);
  expect(step("into")).toBe(`line ${lineOf("grind.loop") + 1}`);
  expect(back("into")).toBe("grind.loop");
  breakOn("twice.first");
  expect([machine.runFor(0.1).reason, read("n")]).toEqual(["breakpoint", "77"]);
});

test("outside compiled code there is no position, and a step by line is refused", () => {
  const source = new SourceDebugger(atEntry(gcc.build("-O0 -g", "src/steps.c").bytes));
  expect(source.position).toBeNull();
  expect(() => source.stepGoal("over")).toThrow("cannot be stepped by line");
});
