import { describe, expect, it } from "vitest";
import { assemble, CPU_HZ, createMachine } from "../index.ts";
import {
  DUART_CHARACTER_CYCLES,
  duartOpen,
  ECHO_GUESTS,
  EVERY_BYTE,
  SIO1_CHARACTER_CYCLES,
  SIO1_OPEN,
} from "../testing/echo-guests.ts";
import { Pace } from "./pace.ts";

const IDLE = "\nready: b ready";

/** A program that has run up to its first POST code or its `ready`, with a cable on the channel. */
async function plugged(source: string, channel: string, options = {}) {
  const exe = await assemble(source, { base: 0x80010000 });
  const psx = await createMachine({ exe, ...options });
  const start = "ready" in exe.symbols ? psx.breakAt("ready") : psx.breakOn({ kind: "post", value: 0xec });
  await psx.run();
  start.remove();
  // Its last stores are still in the write queue.
  await psx.run({ cycles: 1000 });
  const heard: number[] = [];
  return { psx, heard, cable: psx.connect(channel, (bytes) => heard.push(...bytes)) };
}

describe.for([
  { channel: "sio1", character: SIO1_CHARACTER_CYCLES },
  { channel: "duartB", character: DUART_CHARACTER_CYCLES },
] as const)("a cable on $channel", ({ channel, character }) => {
  it("carries every byte value both ways, at the line's rate", async () => {
    const { psx, heard, cable } = await plugged(ECHO_GUESTS[channel](), channel);
    const { cycle } = psx;
    void cable.write(EVERY_BYTE);
    const { cycles } = await psx.run({ until: EVERY_BYTE });
    expect(heard).toEqual([...EVERY_BYTE]);
    // The last is received in the middle of its stop bit, and its echo takes at most one character more.
    expect((cycles - cycle) / character).toBeGreaterThan(255.9);
    expect((cycles - cycle) / character).toBeLessThan(257.5);
  });

  it("loses nothing to a slow program", async () => {
    const { psx, heard, cable } = await plugged(ECHO_GUESTS[channel](character), channel);
    void cable.write(EVERY_BYTE.subarray(0, 40));
    const { diagnostics } = await psx.run({ until: EVERY_BYTE.subarray(0, 40), cycles: CPU_HZ });
    expect([heard, diagnostics]).toEqual([[...EVERY_BYTE.subarray(0, 40)], []]);
  });
});

