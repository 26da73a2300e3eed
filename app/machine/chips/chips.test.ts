import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { openDiscImage } from "../../formats/disc.ts";
import { ChipsBench } from "../../testing/chips-bench.ts";
import { buildIso } from "../../testing/disc-image.ts";
import { Turbo } from "../device.ts";
import { fieldMask } from "../register-table.ts";
import { restoreSnapshot, takeSnapshot } from "../state.ts";
import { formattedMemoryCard } from "./chips.ts";
import { CHIP_REGISTERS } from "./registers.ts";

const disc = openDiscImage(buildIso({}));
const WATCHED = CHIP_REGISTERS.filter(({ name, access }) => access !== "write" && !/^SPU_[VMD]/.test(name));

type Step = (bench: ChipsBench) => void;

function store(...pairs: (readonly [string, number])[]): Step {
  return (bench) => {
    for (const [name, value] of pairs) bench.write(name, value);
  };
}

/** Between them these leave every chip in the middle of something. */
const SET_UP: Step[] = [
  store(["T0_TARGET", 900], ["T0_MODE", 0x159], ["T1_MODE", 0x103], ["T2_TARGET", 5000], ["T2_MODE", 0x2d8]),
  store(["GP1", 0x08000027], ["GP1", 0x04000002], ["GP0", 0xe4010040], ["GP0", 0x48123456], ["GP0", 0]),
  store(["SIO_MODE", 0x4e], ["SIO_BAUD", 0xdc], ["SIO_CTRL", 0x805], ["SIO_DATA", 0x41]),
  store(["JOY_MODE", 0x0d], ["JOY_BAUD", 0x88], ["JOY_CTRL", 0x1003], ["JOY_DATA", 0x81]),
  store(["SPU_TRANSFER_CTRL", 4], ["SPUCNT", 0x8060], ["MDEC_CTRL", 0x60000000], ["MDEC_CMD", 0x38000100]),
  (bench) => {
    bench.turboFlags = Turbo.cdrom;
  },
  store(["CD_PARAM", 0], ["CD_PARAM", 2], ["CD_PARAM", 0x16], ["CD_COMMAND", 0x02]),
  (bench) => bench.chips.apply({ kind: "type", channel: "sio1", bytes: [...new Array(30).keys()] }),
  (bench) => bench.startDma(4, 0, 0x01000010, 0x01000201),
];

const step: fc.Arbitrary<Step> = fc.oneof(
  fc.nat(20_000).map((cycles) => (bench: ChipsBench) => bench.wait(cycles)),
  fc.constantFrom(
    store(["CD_STAT", 1], ["CD_IRQ_ACK", 7], ["CD_STAT", 0], ["CD_REQUEST", 0x80]),
    store(["CD_COMMAND", 0x06]),
    store(["JOY_CTRL", 0x1013], ["JOY_DATA", 0x52]),
  ),
  fc
    .tuple(fc.constantFrom(...WATCHED.map(({ name }) => name), "GP0", "GP1", "CD_COMMAND"), fc.integer())
    .map((pair) => store([pair[0], pair[0].endsWith("CHCR") ? pair[1] & ~0x400 : pair[1]])),
);

function fresh() {
  return new ChipsBench({ disc, memoryCard: formattedMemoryCard() });
}

function partsOf(bench: ChipsBench) {
  return { scheduler: bench.scheduler, ...bench.chips.parts, ...bench.core.parts };
}

/** Everything that the steps let a guest or a user see. */
function observe(bench: ChipsBench, steps: Step[]) {
  bench.irqEdges.length = 0;
  bench.tty.sio1 = "";
  const reads = steps.map((next) => {
    next(bench);
    return WATCHED.map(({ name }) => bench.read(name, 2)).join();
  });
  return { reads, edges: JSON.stringify(bench.irqEdges), tty: bench.tty.sio1 };
}

describe("a snapshot", () => {
  it("continues in another machine exactly as the first does", () => {
    const steps = fc.array(step, { minLength: 30, maxLength: 40 });
    const property = fc.property(steps, steps, (before, after) => {
      const [first, second] = [fresh(), fresh()];
      observe(first, [...SET_UP, ...before]);
      const snapshot = takeSnapshot(partsOf(first));
      second.ram.set(first.ram);
      second.turboFlags = first.turboFlags;
      second.irqLevels.push(...first.irqLevels);
      const expected = observe(first, after);
      restoreSnapshot(partsOf(second), snapshot);
      expect(observe(second, after)).toEqual(expected);
    });
    fc.assert(property, { seed: 3, numRuns: 15 });
  });
});

describe("a peek", () => {
  it("changes nothing, and gives what a read then does", () => {
    const [peeked, alone] = [fresh(), fresh()];
    const steps = [...SET_UP, (bench: ChipsBench) => bench.wait(200_000)];
    for (const bench of [peeked, alone]) observe(bench, steps);
    const { joy, sio1, timers, gpu, mdec, cdrom } = peeked.chips;
    const ports = [
      [joy, 0x40],
      [sio1, 0x50],
      [timers, 0x124],
      [gpu, 0x810],
      [mdec, 0x820],
      [cdrom, 0x801],
    ] as const;
    for (const [device, offset] of ports) {
      const address = 0x1f801000 + offset;
      const read = alone.read(address, 1);
      expect([device.peek(address) & 0xff, device.peek(address) & 0xff, peeked.read(address, 1)]).toEqual([
        read,
        read,
        read,
      ]);
    }
  });
});

describe("the register table", () => {
  it("has unique symbols, and fields that fit and do not overlap", () => {
    expect(new Set(CHIP_REGISTERS.map(({ name }) => name)).size).toBe(CHIP_REGISTERS.length);
    for (const { name, bytes, fields } of CHIP_REGISTERS) {
      expect(name).toMatch(/^[A-Z][A-Z0-9_]*$/);
      let used = 0;
      for (const field of fields) {
        expect([name, used & fieldMask(field), field.low + field.bits <= bytes * 8]).toEqual([name, 0, true]);
        used |= fieldMask(field);
      }
    }
  });
});
