import { describe, expect, test } from "vitest";
import type { SetupChanges } from "../../../debug/setup.ts";
import { blockImage, KIB } from "../../../testing/cart-bench.ts";
import { build, TestMachine } from "../../../testing/test-machine.ts";
import { DEFAULT_EXPANSION_SETTINGS, type ExpansionSettings } from "../settings.ts";

const CART = 0xbf000000;
const machine = new TestMachine({ bios: { name: "none", image: new Uint8Array(4) } });

function fitted(image: Uint8Array | null, settings: Partial<ExpansionSettings> = {}): SetupChanges {
  return {
    cart: image && { name: "cart", image },
    expansion: { ...DEFAULT_EXPANSION_SETTINGS, ...settings },
  };
}

function run(source: string, setup: SetupChanges) {
  return machine.load(source, setup).finish();
}

function registers(...names: string[]) {
  return names.map((name) => machine.register(name));
}

function put(address: number, byte: number) {
  return `li t0, ${address}; li t1, ${byte}; sb t1, 0(t0)\n`;
}

function get(register: string, address: number, load = "lbu") {
  return `li t0, ${address}; ${load} ${register}, 0(t0); nop\n`;
}

function command(byte: number, chip = CART) {
  return put(chip + 0x5555, 0xaa) + put(chip + 0x2aaa, 0x55) + put(chip + 0x5555, byte);
}

/** Over 10 µs. */
const PAUSE = "li t2, 400; 9: bnez t2, 9b; addiu t2, -1\n";

function awaitByte(address: number, byte: number) {
  return `li t0, ${address}; li t1, ${byte}
    8: lbu t2, 0(t0); lbu t3, 0(t0); nop; bne t2, t3, 8b; nop; bne t2, t1, 8b; nop\n`;
}

test("a program reads all ones from an empty EXP1, with no error", () => {
  run(get("s0", CART, "lw") + get("s1", 0x1f000084, "lhu") + get("s2", 0x9f07ffff), fitted(null));
  expect(registers("s0", "s1", "s2")).toEqual([0xffffffff, 0xffff, 0xff]);
  expect(machine.exceptions).toEqual([]);
  expect(machine.problemCodes).toEqual([]);
});

test("code runs from a ROM on the 8-bit bus, each word being four reads", () => {
  const { bytes } = build("li v0, 0x1234; jr ra; nop");
  run(`li t0, ${CART}; jalr t0; nop`, fitted(bytes));
  expect(machine.register("v0")).toBe(0x1234);
  const [first] = machine.transactions.filter(({ device }) => device === "exp1");
  expect(first).toMatchObject({ kind: "fetch", address: 0x1f000000, size: 4, timing: { width: 1 } });
});

test.each([
  [8, 0x0013243f, 0x03020100],
  [16, 0x0013343f, 0x03020100],
  [8, 0x0013343f, 0xff02ff00],
  [16, 0x0013243f, 0x02020000],
] as const)("a %i-bit ROM under the setting %i reads %i", (romWidth, setting, word) => {
  run(`li t0, ${setting}; sw t0, EXP1_DELAY\n${get("s0", CART, "lw")}`, fitted(blockImage(1), { romWidth }));
  expect(machine.register("s0")).toBe(word);
});

test.each([
  ["datel", [0x01, 0xff, 0x11], ["flash", "io", "flash", "io"]],
  ["xplorer", [0x01, 0x11, 0x01], ["flash", "flash", "flash", "io", "open"]],
] as const)("a 256 KiB image on a %s board reads %j at 0, 20000h and 40000h", (cartType, bytes, kinds) => {
  const reads = ["s0", "s1", "s2"].map((register, quarter) => get(register, CART + quarter * 128 * KIB + 1));
  run(reads.join(""), fitted(blockImage(256), { cartType }));
  expect(registers("s0", "s1", "s2")).toEqual(bytes);
  expect(machine.machine.expansion.cartView()?.map.map(({ kind }) => kind)).toEqual(kinds);
});

describe("a board with two 128 KiB chips", () => {
  const setup = fitted(blockImage(256), { cartType: "datel", flash: "AT29C010A" });
  const SECOND = CART + 0x40000;

  test.each([
    [CART, [0xd51f, 0x1110]],
    [SECOND, [0x0100, 0xd51f]],
  ])("puts only the chip at %i in ID mode", (chip, halves) => {
    run(command(0x90, chip) + PAUSE + get("s0", CART, "lhu") + get("s1", SECOND, "lhu"), setup);
    expect(registers("s0", "s1")).toEqual(halves);
    expect(machine.problemCodes).toEqual([]);
  });

  test("reads one chip while the other is busy", () => {
    const erase = command(0x80, SECOND) + command(0x10, SECOND) + PAUSE;
    const look = get("s0", SECOND) + get("s1", SECOND) + get("s2", CART + 5);
    run(erase + look + awaitByte(SECOND, 0xff) + get("s3", SECOND + 5) + get("s4", CART + 5), setup);
    expect(machine.register("s0") ^ machine.register("s1")).toBe(0x40);
    expect(registers("s2", "s3", "s4")).toEqual([0x05, 0xff, 0x05]);
  });
});

