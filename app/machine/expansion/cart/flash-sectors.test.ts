import { describe, expect, test } from "vitest";
import { blockImage, CartBench, microseconds } from "../../../testing/cart-bench.ts";
import { changedRanges } from "./compare.ts";

const [DQ7, DQ6, DQ5, DQ3, DQ2] = [0x80, 0x40, 0x20, 0x08, 0x04];

class Bench extends CartBench {
  constructor(flash: string) {
    super({ cartType: "xplorer", flash });
  }

  get changes() {
    const ranges = changedRanges(blockImage(128), this.port.cartContents() as Uint8Array, 16);
    return ranges.map(({ start, length }) => [start, length]);
  }

  eraseSector(at: number) {
    this.command(0x80);
    this.unlock();
    this.put(at, 0x30);
  }

  program(at: number, byte: number) {
    this.command(0xa0);
    this.put(at, byte);
  }

  /** The bits that differ between two reads. */
  toggles(at: number) {
    return this.get(at) ^ this.get(at);
  }
}

test.each([
  ["AM29F040B", true],
  ["MX29F040", true],
  ["M29F010B", true],
  ["AM29F040", false],
  ["AM29F010", false],
  ["SST39SF040", false],
])("the %s takes its commands at 555h and 2AAh: %s", (flash, takes) => {
  const bench = new Bench(flash);
  bench.put(0x555, 0xaa);
  bench.put(0x2aa, 0x55);
  bench.put(0x555, 0x90);
  expect([bench.cart.flash[0].mode === "id", bench.problems.length === 0]).toEqual([takes, takes]);
});

test("ID mode shows that a sector is not protected, and a lone F0h leaves it", () => {
  const bench = new Bench("AM29F040B");
  bench.command(0x90);
  expect([0x10000, 0x10001, 0x10002].map((at) => bench.get(at))).toEqual([0x01, 0xa4, 0]);
  bench.put(0x1234, 0xf0);
  expect([bench.get(2), bench.problems]).toEqual([2, []]);
});

test("F0h between the cycles of a command is a reset, and no fault", () => {
  const bench = new Bench("AM29F040B");
  bench.command(0x80);
  bench.put(0x5555, 0xaa);
  bench.put(0, 0xf0);
  expect([bench.cart.flash[0].command, bench.problems]).toEqual([[], []]);
});

describe("programming a 1 over a 0", () => {
  test("on an SST39 clears the other bits, and ends as usual", () => {
    const bench = new Bench("SST39SF010A");
    bench.program(0x10c, 0x35);
    expect([bench.settle(), bench.get(0x10c), bench.problemCodes]).toEqual([
      microseconds(14),
      0x04,
      ["flash-not-erased"],
    ]);
  });

  test("on an Am29F040B raises DQ5 after 300 µs, and only a reset ends that", () => {
    const bench = new Bench("AM29F040B");
    bench.program(0x10c, 0x35);
    expect(bench.get(0x10c) & (DQ7 | DQ5)).toBe(DQ7);
    expect(bench.settle()).toBe(microseconds(300));
    expect([bench.get(0x10c) & (DQ7 | DQ5), bench.toggles(0x10c)]).toEqual([DQ7 | DQ5, DQ6]);
    bench.put(0x10d, 0);
    expect(bench.cart.flash[0].failed).toBe(true);
    bench.command(0xf0);
    expect([bench.get(0x10c), bench.get(0x10d)]).toEqual([0x04, 0x0d]);
    expect(bench.problemCodes).toEqual(["flash-not-erased", "flash-busy-write"]);
  });

  test("is not what clearing further bits does", () => {
    const bench = new Bench("AM29F040B");
    bench.program(0x10f, 0x09);
    expect([bench.settle(), bench.get(0x10f), bench.problems]).toEqual([microseconds(7), 0x09, []]);
  });
});

