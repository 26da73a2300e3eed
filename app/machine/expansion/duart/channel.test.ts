import { describe, expect, test } from "vitest";
import { A, B, BIT, CHARACTER, DuartBench, Reg, Sr } from "../../../testing/duart-bench.ts";

const CPU_HZ = 33_868_800;

/** From one start bit to the next, with the transmitter kept full. */
function characterTime(bench: DuartBench, channel: typeof A | typeof B = A) {
  bench.print("UU", channel);
  bench.settle();
  const [first, second] = bench.frames.slice(-2);
  return second.start - first.start;
}

test.each([A, B])(
  "the MR pointer of $name moves on a read or a write, and command 1 resets it",
  (channel) => {
    const bench = new DuartBench();
    for (const byte of [0x11, 0x22, 0x33]) bench.write(channel.MR, byte);
    expect(bench.read(channel.MR)).toBe(0x33);
    bench.command(0x10, channel);
    expect([bench.peek(channel.MR), ...[1, 2, 3].map(() => bench.read(channel.MR))]).toEqual([
      0x11, 0x11, 0x33, 0x33,
    ]);
    expect(bench.duart.channels[channel === A ? "duartB" : "duartA"].modePointer).toBe(1);
  },
);

describe("the line format", () => {
  test.each([
    [0x13, "9600 8N1", 10, 0xb1, null],
    [0x12, "9600 7N1", 9, 0x31, null],
    [0x11, "9600 6N1", 8, 0x31, null],
    [0x10, "9600 5N1.5", 7.5, 0x11, null],
    [0x03, "9600 8E1", 11, 0xb1, 0],
    [0x02, "9600 7E1", 10, 0x31, 1],
    [0x07, "9600 8O1", 11, 0xb1, 1],
    [0x0b, "9600 8S1", 11, 0xb1, 0],
    [0x0f, "9600 8M1", 11, 0xb1, 1],
    [0x1b, "9600 8D1", 11, 0xb1, 0],
    [0x1f, "9600 8D1", 11, 0xb1, 1],
  ])("MR1 = %i is %s, %d bits long", (mr1, format, bits, data, parityBit) => {
    const bench = new DuartBench().open({ mr1 });
    bench.print("\xb1");
    expect(characterTime(bench)).toBe(bits * BIT);
    expect([bench.frames[0], bench.duart.channels.duartA]).toMatchObject([{ data, parityBit }, { format }]);
    bench.send("\xb1");
    expect(bench.receive()).toBe(String.fromCharCode(data));
  });

  const STOPS = [
    0.563, 0.625, 0.688, 0.75, 0.813, 0.875, 0.938, 1, 1.563, 1.625, 1.688, 1.75, 1.813, 1.875, 1.938, 2,
  ];
  test.each([...STOPS.entries()])("stop length %i is %d bits", (mr2, bits) => {
    expect(characterTime(new DuartBench().open({ mr2 })) / BIT).toBeCloseTo(9 + bits, 2);
    const fiveBits = new DuartBench().open({ mr1: 0x10, mr2 });
    expect(characterTime(fiveBits) / BIT).toBeCloseTo(6 + bits + (mr2 < 8 ? 0.5 : 0), 2);
  });
});