describe("what a flash routine gets wrong", () => {
  const datel = { cartType: "datel" } as const;

  test("a routine that erases the chip that it runs from is one problem, however much it fetches", () => {
    const { bytes } = build(`${command(0x80)}${command(0x10)}${PAUSE} jr ra; nop`);
    machine.load(`li t0, ${CART}; jalr t0; nop`, fitted(bytes, datel)).runFor(0.002);
    const problems = machine.problems.entries.filter(({ code }) => code === "flash-busy-fetch");
    expect(problems).toHaveLength(1);
    expect(problems[0].message).toMatch(/while it was erasing.*Copy the flash routine to RAM/);
    expect(problems[0].count).toBeGreaterThan(1);
  });

  test("the same routine in RAM has none, and leaves the chip erased", () => {
    run(command(0x80) + command(0x10) + PAUSE + awaitByte(CART, 0xff), fitted(blockImage(128), datel));
    expect(machine.problemCodes).toEqual([]);
    expect(new Set(machine.machine.expansion.cartContents())).toEqual(new Set([0xff]));
  });
});

test("a program swaps bytes with a PC over the Datel link", () => {
  const swap = `li t0, ${CART + 0x20010}; 1: lbu t1, 0(t0); nop; andi t1, 1; beqz t1, 1b; nop
    li t0, ${CART + 0x60000}; lbu t1, 0(t0); nop; addiu t1, 1; sb t1, 8(t0)\n`;
  machine.load(swap + swap, fitted(blockImage(128), { cartType: "datel" }));
  machine.input({ kind: "linkSend", bytes: [0x57, 0x42] });
  const traffic = machine.finish().machine.expansion.cartView()?.link?.traffic;
  expect(traffic?.map(({ byte }) => byte)).toEqual([0x57, 0x58, 0x42, 0x43]);
});

describe("DMA channel 5", () => {
  const BUFFER = 0x80020000;

  function transfer(setting: number, base: number, fromRam: 0 | 1) {
    return `li t0, 0x00800000; sw t0, 0x1f8010f0
      li t0, ${setting}; sw t0, EXP1_DELAY; li t0, ${base}; sw t0, EXP1_BASE
      li t2, 0x1f8010d0; li t0, ${BUFFER}; sw t0, 0(t2); li t0, 16; sw t0, 4(t2)
      li t0, ${0x11000000 | fromRam}; sw t0, 8(t2); ${PAUSE}`;
  }

  /** The cycles from one word to the next. */
  function pace(setting: number) {
    run(transfer(setting, 0x1f000004, 0), fitted(blockImage(1)));
    const words = machine.transactions.filter(({ kind, repeats }) => kind === "dmaRead" && repeats > 8);
    return words[0].period;
  }

  test("reads every word from EXP1's base", () => {
    run(transfer(0x0013243f, 0x1f000004, 0), fitted(blockImage(1)));
    expect([0, 60, 64].map((offset) => machine.word(BUFFER + offset))).toEqual([0x07060504, 0x07060504, 0]);
  });

  test("writes to a cart's RAM", () => {
    const source = `li t0, 0xcafef00d; sw t0, ${BUFFER + 60}\n${transfer(0x0013243f, 0x1f040000, 1)}`;
    run(source, fitted(blockImage(128), { cartType: "par3" }));
    expect(machine.word(CART + 0x40000)).toBe(0xcafef00d);
  });

  test("takes its delay from bits 24-27 only while bit 29 is set", () => {
    const usual = pace(0x0013243f);
    expect(pace(0x0913243f)).toBe(usual);
    expect(pace(0x2913243f)).toBe(usual + 4 * (9 - 3));
  });

  test("moves a word in one beat with bit 30 set, so a slower strobe costs once and not four times", () => {
    expect(pace(0x4013249f)).toBe(pace(0x4013243f) + (9 - 3));
  });
});

describe("a debugger's patch", () => {
  test.each([
    ["rom", 0x00101],
    ["datel", 0x40101],
    ["par3", 0x00101],
    ["par3", 0x40101],
    ["xplorer", 0x20101],
  ] as const)(
    "to a %s cart at %i is what the program reads, until a snapshot is restored",
    (cartType, at) => {
      machine.load(PAUSE.repeat(10) + get("s0", CART + at), fitted(blockImage(256), { cartType }));
      expect(machine.runFor(0.0003)).toBeNull();
      const before = machine.machine.snapshot();
      const original = machine.finish().register("s0");
      machine.machine.restore(before);
      machine.input({ kind: "poke", address: CART + at, bytes: [0x77] });
      expect(machine.finish().register("s0")).toBe(0x77);
      machine.machine.restore(before);
      expect(machine.finish().register("s0")).toBe(original);
    },
  );

  test("past the end of a short ROM is in its contents", () => {
    machine.load("", fitted(Uint8Array.of(1, 2, 3, 4, 5)));
    machine.input({ kind: "poke", address: CART + 6, bytes: [7] });
    expect(machine.machine.expansion.cartContents()).toEqual(Uint8Array.of(1, 2, 3, 4, 5, 0xff, 7));
  });

  test("to a cart's ports is refused", () => {
    machine.load("", fitted(blockImage(128), { cartType: "datel" }));
    expect(() => machine.input({ kind: "poke", address: CART + 0x20018, bytes: [0] })).toThrow(
      "There is no memory to change (EXP1) at BF020018h.",
    );
  });
});
