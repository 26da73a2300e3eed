import { describe, expect, test } from "vitest";
import { complete } from "../debug/history/travel.ts";
import { takeSnapshot } from "../machine/state.ts";
import { DEVICE_ADDRESS, guest, probe } from "../testing/script-bench.ts";

const READ = "lbu s0, 0(a0); nop";
const READ_MANY = "li t0, 300; 1: lbu s0, 0(a0); addiu t0, -1; bnez t0, 1b; nop";

async function printed(expression: string) {
  const device = await probe(`read(port) { port.print(String(${expression})); }`);
  return guest(READ, device).finish().text("Probe");
}

async function crashOf(members: string, source = READ, prelude = "") {
  const machine = guest(source, await probe(members, prelude));
  const stop = machine.runFor(0.1);
  expect(stop?.reason).toBe("crash");
  expect(machine.problems.entries).toMatchObject([{ code: "device-failed", message: stop.explanation }]);
  return stop.explanation;
}

describe("a script reaches nothing but its port", () => {
  test("its globals are the language's own", async () => {
    const names = (await printed("Object.getOwnPropertyNames(globalThis)")).split(",");
    const hosts =
      /^(process|require|fetch|console|std|os|print|self|window|setTimeout|performance|WebAssembly)$/;
    expect(names).toContain("Uint8Array");
    expect(names.filter((name) => hosts.test(name))).toEqual([]);
  });

  test("the port's functions belong to the sandbox too", async () => {
    expect(await printed('port.irq.constructor("return typeof process")()')).toBe("undefined");
  });

  test("the date is the machine's time from the start of 2000, in UTC wherever the host is", async () => {
    const device = await probe(`reset(port) { port.after(33868800 * 1.5, "now"); },
      event(port) { port.print([new Date().toISOString(), new Date(2001, 6, 1).getTime()].join()); }, read() {}`);
    const zone = process.env.TZ;
    process.env.TZ = "Asia/Tokyo";
    try {
      const machine = guest("1: b 1b; nop", device);
      machine.runFor(2);
      expect(machine.text("Probe")).toBe(`2000-01-01T00:00:01.500Z,${Date.UTC(2001, 6, 1)}`);
    } finally {
      if (zone === undefined) delete process.env.TZ;
      else process.env.TZ = zone;
    }
  });

  test("Math.random gives the same even spread in every run", async () => {
    const draw = () => printed("Array.from({ length: 2000 }, Math.random)");
    const numbers = (await draw()).split(",").map(Number);
    expect(await draw()).toBe(numbers.join());
    expect(new Set(numbers).size).toBe(2000);
    for (const quarter of [0, 1, 2, 3]) {
      const count = numbers.filter((each) => Math.floor(each * 4) === quarter).length;
      expect(Math.abs(count - 500)).toBeLessThan(80);
    }
  });
});

describe("going back", () => {
  const hoarder = () =>
    probe(
      `read(port) { kept.push(new Uint8Array(3000).fill(++calls)); seen.set(calls, Math.random()); return calls; },
      peek: () => kept.length + seen.size`,
      "let calls = 0; const kept = [], seen = new Map();",
    );

  test("restores every byte of the script, with its variables outside the state", async () => {
    const machine = guest(READ_MANY, await hoarder());
    const moment = () => takeSnapshot({ device: machine.machine.parts["script:Probe"] });
    const stops = [20, 100, 250].map((reads) => {
      while (machine.register("s0") !== reads) machine.step();
      machine.history.mark();
      machine.step();
      return {
        cycle: machine.machine.cycle,
        moment: moment(),
        peeked: machine.machine.peekByte(DEVICE_ADDRESS),
      };
    });
    expect(stops.map(({ peeked }) => peeked)).toEqual([40, 200, 500 & 0xff]);
    for (const stop of [stops[0], stops[2], stops[1]]) {
      complete(machine.travelToCycle(stop.cycle));
      const [now, then] = [moment(), stop.moment].map(({ device }) => device.runner);
      expect(Buffer.compare(now.image.heap, then.image.heap)).toBe(0);
      expect(Buffer.compare(now.image.statics, then.image.statics)).toBe(0);
      expect(machine.machine.peekByte(DEVICE_ADDRESS)).toBe(stop.peeked);
    }
  });

  test("shares the pages that a script has not changed", async () => {
    const device = await probe(
      "read: (port) => rom[calls++]",
      "let calls = 0; const rom = new Uint8Array(2 ** 22).fill(7);",
    );
    const machine = guest(READ_MANY, device);
    const growth = () => {
      const before = machine.history.bytes;
      machine.run(machine.machine.cycle + 1000);
      machine.history.mark();
      return machine.history.bytes - before;
    };
    growth();
    expect(growth()).toBeLessThan(2 ** 22 / 10);
  });

  test("a reset starts the script afresh", async () => {
    const device = await hoarder();
    expect([1, 2].map(() => guest(`${READ}; ${READ}`, device).finish().register("s0"))).toEqual([2, 2]);
  });

  test("leads out of a crash that wrecked the engine, and into it again", async () => {
    const device = await probe(
      "read() { if (++calls === 2) eval('('.repeat(1e6)); return calls; }, peek: () => calls",
      "let calls = 0;",
    );
    const machine = guest(`${READ}; ${READ}`, device);
    const first = machine.runFor(0.1);
    expect(first.reason).toBe("crash");
    complete(machine.stepBack());
    expect([machine.machine.halt, machine.machine.peekByte(DEVICE_ADDRESS)]).toEqual([null, 1]);
    expect(machine.runFor(0.1).reason).toBe("crash");
  });
});

