import { describe, expect, test, vi } from "vitest";
import { saveRun } from "../../debug/saved-run.ts";
import { PortBench } from "../../testing/port-bench.ts";
import { TestMachine } from "../../testing/test-machine.ts";
import { STEADY, WR0, WR1 } from "../device.ts";
import { type DeviceDefinition, UNDRIVEN } from "./definition.ts";
import { byteField, byteRegister } from "./fields.ts";

const ROM = { name: "rom", image: Uint8Array.from({ length: 0x200 }, (_, at) => at) };

/** It reads as 5Ah, unless `build` says otherwise. */
function device(
  name: string,
  address: number,
  size: number,
  build = (_port) => ({}),
  more = {},
): DeviceDefinition {
  return {
    id: `user:${name}`,
    name,
    width: 8,
    claims: () => [{ address, size }],
    build: (port) => ({ state: {}, read: () => 0x5a, peek: () => 0x5a, write() {}, ...build(port) }),
    ...more,
  };
}

/** A read counts. A write rings 1000 cycles later, on /IRQ10 and on its channel. */
function counter(name = "Counter", address = 0x1f802050) {
  const build = (port) => {
    const state = { count: 0 };
    const ring = port.scheduler.task(`user:${name}.ring`, () => {
      port.irq(true);
      port.probe.tty(name, 0x21);
    });
    return {
      state,
      read: () => state.count++,
      peek: () => state.count,
      write: () => ring.after(1000),
      type: (_channel, bytes) => Object.assign(state, { count: bytes[0] }),
    };
  };
  return device(name, address, 4, build, {
    registers: [byteRegister("COUNT", "Count", address, "read", [byteField("Value", "")])],
    channels: [{ name, title: name, takesInput: true }],
  });
}

describe("a device that is given in the setup", () => {
  const WAIT =
    "lbu t0, 0x1f802050; lbu t1, 0x1f802050; sb zero, 0x1f802050; 1: lw t2, I_STAT; nop; andi t2, 0x400; beqz t2, 1b; nop";

  test("answers beats, keeps time, interrupts, prints, and names its registers", () => {
    const psx = TestMachine.ran(WAIT, { devices: [counter()] });
    expect([psx.register("t0"), psx.register("t1"), psx.text("Counter")]).toEqual([0, 1, "!"]);
    const store = psx.transactions.findLast(({ address }) => address === 0x1f802050);
    const [fall] = psx.logs.signals.since(0);
    expect(fall).toMatchObject({ line: "irq10", level: 0 });
    expect(fall.cycle - store.start).toBeGreaterThanOrEqual(1000);
    expect(fall.cycle - store.start).toBeLessThan(1020);
    expect([psx.evaluate("COUNT"), psx.symbols.nameAt(0xbf802050)]).toEqual([0x1f802050, "COUNT"]);
    psx.type("A", "Counter");
    expect(psx.machine.expansion.reading("user:Counter").registers).toEqual({ COUNT: 0x41 });
  });

  test("goes back with the machine, and into a saved run, even under the name of another log", () => {
    const psx = TestMachine.ran(WAIT, { devices: [counter("post")] });
    const saved = saveRun(psx.recording);
    const seen = () => [
      psx.machine.peekByte(0x1f802050),
      psx.text("post"),
      psx.machine.expansion.irq10.state["user:post"],
    ];
    [...psx.travelTo(0)];
    expect(seen()).toEqual([0, "", false]);
    psx.reset({}, saved);
    expect(seen()).toEqual([2, "!", true]);
  });

  test("has the data pins that it says", () => {
    const writes = [];
    const logging = () => ({ read: () => 0x1234, write: (...beat) => writes.push(beat) });
    const { exp3 } = new PortBench({}, null, [
      device("Narrow", 0x1fa00000, 2, logging),
      device("Wide", 0x1fa00002, 2, logging, { width: 16 }),
    ]).port;
    expect([0, 2, 4].map((at) => exp3.read(0xa00000 + at))).toEqual([0xff34, 0x1234, 0xffff]);
    for (const at of [0, 2]) for (const strobes of [WR0, WR1]) exp3.write(0xa00000 + at, 0xbeef, strobes);
    expect(writes).toEqual([
      [0xa00000, 0xef, WR0],
      [0xa00002, 0xbeef, WR0],
      [0xa00002, 0xbeef, WR1],
    ]);
  });

  test("lies over the cart's ROM to the byte, which answers where it does not drive the bus", () => {
    const devices = [
      device("Byte", 0x1f000105, 1),
      device("Silent", 0x1f000108, 4, () => ({ read: () => UNDRIVEN })),
    ];
    const psx = TestMachine.ran(
      "li t4, 0xbf000100; lw t0, 0(t4); lw t1, 4(t4); lw t2, 8(t4); lw t3, 12(t4); lw t5, 4(t4)",
      { cart: ROM, devices },
    );
    expect(["t0", "t1", "t2", "t3", "t5"].map((name) => psx.register(name))).toEqual([
      0x03020100, 0x07065a04, 0x0b0a0908, 0x0f0e0d0c, 0x07065a04,
    ]);
  });

  test("that cannot be peeked is not read for the debugger", () => {
    const read = vi.fn();
    const psx = TestMachine.ran("", {
      devices: [device("Shy", 0x1f802050, 1, () => ({ read, peek: () => undefined }))],
    });
    expect([psx.machine.peekByte(0x1f802050), psx.machine.peekByte(0x1f802051)]).toEqual([undefined, 0xff]);
    expect(read).not.toHaveBeenCalled();
  });

  test.each([
    [[], ["spin"]],
    [[{ name: "Slow", title: "Slow", takesInput: true }], []],
  ])("with the channels %j is waited on for three seconds, with the problems %j", (channels, problems) => {
    const registers = [byteRegister("READY", "Ready", 0x1f802050, "read", [byteField("Value", "")])];
    const devices = [
      device("Slow", 0x1f802050, 1, () => ({ steadyUntil: () => STEADY }), { registers, channels }),
    ];
    const psx = TestMachine.bare("lui t1, 0xbf80; 1: lbu t0, 0x2050(t1); nop; andi t0, 1; beqz t0, 1b; nop", {
      devices,
    });
    psx.runFor(3);
    expect(psx.problemCodes).toEqual(problems);
  });

  test("can stop the machine as crashed", () => {
    const fails = (port) => ({ write: () => port.halt({ reason: "crash", explanation: "It broke." }) });
    const psx = TestMachine.bare("sb zero, 0x1f802050; 1: b 1b; nop", {
      devices: [device("Frail", 0x1f802050, 1, fails)],
    });
    expect([psx.runFor(0.01), psx.problemCodes]).toEqual([
      { reason: "crash", explanation: "It broke." },
      ["crash"],
    ]);
  });

  test.each([
    ["irq", "irq10", 0],
    ["requestDma", "dreq5", 1],
  ])("shares the line of %s with the others", (drive, line, asserted) => {
    const driver = (port) => ({ write: (_at, data) => port[drive](data === 1) });
    const bench = new PortBench({}, null, [
      device("A", 0x1f802050, 1, driver),
      device("B", 0x1f802051, 1, driver),
    ]);
    for (const [offset, data] of [
      [0, 1],
      [1, 1],
      [0, 0],
      [1, 0],
    ]) {
      bench.wait(10);
      bench.write(0x1f802050 + offset, data);
    }
    expect(bench.levels).toEqual([
      { line, level: asserted, cycle: 10 },
      { line, level: 1 - asserted, cycle: 40 },
    ]);
  });
});

