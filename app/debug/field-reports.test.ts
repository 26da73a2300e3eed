/** What people have reported going wrong in other emulators and cart firmware. */
import { describe, expect, test } from "vitest";
import { Core } from "../machine/core/core.ts";
import { Exception } from "../machine/cpu/cop0-registers.ts";
import { Machine } from "../machine/machine.ts";
import { blockImage } from "../testing/cart-bench.ts";
import { A, cartWith, FirmwareBench } from "../testing/firmware-bench.ts";
import { drop, sampleElf, sampleExe } from "../testing/sample-files.ts";
import { build, TestMachine } from "../testing/test-machine.ts";
import { machineConfig } from "./setup.ts";

function arm(machine, trigger, extras = {}) {
  machine.setBreakpoints([{ id: "it", enabled: true, trigger, ...extras }]);
  return machine;
}

test.for([
  ["an instruction", 0],
  ["a delay slot", 4],
])("a COP0 breakpoint that a pre-boot hook sets on %s fires, at 80000040h", ([, offset]) => {
  const pre = `la $t0, branch + ${offset}; mtc0 $t0, $3; li $t0, -1; mtc0 $t0, $11; li $t0, 0xe1800000; mtc0 $t0, $7
    mtc0 $zero, $12; nop; branch: b 1f; nop; 1:`;
  const machine = arm(new TestMachine({ cart: cartWith({ pre }) }), {
    kind: "exception",
    code: Exception.breakpoint,
  });
  machine.runFor(0.1);
  expect([machine.machine.pc, machine.evaluate("cause >> #31")]).toEqual([0x80000040, offset / 4]);
});

test("EXP1 with nothing fitted reads all ones, with no error", () => {
  const machine = TestMachine.ran("lw v0, 0x1f000084; nop");
  expect([machine.register("v0"), machine.exceptions, machine.problemCodes]).toEqual([0xffffffff, [], []]);
});

test("a 256 KB image has a gap at 20000h-3FFFFh on a Datel board and none on an Xplorer, and each says so", () => {
  const image = blockImage(256);
  const board = (cartType) => {
    const machine = TestMachine.ran("lbu s0, 0x1f020000; lbu s1, 0x1f040000; nop", {
      cart: { name: "cart", image },
      expansion: { cartType },
    });
    const { map } = machine.machine.expansion.cartView();
    return {
      s0: machine.register("s0"),
      s1: machine.register("s1"),
      kind: map.findLast(({ start }) => start <= 0x20000).kind,
    };
  };
  expect(board("datel")).toMatchObject({ s1: image[0x20000], kind: expect.not.stringMatching("flash") });
  expect(board("xplorer")).toMatchObject({ s0: image[0x20000], kind: "flash" });
});

test("each of two 128 KB flash chips has its own ID mode and busy state", () => {
  const command = (base, ...bytes) =>
    bytes
      .map(
        (byte) =>
          `li t0, 0xaa; sb t0, ${base + 0x5555}; li t0, 0x55; sb t0, ${base + 0x2aaa}; li t0, ${byte}; sb t0, ${base + 0x5555}`,
      )
      .join("\n");
  const machine = TestMachine.ran(
    `${command(0xbf000000, 0x90)}\n${command(0xbf040000, 0x80, 0x10)}\nli t0, 9000; 1: bnez t0, 1b; addiu t0, -1`,
    {
      cart: { name: "cart", image: blockImage(256) },
      expansion: { cartType: "datel", flash: "SST29EE010" },
    },
  );
  expect(machine.machine.expansion.cartView().flash).toMatchObject([
    { mode: "id", busy: false },
    { mode: "erasing", busy: true },
  ]);
});

test("a 256 KB BIOS that idles on 1F802066h loads unpadded, halts, and floods no log", () => {
  const image = new Uint8Array(256 * 1024);
  image.set(
    build(
      "li a0, 0xbf802000; li t0, 'O'; sb t0, 0x64(a0); li t0, 'N'; sb t0, 0x65(a0); 1: lbu t0, 0x66(a0); b 1b; nop",
      0xbfc00000,
    ).bytes,
  );
  const [bios] = drop({ "small.bin": image }, { as: "bios" }).items;
  const machine = new TestMachine({ bios });
  machine.runFor(60);
  expect([
    bios.image.length,
    machine.machine.instructions < 20,
    machine.trace.end < 30,
    machine.problemCodes,
  ]).toEqual([image.length, true, true, []]);
});

test("one character with no newline shows at once", () => {
  const bench = new FirmwareBench().start(`${A(0x3c, 0x78)} 1: b 1b; nop`);
  bench.runUntil("x").runFor(0.001);
  expect([bench.text("kernel"), bench.text("duartA")]).toEqual(["x", "x"]);
});

