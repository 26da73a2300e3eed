import fc from "fast-check";
import { expect, test } from "vitest";
import { lengthOf } from "../../../machine/bus/waveform.ts";
import { TestMachine } from "../../../testing/test-machine.ts";
import { busyColumns } from "./busy-columns.ts";
import { Capture } from "./capture.ts";

const pause = (turns) => `li t9, ${turns}; 9: bnez t9, 9b; addiu t9, -1`;
const reads = (count) => `li t1, ${count}; 1: lbu t0, 0(a0); addiu a0, 1; bnez t1, 1b; addiu t1, -1`;
/** Crowds of reads with a lone access of another kind among them, a polling loop, and gaps. */
const machine = TestMachine.ran(
  `li a0, 0xbf000000; ${reads(300)}; sb t0, POST; ${reads(77)}; ${pause(900)}; sh t0, 0xbf801d80; ${reads(500)}
  li a1, 0xbf802021; li t1, 99; 1: lbu t0, 0(a1); bnez t1, 1b; addiu t1, -1; ${pause(300)}; ${reads(40)}`,
  { cart: { name: "cart", image: new Uint8Array(1024) } },
);
const { trace } = machine;
const end = machine.machine.cycle;

/** A column has what starts after its left edge, up to its right, and what is still on the bus from before. */
function plainly(left, scale, width) {
  const columns = Array(width).fill(0);
  for (let index = trace.first; index < trace.end; index++) {
    const transaction = trace.get(index);
    for (let turn = 0; turn <= transaction.repeats; turn++) {
      const start = transaction.start + turn * transaction.period - left;
      const first = turn === 0 ? Math.ceil(start / scale) - 1 : Math.floor(start / scale);
      const after = Math.ceil((start + lengthOf(transaction)) / scale);
      for (let column = Math.max(first, 0); column < Math.min(after, width); column++)
        columns[column] |= trace.activity(index, index + 1);
    }
  }
  return columns;
}

test("each column of any view has what a walk through every transaction finds", () => {
  const scales = fc.constantFrom(2, 7, 30, 400, 1500, 6000);
  const property = fc.property(fc.integer({ min: -2000, max: end }), scales, (left, scale) => {
    const columns = Array(200).fill(0);
    for (const found of busyColumns(new Capture(trace), { left, scale }, 200))
      columns.fill(found.seen, found.first, found.end);
    expect(columns).toEqual(plainly(left, scale, 200));
  });
  fc.assert(property, { seed: 2681, numRuns: 300 });
});

test("a search from any guess finds the last transaction to have started", () => {
  const property = fc.property(fc.nat(end), fc.integer({ min: -50, max: trace.end + 50 }), (cycle, guess) => {
    const expected = machine.transactions.findLastIndex(({ start }) => start <= cycle);
    expect(trace.indexNear(cycle, guess)).toBe(expected);
  });
  fc.assert(property, { seed: 2681, numRuns: 500 });
});
