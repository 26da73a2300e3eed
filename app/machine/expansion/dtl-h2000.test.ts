import { expect, test } from "vitest";
import { bytesOf, PortBench } from "../../testing/port-bench.ts";
import { WR0, WR1 } from "../device.ts";

const STAT = 0x1f802000;
const DATA = 0x1f802002;
const IRQ = 0x1f802030;
const IRQ2 = 0x1f802032;
const DIP = 0x1f802040;
const LED = 0x1f802042;

const board = (settings = {}) => new PortBench({ board: "dtl-h2000", ...settings });
const type = (bench: PortBench, text: string) =>
  bench.port.apply({ kind: "type", channel: "atcons", bytes: bytesOf(text) });

test("a retail console has none of the ports, and no RAM on EXP3", () => {
  const bench = new PortBench();
  for (const address of [STAT, DATA, IRQ, IRQ2, DIP, LED, 0x1fa00010]) {
    bench.write(address, 0);
    expect(bench.read(address)).toBe(0xff);
  }
  expect([bench.tty, bench.port.reading("dtl")]).toEqual([{}, null]);
});

test("ATCONS is ready to send on both channels, and prints at once", () => {
  const bench = board();
  bench.write(DATA, 0x41);
  bench.write(IRQ2, bench.read(IRQ2) | 0x10);
  expect([bench.read(STAT), bench.tty.atcons, bench.read(IRQ2)]).toEqual([0x0c, "A", 0x10]);
  expect(bench.facts("dtl")["Signals to the host"]).toBe("1");
});

test.each(["before", "after"])(
  "a driver that acknowledges %s reading gets an interrupt for each typed byte",
  (when) => {
    const bench = board();
    type(bench, "paste");
    let text = "";
    for (bench.settle(); bench.read(STAT) & 0x10; bench.settle()) {
      expect([bench.read(IRQ), bench.irqLevels[10]]).toEqual([0x20, true]);
      if (when === "before") bench.write(IRQ, 0x20);
      text += String.fromCharCode(bench.read(DATA));
      if (when === "after") bench.write(IRQ, 0x20);
    }
    expect([text, bench.irqEdges.length, bench.irqLevels[10]]).toEqual(["paste", 5, false]);
  },
);

test("a peek leaves a typed byte, and cancelling drops the rest", () => {
  const bench = board();
  type(bench, "abc");
  bench.port.apply({ kind: "cancelTyping", channel: "atcons" });
  expect([bench.peek(DATA), bench.read(STAT), bench.read(DATA)]).toEqual([0x61, 0x1c, 0x61]);
  bench.settle();
  expect(bench.read(STAT)).toBe(0x0c);
});

test("the 16-bit channel takes whole accesses", () => {
  const bench = board();
  const port = bench.port.exp2.wholePort?.(0x802004);
  bench.port.apply({ kind: "atconsWords", words: [0xd800, 0x1234] });
  expect([bench.read(STAT), port?.peek(0x802004, 2)]).toEqual([0x0d, 0xd800]);
  expect([port?.read(0x802004, 2), port?.read(0x802004, 2), bench.read(STAT)]).toEqual([
    0xd800, 0x1234, 0x0c,
  ]);
  port?.write(0x802004, 0xffffbeef, 2);
  expect(bench.facts("dtl")["Words written"]).toBe("1, ending BEEF");
});

test("secondary IRQ10 flags are acknowledged one by one, and share the line with the DUART", () => {
  const bench = board();
  bench.port.apply({ kind: "secondaryIrq", bit: 1 });
  bench.port.apply({ kind: "secondaryIrq", bit: 4 });
  bench.write(IRQ, 0x10);
  bench.write(IRQ, 0x00);
  expect([bench.read(IRQ), bench.irqLevels[10]]).toEqual([0x02, true]);
  bench.write(0x1f802022, 0x04);
  bench.write(0x1f802025, 0x01);
  bench.write(IRQ, 0x02);
  expect([bench.view.irq10.duart, bench.view.irq10.dtl, bench.irqLevels[10]]).toEqual([true, false, true]);
  bench.write(0x1f802025, 0x00);
  expect([bench.irqLevels[10], bench.irqEdges.length]).toEqual([false, 1]);
});

test("the DIP switch follows its setting and its input, not the program", () => {
  const bench = board({ dip: 1 });
  bench.write(DIP, 7);
  expect(bench.read(DIP)).toBe(1);
  bench.port.apply({ kind: "dip", value: 0xfe });
  expect(bench.read(DIP)).toBe(0xfe);
});

test("the LED shows eight bits and reads back", () => {
  const bench = board();
  bench.write(LED, 0xa5);
  expect([bench.read(LED), bench.posts]).toEqual([0xa5, [{ port: "led", value: 0xa5 }]]);
});

test("EXP3 is 1 MiB of 16-bit RAM with a strobe for each byte", () => {
  const { exp3 } = board().port;
  exp3.write(0xaffffe, 0x1234, WR0 | WR1);
  exp3.write(0xa7fffe, 0x5678, WR0);
  exp3.write(0xa00000, 0x9abc, WR1);
  expect([0xaffffe, 0xa7fffe, 0xa00000, 0xbffffe].map((at) => exp3.read(at))).toEqual([
    0x1234, 0x78, 0x9a00, 0x1234,
  ]);
});
