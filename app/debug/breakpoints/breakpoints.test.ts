import { describe, expect, test } from "vitest";
import { buildExample } from "../../firmware/examples.ts";
import { QUICK } from "../../testing/firmware-bench.ts";
import { TestMachine } from "../../testing/test-machine.ts";
import { complete } from "../history/travel.ts";

const machine = TestMachine.bare("");
const COUNT = `li a0, 0x80020000; move s0, zero
  top: addiu s0, 1; srl t0, s0, 1
  store: sb t0, 2(a0)
  load: lbu t1, 3(a0); bne s0, 5, top; nop`;

function arm(trigger, extras = {}, on = machine) {
  on.setBreakpoints([{ id: "it", enabled: true, trigger, ...extras }]);
  return on;
}

/** What `read` gives at each stop, up to the end of the program. */
function stops(source, trigger, extras = {}, read = () => machine.register("s0")) {
  machine.load(source);
  arm(trigger, extras);
  const seen = [];
  for (let stop = machine.runFor(0.01); stop?.reason === "breakpoint"; stop = machine.runFor(0.01))
    seen.push(read(stop));
  return seen;
}

describe("a code breakpoint", () => {
  const at = { kind: "code", at: "store" };

  test("stops before its instruction, each time", () => {
    expect(stops(COUNT, at)).toEqual([1, 2, 3, 4, 5]);
    expect(machine.breakpoints.statuses().it).toEqual({
      hits: 5,
      addresses: [machine.symbol("store")],
      error: null,
    });
  });

  test("obeys a condition, a hit count and being disabled", () => {
    expect(stops(COUNT, at, { condition: "s0 & 1 == 0" })).toEqual([2, 4]);
    expect(stops(COUNT, at, { condition: "s0 != 2", fromHit: 3 })).toEqual([4, 5]);
    expect(stops(COUNT, at, { enabled: false })).toEqual([]);
  });

  test("logs in place of stopping", () => {
    expect(stops(COUNT, at, { condition: "s0 > 3", log: "turn {s0:d} at {a0}" })).toEqual([]);
    expect(machine.breakpoints.log.map(({ text }) => text)).toEqual([
      "turn 4 at 80020000h",
      "turn 5 at 80020000h",
    ]);
  });

  test("stops, and says so, when its condition cannot be worked out", () => {
    const [text] = stops(COUNT, at, { condition: "[1f080000] == 1" }, (stop) => stop.text);
    expect(text).toMatch(/condition failed: Nothing is mapped at 1F080000h/);
  });

  test("says why it is not armed", () => {
    expect(arm({ kind: "code", at: "nowhere" }).breakpoints.statuses().it.error).toMatch(
      /no symbol or register named "nowhere"/,
    );
  });

  test("goes by a source line, or the next that has code", () => {
    // The test machine puts two lines before the program.
    expect(
      stops(
        "nop\n\n# comment\nhere: li s0, 1",
        { kind: "line", file: "source.s", line: 4 },
        {},
        () => machine.machine.pc,
      ),
    ).toEqual([machine.symbol("here")]);
  });

  test("costs the guest no cycles", () => {
    const end = (trigger) => stops(COUNT, trigger) && machine.machine.cycle;
    expect(end(at)).toBe(end({ kind: "hook" }));
    expect(end({ kind: "watch", at: "80020000", length: 4, on: "access" })).toBe(end({ kind: "hook" }));
  });
});

describe("a watchpoint", () => {
  const watch = (on, at = "80020002", length = 1) => ({ kind: "watch", at, length, on });

  test("tells writes, reads and changes apart", () => {
    expect(stops(COUNT, watch("write"))).toEqual([1, 2, 3, 4, 5]);
    expect(stops(COUNT, watch("change"))).toEqual([2, 4]);
    expect(stops(COUNT, watch("read"))).toEqual([]);
    expect(stops(COUNT, watch("access", "80020002", 2))).toHaveLength(10);
  });

  test("matches its own bytes and not their neighbours", () => {
    expect(stops(COUNT, watch("access", "80020000", 2))).toEqual([]);
    expect(stops(COUNT, watch("write", "8001FF00", 0x103))).toHaveLength(5);
  });

  test("sees DMA read a list's words for the GPU", () => {
    const list = `li a0, 0x80020000; li t0, 0x08ffffff; sw t0, 0(a0); li t0, 0x04000002; sw t0, GP1
      li t0, 0x800; sw t0, DPCR; sw a0, D2_MADR; li t0, 0x01000401; sw t0, D2_CHCR
      li t0, 100; 1: bnez t0, 1b; addiu t0, -1`;
    expect(stops(list, watch("read", "80020020"))).toHaveLength(1);
    expect(stops(list, watch("read", "80020024"))).toEqual([]);
  });

  test("knows the value", () => {
    expect(stops(COUNT, watch("write"), { condition: "value == 2" }, (stop) => stop.text)[0]).toMatch(
      /^Write of 02h to 80020002h by 8001/,
    );
  });
});