describe("clocks", () => {
  test.each([
    [1, [50, 110, 134.5, 200, 300, 600, 1200, 1050, 2400, 4800, 7200, 9600, 38400]],
    [2, [75, 110, 134.5, 150, 300, 600, 1200, 2000, 2400, 4800, 1800, 9600, 19200]],
    [3, [4800, 880, 1076, 19200, 28800, 57600, 115200, 1050, 57600, 4800, 57600, 9600, 38400]],
    [4, [7200, 880, 1076, 14400, 28800, 57600, 115200, 2000, 57600, 4800, 14400, 9600, 19200]],
  ])("baud set %i", (set, rates) => {
    const bench = new DuartBench();
    bench.write(Reg.ACR, set % 2 ? 0x00 : 0x80);
    if (set > 2) bench.read(Reg.BRG_TEST);
    for (const [code, baud] of rates.entries()) {
      bench.open({ csr: code * 0x11 }, B);
      const error = Math.abs((10 * CPU_HZ) / characterTime(bench, B) / baud - 1);
      expect(error).toBeLessThan(230_400 % baud === 0 ? 1e-9 : 0.003);
      expect(bench.duart.channels.duartB.format).toBe(`${baud} 8N1`);
    }
  });

  test("each test mode is toggled by a read, and the 1X/16X one takes the 16x clock for a 1x clock", () => {
    const bench = new DuartBench().open({ csr: 0x66 });
    bench.read(Reg.BRG_TEST);
    bench.read(Reg.BRG_TEST);
    bench.read(Reg.CLOCK_TEST);
    expect([characterTime(bench), bench.duart.brgTest, bench.duart.clockTest]).toEqual([
      CPU_HZ / 1920,
      false,
      true,
    ]);
    expect(bench.duart.channels.duartA.format).toBe("19200 8N1");
    bench.read(Reg.CLOCK_TEST);
    expect(characterTime(bench)).toBe(CPU_HZ / 120);
  });

  test("the two halves have their own rates", () => {
    const bench = new DuartBench().open({ csr: 0x6b });
    bench.send("ab");
    bench.settle();
    expect([bench.frames[1].start - bench.frames[0].start, characterTime(bench)]).toEqual([
      8 * CHARACTER,
      CHARACTER,
    ]);
    expect(bench.duart.channels.duartA.format).toBe("Tx 9600 Rx 1200 8N1");
  });

  test("a new rate applies to the rest of a character", () => {
    const bench = new DuartBench().open();
    bench.print("ab");
    bench.wait(bench.frames[0].start + CHARACTER / 2 - bench.now);
    bench.write(A.CSR, 0x99);
    bench.settle();
    expect((bench.frames[1].start - bench.frames[0].start) / BIT).toBeCloseTo(15, 0);
  });

  test("the timer is a 16x clock: 3.6864 MHz / (2 x 2 x 16) is 57600 baud", () => {
    const bench = new DuartBench().open({ csr: 0xdd });
    bench.startCounter(0x60, 2);
    expect([characterTime(bench), bench.duart.channels.duartA.format]).toEqual([CPU_HZ / 5760, "57600 8N1"]);
  });

  test.each([
    [0xdd, "Choose a timer mode"],
    [0xee, "Put a clock on IP3"],
  ])("with CSR = %i and no clock, a character waits and is explained", (csr, remedy) => {
    const bench = new DuartBench().open({ csr });
    bench.write(A.DATA, 0x61);
    expect([bench.idle, bench.tty]).toEqual([true, {}]);
    expect(bench.problems).toEqual([{ code: "duart-no-clock", message: expect.stringContaining(remedy) }]);
    bench.startCounter(0x60, 2);
    bench.clock(3, 153_600);
    bench.settle();
    expect(bench.tty.duartA).toBe("a");
  });

  describe.each([
    [A, 3, 4],
    [B, 5, 6],
  ])("from the pins of $name", (channel, txPin, rxPin) => {
    test.each([
      [0xee, 0x07, 500_000, 10],
      [0xff, 0x00, 31_250, 10],
      [0xff, 0x08, 31_250, 11],
    ])("CSR = %i, MR2 = %i and %i Hz give %i bits at 31250 baud", (csr, mr2, hz, bits) => {
      const bench = new DuartBench().open({ csr, mr2 }, channel);
      bench.clock(txPin, hz);
      expect(Math.abs(characterTime(bench, channel) - (bits * CPU_HZ) / 31_250)).toBeLessThanOrEqual(1);
      bench.type("hi", channel);
      expect(bench.receive(channel)).toBe("");
      bench.clock(rxPin, hz);
      expect(bench.receive(channel)).toBe("hi");
    });

    test("a 1x clock can be worked by hand", () => {
      const bench = new DuartBench().open({ csr: 0xff, mr2: 0x87 }, channel);
      bench.write(channel.DATA, 0x61);
      bench.pulse(txPin, 10);
      expect(bench.read(channel.SR)).toBe(Sr.TXRDY);
      bench.pulse(txPin, 1);
      expect([bench.read(channel.SR), bench.read(channel.DATA)]).toEqual([
        Sr.TXRDY | Sr.TXEMT | Sr.RXRDY,
        0x61,
      ]);
    });
  });
});

