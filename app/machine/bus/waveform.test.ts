import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TestMachine } from "../../testing/test-machine.ts";
import { WR0, WR1 } from "../device.ts";
import { costTable } from "./cost-table.ts";
import { explainSegment } from "./phases.ts";
import { busTiming, dmaTiming } from "./timing.ts";
import {
  type BusAccess,
  lengthOf,
  type Segment,
  sampleAccess,
  sampleBurst,
  segmentsOf,
  selectCycles,
} from "./waveform.ts";

const USUAL = busTiming(0x0013243f, 0x1125);

/** Two columns to a cycle. */
function picture(access: BusAccess, asserted: (segment: Segment) => unknown) {
  return segmentsOf(access)
    .map((segment) => (asserted(segment) ? "_" : "^").repeat(segment.cycles * 2))
    .join("");
}

const strobes = (access: BusAccess) => segmentsOf(access).filter(({ phase }) => phase === "strobe");

describe("the waveform", () => {
  it("keeps the chip selected for a whole word, and strobes each byte for the delay plus one", () => {
    const access = sampleAccess(USUAL, "read", 4);
    expect(picture(access, (s) => s.selected)).toBe(`${"_".repeat(49)}^`);
    expect(picture(access, (s) => s.readStrobe)).toBe(`${"^^________^^".repeat(4)}^^`);
    expect(strobes(access).map(({ address, data }) => [address, data])).toEqual([
      [0, 0x11],
      [1, 0x22],
      [2, 0x33],
      [3, 0x44],
    ]);
  });

  it("takes three cycles for a byte when the low half of the register is zero", () => {
    for (const way of ["read", "write"] as const) {
      expect(lengthOf(sampleAccess(busTiming(0x00130000, 0xffff), way, 1))).toBe(3);
    }
  });

  it.each([
    ["half a cycle after the strobe", "read", 0x0000, 0.5],
    ["half a cycle after the strobe", "write", 0x0000, 0.5],
    ["after the float", "read", 0x0400, 2.5],
    ["after the hold", "write", 0x0200, 3.5],
    ["after the recovery", "read", 0x0100, 5.5],
    ["after the recovery", "write", 0x0100, 5.5],
    ["after the hold and then the recovery", "write", 0x0300, 8.5],
    ["after a recovery that covers the float", "read", 0x0500, 5.5],
  ] as const)("raises /CS %s of a %s", (_, way, periods, cycles) => {
    const access = sampleAccess(busTiming(periods, 0x0236), way, 2);
    const end = (asserted: (segment: Segment) => unknown) =>
      (picture(access, asserted).lastIndexOf("_") + 1) / 2;
    expect(end((s) => s.selected) - end((s) => s.phase === "strobe")).toBe(cycles);
    expect(lengthOf(access) - end((s) => s.selected)).toBe(0.5);
  });

  it("lowers /CS after the pre-strobe, a cycle before the strobe, and keeps it low between beats", () => {
    const access = sampleAccess(busTiming(0x0803, 0x2000), "write", 2);
    expect(picture(access, (s) => s.known)).toBe("____________________^^");
    expect(picture(access, (s) => s.selected)).toBe("^^^^_________________^");
    expect(picture(access, (s) => s.writeStrobes)).toBe("^^^^^^____^^^^^^____^^");
    expect(selectCycles(access)).toBe(8.5);
  });

  it("gives DMA with bit 29 one idle cycle between strobes, and no other period", () => {
    const [word] = sampleBurst(dmaTiming(0x21001fff, 0xffff), "write");
    expect(picture({ ...word, continues: true }, (s) => s.writeStrobes)).toBe("^^____^^____");
    expect(picture(word, (s) => s.selected)).toBe("_____________^");
    expect(explainSegment(word, strobes(word)[0])).toBe(
      "/WR is low for 2 cycles: DMA delay (bits 24-27) is 1, plus one.",
    );
  });

  it("keeps the strobe low through the fastest DMA", () => {
    const burst = sampleBurst(dmaTiming(0x6f001000, 0), "read");
    expect(burst.map((word) => picture(word, (s) => s.readStrobe))).toEqual(["__", "__^^"]);
    expect(explainSegment(burst[0], strobes(burst[0])[0])).toContain("a beat in every cycle");
  });

  it("holds written data after /WR rises, and leaves the address alone without auto-increment", () => {
    const access = sampleAccess(busTiming(0x0201, 0x0030), "write", 2);
    expect(picture(access, (s) => s.writeStrobes)).toBe("^^____^^^^^^^^____^^^^^^^^");
    expect(picture(access, (s) => s.known)).toBe("________________________^^");
    expect(strobes(access).map(({ address }) => address)).toEqual([0, 0]);
  });

  it("uses /WR1 alone for an odd byte on a 16-bit bus, and drives the whole register", () => {
    const timing = busTiming(0x3000, 0);
    const store = { ...sampleAccess(timing, "write", 1), address: 0x1f000003, word: 0xdd000000 };
    expect(strobes(store)).toMatchObject([{ writeStrobes: WR1, address: 2, data: 0xdd00, known: 0xffff }]);
    expect(strobes({ ...store, address: 0x1f000002, size: 2 })).toMatchObject([{ writeStrobes: WR0 | WR1 }]);
  });

  it("does not invent the byte that a load threw away", () => {
    const load = { ...sampleAccess(busTiming(0x3000, 0), "read", 1), address: 0x1f000001 };
    expect(strobes(load)).toMatchObject([{ data: 0x2200, known: 0xff00, driven: 0xffff }]);
  });

  it("puts the upper half of a wide DMA word on A15-A0", () => {
    const access = { ...sampleAccess(dmaTiming(0x40130000, 0), "write", 4), address: 0x1f480000 };
    expect(strobes(access)).toMatchObject([{ address: 0x484433, data: 0x2211 }]);
    expect(segmentsOf(access).at(-1)).toMatchObject({ address: 0x480000, addressKnown: 0xff0000 });
  });

  it("explains each phase by the field that set its length", () => {
    const explain = (way: "read" | "write") => {
      const access = sampleAccess(busTiming(0x0f57, 0x2436), way, 2);
      return Object.fromEntries(segmentsOf(access).map((s) => [s.phase, explainSegment(access, s)]));
    };
    expect(explain("read")).toMatchObject({
      preStrobe: "/RD waits 2 cycles more: Pre-strobe (bit 11) is on and COM3 is 2.",
      strobe:
        "/RD is low for 4 cycles: Read delay (bits 4-7) is 5, plus one, less 2 spent in the pre-strobe.",
      float: expect.stringMatching(/4 cycles.*Float \(bit 10\) is on and COM2 is 4/),
      selectHold: expect.stringContaining("half a cycle"),
      turnaround: expect.stringContaining("inferred"),
    });
    expect(explain("write")).toMatchObject({
      strobe: expect.stringMatching(/6 cycles: Write delay \(bits 0-3\) is 7/),
      hold: expect.stringMatching(/3 cycles.*Hold \(bit 9\) is on and COM1 is 3/),
      recovery: expect.stringMatching(
        /5 cycles before \/CS rises: Recovery \(bit 8\) is on and COM0 is 6, less one/,
      ),
    });
  });
});