describe("a peek", () => {
  test("changes nothing, whatever it does", async () => {
    const device = await probe(
      `state: { count: 5 }, read: (port) => port.state.count + outside, event() {},
      peek(port) { port.irq(true); port.print("no"); port.after(1, "no"); return port.state.count++ + outside++; }`,
      "let outside = 1;",
    );
    const machine = guest(READ, device);
    machine.run(1000);
    complete(machine.travelToCycle(0));
    const before = machine.machine.snapshot()["script:Probe"].runner.image;
    expect([0, 0, 1].map((at) => machine.machine.peekByte(DEVICE_ADDRESS + at))).toEqual([6, 6, 6]);
    expect(Buffer.compare(machine.machine.snapshot()["script:Probe"].runner.image.heap, before.heap)).toBe(0);
    machine.finish();
    expect([machine.register("s0"), machine.text("Probe"), machine.logs.signals.end]).toEqual([6, "", 0]);
  });

  test.each(["throw new Error()", "for (;;);", "new Uint8Array(1e9)"])(
    "that fails with %s is unknown, and stops nothing",
    async (body) => {
      const machine = guest(READ, await probe(`read: () => 7, peek() { ${body} }`));
      machine.run(400);
      expect(machine.machine.peekByte(DEVICE_ADDRESS)).toBeUndefined();
      expect(machine.finish().register("s0")).toBe(7);
    },
  );
});

describe("a failing script stops the machine, and names its file, line and cause", () => {
  test("a throw, at the line of the TypeScript source", async () => {
    const prelude = "interface Unused {\n  a: number;\n}\ntype Other = {\n  b: string };";
    expect(
      await crashOf(
        "read(port: any): number {\n  return port.state.missing.field as number;\n}",
        READ,
        prelude,
      ),
    ).toBe(
      "probe.ts:8: read() of the device Probe threw TypeError: cannot read property 'field' of undefined",
    );
  });

  test.each([
    ["a loop", "let n = 0;\nwhile (true) {\n}", /^probe.ts:5: read.* ran for too long/],
    ["a loop that catches", "for (;;) try { for (;;); } catch {}", /^probe.ts:4: .* ran for too long/],
    [
      "a built-in that never ends",
      "[].includes.call({ length: 2 ** 53 - 1 }, 1);",
      /^probe.ts:3: .* ran for too long/,
    ],
    [
      "large hoarding",
      "const all = [];\nfor (;;) all.push(new Uint8Array(1e5));",
      /^probe.ts:5: .* 16 MiB of memory/,
    ],
    [
      "small hoarding",
      "let all = {};\nfor (;;) all = { all, list: [1, 2].concat(3) };",
      /^probe.ts:[35]: .* 16 MiB of memory/,
    ],
    ["hoarding that catches", "try { new Uint8Array(1e8); } catch {}", /^probe.ts:3: .* 16 MiB of memory/],
    ["recursion", "const down = () => down() + 1; down();", /^probe.ts:4: .* stack overflow/],
    ["a thrown text", 'throw "no";', /^probe.ts:3: .* threw no$/],
    ["a thrown trap", "throw { toJSON() { for (;;); } };", /^probe.ts:3: .* something unreadable$/],
    ["a promise", "Promise.resolve().then(() => {});", /use port.after$/],
    ["a wrong result", 'return "5";', /must return a number or nothing, and returned the text "5"/],
    ["NaN", "return port.state.count + 1;", /returned NaN/],
    ["a wrong wait", 'port.after(-1, "x");', /^probe.ts:4: .* needs a count of cycles, not -1/],
    ["a wait with no event", 'port.after(1, "x");', /needs the device to have an event function/],
  ])("%s", async (_, body, cause) => {
    expect(await crashOf(`read(port) {\n${body}\n}`)).toMatch(cause);
  });

  test("too much work on every call, so that the host is never held for long", async () => {
    const cause = await crashOf("read() { big.fill(1); }", READ_MANY, "const big = new Uint8Array(8e6);");
    expect(cause).toMatch(/does too much on every call/);
  });

  test("too many events", async () => {
    const members = "event() {}, read(port) { for (let n = 0; ; n++) port.after(9, String(n)); }";
    expect(await crashOf(members)).toMatch(/no more than 64 events/);
  });

  test("what it printed first is kept, and its state can still be seen", async () => {
    const members =
      'read(port) { port.state.n = 9; port.print("so far"); throw 1; }, peek: (port) => port.state.n';
    const machine = guest("lw s0, 0(a0); nop", await probe(members));
    machine.runFor(0.1);
    expect([machine.text("Probe"), machine.machine.peekByte(DEVICE_ADDRESS)]).toEqual(["so far", 9]);
  });
});
