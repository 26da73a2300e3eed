import { describe, expect, test } from "vitest";
import { complete } from "../debug/history/travel.ts";
import { saveRun } from "../debug/saved-run.ts";
import { DEVICE_ADDRESS, guest, probe } from "../testing/script-bench.ts";
import { defineDevice, loadDeviceFile } from "./load.ts";

const READ = "lbu s0, 0(a0); nop";
const WAIT = "li t0, 400; 9: bnez t0, 9b; addiu t0, -1";

/** The same members as a script, and as an object of the library's caller. */
const KINDS = {
  "a script": probe,
  "an object": async (members: string) =>
    defineDevice(
      new Function(`return { name: "Probe", address: ${DEVICE_ADDRESS}, size: 8, ${members} }`)(),
      "",
    ),
};

function edges(machine, line: string) {
  return machine.logs.signals.since(0).filter((event) => event.line === line);
}

describe.each(Object.entries(KINDS))("%s", (_, make) => {
  test("sees one beat for each byte, at the cycles of the bus", async () => {
    const device = await make(`read: (port, offset) => 0x110 + offset,
      write(port, offset, value, strobes) { port.print([port.cycle, offset, value, strobes] + ";"); }`);
    const machine = guest(
      "li t0, 0x00072777; sw t0, EXP2_DELAY; lw s0, 4(a0); li t0, 0xa1b2; sh t0, 2(a0); lw zero, 0(a0)",
      device,
    ).finish();
    const beats = machine
      .text("Probe")
      .slice(0, -1)
      .split(";")
      .map((beat) => beat.split(",").map(Number));
    const store = machine.transactions.find(
      ({ kind, address }) => kind === "store" && address === DEVICE_ADDRESS + 2,
    );
    expect(machine.register("s0")).toBe(0x17161514);
    expect(beats.map((beat) => beat.slice(1))).toEqual([
      [2, 0xb2, 1],
      [3, 0xa1, 1],
    ]);
    for (const [cycle] of beats) expect(Math.abs(cycle - store.start)).toBeLessThan(40);
  });

  test("has its events in order, each at its cycle, and can move or cancel one", async () => {
    const device =
      await make(`event(port, name) { port.print(name + (port.cycle - port.state.start) + " "); },
      read(port) {
        port.state.start = port.cycle;
        for (const [cycles, name] of [[300, "c"], [50, "a"], [300, "d"], [70, "gone"], [0, "now"], [99.5, "a"]]) port.after(cycles, name);
        port.cancel("gone");
      }`);
    expect(guest(`${READ}; ${WAIT}`, device).finish().text("Probe")).toBe("now1 a100 c300 d300 ");
  });

  test("that books itself with no delay does not hold the clock", async () => {
    const device =
      await make(`read() {}, reset(port) { port.after(0, "x"); }, peek: (port) => port.state.n >> 4,
      state: { n: 0 }, event(port) { port.state.n++; port.after(0, "x"); }`);
    const machine = guest("1: b 1b; nop", device);
    machine.run(1600);
    expect(machine.machine.peekByte(DEVICE_ADDRESS)).toBe(machine.machine.scheduler.now >> 4);
  });

  test("latches I_STAT with a pulse of /IRQ10 within one beat, and drives DREQ5", async () => {
    const device = await make("read(port) { port.irq(1); port.irq(0); port.dreq(true); }");
    const machine = guest(`${READ}; lw s1, I_STAT; nop`, device).finish();
    expect(machine.register("s1") & 0x400).toBe(0x400);
    expect(["irq10", "dreq5"].map((line) => edges(machine, line).map(({ level }) => level))).toEqual([
      [0, 1],
      [1],
    ]);
  });

  test("prints text as UTF-8 and a number as a byte, and warns once for repeats", async () => {
    const machine = guest(
      `${READ}; ${READ}`,
      await make('read(port) { port.print("é"); port.print(0x1ff); port.warn("Careful."); }'),
    );
    expect([...machine.finish().tty.Probe.since(0)]).toEqual([0xc3, 0xa9, 0xff, 0xc3, 0xa9, 0xff]);
    expect(machine.problems.entries).toMatchObject([
      { code: "device-warning", message: "Probe: Careful.", count: 2 },
    ]);
  });

  test("takes typed bytes as fast as it has room", async () => {
    const device = await make(`state: { held: null },
      receive(port, byte) { if (port.state.held !== null) return false; port.state.held = byte; },
      read(port) { const { held } = port.state; port.state.held = null; return held; }`);
    expect(guest("lw s0, 0(a0); nop", device).type("abc", "Probe").finish().register("s0")).toBe(0xff636261);
  });

  test("is unknown to the debugger without a peek, and open bus without a read", async () => {
    const peeked = async (members: string) => {
      const machine = guest(READ, await make(members)).finish();
      return [machine.register("s0"), machine.machine.peekByte(DEVICE_ADDRESS)];
    };
    expect(await peeked("read: () => 1")).toEqual([1, undefined]);
    expect(await peeked("write() {}")).toEqual([0xff, 0xff]);
  });

  test("shows its state, its events, and what was last put in a register that cannot be read", async () => {
    const device =
      await make(`registers: [{ offset: 2, name: "MODE", access: "write" }, { offset: 3, name: "GO", access: "write" }],
      state: { ram: new Uint8Array(99), mode: { name: "idle" } }, event() {},
      reset(port) { port.after(1e6, "wake"); }, read: () => 0, write() {}`);
    const machine = guest("li t0, 0x42; sb t0, 2(a0); lbu zero, 0(a0)", device).finish();
    expect(machine.machine.expansion.reading("script:Probe")).toEqual({
      registers: { PROBE_MODE: 0x42, PROBE_GO: null },
      facts: [
        ["Events", "wake at cycle 1000000"],
        ["state.ram", `[${"0, ".repeat(16)}… 99 in all]`],
        ["state.mode", '{ name: "idle" }'],
      ],
    });
  });

  test("that calls a read steady is spared a polling loop, which ends at the same cycle", async () => {
    const poll = async (promise: string) => {
      const device = await make(`state: { ready: 0, reads: 0 }, reset(port) { port.after(50000, "ready"); },
        event(port) { port.state.ready = 1; }, read(port) { ${promise}; port.state.reads++; return port.state.ready; },
        peek: (port) => Math.min(port.state.reads, 255)`);
      const { machine } = guest("1: lbu t0, 0(a0); nop; beqz t0, 1b; nop", device).finish();
      return [machine.cycle, machine.instructions, machine.peekByte(DEVICE_ADDRESS)];
    };
    const [plain, steady] = [await poll(""), await poll("port.steady()")];
    expect([steady.slice(0, 2), plain[2]]).toEqual([plain.slice(0, 2), 255]);
    expect(steady[2]).toBeLessThan(20);
  });

  test("is left as it was by a peek", async () => {
    const body = '(port) { port.print("x"); port.irq(true); return port.state.list.push(0); }';
    const machine = guest(READ, await make(`state: { list: [] }, read${body}, peek${body}`)).finish();
    expect([0, 0].map(() => machine.machine.peekByte(DEVICE_ADDRESS))).toEqual([2, 2]);
    expect(machine.text("Probe")).toBe("x");
  });

  test("goes back to an array of another length", async () => {
    const device = await make(`state: { bytes: new Uint8Array(65536).fill(1) },
      read(port) { port.state.bytes = new Uint16Array(5); }, peek: ({ state }) => state.bytes[65535]`);
    const machine = guest(`${WAIT}; ${READ}`, device).finish();
    complete(machine.travelToCycle(1000));
    expect(machine.machine.peekByte(DEVICE_ADDRESS)).toBe(1);
  });

  test("stops the machine if it throws", async () => {
    const machine = guest(
      "sb zero, 0(a0); 1: b 1b; nop",
      await make('write() { throw new RangeError("full"); }'),
    );
    expect(machine.runFor(0.01)).toEqual({
      reason: "crash",
      explanation: expect.stringMatching(/write\(\) of the device Probe threw RangeError: full$/),
    });
  });

  const RICH = `state: { wide: new Uint16Array(20000), odd: [NaN, -Infinity, 2n ** 70n, undefined, 2 ** 50], made: null },
    read(port) { port.state.wide[19999] = 513; port.state.made = { $: "é\\ud800" }; port.irq(true); port.after(900, "late"); },
    receive: () => false,
    event(port, name) { const { wide, odd, made } = port.state; port.print([name, wide[19999], odd, escape(made.$)].join()); }`;
  const RICH_TEXT = `late,513,NaN,-Infinity,${2n ** 70n},,${2 ** 50},%E9%uD800`;

  test.each(["this", "another"])("is restored from a saved run by %s release", async (release) => {
    const machine = guest(`${READ}; ${WAIT}`, await make(RICH)).type("z", "Probe");
    while (edges(machine, "irq10").length === 0) machine.step();
    const saved = structuredClone(saveRun(machine.recording));
    const part = saved.parts["script:Probe"];
    if (release === "another" && part.image)
      part.image = { ...part.image, build: "other", heap: new Uint8Array(9) };
    machine.reset({}, saved);
    expect(machine.machine.parts["script:Probe"].waiting()).toBe(1);
    expect(machine.finish().text("Probe")).toBe(RICH_TEXT);
  });

  test.each([
    [{ typed: "x" }, "it is damaged"],
    [{ json: "[", image: undefined }, "cannot be read"],
    [{ arrays: [], image: undefined }, "its arrays are damaged"],
    [{ json: '["object",[["state",["Function",1]]]]', image: undefined }, "Function is no kind of data"],
  ])("refuses a saved run with %j, and the machine stays as it was", async (damage, cause) => {
    const machine = guest(READ, await make(RICH)).finish();
    const [saved, before] = [saveRun(machine.recording), machine.machine];
    Object.assign(saved.parts["script:Probe"], damage);
    expect(() => machine.reset({}, saved)).toThrow(cause);
    expect(machine.machine).toBe(before);
  });
});