describe("a sector erase", () => {
  test("takes the sectors named within its window, and raises DQ3 when it begins", () => {
    const bench = new Bench("M29F010B");
    bench.eraseSector(0x4321);
    bench.put(0xc000, 0x30);
    expect(bench.get(0x4000) & (DQ7 | DQ3)).toBe(0);
    bench.wait(microseconds(50));
    expect(bench.get(0x4000) & (DQ7 | DQ3)).toBe(DQ3);
    expect(bench.settle()).toBe(2 * 0.3 * 33_868_800);
    expect(bench.changes).toEqual([
      [0x4000, 0x4000],
      [0xc000, 0x4000],
    ]);
  });

  test.each([
    ["SST39SF040", 0, 0x1000],
    ["AM29F040B", 51, 0x10000],
  ])("on the %s misses a sector that comes %i µs later", (flash, gap, sectorBytes) => {
    const bench = new Bench(flash);
    bench.eraseSector(0);
    bench.wait(microseconds(gap));
    bench.put(0x10000, 0x30);
    bench.settle();
    expect([bench.changes, bench.problemCodes]).toEqual([[[0, sectorBytes]], ["flash-busy-write"]]);
  });

  test.each([
    [0xf0, []],
    [0xaa, ["flash-bad-command"]],
  ])("is given up at a write of %i in the window", (byte, codes) => {
    const bench = new Bench("AM29F040");
    bench.eraseSector(0);
    bench.put(0x5555, byte);
    expect([bench.idle, bench.get(1), bench.changes, bench.problemCodes]).toEqual([true, 1, [], codes]);
  });

  test.each([
    ["AM29F040B", DQ6 | DQ2],
    ["AM29F010", DQ6],
    ["SST39SF040", DQ6],
  ])("on the %s toggles %i within the sector, and DQ6 alone outside it", (flash, inside) => {
    const bench = new Bench(flash);
    bench.eraseSector(0);
    bench.wait(microseconds(100));
    expect([bench.toggles(0), bench.toggles(0x10000)]).toEqual([inside, DQ6]);
  });

  test.each([
    ["M29F010B", 0, []],
    ["AM29F040B", 1, ["flash-busy-write"]],
  ])("on the %s, after a reset, counts %i erases", (flash, erases, codes) => {
    const bench = new Bench(flash);
    bench.eraseSector(0);
    bench.wait(microseconds(100));
    bench.put(0, 0xf0);
    bench.settle();
    expect([bench.cart.flash[0].erases, bench.problemCodes]).toEqual([erases, codes]);
  });
});

describe("erase suspend, on the Am29F040B", () => {
  function suspended() {
    const bench = new Bench("AM29F040B");
    bench.eraseSector(0x10000);
    bench.wait(microseconds(50) + 1_000_000);
    bench.put(0, 0xb0);
    expect([bench.toggles(0), bench.settle()]).toEqual([DQ6, microseconds(20)]);
    return bench;
  }

  test("gives data outside the sector, and within it DQ7, a still DQ6 and a toggling DQ2", () => {
    const bench = suspended();
    expect([bench.get(5), bench.get(0x10005) & DQ7, bench.toggles(0x10005)]).toEqual([5, DQ7, DQ2]);
  });

  test("allows a write and the ID elsewhere, and resumes for the time that was left", () => {
    const bench = suspended();
    bench.program(0x0f, 0x01);
    bench.settle();
    bench.command(0x90);
    expect(bench.get(0x10001)).toBe(0xa4);
    bench.put(0, 0xf0);
    expect([bench.get(0x0f), bench.toggles(0x10005)]).toEqual([0x01, DQ2]);
    bench.put(0, 0x30);
    bench.put(0, 0x30);
    expect(bench.get(0x10000) & (DQ7 | DQ3)).toBe(DQ3);
    expect(bench.settle()).toBe(33_868_800 - 1_000_000 - microseconds(20));
    expect([bench.get(0x10005), bench.problems]).toEqual([0xff, []]);
  });

  test("refuses a write into the sector, and another erase", () => {
    const bench = suspended();
    bench.program(0x1000f, 0x01);
    bench.eraseSector(0);
    expect([bench.idle, bench.changes]).toEqual([true, []]);
    expect(bench.problemCodes).toEqual(["flash-bad-command", "flash-bad-command"]);
  });

  test("is immediate within the window", () => {
    const bench = new Bench("AM29F040B");
    bench.eraseSector(0x10000);
    bench.put(0, 0xb0);
    expect([bench.idle, bench.get(5)]).toEqual([true, 5]);
    bench.put(0, 0x30);
    expect(bench.settle()).toBe(33_868_800);
  });

  test("does nothing to a chip erase, nor after the erase has ended", () => {
    const bench = new Bench("AM29F040B");
    bench.eraseChip();
    bench.put(0, 0xb0);
    bench.settle();
    bench.put(0, 0xb0);
    bench.put(0, 0x30);
    expect([bench.idle, bench.get(5), bench.problems]).toEqual([true, 0xff, []]);
  });

  test("goes on from a snapshot", () => {
    const bench = new Bench("AM29F040B");
    bench.restore(suspended().snapshot());
    bench.put(0, 0x30);
    bench.settle();
    expect(bench.changes).toEqual([[0x10000, 0x10000]]);
  });
});

