import { describe, expect, test } from "vitest";
import { blockImage, CartBench, EXP1, KIB, microseconds } from "../../../testing/cart-bench.ts";
import { DATASHEETS } from "../../../testing/flash-datasheets.ts";
import { PortBench } from "../../../testing/port-bench.ts";
import { changedRanges } from "./compare.ts";
import { FLASH_PARTS } from "./flash-parts.ts";

const withChip = (flash: string) => new CartBench({ cartType: "xplorer", flash });
const filled = (length: number, byte: number) => Array<number>(length).fill(byte);
const changes = (bench: CartBench) =>
  changedRanges(blockImage(128), bench.port.cartContents() as Uint8Array, 16);

test("the datasheets' table has every part that can be written", () => {
  const names = [...DATASHEETS.map(({ name }) => name), "CAT28F010"];
  expect(names.sort()).toEqual(FLASH_PARTS.map(({ name }) => name).sort());
});

test.each(["AT29xV040A", "SST29xE010", "SST29xE010A", "SST29xE020", "SST2xEE020A", "W29EE01x"])(
  "psx-spx's spelling %s names a part",
  (name) => expect(withChip(name).cart.flash).toHaveLength(1),
);

test.each(DATASHEETS.filter(({ id, commands }) => id && commands !== "sst28"))(
  "the $name is identified, erased and written by psx-spx's recipe",
  ({ id, kib, page, name }) => {
    const bench = withChip(name);
    bench.command(0x90);
    expect([bench.get(0), bench.get(1)]).toEqual(id);
    bench.command(0xf0);
    expect([bench.get(0), bench.get(1)]).toEqual([0, 1]);

    bench.eraseChip();
    bench.waitFor(0, 0xff, 100_000);
    for (const start of [0x1000, 0x1000 + page]) {
      bench.command(0xa0);
      bench.put(start, ...filled(page, 0x5a));
      bench.waitFor(start + page - 1, 0x5a);
    }
    const contents = bench.port.cartContents() as Uint8Array;
    expect(contents.length).toBe(kib * KIB);
    expect(changedRanges(new Uint8Array(), contents)).toEqual([
      { start: 0x1000, length: 2 * page, changed: 2 * page },
    ]);
    expect(bench.cart.flash).toMatchObject([{ mode: "read", writes: 2, erases: 1, pageBytes: page }]);
    expect([bench.problems, bench.idle]).toEqual([[], true]);
  },
);

test("the CAT28F010 cannot be written without 12 V", () => {
  const bench = withChip("CAT28F010");
  bench.eraseChip();
  expect([bench.idle, changes(bench), bench.problemCodes[0]]).toEqual([true, [], "flash-needs-12v"]);
  expect(bench.cart.flash).toMatchObject([{ makerId: 0x31, deviceId: 0xb4, bytes: 128 * KIB }]);
});

