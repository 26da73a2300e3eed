import { describe, expect, test } from "vitest";
import { complete } from "../../debug/history/travel.ts";
import { TestMachine } from "../../testing/test-machine.ts";

const BUFFER = 0x80100000;
const BUSY = 1 << 24;
const D5_CHCR = 0x1f8010d8;
const [BURST, SLICES, TO_PORT, FORCED] = [0x01000000, 0x01000200, 1, 0x10000000];
const cart = { name: "cart", image: Uint8Array.from({ length: 256 }, (_, i) => i + 1) };

/** Starts DMA 5, and ends once it has. */
function transfer(blockControl: number, control: number, before = "") {
  const machine = TestMachine.bare(
    `${before}
    li t0, 0x00800000; sw t0, DPCR
    li t0, ${BUFFER}; sw t0, D5_MADR
    li t0, ${blockControl}; sw t0, D5_BCR
    li t0, ${control}; sw t0, D5_CHCR
  1: lw t0, D5_CHCR; lui t1, ${BUSY >> 16}; and t0, t1; bnez t0, 1b; nop`,
    { cart },
  );
  machine.runFor(0.001);
  return machine;
}

const request = (machine: TestMachine, asserted: boolean) => machine.input({ kind: "dmaRequest", asserted });
const words = (machine: TestMachine) => machine.transactions.filter(({ kind }) => kind.startsWith("dma"));
const wordCount = (machine: TestMachine) => words(machine).reduce((sum, { repeats }) => sum + repeats + 1, 0);
const edges = (machine: TestMachine, name: string) =>
  machine.logs.signals.since(0).filter((event) => event.kind === "level" && event.line === name);

/** Raises the request, and drops it on seeing the acknowledge, as a device with one block ready does. */
function offerBlock(machine: TestMachine) {
  const before = edges(machine, "dack5").length;
  request(machine, true);
  for (let step = 0; step < 50 && edges(machine, "dack5").length === before; step++)
    machine.run(machine.machine.cycle + 1);
  request(machine, false);
  machine.run(machine.machine.cycle + 2000);
}

describe("DMA 5, paced by DREQ5", () => {
  test("a burst waits for the request, and then moves every word", () => {
    const machine = transfer(3, BURST);
    expect([wordCount(machine), machine.word(D5_CHCR) & BUSY]).toEqual([0, BUSY]);
    request(machine, true);
    machine.finish();
    expect([0, 4, 8, 12].map((at) => machine.word(BUFFER + at))).toEqual([
      0x04030201, 0x04030201, 0x04030201, 0,
    ]);
  });

  test("slices move one block for each request", () => {
    const machine = transfer(0x0003_0008, SLICES);
    const progress = [0, 1, 2].map(() => {
      offerBlock(machine);
      return [wordCount(machine), machine.word(D5_CHCR) & BUSY];
    });
    expect(progress).toEqual([
      [8, BUSY],
      [16, BUSY],
      [24, 0],
    ]);
  });

  test("DACK5 follows the request, and is high for all of a block's words", () => {
    const machine = transfer(0x0002_0002, SLICES | TO_PORT, `li t0, 0x1234; sw t0, ${BUFFER + 8}`);
    request(machine, true);
    machine.finish();
    const [asked] = edges(machine, "dreq5");
    const acknowledge = edges(machine, "dack5");
    expect(acknowledge.map(({ level }) => level)).toEqual([1, 0, 1, 0]);
    expect(acknowledge[0].cycle).toBeGreaterThan(asked.cycle);
    const edgesBefore = (cycle: number) => acknowledge.filter((edge) => edge.cycle <= cycle).length;
    // A write of four bytes at the usual setting is four beats of 17 cycles.
    expect(
      words(machine).map(({ start, word }) => [edgesBefore(start), edgesBefore(start + 68), word]),
    ).toEqual([
      [1, 1, 0],
      [1, 1, 0],
      [3, 3, 0x1234],
      [3, 3, 0],
    ]);
  });

  test("a forced burst needs no request", () => {
    const machine = transfer(2, BURST | FORCED);
    expect([wordCount(machine), edges(machine, "dreq5")]).toEqual([2, []]);
  });

  test("going back replays the request at its cycle", () => {
    const machine = transfer(0x0002_0008, SLICES);
    offerBlock(machine);
    const [cycle, signals] = [machine.machine.cycle, machine.logs.signals.since(0)];
    offerBlock(machine);
    complete(machine.travelTo(cycle - 100));
    expect(machine.logs.signals.since(0)).toEqual(signals);
    expect([wordCount(machine), machine.word(D5_CHCR) & BUSY]).toEqual([8, BUSY]);
  });
});
