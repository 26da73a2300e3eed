import { describe, expect, it } from "vitest";
import { TestMachine } from "../testing/test-machine.ts";
import { TraceRecorder } from "./trace-recorder.ts";

const READS = 40_000;
const POLLS = 3000;
const PROGRAM = `
  li a0, 0xbf000000; li t1, ${READS}
1: lb t0, 0(a0); addiu t1, -1; bnez t1, 1b; addiu a0, 1
  li a1, 0xbf802000; li t0, 7; sb t0, 0x41(a1)
  li t1, ${POLLS}
2: lb t0, 0(a0); addiu t1, -1; bnez t1, 2b; nop`;

function traced(format: "vcd" | "csv", slice: number, options = {}) {
  const machine = TestMachine.bare(PROGRAM);
  const pieces: string[] = [];
  const file = new TraceRecorder(machine, { format, write: (text) => pieces.push(text), ...options });
  while (!machine.run(machine.machine.cycle + slice)) file.catchUp();
  file.finish();
  expect(machine.trace.capacity).toBeLessThan(READS);
  return pieces.join("");
}

describe("the trace file", () => {
  it("holds the whole run, though the ring does not, and counts a polling loop's turns", () => {
    const rows = traced("csv", 5000, { devices: ["exp1"] })
      .trim()
      .split("\n")
      .slice(1);
    const cells = rows.map((row) => row.split(","));
    expect(cells.slice(0, READS).every((row, i) => Number(row[4]) === 0x1f000000 + i)).toBe(true);
    expect(cells.reduce((sum, row) => sum + 1 + Number(row[10]), 0)).toBe(READS + POLLS);
    expect(rows.length).toBeLessThan(READS + 10);
  });

  it("is the same however the run is cut up, with POST in it", () => {
    const text = traced("vcd", 20_000);
    expect(traced("vcd", 37) === text).toBe(true);
    const [, code] = text.match(/wire 1 (\S) POST \[2\]/);
    expect(text).toContain(`\n1${code}\n`);
  });

  it("can leave out the start", () => {
    const [, first] = traced("csv", 5000, { from: 100_000 }).split("\n");
    expect(Math.abs(Number(first.split(",")[0]) - 100_000)).toBeLessThan(10);
  });
});