describe("a part that writes pages", () => {
  function writing(byte = 0x33, flash = "AT29C010A") {
    const bench = withChip(flash);
    bench.command(0xa0);
    bench.put(0x100, ...filled(128, byte));
    return bench;
  }

  test("is busy for its 150 µs load window and its 10 ms write", () => {
    const bench = writing();
    expect(bench.until(() => bench.cart.flash[0].mode === "programming")).toBe(microseconds(150));
    expect(bench.cart.flash[0]).toMatchObject({ busy: true, busyCyclesLeft: 338_688 });
    expect(changes(bench)).toEqual([]);
    expect(bench.settle()).toBe(338_688);
    expect(changes(bench)).toEqual([{ start: 0x100, length: 128, changed: 128 }]);
  });

  test.each([0x33, 0xb3])("while writing %i, toggles bit 6 and inverts bit 7 at every address", (byte) => {
    const bench = writing(byte);
    const reads = [0x17f, 0x17f, 0, 0x1ffff].map((offset) => bench.get(offset));
    expect(reads.map((status) => status & 0x80)).toEqual(filled(4, ~byte & 0x80));
    expect(reads.slice(1).map((status, index) => status ^ reads[index])).toEqual(filled(3, 0x40));
  });

  test("does not toggle for a peek", () => {
    const bench = writing();
    const peeks = [bench.peek(EXP1), bench.peek(EXP1)];
    expect(peeks).toEqual(filled(2, bench.get(0)));
  });

  test("erases the bytes that a write leaves out, and says so", () => {
    const bench = withChip("SST29EE010");
    bench.command(0xa0);
    bench.put(0x105, 0x42);
    bench.settle();
    expect([0xff, 0x100, 0x105, 0x17f, 0x180].map((at) => bench.get(at))).toEqual([
      0x0f, 0xff, 0x42, 0xff, 0,
    ]);
    expect(bench.problems).toEqual([
      { code: "flash-partial-page", message: expect.stringContaining("127 bytes") },
    ]);
  });

  test("ignores a byte that comes after the load window", () => {
    const bench = writing();
    bench.wait(microseconds(149));
    bench.put(0x100, 0x44);
    bench.wait(microseconds(151));
    bench.put(0x101, 0x55);
    bench.settle();
    expect([bench.get(0x100), bench.get(0x101), bench.problemCodes]).toEqual([
      0x44,
      0x33,
      ["flash-busy-write"],
    ]);
  });

  test("puts a write that crosses a page in the last page", () => {
    const bench = writing(0x33, "SST29EE010");
    bench.put(0x180, 0x44);
    bench.settle();
    expect([0x101, 0x180, 0x181].map((at) => bench.get(at))).toEqual([0x01, 0x44, 0x33]);
    expect(bench.problemCodes).toEqual(["flash-page-crossed"]);
  });

  test.each([
    ["W29C020C", 0],
    ["SST29EE010", 300],
    ["AT29C010A", 10_000],
    ["AT29LV020", 20_000],
  ])("%s stores nothing without the command, and is busy for %i µs", (flash, time) => {
    const bench = withChip(flash);
    bench.put(0x100, 0x42);
    expect([bench.cart.flash[0].busy, bench.settle()]).toEqual([time > 0, microseconds(time)]);
    expect([changes(bench), bench.problemCodes]).toEqual([[], ["flash-bad-command"]]);
  });

  test("drops a command with a wrong address", () => {
    const bench = withChip("W29EE011");
    bench.put(0x5555, 0xaa);
    expect(bench.cart.flash[0].command).toEqual([0xaa]);
    bench.put(0x2aab, 0x55);
    bench.put(0x5555, 0x90);
    expect(bench.get(0)).toBe(0);
    expect(bench.problems[0].message).toContain(
      "55h was written to 02AABh of flash chip 1 (W29EE011) after AAh",
    );
  });

  test.each([
    [149, "id", []],
    [151, "read", ["flash-bad-command", "flash-busy-write"]],
  ])("with %i µs between two cycles of the ID command, ends in %s mode", (gap, mode, codes) => {
    const bench = withChip("AT29C020");
    bench.unlock();
    bench.wait(microseconds(gap));
    bench.put(0x5555, 0x90);
    bench.settle();
    expect([bench.cart.flash[0].mode, bench.problemCodes]).toEqual([mode, codes]);
  });

  describe.each(["AT29C010A", "W29C020C", "AT29LV020"])("the boot blocks of the %s", (flash) => {
    const blockBytes = 8 * KIB;

    function withLock(byte: number, offset: (top: number) => number) {
      const bench = withChip(flash);
      const { bytes, pageBytes } = bench.cart.flash[0];
      bench.command(0x80);
      bench.command(0x40);
      bench.put(offset(bytes - 1), byte);
      bench.settle();
      const write = (at: number) => {
        bench.command(0xa0);
        bench.put(at, ...filled(pageBytes, 0x77));
        bench.settle();
        return bench.get(at) === 0x77;
      };
      bench.command(0x90);
      const locks = [bench.get(2), bench.get(bytes - 14)];
      bench.command(0xf0);
      const edges = [blockBytes - pageBytes, blockBytes, bytes - blockBytes - pageBytes, bytes - blockBytes];
      return { bench, locks, written: edges.map(write) };
    }

    test("lock one at a time, and say so in ID mode", () => {
      expect(withLock(0x00, () => 0)).toMatchObject({
        locks: [0xff, 0xfe],
        written: [false, true, true, true],
      });
      expect(withLock(0xff, (top) => top)).toMatchObject({
        locks: [0xfe, 0xff],
        written: [true, true, true, false],
      });
    });

    test("rule out a chip erase once one is locked", () => {
      const { bench } = withLock(0x00, () => 0);
      bench.eraseChip();
      expect([bench.idle, bench.get(0x4001)]).toEqual([true, 1]);
      expect(bench.problemCodes).toEqual(["flash-protected", "flash-protected"]);
    });
  });

  test.each([
    ["SST29EE010", 0x42],
    ["SST29EE010A", 0x00],
    ["W29C020C", 0x42],
    ["W29C011A", 0x00],
    ["AT29LV020", 0x00],
  ])("after the unprotect command, a bare write to an %s leaves %i", (flash, expected) => {
    const bench = withChip(flash);
    bench.command(0x80);
    bench.command(0x20);
    bench.settle();
    bench.put(0x100, ...filled(128, 0x42));
    bench.settle();
    expect(bench.get(0x100)).toBe(expected);
    bench.command(0xa0);
    expect(bench.cart.flash[0].writeProtected).toBe(true);
  });

  test("enters ID mode by the older six-byte command", () => {
    const bench = withChip("W29EE011");
    bench.command(0x80);
    bench.command(0x60);
    expect([bench.get(0), bench.get(1)]).toEqual([0xda, 0xc1]);
  });

  test("explains an ID read that does not wait", () => {
    const bench = withChip("SST29EE010");
    bench.unlock();
    bench.put(0x5555, 0x90);
    bench.wait(34);
    expect(bench.get(0)).toBe(0xbf);
    expect(bench.problems).toEqual([
      { code: "flash-id-too-soon", message: expect.stringContaining("1.0 µs") },
    ]);
  });
});