test("capturing the kernel's output costs the guest no cycles", () => {
  const watched = new TestMachine().runUntil("PSX> ");
  const unwatched = new Machine(machineConfig(watched.setup), { core: new Core(16) });
  unwatched.run(watched.machine.cycle);
  expect(watched.text("kernel")).toContain("pioscope BIOS");
  expect([unwatched.cycle, unwatched.instructions, unwatched.pc]).toEqual([
    watched.machine.cycle,
    watched.machine.instructions,
    watched.machine.pc,
  ]);
});

test("a stack at 807FFFxxh works through the mirror until RAM_SIZE locks it", () => {
  const machine = TestMachine.ran(
    "li sp, 0x807fff00; li t0, 9; sw t0, 0(sp); lw s0, 0x801fff00; li t0, 0x888; sw t0, RAM_SIZE; lw s1, 0(sp); nop",
  );
  expect([machine.register("s0"), machine.exceptions.map(({ code }) => code)]).toEqual([
    9,
    [Exception.dataBus],
  ]);
  expect(machine.problems.entries[0].message).toContain("RAM_SIZE maps 2 MiB");
});

test("I/O through BF80xxxxh and 9F80xxxxh reaches the same devices, and a watchpoint matches every mirror", () => {
  const machine = TestMachine.bare(
    [0x1f, 0x9f, 0xbf].map((top) => `li t0, ${top}; sb t0, ${top * 2 ** 24 + 0x802041}`).join("\n"),
  );
  arm(machine, { kind: "watch", at: "BF802041", length: 1, on: "write" }, { log: "{address}" }).finish();
  expect(machine.postCodes).toEqual([0x1f, 0x9f, 0xbf]);
  expect(machine.breakpoints.log.map(({ text }) => text)).toEqual(["1F802041h", "9F802041h", "BF802041h"]);
});

test("a watchpoint always fires at full speed, even if it is set on a loop that is already running", () => {
  const machine = TestMachine.bare("li a0, 0x80020000; 1: sw s0, 0(a0); addiu s0, 1; b 1b; nop");
  machine.runFor(0.05);
  const from = machine.register("s0");
  arm(machine, { kind: "watch", at: "80020000", length: 4, on: "write" }, { fromHit: 100_000 }).runFor(1);
  expect([99_999, 100_000]).toContain(machine.register("s0") - from);
});

test("a conditional breakpoint on a delay slot has its condition evaluated", () => {
  const machine = arm(
    TestMachine.bare("1: bne s0, 9, 1b\nslot: addiu s0, 1"),
    { kind: "code", at: "slot" },
    { condition: "s0 == 5" },
  );
  expect(machine.runFor(0.01).reason).toBe("breakpoint");
  expect([machine.machine.pc, machine.register("s0")]).toEqual([machine.symbol("slot"), 5]);
  expect(machine.finish().register("s0")).toBe(10);
});

test.for(["80010000", "BFC00000"])(
  "a breakpoint at %s fires again after stepping off it and a reset",
  (at) => {
    const machine = arm(TestMachine.bare("nop"), { kind: "code", at });
    for (let turn = 0; turn < 2; turn++) {
      expect([machine.runFor(0.01).reason, machine.machine.pc]).toEqual([
        "breakpoint",
        Number.parseInt(at, 16),
      ]);
      machine.step();
      machine.reset();
    }
  },
);

test("an address is understood however it is written", () => {
  const machine = TestMachine.ran("li a0, 0x80020000; label: nop");
  const addresses = ["80080000 + d2ac", "0x1F80_1008", "1F801008h", "$a0+4", "label"].map((text) =>
    machine.evaluate(text),
  );
  expect(addresses).toEqual([0x8008d2ac, 0x1f801008, 0x1f801008, 0x80020004, machine.symbol("label")]);
});

describe("a program with a damaged ELF beside it", () => {
  test.for(["game.psexe", "game.ps-exe", "GAME.EXE", "game.bin"])(
    "is known by content as %s, and runs, with a warning",
    (name) => {
      const { items, warnings, errors } = drop({ [name]: sampleExe(), "game.elf": sampleElf().slice(0, 70) });
      expect([errors, warnings]).toEqual([[], [expect.stringMatching(/game\.elf.*symbols/)]]);
      const machine = new TestMachine({ program: items[0] });
      machine.setGoal({ kind: "address", address: items[0].program.entry });
      expect(machine.runFor(1)).toEqual({ reason: "goal" });
    },
  );
});
