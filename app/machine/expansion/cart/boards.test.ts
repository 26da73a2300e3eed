import { describe, expect, test } from "vitest";
import { CartBench, EXP1, KIB } from "../../../testing/cart-bench.ts";
import { PortBench } from "../../../testing/port-bench.ts";
import { WR1 } from "../../device.ts";

const quarters = (bench: CartBench) => [1, 0x20001, 0x40001, 0x60004].map((at) => bench.get(at));
const kinds = (bench: CartBench) => bench.cart.map.map(({ start, kind }) => [start, kind]);

test("EXP1 with nothing fitted reads all ones, with no problem", () => {
  const bench = new PortBench({ cartType: "datel" });
  bench.write(EXP1, 0);
  expect([bench.port.exp1.read(0), bench.port.exp1.peek(0x7ffff)]).toEqual([0xffff, 0xffff]);
  expect([bench.problems, bench.view.cart, bench.port.cartContents()]).toEqual([[], null, null]);
});

describe("a plain ROM", () => {
  const image = Uint8Array.from([1, 2, 3, 4, 5]);

  test("is padded to a power of two, mirrors, and ignores writes", () => {
    const bench = new PortBench({}, image);
    bench.write(EXP1, 9);
    expect([0, 4, 5, 8, 0x7fff9].map((at) => bench.port.exp1.read(at))).toEqual([
      0xff01, 0xff05, 0xffff, 0xff01, 0xff02,
    ]);
    expect(bench.port.cartContents()).toEqual(image);
  });

  test("drives all sixteen lines as a pair of chips", () => {
    const { port } = new PortBench({ romWidth: 16 }, image);
    expect([0, 1, 2, 4].map((at) => port.exp1.read(at))).toEqual([0x0201, 0x0201, 0x0403, 0xff05]);
  });
});

test.each([
  ["datel", 0x20018],
  ["par3", 0x60018],
  ["xplorer", 0x60000],
] as const)("the switch of a %s board is bit 0 at %i", (cartType, port) => {
  const bench = new CartBench({ cartType, cartSwitch: false });
  expect(bench.get(port)).toBe(0xfe);
  bench.port.apply({ kind: "cartSwitch", on: true });
  expect([bench.get(port), bench.cart.switchOn]).toEqual([0xff, true]);
});

test("a flash board is on D7-D0 and /WR0 alone", () => {
  const bench = new CartBench({ cartType: "par3" });
  bench.port.exp1.write(0x40000, 0x4242, WR1);
  expect([bench.port.exp1.read(0x40000), bench.port.exp1.peek(3)]).toEqual([0xff00, 0xff03]);
});

test.each([
  ["datel", true],
  ["xplorer", false],
  ["par3", false],
] as const)("psx-spx's board detection on a %s board finds a difference: %s", (cartType, differs) => {
  const bench = new CartBench({ cartType }, 256);
  bench.command(0x90);
  const offsets = Array.from({ length: 0x400 }, (_, at) => at);
  expect(offsets.some((at) => bench.get(at) !== bench.get(0x20000 + at))).toBe(differs);
});

describe.each([
  ["datel", 256, 0x07, 0x11],
  ["xplorer", 512, 0x10, 0x21],
] as const)("two chips on a %s board", (cartType, kib, device, second) => {
  test("each has its own ID mode", () => {
    const bench = new CartBench({ cartType, flashChips: 2 }, kib);
    const both = () => [bench.get(1), bench.get(0x40001)];
    bench.command(0x90, 0x40000);
    expect(both()).toEqual([0x01, device]);
    bench.command(0x90);
    expect(both()).toEqual([device, device]);
    bench.command(0xf0, 0x40000);
    expect(both()).toEqual([device, second]);
  });

  test("each has its own busy state, and code may run from the other", () => {
    const bench = new CartBench({ cartType, flashChips: 2 }, kib);
    bench.eraseChip(0x40000);
    expect(bench.cart.flash.map(({ busy }) => busy)).toEqual([false, true]);
    bench.access.fetch = true;
    expect(bench.get(1)).toBe(1);
    bench.settle();
    expect([bench.get(1), bench.get(0x40001), bench.problems]).toEqual([1, 0xff, []]);
  });

  test("one such chip alone answers in both places", () => {
    const bench = new CartBench({ cartType, flash: cartType === "datel" ? "SST29EE010" : null });
    bench.command(0x90, 0x40000);
    expect([bench.get(1), bench.get(0x40001)]).toEqual([device, device]);
    expect(bench.cart.map[2].label).toBe("Flash chip 1, 00000h-1FFFFh (mirror)");
  });
});

describe("a Datel PAR2", () => {
  test("has a gap at 20000h-3FFFFh in a 256 KiB image", () => {
    const bench = new CartBench({ cartType: "datel" }, 256);
    expect(quarters(bench)).toEqual([0x01, 0xff, 0x11, 0xff]);
    expect(kinds(bench)).toEqual([
      [0, "flash"],
      [0x20000, "io"],
      [0x40000, "flash"],
      [0x60000, "io"],
    ]);
  });

  test("decodes only A18, A17, A4 and A3 for its ports, and repeats after 512 KiB", () => {
    const bench = new CartBench({ cartType: "datel", cartSwitch: false });
    expect([0x3ff1f, 0xa0018, 0x80001].map((at) => bench.get(at))).toEqual([0xfe, 0xfe, 0x01]);
  });
});