describe("a script's saved run", () => {
  async function savedAfterOneRead() {
    const device = await probe(
      "state: { inside: 0 }, read(port) { port.print([++port.state.inside, ++outside, Math.random()] + ';'); }",
      "let outside = 0;",
    );
    const machine = guest(`${READ}; ${WAIT}; ${READ}`, device);
    while (machine.text("Probe") === "") machine.step();
    const saved = saveRun(machine.recording);
    const secondRead = () => machine.finish().text("Probe").split(";")[1].split(",");
    return { machine, saved, part: saved.parts["script:Probe"], secondRead, unbroken: secondRead() };
  }

  test("keeps even the variables outside its state, in the same release", async () => {
    const { machine, saved, secondRead, unbroken } = await savedAfterOneRead();
    machine.reset({}, saved);
    expect([secondRead(), unbroken.slice(0, 2)]).toEqual([unbroken, ["2", "2"]]);
  });

  test("keeps its state and its random numbers in any other", async () => {
    const { machine, saved, part, secondRead, unbroken } = await savedAfterOneRead();
    part.image.build = "another engine";
    machine.reset({}, saved);
    expect(secondRead()).toEqual(["2", "1", unbroken[2]]);
  });

  test("in the form that was first released can still be read", async () => {
    const { machine, saved, secondRead } = await savedAfterOneRead();
    const json =
      '["object",[["state",["object",[["inside",41]]]],["events",["list",[]]],["irq",false],["dreq",false],["seed",0]]]';
    saved.parts["script:Probe"] = { hasCrashed: false, typed: [], json, arrays: [] };
    machine.reset({}, saved);
    expect(secondRead()[0]).toBe("42");
  });

  test("with its memory scrambled is refused or crashes, and does no more", async () => {
    const { machine, saved, part } = await savedAfterOneRead();
    for (let at = 0; at < part.image.heap.length; at += 7) part.image.heap[at] ^= at;
    machine.reset({}, saved);
    expect(machine.runFor(0.1)).toMatchObject({
      reason: "crash",
      explanation: expect.stringContaining("probe.ts"),
    });
  });

  test("opens at a crash that wrecked the engine", async () => {
    const machine = guest(READ, await probe("read() { eval('('.repeat(1e6)); }"));
    const stop = machine.runFor(0.1);
    machine.reset({}, saveRun(machine.recording));
    expect([machine.runFor(0.1), stop.reason]).toEqual([stop, "crash"]);
  });
});

test("a 16-bit device sees halfwords at even offsets, and which bytes a store means", async () => {
  const source = `export default { name: "Wide", address: 0x1f000010, size: 4, width: 16,
    read: (port, offset) => 0xab00 + offset, write(port, ...beat) { port.print(beat + ";"); } };`;
  const machine = guest(
    `li t0, 0x0013343f; sw t0, EXP1_DELAY; li a0, 0xbf000010; li t0, 0x1234
    sh t0, 2(a0); sb t0, 0(a0); sb t0, 3(a0); lw s0, 0(a0); lbu s1, 3(a0); nop`,
    await loadDeviceFile({ name: "wide.js", source }),
  ).finish();
  expect([machine.register("s0"), machine.register("s1")]).toEqual([0xab02ab00, 0xab]);
  expect(machine.text("Wide")).toBe(`2,${0x1234},3;0,${0x1234},1;2,${0x3400},2;`);
});
