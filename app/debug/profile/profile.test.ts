import { execFileSync, spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { CPU_HZ } from "../../machine/clock.ts";
import { atEntry, openElf, stepMarks, withGcc } from "../../testing/c-bench.ts";
import { stateOf } from "../../testing/state-digest.ts";
import { build, TestMachine } from "../../testing/test-machine.ts";
import { complete } from "../history/travel.ts";
import { coverageOf, lcovText } from "./coverage.ts";
import { cpuProfileText } from "./cpuprofile.ts";
import { sumOf } from "./figures.ts";
import { describeProfile } from "./profile.ts";
import { Profiler } from "./profiler.ts";

const gcc = withGcc();
const { markAt } = stepMarks(gcc);

function profiled(machine, move = () => machine.finish()) {
  const profiler = new Profiler(machine.recording, machine.symbols);
  move();
  profiler.stop();
  const profile = describeProfile(profiler.cells, machine.symbols, machine.setup.program?.program);
  const named = (name) => profile.functions.find((each) => each.name === name);
  return { profile, profiler, named };
}

/** Each chain of calls, without those that only lead to others. */
function chains({ children }, above = []) {
  return [...children.values()].flatMap((child) => {
    const chain = [...above, child.function.name];
    return [...(sumOf(child.own) > 0 ? [chain.join(" ")] : []), ...chains(child, chain)];
  });
}

describe("against plain stepping", () => {
  /** A timer interrupts some arithmetic, and then a loop that waits on RAM. */
  const BUSY = `
    start: li s0, 0xbf801000; li t0, 50000; sw t0, 0x128(s0); li t0, 0x58; sw t0, 0x124(s0)
      li t0, 0x40; sw t0, 0x74(s0); li t0, 0x401; mtc0 t0, $12
      li s1, 0x80020000; li t0, 2000
    sums: multu t0, s0; mflo t1; sw t1, 4(s1); addiu t0, -1; bnez t0, sums; nop
    idle: lw t0, 0(s1); nop; beqz t0, idle; nop`;
  const END = 400_000;

  test("each instruction has the cycles that stepping shows, idle loops and interrupts included", () => {
    const stepped = TestMachine.bare(BUSY);
    const expected = new Map();
    const { machine } = stepped;
    let last = machine.pc;
    while (machine.cycle < END) {
      const { cycle } = machine;
      // The cycle of an instruction that an interrupt abandons goes to the one before.
      if (machine.cpu.isAboutToFetch) last = machine.pc;
      stepped.recording.run(cycle + 1);
      expected.set(last, (expected.get(last) ?? 0) + machine.cycle - cycle);
    }

    const counted = TestMachine.bare(BUSY);
    let heard = 0;
    const { profiler, profile } = profiled(counted, () => {
      const { counter } = counted.machine.watchList;
      const instruction = counter.instruction.bind(counter);
      counter.instruction = (pc) => instruction(pc, heard++);
      counted.run(END);
    });
    const cycles = new Map();
    for (const { pc, cycles: spent } of profiler.cells) cycles.set(pc, (cycles.get(pc) ?? 0) + spent);
    expect(cycles).toEqual(expected);
    expect(heard).toBeLessThan(counted.machine.instructions / 2);
    expect(chains(profile.root).filter((chain) => chain.startsWith("(interrupt)"))).toEqual([
      "(interrupt) 80000080h",
    ]);
    const use = counted.core.pipeline.cycleUse();
    const total = (kind) => profile.functions.reduce((sum, { own }) => sum + own[kind], 0);
    expect([total("fetch"), total("execute") + total("data")]).toEqual([
      use.fetch,
      counted.machine.cycle - use.fetch,
    ]);
  });

  test("the run is the same to the cycle, and when it is off the core asks about nothing", () => {
    const plain = new TestMachine().runUntil("PSX>");
    plain.runFor(0.02);
    const counted = new TestMachine();
    profiled(counted, () => counted.runUntil("PSX>").runFor(0.02));
    expect(stateOf(counted)).toEqual(stateOf(plain));
    expect(counted.transactions).toEqual(plain.transactions);
    expect([counted.core.modes.vetsNothing, counted.machine.watchList.counter].map(Boolean)).toEqual([
      true,
      false,
    ]);
  });

  test("going back and running on again counts nothing twice", () => {
    const machine = TestMachine.bare(BUSY);
    const { profile } = profiled(machine, () => {
      machine.run(200_000);
      complete(machine.travelToCycle(90_000));
      machine.run(END);
    });
    expect(profile.root.function.total).toBe(machine.machine.cycle);
  });
});

test("a loop in an 8-bit cart waits for each of its instructions, and a multiply is not the bus", () => {
  const loop = "li t0, 1000; 1: addiu t0, -1; bnez t0, 1b; nop; jr ra; nop";
  const assembly = build(`in_rom: ${loop}`, 0xbf000000);
  const cart = { name: "c", image: assembly.bytes, debugInfo: assembly };
  const machine = TestMachine.bare(
    `main: li t1, 0xbf000000; jalr t1; nop; jal in_ram; nop; jal divides; nop; b end; nop
     in_ram: ${loop}
     divides: li t0, 7; divu zero, t0, t0; mflo t0; jr ra; nop
     end:`,
    { cart },
  );
  const { named } = profiled(machine);
  expect([named("in_rom").own.execute, named("in_ram").own.execute]).toEqual([3003, 3003]);
  // A word read at the usual 0013243Fh takes 25 cycles on a console.
  expect(named("in_rom").own.fetch / 3003).toBeGreaterThanOrEqual(24);
  expect(named("in_ram").own.fetch).toBeLessThan(30);
  // psx-spx gives a division 36 cycles.
  expect(named("divides").own.execute).toBeGreaterThan(36);
  expect(named("divides").own.data).toBe(0);
  expect(named("main").total).toBeGreaterThan(named("in_rom").total + named("in_ram").total);
});

describe.for(["-O0", "-O2"])("a C program at %s", (flags) => {
  const run = () => {
    const machine = atEntry(gcc.build(`${flags} -g`, "src/steps.c").bytes);
    return { machine, ...profiled(machine) };
  };

  test("has its chains of calls, with inlined functions and recursion", () => {
    const { profile, named } = run();
    const inMain = chains(profile.root).flatMap((chain) => /main (.*)/.exec(chain)?.[1] ?? []);
    const tail = flags === "-O0" ? ["forward twice"] : [];
    const expected = [
      "twice",
      "emit",
      "countdown",
      "countdown countdown",
      "countdown countdown countdown",
      "grind",
      "forward",
      ...tail,
    ];
    expect(inMain.sort()).toEqual(expected.sort());
    expect(named("countdown").total).toBe(sumOf(named("countdown").own));
    expect([profile.functions[0].name, markAt(profile.lines[0].line)]).toEqual(["grind", "grind.loop"]);
  });

  test("has each line's count, and genhtml reads them", ({ skip }) => {
    const { machine, profile } = run();
    const coverage = coverageOf(profile, machine.symbols);
    const file = coverage.find(({ path }) => path === "src/steps.c");
    expect(Object.fromEntries(file.lines.map(({ line, runs }) => [markAt(line), runs]))).toMatchObject({
      "main.first": 1,
      "main.emit": 1,
      "main.body": 2,
      "emit.first": 3,
      "twice.first": 2,
      "countdown.first": 3,
      "countdown.again": 2,
      "main.never": 0,
    });
    expect(file.lines.filter(({ runs }) => runs === 0).map(({ line }) => markAt(line))).toEqual([
      "main.never",
    ]);
    expect(file.functions.find(({ name }) => name === "countdown").runs).toBe(3);

    skip(spawnSync("genhtml", ["--version"]).status !== 0, "lcov is not installed");
    const info = gcc.write("steps.info", lcovText([file]));
    const said = execFileSync("genhtml", [info, "-o", `${gcc.folder}/html`], {
      encoding: "utf8",
      stdio: "pipe",
    });
    expect(said).toContain(`(${file.lines.length - 1} of ${file.lines.length} lines)`);
    expect(said).toContain("(5 of 5 functions)");
  });
});

test("the profile's samples add up to the console's microseconds", () => {
  const machine = TestMachine.bare("li t0, 500; 1: bnez t0, 1b; addiu t0, -1");
  const { nodes, samples, timeDeltas, endTime } = JSON.parse(cpuProfileText(profiled(machine).profile));
  expect(endTime).toBeCloseTo((machine.machine.cycle / CPU_HZ) * 1e6, 6);
  expect(nodes.reduce((sum, { hitCount }) => sum + hitCount, 0)).toBe(machine.machine.cycle);
  expect(samples.length).toBe(timeDeltas.length);
});

test("what ran at the program's addresses before it was loaded is not its coverage", () => {
  const { program } = openElf(gcc.build("-O0 -g", "src/steps.c").bytes);
  const unrun = `li t0, 0x03e00008; li t1, 0xa0010300; sw t0, 0(t1); li t0, 0xa0010040; jalr t0; nop`;
  const bios = build(`${unrun}; li t0, 0x80030000; jr t0; nop`, 0xbfc00000);
  const machine = new TestMachine({
    bios: { name: "b", image: bios.bytes },
    program: { name: "p", program },
  });
  machine.setGoal({ kind: "address", address: program.entry + 4 });
  const { profile } = profiled(machine, () => expect(machine.runFor(0.01)).toEqual({ reason: "goal" }));
  const { lines } = coverageOf(profile, machine.symbols).find(({ path }) => path === "src/steps.c");
  expect(lines.filter(({ runs }) => runs > 0)).toEqual([]);
});