describe("a Datel PAR3", () => {
  test("starts in the start-up bank, 3, and shows the other for 1", () => {
    const bench = new CartBench({ cartType: "par3" }, 512);
    expect([quarters(bench).slice(0, 2), bench.cart.bank?.value]).toEqual([[0x01, 0x11], 3]);
    bench.put(0x60030, 1);
    expect([quarters(bench).slice(0, 2), bench.cart.bank?.meaning]).toEqual([[0x21, 0x31], "Run-time ROM"]);
    bench.put(0x60030, 3);
    expect(bench.get(1)).toBe(0x01);
  });

  test("has RAM at 40000h-5FFFFh", () => {
    const bench = new CartBench({ cartType: "par3" });
    bench.put(0x40000, 0x12);
    bench.put(0x5ffff, 0x34);
    expect([bench.get(0x40000), bench.get(0x5ffff), bench.cart.sramBytes]).toEqual([0x12, 0x34, 128 * KIB]);
  });

  test.each([0x60000, 0x60007, 0x7ffc0])("has its idle port values from %i", (base) => {
    const bench = new CartBench({ cartType: "par3", cartSwitch: false });
    const ports = [0x00, 0x08, 0x10, 0x18, 0x20, 0x28, 0x38].map((port) => bench.get(base + port));
    expect(ports).toEqual([0x01, 0xff, 0xfe, 0xfe, 0xff, 0xff, 0xfc]);
  });
});

describe("an Xplorer", () => {
  test("has no gap in a 256 KiB image", () => {
    const bench = new CartBench({ cartType: "xplorer" }, 256);
    expect(quarters(bench).slice(0, 2)).toEqual([0x01, 0x11]);
    expect(kinds(bench)).toEqual([
      [0, "flash"],
      [0x20000, "flash"],
      [0x40000, "flash"],
      [0x60000, "io"],
      [0x70000, "open"],
    ]);
  });

  test.each(["W29C040", "W29C020"])("banks the upper 256 KiB of %s flash with latch bit 5", (flash) => {
    const bench = new CartBench({ cartType: "xplorer", flash }, 512);
    expect(quarters(bench).slice(0, 3)).toEqual([0x01, 0x11, 0x21]);
    bench.put(0x60001, 0x20);
    expect(quarters(bench).slice(0, 3)).toEqual([0x01, 0x11, 0x31]);
  });

  test("mirrors its ports to 6FFFFh, and no further", () => {
    const bench = new CartBench({ cartType: "xplorer", cartSwitch: false });
    bench.put(0x6fff9, 0x20);
    bench.put(0x70001, 0x10);
    bench.put(0x60005, 0x03);
    expect([0x6fff8, 0x70000, 0x60006, 0x60007].map((at) => bench.get(at))).toEqual([0xfe, 0xff, 0xff, 0xff]);
    expect(bench.cart.bank?.value).toBe(0x20);
  });

  test("has four banks of 512 KiB SRAM", () => {
    const bench = new CartBench({ cartType: "xplorer", xplorerSramKiB: 512 });
    const banks = [0x10, 0x50, 0x90, 0xd0];
    for (const latch of banks) {
      bench.put(0x60001, latch);
      bench.put(0x5ffff, latch);
    }
    for (const latch of banks) {
      bench.put(0x60001, latch);
      expect(bench.get(0x5ffff)).toBe(latch);
    }
    expect(bench.cart.map[2]).toMatchObject({ kind: "sram", label: "SRAM, 60000h-7FFFFh" });
  });

  test("needs latch bit 6 for 128 KiB SRAM, and ignores bit 7", () => {
    const bench = new CartBench({ cartType: "xplorer" });
    bench.put(0x60001, 0x50);
    bench.put(0x40000, 0x12);
    bench.put(0x60001, 0x10);
    bench.put(0x40000, 0x34);
    expect(bench.get(0x40000)).toBe(0xff);
    bench.put(0x60001, 0xd0);
    expect(bench.get(0x40000)).toBe(0x12);
    expect(bench.problems).toEqual([
      { code: "xplorer-sram-off", message: expect.stringContaining("Write 50h") },
    ]);
  });

  test("without SRAM has an open window", () => {
    const bench = new CartBench({ cartType: "xplorer", xplorerSramKiB: 0 });
    bench.put(0x60001, 0x50);
    bench.put(0x40000, 0x12);
    expect([bench.get(0x40000), bench.cart.map[2].kind, bench.problems]).toEqual([0xff, "open", []]);
  });
});

test.each([
  [{ cartType: "datel" }, 257, "holds at most 256 KiB, and the image is 257 KiB"],
  [{ cartType: "datel", flash: "W29C040" }, 1, "takes at most 256 KiB of flash"],
  [{ cartType: "datel", flash: "SST29EE010", flashChips: 1 }, 129, "Fit two chips"],
  [{ cartType: "xplorer", flash: "SST29EE010", flashChips: 2 }, 1, "only if each is 256 KiB"],
  [{ cartType: "par3", flashChips: 2 }, 1, "takes one flash chip"],
  [{ cartType: "xplorer", flash: "X" }, 1, 'no flash part named "X"'],
  [{ flash: "am29f040" }, 1, "The Plain ROM board has no flash chip"],
  [{}, 8193, "EXP1 holds at most 8 MiB"],
] as const)("%j with %i KiB is refused", (settings, kib, reason) => {
  expect(() => new PortBench(settings, new Uint8Array(kib * KIB))).toThrow(reason);
});