describe("an event", () => {
  const text = (stop) => stop.text;

  test("of POST, an exception, memory control or a problem stops the run", () => {
    const source =
      "li t0, 1; sb t0, POST; li t0, 2; sb t0, POST; syscall; lw t0, 1(zero); li t0, 0x1325; sw t0, 0xbf801020";
    expect(stops(source, { kind: "post", value: 2 }, {}, text)).toEqual(["POST 02"]);
    expect(stops(source, { kind: "post", value: null })).toHaveLength(2);
    expect(stops(source, { kind: "exception", code: null }, {}, text)).toEqual([
      expect.stringContaining("address error"),
    ]);
    expect(stops(source, { kind: "exception", code: 8 }, {}, text)).toEqual([
      expect.stringContaining("system call"),
    ]);
    expect(stops(source, { kind: "control" }, { condition: "value == 1325" }, text)).toEqual([
      expect.stringContaining("to BF801020h"),
    ]);
    expect(stops(source, { kind: "problem" }, {}, text)).toEqual(["Problem: exception"]);
  });

  test("of a hook, a kernel call or some text stops the run, and prints nothing twice", () => {
    const booted = new TestMachine({
      ...QUICK,
      cart: { name: "cart", image: buildExample("post-boot").bytes },
    });
    const stopAt = (trigger, extras) => arm(trigger, extras, booted).runFor(1).text;
    expect([stopAt({ kind: "hook" }), booted.machine.pc]).toEqual(["Entered the post-boot hook", 0x1f000100]);
    expect(stopAt({ kind: "kernel", call: "printf" }, { condition: "byte[a0] == 'H'" })).toBe(
      "Kernel call A(3Fh) printf",
    );
    expect(stopAt({ kind: "tty", text: "Hello" })).toBe('Printed "Hello"');
    arm({ kind: "kernel", call: "" }, {}, booted);
    while (booted.runFor(0.05));
    expect(booted.text("kernel")).toContain("Hello from the post-boot hook, at 1F000100!\nPSX> ");
  });

  test("on the bus matches a device, a direction, a range or a value", () => {
    const source = `li a0, 0xbf000000; li t1, 0x12345678; lb t0, 0x10(a0); lw t0, 0x20(a0); sb t1, 0x31(a0); .rept 30; nop; .endr
      sh t1, 0x42(a0); .rept 60; nop; .endr`;
    const addresses = (filter) =>
      stops(source, { kind: "bus", filter: { devices: ["exp1"], ...filter } }, {}, (stop) =>
        stop.text.slice(-3, -1),
      );
    expect(addresses({})).toEqual(["10", "20", "31", "42"]);
    expect(addresses({ kinds: ["store"] })).toEqual(["31", "42"]);
    expect(addresses({ range: { first: 0xbf000023, last: 0xbf000030 } })).toEqual(["20"]);
    expect(addresses({ value: { bits: 0x5678, mask: -1 } })).toEqual(["42"]);
    expect(addresses({ devices: ["spu"] })).toEqual([]);
  });

  test("on a register sees every turn of a polling loop, and not the register beside it", () => {
    const loop = "li a0, 0xbf802021; move s0, zero; 1: lbu t0, 0(a0); b 1b; nop";
    const watch = (at) => ({ kind: "watch", at, length: 1, on: "read" });
    machine.load(loop);
    expect(arm(watch("DUART_SRA"), { fromHit: 5000 }).runFor(0.1).reason).toBe("breakpoint");
    expect(machine.transactions.at(-1).repeats).toBeGreaterThan(4990);
    expect(machine.transactions.at(-1).repeats).toBeLessThan(5000);
    expect(stops(loop, watch("DUART_MRA"))).toEqual([]);
  });

  test("on the bus counts every turn of a polling loop", () => {
    machine.load("li a0, 0xbf802021; 1: lbu t0, 0(a0); b 1b; nop");
    arm({ kind: "bus", filter: { devices: ["exp2"] } }, { fromHit: 5000 }).runFor(0.1);
    expect(
      machine.transactions
        .filter(({ device }) => device === "exp2")
        .reduce((sum, { repeats }) => sum + repeats + 1, 0),
    ).toBe(5000);
  });
});

describe("running backwards", () => {
  function back(trigger, extras) {
    stops(COUNT, trigger, extras);
    const seen = [];
    while (complete(machine.continueBack()).reason === "breakpoint")
      seen.push([machine.register("s0"), machine.machine.pc]);
    expect(machine.machine.cycle).toBe(0);
    return seen;
  }

  test("meets a breakpoint's hits in reverse, and takes them off its count", () => {
    expect(back({ kind: "code", at: "load" }, { condition: "s0 != 4" }).map(([turn]) => turn)).toEqual([
      5, 3, 2, 1,
    ]);
    expect(machine.breakpoints.statuses().it.hits).toBe(0);
  });

  test("stops before the store that a watchpoint caught", () => {
    expect(back({ kind: "watch", at: "80020002", length: 1, on: "change" })).toEqual(
      [4, 2].map((turn) => [turn, machine.symbol("store")]),
    );
  });
});
