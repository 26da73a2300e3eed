import { describe, expect, test } from "vitest";
import { A, B, BIT, CHARACTER, DuartBench, Reg, Sr } from "../../../testing/duart-bench.ts";

describe.each([A, B])("the receiver of $name", (channel) => {
  const { name } = channel;
  const pin = channel === A ? 0 : 1;
  const breakChange = channel === A ? 0x04 : 0x40;
  const open = (format = {}) => new DuartBench().open({ enable: 0x01, ...format }, channel);

  /** The status and the data of each character in turn. */
  function drain(bench: DuartBench) {
    const seen = [];
    for (bench.settle(); bench.read(channel.SR) & Sr.RXRDY; ) {
      seen.push([bench.read(channel.SR) & 0xe0, bench.read(channel.DATA)]);
    }
    return seen;
  }

  test("has a character in the middle of its stop bit", () => {
    const bench = open();
    bench.send("a", channel);
    bench.until(() => bench.read(channel.SR));
    expect(bench.frames).toMatchObject([{ line: channel === A ? "rxA" : "rxB", data: 0x61 }]);
    expect(bench.now - bench.frames[0].start).toBe(9.5 * BIT);
    expect([bench.read(channel.SR), bench.read(channel.DATA), bench.read(channel.SR)]).toEqual([
      Sr.RXRDY,
      0x61,
      0,
    ]);
  });

  test("holds three characters in the FIFO and a fourth in the shift register", () => {
    const bench = open();
    bench.send("abcd", channel);
    bench.settle();
    expect(bench.duart.channels[name].receiver).toMatchObject({
      fifo: [{ byte: 0x61 }, { byte: 0x62 }, { byte: 0x63 }],
      shiftRegister: { byte: 0x64 },
    });
    const seen = [1, 2, 3, 4].map(() => [bench.read(channel.SR), bench.read(channel.DATA)]);
    expect(seen).toEqual([
      [3, 0x61],
      [3, 0x62],
      [1, 0x63],
      [1, 0x64],
    ]);
    expect(bench.problems).toEqual([]);
  });

  test("loses the fourth character when a fifth starts, and keeps the flag until command 4", () => {
    const bench = open();
    bench.send("abcde", channel);
    bench.until(() => bench.read(channel.SR) & Sr.OVERRUN);
    expect(bench.now).toBe(bench.frames[0].start + 4 * CHARACTER);
    expect([bench.receive(channel), bench.read(channel.SR)]).toEqual(["abce", Sr.OVERRUN]);
    expect(bench.problems).toEqual([
      { code: "duart-rx-overrun", message: expect.stringContaining("lost 64h") },
    ]);
    bench.command(0x40, channel);
    expect(bench.read(channel.SR)).toBe(0);
  });

  function sendErrors(bench: DuartBench) {
    bench.port.apply({ kind: "badParity", channel: name, byte: 1 });
    bench.port.apply({ kind: "badFraming", channel: name, byte: 2 });
    bench.port.apply({ kind: "break", channel: name });
    bench.send("\x03", channel);
  }

  test("in character mode, errors travel with their characters", () => {
    const bench = open({ mr1: 0x03 });
    sendErrors(bench);
    expect(drain(bench)).toEqual([
      [Sr.PARITY, 1],
      [Sr.FRAMING, 2],
      [Sr.BREAK, 0],
      [0, 3],
    ]);
    expect(bench.read(channel.SR)).toBe(0);
  });

  test.each([0x40, 0x20])("in block mode, errors gather until command %i", (command) => {
    const bench = open({ mr1: 0x23 });
    sendErrors(bench);
    expect(drain(bench)).toEqual([
      [0x20, 1],
      [0x60, 2],
      [0xe0, 0],
      [0xe0, 3],
    ]);
    expect(bench.read(channel.SR)).toBe(0xe0);
    bench.command(command, channel);
    expect(bench.read(channel.SR)).toBe(0);
  });

  test("command 4 clears the errors of the top character only", () => {
    const bench = open({ mr1: 0x03 });
    sendErrors(bench);
    bench.settle();
    bench.command(0x40, channel);
    expect(drain(bench).slice(0, 2)).toEqual([
      [0, 1],
      [Sr.FRAMING, 2],
    ]);
  });

  test("checks a forced parity bit", () => {
    const bench = open({ mr1: 0x0f });
    bench.send("\x01", channel);
    bench.port.apply({ kind: "badParity", channel: name, byte: 1 });
    expect(drain(bench)).toEqual([
      [0, 1],
      [Sr.PARITY, 1],
    ]);
  });

  test("a long break is one character, and flags both its start and its end", () => {
    const bench = open();
    bench.port.apply({ kind: "break", channel: name, characters: 10 });
    bench.until(() => bench.read(Reg.ISR) & breakChange);
    bench.command(0x50, channel);
    expect(bench.read(Reg.ISR) & breakChange).toBe(0);
    bench.until(() => bench.read(Reg.ISR) & breakChange);
    expect(bench.levels.map(({ level, cycle }) => [level, bench.now - cycle])).toEqual([
      [0, 10 * CHARACTER],
      [1, 0],
    ]);
    expect(drain(bench)).toEqual([[Sr.BREAK, 0]]);
  });

  test("00h without a stop bit is a break", () => {
    const bench = open();
    bench.port.apply({ kind: "badFraming", channel: name, byte: 0 });
    expect(drain(bench)).toEqual([[Sr.BREAK, 0]]);
  });

  test("when disabled, keeps its FIFO and loses the character on the line", () => {
    const bench = open();
    bench.send("abc", channel);
    bench.wait(1.5 * CHARACTER);
    bench.command(0x02, channel);
    expect(bench.receive(channel)).toBe("a");
  });

  test("command 2 flushes and disables it, and leaves the transmitter alone", () => {
    const bench = open({ enable: 0x05 });
    bench.send("abcd", channel);
    bench.settle();
    bench.command(0x20, channel);
    bench.send("e", channel);
    expect([bench.receive(channel), bench.read(channel.SR)]).toEqual(["", Sr.TXRDY | Sr.TXEMT]);
  });

  test.each([
    [0x00, [[Sr.PARITY, 7]]],
    [
      0x01,
      [
        [0, 1],
        [Sr.PARITY, 7],
        [0, 2],
      ],
    ],
  ])(
    "in multidrop mode with enable bit %i, keeps addresses always and data if enabled",
    (enable, expected) => {
      const bench = open({ mr1: 0x1f, enable });
      bench.send("\x01", channel);
      bench.port.apply({ kind: "multidropAddress", channel: name, byte: 7 });
      bench.send("\x02", channel);
      expect(drain(bench)).toEqual(expected);
    },
  );

  test("with MR1 bit 7, negates RTS at a start bit while full, so a sender that obeys loses nothing", () => {
    const bench = open({ mr1: 0x93 });
    bench.send("abcdefgh", channel, true);
    expect(bench.idle).toBe(true);
    bench.write(Reg.SET, 1 << pin);
    bench.until(() => bench.duart.outputs[pin].level === 1);
    expect(bench.now).toBe(bench.frames[0].start + 3 * CHARACTER);
    expect([bench.receive(channel), bench.duart.outputs[pin].level, bench.problems]).toEqual([
      "abcdefgh",
      0,
      [],
    ]);
  });

  test("without MR1 bit 7, RTS stays on and the sender overruns it", () => {
    const bench = open();
    bench.write(Reg.SET, 1 << pin);
    bench.send("abcdefgh", channel, true);
    expect(bench.receive(channel)).toBe("abch");
  });
});

