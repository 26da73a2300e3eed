import { describe, expect, test } from "vitest";
import { A, B, BIT, CHARACTER, DuartBench, Reg, Sr } from "../../../testing/duart-bench.ts";

const TICK = BIT / 16;

describe.each([A, B])("the transmitter of $name", (channel) => {
  const pin = channel === A ? 0 : 1;
  const line = channel === A ? "txA" : "txB";
  const open = (format = {}) => new DuartBench().open(format, channel);

  test("is not ready until it is enabled, and then is ready and empty", () => {
    const bench = open({ enable: 0 });
    expect(bench.read(channel.SR)).toBe(0);
    bench.command(0x04, channel);
    expect(bench.read(channel.SR)).toBe(Sr.TXRDY | Sr.TXEMT);
  });

  test("shows one character within 3/16 of a bit, with no newline", () => {
    const bench = open();
    bench.write(channel.DATA, 0x41);
    bench.wait(Math.ceil(3 * TICK));
    expect(bench.tty).toEqual({ [channel.name]: "A" });
    expect(bench.frames).toMatchObject([
      { line, data: 0x41, dataBits: 8, parityBit: null, stopBits: 1, cyclesPerBit: BIT },
    ]);
  });

  test("holds two characters, and frees THR before the shift register", () => {
    const bench = open();
    bench.print("ab", channel);
    expect(bench.read(channel.SR)).toBe(0);
    expect(bench.duart.channels[channel.name].transmitter).toMatchObject({ shifting: 0x61, holding: 0x62 });
    expect(bench.until(() => bench.read(channel.SR) === Sr.TXRDY)).toBe(CHARACTER);
    expect(bench.until(() => bench.read(channel.SR) === (Sr.TXRDY | Sr.TXEMT))).toBe(CHARACTER - BIT);
    expect([bench.tty[channel.name], bench.idle, bench.problems]).toEqual(["ab", true, []]);
  });

  test("a write to a full THR replaces its character, and is explained", () => {
    const bench = open();
    bench.print("ab", channel);
    bench.write(channel.DATA, 0x63);
    bench.settle();
    expect(bench.tty[channel.name]).toBe("ac");
    expect(bench.problemCodes).toEqual(["duart-tx-full"]);
    expect(bench.problems[0].message).toContain(channel === A ? "SRA (1F802021h)" : "SRB (1F802029h)");
  });

  test("is ready again at the end of each start bit", () => {
    const bench = open();
    for (const [index, byte] of [0x61, 0x62].entries()) {
      bench.write(channel.DATA, byte);
      bench.until(() => bench.read(channel.SR) & Sr.TXRDY);
      expect(bench.now).toBe(bench.frames[index].start + BIT);
    }
  });

  test.each([
    [0, "b", "61h is lost"],
    [BIT / 2, "a", "62h is lost"],
  ])("a second write %i cycles after one to an idle transmitter sends only %s", (gap, sent, lost) => {
    const bench = open();
    bench.write(channel.DATA, 0x61);
    bench.wait(gap);
    bench.write(channel.DATA, 0x62);
    bench.settle();
    expect(bench.tty[channel.name]).toBe(sent);
    expect(bench.problems).toEqual([{ code: "duart-tx-full", message: expect.stringContaining(lost) }]);
  });

  test.each([
    [2, undefined, ["duart-tx-disabled"]],
    [4, "a", []],
  ])("disabled %i sixteenths of a bit after it was loaded when idle, sends %s", (ticks, sent, codes) => {
    const bench = open();
    bench.write(channel.DATA, 0x61);
    bench.wait(ticks * TICK);
    bench.command(0x08, channel);
    bench.command(0x04, channel);
    bench.settle();
    expect([bench.tty[channel.name], bench.problemCodes]).toEqual([sent, codes]);
  });

  test("cannot be loaded while disabled", () => {
    const bench = open({ enable: 0x01 });
    bench.write(channel.DATA, 0x61);
    bench.command(0x04, channel);
    bench.settle();
    expect([bench.tty, bench.problemCodes]).toEqual([{}, ["duart-tx-disabled"]]);
  });

  test("sends what it holds after being disabled", () => {
    const bench = open();
    bench.print("ab", channel);
    bench.command(0x08, channel);
    bench.settle();
    expect([bench.tty[channel.name], bench.read(channel.SR)]).toEqual(["ab", 0]);
  });

  test("command 3 empties and disables it, and leaves the receiver alone", () => {
    const bench = open();
    bench.print("ab", channel);
    bench.command(0x30, channel);
    bench.send("x", channel);
    bench.settle();
    expect([bench.tty[channel.name], bench.read(channel.SR)]).toEqual(["a", Sr.RXRDY]);
  });

  test("a break waits for the characters before it, and is followed by a high bit", () => {
    const bench = open();
    bench.print("ab", channel);
    bench.command(0x60, channel);
    bench.settle();
    expect(bench.levels).toEqual([{ line, level: 0, cycle: bench.frames[1].start + CHARACTER }]);
    bench.print("c", channel);
    bench.wait(5 * CHARACTER);
    expect(bench.tty[channel.name]).toBe("ab");
    bench.command(0x70, channel);
    bench.settle();
    expect(bench.levels[1].level).toBe(1);
    const high = bench.frames[2].start - bench.levels[1].cycle;
    expect(high).toBeGreaterThanOrEqual(BIT);
    expect(high).toBeLessThan(BIT + TICK + 1);
  });

  test("a disabled transmitter refuses to start a break", () => {
    const bench = open({ enable: 0 });
    bench.command(0x60, channel);
    bench.command(0x04, channel);
    expect(bench.levels).toEqual([]);
  });

  test("with MR2 bit 4, a character starts only while CTS is low", () => {
    const bench = open({ mr2: 0x17 });
    bench.print("ab", channel);
    bench.pin(pin, 1);
    bench.settle();
    expect(bench.tty[channel.name]).toBe("a");
    expect(bench.duart.channels[channel.name].transmitter.waitingForCts).toBe(true);
    bench.pin(pin, 0);
    bench.settle();
    expect(bench.tty[channel.name]).toBe("ab");
  });

  test("without MR2 bit 4, CTS is ignored", () => {
    const bench = open({ mr2: 0x27 });
    bench.pin(pin, 1);
    bench.print("ab", channel);
    bench.settle();
    expect(bench.tty[channel.name]).toBe("ab");
  });

  test("a clock on CTS lets a character go when it falls", () => {
    const bench = open({ mr2: 0x17 });
    bench.clock(pin, 100);
    bench.print("a", channel);
    expect(bench.until(() => bench.frames.length) / (33_868_800 / 200)).toBeCloseTo(1, 2);
  });

  test.each([
    [0x27, 1],
    [0x07, 0],
  ])("with MR2 = %i, RTS is %i one bit after a disabled transmitter's last character", (mr2, level) => {
    const bench = open({ mr2 });
    bench.write(Reg.SET, 0x03);
    bench.print("ab", channel);
    bench.command(0x08, channel);
    bench.wait(bench.frames[0].start + 2 * CHARACTER + BIT - 1 - bench.now);
    expect(bench.duart.outputs[pin].level).toBe(0);
    bench.wait(1);
    expect([bench.duart.outputs[pin].level, bench.duart.outputs[1 - pin].level]).toEqual([level, 0]);
  });
});

test("the exit port prints what is still in the transmitter, once", () => {
  const bench = new DuartBench().open();
  bench.print("done");
  bench.port.exp2.wholePort?.(0x802082)?.write(0x802082, 0, 2);
  expect(bench.tty.duartA).toBe("done");
  bench.print("!");
  bench.settle();
  expect(bench.tty.duartA).toBe("done!");
});

test("flushing prints nothing that CTS is holding back", () => {
  const bench = new DuartBench().open({ mr2: 0x17 });
  bench.pin(0, 1);
  bench.print("a");
  bench.port.flushOutput();
  expect(bench.tty).toEqual({});
});
