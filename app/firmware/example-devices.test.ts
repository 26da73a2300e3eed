import { describe, expect, test } from "vitest";
import { CPU_HZ } from "../machine/clock.ts";
import { loadDeviceFile } from "../script/load.ts";
import { guest } from "../testing/script-bench.ts";
import { TestMachine } from "../testing/test-machine.ts";
import { EXAMPLE_DEVICES } from "./example-sources.ts";
import { buildExample } from "./examples.ts";

function deviceOf(id: string) {
  const name = `examples/${id}.ts`;
  return loadDeviceFile({ name, source: EXAMPLE_DEVICES[name] });
}

const machine = new TestMachine();

async function boot(id: string, until: string) {
  machine.reset({ cart: { name: id, image: buildExample(id).bytes }, devices: [await deviceOf(id)] });
  return machine.runUntil(until);
}

function edges(line: string, level: number) {
  return machine.logs.signals.since(0).filter((event) => event.line === line && event.level === level);
}

test("the timer interrupts exactly ten times a second, and its cart counts each", async () => {
  (await boot("timer", "PSX> ")).runFor(0.5);
  const falls = edges("irq10", 0).map(({ cycle }) => cycle);
  expect(falls.length).toBeGreaterThanOrEqual(5);
  expect(new Set(falls.slice(1).map((cycle, index) => cycle - falls[index]))).toEqual(new Set([CPU_HZ / 10]));
  expect(machine.postCodes.slice(-3)).toEqual([-2, -1, 0].map((back) => falls.length + back));
  expect(machine.problemCodes).toEqual([]);
});

test("each bank of the ROM has its own text and code, over the cart's own ROM", async () => {
  await boot("banked-rom", "PSX> ");
  expect(machine.text().match(/^Bank .*/gm)).toEqual(
    ["red", "green", "blue", "grey"].map(
      (colour, bank) => `Bank ${bank} says "${colour}", and its function returns ${bank + 1}00.`,
    ),
  );
  expect(machine.problemCodes).toEqual([]);
});

test("the FIFO feeds DMA 5 a block at each request, and loses no sample", async () => {
  await boot("dma-fifo", "PSX> ");
  const ramp = Array.from({ length: 64 }, (_, index) => (index + 1) * 0x0101);
  const samples = machine
    .text()
    .split("DMA 5:")[1]
    .match(/\b[0-9A-F]{4}\b/g);
  expect(samples.map((text) => Number.parseInt(text, 16))).toEqual(ramp);
  const requests = edges("dreq5", 1).map(({ cycle }) => cycle);
  expect(requests.map((cycle) => cycle - requests[0])).toEqual([0, 1, 2, 3].map((block) => block * 16 * 768));
  expect([edges("dack5", 1).length, machine.problemCodes]).toEqual([4, []]);
});

describe("the 16550", () => {
  test("waits with no warning, and echoes more than its FIFO holds, at the pace of 115200 baud", async () => {
    await boot("uart-16550", "Type here.\r\n");
    machine.runFor(2.5);
    const line = "the quick brown fox jumps over the lazy dog";
    const start = machine.machine.cycle;
    machine.type(line, "UART").runUntil(line.toUpperCase());
    // Ten bits a character, and the last one in and then out.
    expect((machine.machine.cycle - start) / ((CPU_HZ / 115200) * 10)).toBeCloseTo(line.length + 1, 0);
    expect(machine.problemCodes).toEqual([]);
  });

  const [DATA, IER, IIR, LCR, MCR, LSR, MSR, SCR] = [0, 1, 2, 3, 4, 5, 6, 7];
  const set = (register: number, ...values: number[]) =>
    values.map((value) => `li t0, ${value}; sb t0, ${8 + register}(a0)`).join("\n");
  const get = (register: number) => `lbu t0, ${8 + register}(a0); addiu s1, 1; sb t0, -1(s1)`;
  /** At least this many characters' time at 115200 baud, and less than one more. */
  const wait = (characters: number) =>
    `sw zero, T2_MODE; 1: lhu t0, T2_COUNT; li t1, ${characters * 2940 + 200}; bltu t0, t1, 1b; nop`;
  const LOOPBACK = [set(LCR, 0x83), set(DATA, 1), set(LCR, 3), set(MCR, 0x10)];

  async function reads(...steps: string[]) {
    const ran = guest(`li s1, 0x80100000\n${steps.join("\n")}`, await deviceOf("uart-16550")).finish();
    return Array.from({ length: ran.register("s1") & 0xff }, (_, at) =>
      ran.machine.peekByte(0x80100000 + at),
    );
  }

  test("resets as a 16450, and shows its FIFOs in IIR", async () => {
    const steps = [...[IER, IIR, LCR, MCR, LSR].map(get), set(IIR, 1), get(IIR), set(SCR, 0x5a), get(SCR)];
    expect(await reads(...steps)).toEqual([0, 1, 0, 0, 0x60, 0xc1, 0x5a]);
  });

  test("interrupts at the trigger level, and below it after four characters' time", async () => {
    const steps = [set(IIR, 0x41), set(IER, 1), set(DATA, 1, 2, 3), wait(3), get(IIR), wait(4), get(IIR)];
    const more = [get(DATA), get(IIR), set(DATA, 4, 5), wait(2), get(IIR)];
    expect(await reads(...LOOPBACK, ...steps, ...more)).toEqual([0xc1, 0xcc, 1, 0xc1, 0xc4]);
  });

  test("overruns without its FIFOs, until LSR is read", async () => {
    const steps = [set(IER, 5), set(DATA, 1, 2), wait(2), ...[IIR, LSR, IIR, DATA, IIR].map(get)];
    expect(await reads(...LOOPBACK, ...steps)).toEqual([6, 0x63, 4, 2, 1]);
  });

  test("asks once for more to send, and loops its modem lines back", async () => {
    const steps = [set(IER, 2), get(IIR), get(IIR), get(MSR), set(MCR, 0x1a), get(MSR), get(MSR)];
    expect(await reads(...LOOPBACK, ...steps)).toEqual([2, 1, 0x0b, 0x99, 0x90]);
  });
});