test("in unlock bypass the M29F010B programs in two cycles, until 90h and 00h", () => {
  const bench = new Bench("M29F010B");
  bench.command(0x20);
  bench.put(0x10e, 0xa0, 0x01);
  bench.settle();
  bench.put(0, 0x90, 0x00);
  expect([bench.get(0x10f), bench.problems]).toEqual([0x01, []]);
  bench.put(0x11e, 0xa0);
  expect(bench.problemCodes).toEqual(["flash-bad-command"]);
});

describe("the SST28SF040", () => {
  const SIX = [0x1823, 0x1820, 0x1822, 0x0418, 0x041b, 0x0419];

  function afterReads(reads: number[]) {
    const bench = new Bench("SST28SF040");
    for (const at of reads) bench.get(at);
    return bench;
  }

  test.each([
    ["no reads", [], true],
    ["the seven reads", [...SIX, 0x041a], false],
    ["the seven reads, with A18-A13 set as they may be", [...SIX, 0x041a].map((at) => at + 0x1a000), false],
    ["a false start and then the seven", [0x1823, 0x1820, ...SIX, 0x041a], false],
    ["the seven with another among them", [...SIX, 0, 0x041a], true],
    ["the seven, and the seven that end in 040Ah", [...SIX, 0x041a, ...SIX, 0x040a], true],
  ])("after %s (%j) is protected: %s", (_, reads, isProtected) => {
    const bench = afterReads(reads);
    bench.put(0x10e, 0x10, 0x01);
    bench.settle();
    bench.put(0x200, 0x20, 0xd0);
    bench.settle();
    expect([bench.get(0x10f), bench.get(0x200)]).toEqual(isProtected ? [0x0f, 0x00] : [0x01, 0xff]);
    expect(bench.problemCodes).toEqual(isProtected ? ["flash-protected", "flash-protected"] : []);
  });

  test("does not count a debugger's look as a read", () => {
    const bench = afterReads(SIX);
    bench.peek(0x1f000000);
    bench.get(0x041a);
    expect(bench.cart.flash[0].writeProtected).toBe(false);
  });

  test.each([0x10, 0x20, 0x30])("drops the set-up command %i at FFh, and stays unprotected", (setUp) => {
    const bench = afterReads([...SIX, 0x041a]);
    bench.put(0x100, setUp, 0xff);
    expect([bench.idle, bench.changes, bench.problems]).toEqual([true, [], []]);
    expect(bench.cart.flash[0]).toMatchObject({ mode: "read", command: [], writeProtected: false });
  });

  test("ends an erase at FFh, in 4 µs", () => {
    const bench = afterReads([...SIX, 0x041a]);
    bench.put(0, 0x30, 0x30, 0xff);
    expect([bench.settle(), bench.cart.flash[0].erases, bench.problems]).toEqual([microseconds(4), 0, []]);
  });

  test("explains its own commands to a program that sends JEDEC's", () => {
    const bench = afterReads([]);
    bench.command(0xa0);
    expect(bench.problems[0]).toEqual({
      code: "flash-bad-command",
      message: expect.stringContaining("no unlock cycles"),
    });
  });
});