describe("typing", () => {
  test("a long paste is paced by the reader and loses nothing", () => {
    const bench = new DuartBench().open();
    const paste = Array.from({ length: 3000 }, (_, index) => String.fromCharCode(index % 256)).join("");
    bench.type(paste);
    bench.settle();
    expect(bench.duart.channels.duartA.waiting).toBe(2997);
    expect([bench.receive(), bench.problems]).toEqual([paste, []]);
  });

  test("goes at the line's full rate when the reader keeps up", () => {
    const bench = new DuartBench().open();
    bench.type("abc");
    bench.settle();
    expect(bench.frames[2].start - bench.frames[0].start).toBe(2 * CHARACTER);
  });

  test("waits at no cost for the program to set the chip up", () => {
    const bench = new DuartBench();
    bench.type("early");
    expect(bench.idle).toBe(true);
    expect(bench.open().receive()).toBe("early");
  });

  test("survives a receiver that is enabled before it has its format", () => {
    const bench = new DuartBench();
    bench.type("early");
    bench.command(0x01);
    bench.until(() => bench.frames.length);
    expect(bench.open().receive()).toBe("early");
  });

  test.each([0x20, 0x02])("survives command %i with characters in the FIFO and on the line", (command) => {
    const bench = new DuartBench().open();
    bench.type("early");
    bench.wait(2.5 * CHARACTER);
    bench.command(command);
    expect(bench.open().receive()).toBe("early");
  });

  test("waits out a local loopback", () => {
    const bench = new DuartBench().open();
    bench.type("early");
    bench.wait(0.5 * CHARACTER);
    bench.open({ mr2: 0x87 }).print("x");
    expect([bench.receive(), bench.open().receive()]).toEqual(["x", "early"]);
  });

  test("can be cancelled, and so can a break", () => {
    const bench = new DuartBench().open();
    bench.port.apply({ kind: "break", channel: "duartA", characters: 1000 });
    bench.type("gone");
    bench.wait(2 * CHARACTER);
    bench.port.apply({ kind: "cancelTyping", channel: "duartA" });
    expect(bench.settle()).toBeLessThan(2 * CHARACTER);
    expect([bench.receive(), bench.duart.channels.duartA.receiver.inBreak]).toEqual(["\0", false]);
  });
});

describe("a read of an empty FIFO", () => {
  function afterExtraReads(reads: number) {
    const bench = new DuartBench().open();
    bench.send("abc");
    bench.receive();
    const stale = Array.from({ length: reads }, () => bench.read(A.DATA));
    return { bench, stale: String.fromCharCode(...stale) };
  }

  test("gives old data, and so do the reads after it, which is explained", () => {
    const { bench, stale } = afterExtraReads(1);
    expect([stale, bench.problems]).toEqual(["a", []]);
    bench.send("x");
    expect([bench.receive(), bench.problemCodes]).toEqual(["b", ["duart-rx-misaligned"]]);
  });

  test("does no harm if the receiver is reset after it", () => {
    const { bench } = afterExtraReads(4);
    bench.command(0x20);
    bench.command(0x01);
    bench.send("xy");
    expect([bench.receive(), bench.problems]).toEqual(["xy", []]);
  });
});

test.each([
  [0x02, 2],
  [0x03, 1],
])("with IMR = %i, reading one of two characters leaves %i edges on /IRQ10", (imr, edges) => {
  const bench = new DuartBench().open();
  bench.write(Reg.IMR, imr);
  bench.send("ab");
  bench.settle();
  bench.read(A.DATA);
  expect([bench.irqEdges.length, bench.irqLevels[10]]).toEqual([edges, true]);
});