describe("the AT28C256", () => {
  const eeprom = () => new CartBench({ cartType: "xplorer", flash: "AT28C256" }, 32);
  const around = (bench: CartBench, at: number) => [at - 1, at, at + 1].map((each) => bench.get(each));

  test("comes unprotected, and a write changes only the bytes that it loads", () => {
    const bench = eeprom();
    bench.put(0x105, 0xf2);
    expect(bench.settle()).toBe(microseconds(150) + microseconds(10_000));
    expect([around(bench, 0x105), bench.get(0x8105), bench.problems]).toEqual([[0x04, 0xf2, 0x06], 0xf2, []]);
  });

  test.each([
    [[0xaa], [0x04, 0xaa, 0x06]],
    [
      [0xaa, 0x55],
      [0x04, 0xaa, 0x55],
    ],
  ])("takes %j at 5555h for data, though a command starts so", (bytes, expected) => {
    const bench = eeprom();
    bench.put(0x5555, ...bytes);
    expect(bench.get(0) ^ bench.get(0)).toBe(0x40);
    expect(bench.settle()).toBe(microseconds(150) + microseconds(10_000));
    expect([around(bench, 0x5555), bench.problems]).toEqual([expected, []]);
  });

  test("is protected by the write command, with no data, and does not store that", () => {
    const bench = eeprom();
    bench.command(0xa0);
    bench.settle();
    bench.put(0x105, 0xf2);
    bench.settle();
    expect([0x5555, 0x2aaa, 0x105].map((at) => bench.get(at))).toEqual([0x05, 0x0a, 0x05]);
    expect(bench.problemCodes).toEqual(["flash-bad-command"]);
  });

  test("stores an ID command, since it has none", () => {
    const bench = eeprom();
    bench.command(0x90);
    bench.settle();
    expect([bench.get(0), bench.get(0x5555)]).toEqual([0x00, 0x90]);
    expect(bench.problems).toEqual([
      { code: "flash-bad-command", message: expect.stringContaining("no ID") },
    ]);
  });
});

test.each([
  ["erasing", (bench: CartBench) => bench.eraseChip()],
  ["in ID mode", (bench: CartBench) => bench.command(0x90)],
])("a fetch from a chip that is %s is explained", (doing, start) => {
  const bench = withChip("SST29EE020");
  bench.access.fetch = true;
  bench.get(0x104);
  start(bench);
  expect(bench.get(0x104)).not.toBe(4);
  expect(bench.problems).toEqual([{ code: "flash-busy-fetch", message: expect.stringContaining(doing) }]);
});

test("flashed contents make the next machine's cart", () => {
  const bench = new CartBench({ cartType: "datel", flashChips: 2 }, 256);
  bench.command(0xa0, 0x40000);
  bench.put(0x40000, ...filled(128, 0x77));
  bench.settle();
  const next = new PortBench({ cartType: "datel", flashChips: 2 }, bench.port.cartContents());
  expect([0, 0x40000, 0x40080].map((at) => next.read(EXP1 + at))).toEqual([0, 0x77, 0x10]);
});

test.each(["command", "load", "program"])(
  "a snapshot taken in the middle of a %s goes on identically",
  (when) => {
    const steps: Record<string, (bench: CartBench) => unknown> = {
      command: (bench) => bench.unlock(),
      load: (bench) => [bench.put(0x5555, 0xa0), bench.put(0x100, ...filled(64, 0x11))],
      program: (bench) => [bench.put(0x140, ...filled(64, 0x22)), bench.wait(100_000), bench.get(0)],
      end: (bench) => [bench.get(0), bench.get(0), bench.settle(), bench.get(0x100), bench.get(0x17f)],
    };
    const cut = Object.keys(steps).indexOf(when) + 1;
    const first = withChip("SST29EE010");
    for (const step of Object.values(steps).slice(0, cut)) step(first);
    const snapshot = first.snapshot();
    const finish = (bench: CartBench) => [
      Object.values(steps)
        .slice(cut)
        .map((step) => step(bench)),
      bench.view,
      changes(bench),
    ];
    const expected = finish(first);
    expect(changes(first)).toEqual([{ start: 0x100, length: 128, changed: 128 }]);
    for (const bench of [first, withChip("SST29EE010")]) {
      bench.restore(snapshot);
      expect(finish(bench)).toEqual(expected);
    }
  },
);