describe("for any register values, the waveform, the calculator and the CPU agree", () => {
  const machine = TestMachine.bare("");
  const LOADS = { 1: "lb", 2: "lh", 4: "lw" };
  const STORES = { 1: "sb", 2: "sh", 4: "sw" };
  const setting = fc.record({
    low: fc.integer({ min: 0, max: 0xffff }),
    com: fc.integer({ min: 0, max: 0xffff }),
    size: fc.constantFrom(1 as const, 2 as const, 4 as const),
  });

  /** The cycles that the guest's own timer sees the body take, once it is in the cache and the bus is idle. */
  function timed(low: number, com: number, body: string) {
    machine
      .load(`
        li t0, ${0x00130000 | low}; sw t0, EXP1_DELAY
        li t0, ${com}; sw t0, COM_DELAY
        li a0, 0xbf000000; li a1, 0xbf801100; li s1, 2
      again:
        li t0, 100
      1: bnez t0, 1b; addiu t0, -1
        lhu s2, 0(a1); nop; move s2, s2
        ${body}
        lhu s3, 0(a1); nop
        subu s0, s3, s2; andi s0, 0xffff
        addiu s1, -1; bnez s1, again; nop`)
      .finish();
    return machine.register("s0");
  }

  const onExp1 = () => machine.transactions.filter(({ device }) => device === "exp1");
  const drawn = (access: BusAccess) => picture(access, (s) => s.selected).length / 2;
  const row = (low: number, com: number, way: "read" | "write", size: number) =>
    costTable(busTiming(low, com), way)[Math.log2(size)];
  const check = (property: (values: { low: number; com: number; size: 1 | 2 | 4 }) => void) =>
    fc.assert(fc.property(setting, property), { seed: 4, numRuns: 150 });

  it("on a load", () => {
    const body = (load: string) => `${load} t1, 0(a0); nop; move t1, t1`;
    // psx-spx gives the fastest byte read as three cycles of the bus.
    const overhead = timed(0, 0, body("lb")) - 2;
    check(({ low, com, size }) => {
      const paid = timed(low, com, body(LOADS[size])) - overhead;
      const segments = segmentsOf(onExp1().at(-1));
      const { offset, cycles } = segments.findLast(({ readStrobe }) => readStrobe);
      expect(offset + cycles).toBe(paid);
      expect(row(low, com, "read", size).busCycles).toBe(paid);
    });
  });

  it("on a run of stores", () => {
    const run = (store: string, times: number) =>
      Array.from({ length: times }, (_, i) => `${store} zero, ${i * 4}(a0)`).join("\n");
    check(({ low, com, size }) => {
      const paid = (timed(low, com, run(STORES[size], 12)) - timed(low, com, run(STORES[size], 8))) / 4;
      const [before, last] = onExp1().slice(-2);
      expect(last.start - before.start).toBe(paid);
      expect(drawn(last)).toBe(paid);
      expect(row(low, com, "write", size).cycles).toBe(paid);
    });
  });

  it("on where one access ends, whatever follows it", () => {
    const accesses = fc.array(fc.constantFrom("lb", "lh", "lw", "sb", "sh", "sw"), {
      minLength: 2,
      maxLength: 8,
    });
    const property = fc.property(setting, accesses, ({ low, com }, names) => {
      timed(low, com, names.map((name, i) => `${name} t1, ${i * 4}(a0)`).join("\n"));
      const all = onExp1();
      expect(all).toHaveLength(names.length * 2);
      all.slice(1).forEach((next, i) => {
        expect(next.start).toBeGreaterThanOrEqual(all[i].start + drawn(all[i]));
        expect(drawn(next)).toBe(row(low, com, next.kind === "load" ? "read" : "write", next.size).period);
      });
    });
    fc.assert(property, { seed: 4, numRuns: 100 });
  });
});
