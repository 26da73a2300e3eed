/** Robert Peip's timing tests, whose expected counts were taken on a console. docs/accuracy.md gives these scores. */
import { expect, type TestContext, test } from "vitest";
import { COM_DELAY_AFTER_DRIVE } from "../../machine/bus/control-registers.ts";
import { REFRESH_PERIOD_CYCLES } from "../../machine/core/wasm/layout.ts";
import { build, TestMachine } from "../test-machine.ts";
import { outside } from "./outside-files.ts";

/** Each program keeps its count of tests, and then its count of passes, after the last of these. */
const BEFORE_COUNTERS = Buffer.from([255, 255, 255, 255, 0, 0, 0, 0, 0, 0, 0, 0]);

/** PipelineInstructionBIOS calls a routine of Sony's ROM, on a console that has used its drive. */
function imitateSony(machine: TestMachine) {
  machine.input({ kind: "poke", address: 0xbfc0397c, bytes: [...build("nop; jr ra; nop").bytes] });
  machine.input({ kind: "writeRegister", address: 0x1f801020, value: COM_DELAY_AFTER_DRIVE, size: 4 });
}

/** With a `phase`, each program starts that many cycles after a refresh. */
function score(context: TestContext, names: string[], phase?: number) {
  const scores = names.map((name) => {
    const program = outside.program(context, `${name}.exe`);
    const [{ address, bytes }] = program.program.segments;
    const counters = address + Buffer.from(bytes).lastIndexOf(BEFORE_COUNTERS) + 4;
    const machine = new TestMachine({ program });
    machine.setGoal({ kind: "address", address: program.program.entry });
    machine.runFor(0.4);
    if (name === "PipelineInstructionBIOS") imitateSony(machine);
    if (phase !== undefined)
      machine.core.pipeline.state.cycle += (phase - machine.machine.cycle) & (REFRESH_PERIOD_CYCLES - 1);
    machine.runFor(0.4);
    return { name, passed: machine.word(counters + 4), of: machine.word(counters) };
  });
  if (phase === undefined)
    context.annotate(scores.map(({ name, passed, of }) => `${name} ${passed}/${of}`).join(", "));
  const total = (key) => scores.reduce((sum, each) => sum + each[key], 0);
  return { passed: total("passed"), of: total("of") };
}

const named = (prefix, names) => names.split(" ").map((name) => prefix + name);

const TIMING = named("Timing", "CPU LoadRAM LoadReg StoreRAM StoreReg");
const DMA = named("DMA", "SPUDELAY CD PARALLEL GPU");

test.for([
  ["ExtBus", 324, 324, named("ExtBus", "BusWidth Delay FloatRelease Hold PreStrobe Recovery")],
  ["Timing", 144, 146, TIMING],
  [
    "timer and pipeline",
    101,
    101,
    [
      "TimerCalib",
      ...named("Pipeline", "InternalRegs RAMwrite InstructionNoCache InstructionBIOS SPU CPULoadDelay"),
    ],
  ],
  ["DMA", 57, 63, DMA],
  ["GTE", 23, 23, ["GTETiming"]],
])("the %s programs score %i of %i", ([, least, cases, names], context) => {
  const { passed, of } = score(context, names);
  expect(of).toBe(cases);
  expect(passed).toBeGreaterThanOrEqual(least);
});

test.for([
  ["Timing", 143, TIMING],
  ["DMA", 56, DMA],
])("wherever in the refresh's period they start, the %s programs score %i", ([, least, names], context) => {
  const scores = Array.from({ length: 32 }, (_, start) => score(context, names, start * 8).passed);
  context.annotate(scores.join(" "));
  expect(Math.min(...scores)).toBeGreaterThanOrEqual(least);
});