describe("the core", () => {
  function callsOut(psx: TestMachine) {
    const [read, resolve] = (["read", "resolve"] as const).map((name) => vi.spyOn(psx.machine.bus, name));
    psx.finish();
    return { reads: read.mock.calls.length, resolves: resolve.mock.calls.length };
  }
  const times = (body: string) => `li t9, 0xbf000000; li t8, 500; 1: ${body}; addiu t8, -1; bnez t8, 1b; nop`;

  test("reads a device's banked bytes in place, and follows a change of bank", () => {
    const banked = (port) => {
      const banks = [1, 2].map((fill) => port.allocate(0x100).fill(fill));
      const state = { bank: 0 };
      return {
        state,
        memoryAt: () => ({
          start: 0,
          length: 2 ** 24,
          bytes: banks[state.bank],
          width: 1,
          isWritable: false,
        }),
        write(_at, bank) {
          state.bank = bank;
          port.remap();
        },
      };
    };
    const source = `${times("lw t0, 0x100(t9)")}; li t1, 1; sb t1, 0x100(t9); lw t1, 0x1fc(t9); lw t2, 0x200(t9)`;
    const psx = TestMachine.bare(source, {
      cart: ROM,
      devices: [device("Banks", 0x1f000100, 0x100, banked)],
    });
    expect(callsOut(psx).reads).toBeLessThan(5);
    expect(["t0", "t1", "t2"].map((name) => psx.register(name))).toEqual([
      0x01010101, 0x02020202, 0x03020100,
    ]);
  });

  test("calls out once for each read of a register, and not again for a steady one", () => {
    const run = (body: string, build) =>
      callsOut(
        TestMachine.bare(times(body), { cart: ROM, devices: [device("Ports", 0x1f010000, 16, build)] }),
      );
    const busy = run("lbu t0, 0xbf010000; lbu t0, 0xbf010008", () => ({}));
    expect(busy.reads).toBeGreaterThanOrEqual(1000);
    expect(busy.reads + busy.resolves).toBeLessThan(1050);
    expect(run("lbu t0, 0xbf010000", () => ({ steadyUntil: () => STEADY })).reads).toBeLessThan(20);
  });
});

const psx = TestMachine.ran("li t0, 7");

test.each([
  [{ devices: [device("Mine", 0x1f80201f, 2)] }, "Mine and DUART both answer at 1F802020h."],
  [
    { devices: [device("One", 0x1f000100, 8), device("Two", 0x1f000107, 1)] },
    "Two and One both answer at 1F000107h.",
  ],
  [
    { devices: [device("Mine", 0x1f020018, 1)], cart: ROM, expansion: { cartType: "datel" } },
    "Mine and Datel PAR2 both",
  ],
  [{ devices: [device("Mine", 0x1fa00010, 1)], expansion: { board: "dtl-h2000" } }, "Mine and EXP3 RAM both"],
  [
    { devices: [device("Mine", 0x1f801070, 1)] },
    "Mine is at 1F801070h, which is not within EXP1 (1F000000h-1F7FFFFFh), EXP2",
  ],
  [{ devices: [device("Mine", 0x1f803fff, 2)] }, "not within"],
  [{ devices: [device("Mine", 0x1f802050, 0)] }, "a size of 1 or more"],
  [{ devices: [counter("kernel")] }, 'kernel and the console both have a channel named "kernel".'],
  [{ devices: [counter(), counter("Counter", 0x1f802058)] }, "both have a channel"],
  [
    { devices: [device("Greedy", 0x1f802050, 1, (port) => port.allocate(2 ** 25))] },
    "more memory than there is room for",
  ],
])("a setup is refused, and the machine stays as it was: %#", (changes, reason) => {
  expect(() => psx.reset(changes)).toThrow(reason);
  expect([psx.register("t0"), psx.setup.devices]).toEqual([7, []]);
});