describe("a cable", () => {
  it("reaches the monitor on ATCONS", async () => {
    const psx = await createMachine({ board: "dtl-h2000" });
    await psx.run({ until: "PSX>" });
    let text = "";
    void psx.connect("ATCONS", (bytes) => (text += Buffer.from(bytes))).write("help\r");
    expect((await psx.run({ until: "PSX>" })).tty.atcons).toBe(text);
    expect(text).toMatch(/^ help\r\n.+PSX>$/s);
  });

  it("is refused on a channel that is not fitted", async () => {
    const psx = await createMachine();
    expect(() => psx.connect("atcons", () => {})).toThrow(/must be one of duartA, .*not "atcons"/);
  });

  it("waits for SIO1's RTS once the program has used it, which typing does not", async () => {
    const { psx, cable } = await plugged(
      `${SIO1_OPEN}; li t0, 0x25; sh t0, SIO_CTRL; li t0, 5; sh t0, SIO_CTRL ${IDLE}
      go: li t0, 0x25; sh t0, SIO_CTRL; b ready`,
      "sio1",
    );
    const hasByte = async () => (await psx.run({ cycles: 300_000 })) && psx.peek(0x1f801054, 1)[0] & 2;
    const saved = await psx.save();
    void cable.write("x");
    expect(await hasByte()).toBe(0);
    psx.setRegister("pc", psx.evaluate("go"));
    expect(await hasByte()).toBe(2);
    await psx.restore(saved);
    psx.type("x", "sio1");
    expect(await hasByte()).toBe(2);
  });

  it("waits for the DUART's RTS while the receiver controls it", async () => {
    const source = `${duartOpen(0x93)} ${IDLE}\n go: li t0, 2; sb t0, DUART_OPR_SET; b ready`;
    const { psx, cable } = await plugged(source, "duartB");
    const hasByte = async () => (await psx.run({ cycles: 300_000 })) && psx.peek(0x1f802029, 1)[0] & 1;
    void cable.write("x");
    expect(await hasByte()).toBe(0);
    psx.setRegister("pc", psx.evaluate("go"));
    expect(await hasByte()).toBe(1);
  });

  it("is replayed after going back, says nothing twice, and keeps new bytes for the present", async () => {
    const { psx, heard, cable } = await plugged(ECHO_GUESTS.sio1(), "sio1");
    const { cycle } = psx;
    await psx.run({ cycles: 123_456 });
    void cable.write("first");
    const first = await psx.run({ until: "first" });
    await psx.goTo(cycle);
    void cable.write("second");
    expect(await psx.run({ until: "first" })).toEqual(first);
    expect(Buffer.from(heard).toString()).toBe("first");
    await psx.run({ until: "second" });
    expect(Buffer.from(heard).toString()).toBe("firstsecond");
  });

  it("keeps a flood outside a machine that does not read, and drops it at a reset", async () => {
    const { psx, cable } = await plugged(`${SIO1_OPEN} ${IDLE}`, "sio1");
    const before = (await psx.save()).length;
    let isTaken = false;
    const flood = crypto.getRandomValues(new Uint8Array(2 ** 16));
    const written = Promise.all(Array.from({ length: 16 }, () => cable.write(flood))).then(
      () => (isTaken = true),
    );
    await psx.run({ cycles: CPU_HZ });
    expect(isTaken).toBe(false);
    expect((await psx.save()).length - before).toBeLessThan(2 ** 16);
    psx.reset();
    await written;
    cable.close();
    expect(() => cable.write("x")).toThrow("closed");
  });
});

describe("a press", () => {
  /** The BIOS reads the pad at each VBlank. This shows its first byte of buttons on POST whenever that changes. */
  const WATCHER = `
    buffer = 0x80020000
    li a0, buffer; li a1, 34; li a2, buffer + 64; li a3, 34
    li t1, 0x12; li t2, 0xb0; jalr t2
    li t1, 0x13; li t2, 0xb0; jalr t2
    li s0, 0xff; sb s0, buffer + 2
  ready:
    lbu t0, buffer + 2; beq t0, s0, ready
    move s0, t0; sb t0, POST
    b ready`;
  const [FRAME, SELECT, START] = [CPU_HZ / 60, 0x01, 0x08];

  it("holds each button from its cycle for its length, also after the past is changed", async () => {
    const { psx } = await plugged(WATCHER, "sio1");
    const { cycle } = psx;
    const press = [
      `START@${cycle + 2 * FRAME}`,
      { button: "select", cycle: cycle + 5 * FRAME, cycles: 3 * FRAME },
    ];
    // A pressed button reads as 0.
    const seen = [START, START | SELECT, START, 0].map((buttons) => 0xff ^ buttons);
    expect((await psx.run({ press, cycles: 16 * FRAME })).post).toEqual(seen.slice(0, 3));
    expect((await psx.run({ cycles: 3 * FRAME })).post).toEqual([0xff]);
    await psx.goTo(cycle + 4 * FRAME);
    psx.poke(0x80030000, [1]);
    expect((await psx.run({ cycles: 20 * FRAME })).post).toEqual(seen.slice(1));
  });
});

it("a pace says how far ahead a run is, and writes off a stall", () => {
  const pace = new Pace(2, CPU_HZ, 5000);
  expect(pace.lead(2 * CPU_HZ, 5100)).toBeCloseTo(400);
  expect(pace.lead(2 * CPU_HZ, 9000)).toBe(0);
  expect(pace.lead(4 * CPU_HZ, 9000)).toBeCloseTo(750);
});