describe("channel modes", () => {
  test("auto-echo repeats what arrives, keeps it too, and shuts the CPU out of the transmitter", () => {
    const bench = new DuartBench().open({ mr1: 0x03, mr2: 0x47, csr: 0xb0 });
    expect(bench.read(A.SR)).toBe(0);
    bench.write(A.DATA, 0x78);
    bench.port.apply({ kind: "badParity", channel: "duartA", byte: 0x41 });
    bench.settle();
    expect([bench.tty.duartA, bench.read(A.SR), bench.problemCodes]).toEqual([
      "A",
      Sr.RXRDY | Sr.PARITY,
      ["duart-tx-disabled"],
    ]);
    expect(bench.frames[1]).toEqual({
      ...bench.frames[0],
      line: "txA",
      parityBit: 1,
      start: bench.frames[0].start + BIT / 2,
    });
  });

  test("remote loopback repeats characters and breaks, and tells the CPU nothing", () => {
    const bench = new DuartBench().open({ mr2: 0xc7 });
    bench.port.apply({ kind: "break", channel: "duartA" });
    bench.type("echoed");
    bench.settle();
    expect([bench.tty.duartA, bench.read(A.SR), bench.read(Reg.ISR)]).toEqual(["echoed", 0, 0]);
    expect(bench.levels.filter(({ line }) => line === "txA").map(({ level }) => level)).toEqual([0, 1]);
  });

  test("nothing is echoed while the receiver is disabled", () => {
    const bench = new DuartBench().open({ mr2: 0x47, enable: 0x04 });
    bench.send("a");
    bench.settle();
    expect(bench.tty).toEqual({});
  });

  test("local loopback joins the halves on the transmitter's clock, and cuts off the pins", () => {
    const bench = new DuartBench().open({ mr2: 0x80, csr: 0x0b });
    bench.send("x");
    bench.print("abcde");
    expect([bench.receive(), bench.read(A.SR) & Sr.OVERRUN]).toEqual(["abce", Sr.OVERRUN]);
    expect([bench.tty, bench.frames.map(({ line }) => line)]).toEqual([{}, ["rxA"]]);
  });

  test.each([
    [20, Sr.RXRDY | Sr.BREAK, 0x00],
    [4, Sr.RXRDY, 0xf8],
    [0.25, 0, 0x00],
  ])("a looped break of %d bits gives status %i and data %i", (bits, status, data) => {
    const bench = new DuartBench().open({ mr2: 0x87 });
    bench.command(0x60);
    bench.wait(bits * BIT);
    bench.command(0x70);
    bench.settle();
    expect([bench.read(A.SR) & ~0x0c, bench.read(A.DATA), bench.levels]).toEqual([status, data, []]);
  });
});

describe("the command register", () => {
  test.each([0x21, 0x34, 0x03, 0x0c])("%i contradicts itself, and is explained", (byte) => {
    const bench = new DuartBench();
    bench.command(byte);
    expect(bench.problemCodes).toEqual(["duart-command-conflict"]);
  });

  test.each([0x24, 0x31, 0x15, 0x1a])("%i is in order", (byte) => {
    const bench = new DuartBench();
    bench.command(byte);
    expect(bench.problems).toEqual([]);
  });

  test.each([
    [9, 0x30, ["duart-commands-too-close"]],
    [10, 0x30, []],
    [1, 0x05, []],
  ])("%i cycles after a command, %i gives %j", (cycles, byte, codes) => {
    const bench = new DuartBench();
    bench.write(A.CR, 0x20);
    bench.wait(cycles);
    bench.write(A.CR, byte);
    expect(bench.problemCodes).toEqual(codes);
  });
});

test("in local loopback the receiver need not be enabled, and disabling it loses nothing", () => {
  const bench = new DuartBench().open({ mr2: 0x87, enable: 0x04 });
  bench.print("ab");
  bench.command(0x02);
  expect([bench.receive(), bench.tty, bench.problems]).toEqual(["ab", {}, []]);
});

test("the timer is a clock with no start command", () => {
  const bench = new DuartBench().open({ csr: 0xdd });
  bench.write(Reg.CTL, 2);
  bench.write(Reg.ACR, 0x60);
  expect([characterTime(bench), bench.problems]).toEqual([CPU_HZ / 5760, []]);
});
