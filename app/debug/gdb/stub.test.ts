/** The protocol's edges. What GDB itself does with the stub is tested in e2e/gdb.spec.ts. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { TestMachine } from "../../testing/test-machine.ts";
import { frame, fromHex, toHex } from "./packets.ts";
import { GdbStub } from "./stub.ts";

const machine = TestMachine.bare("");

function connect() {
  let sent = "";
  const stub = new GdbStub(machine.load("1: b 1b; addiu s0, 1"), (text) => {
    sent += text;
  });
  return (...chunks: string[]) => {
    sent = "";
    for (const chunk of chunks) stub.receive(chunk);
    if (stub.isBusy) stub.work();
    return sent;
  };
}

test("a packet may arrive a byte at a time, and a damaged one is asked for again", () => {
  const send = connect();
  expect(send(..."$M80020000,2:abcd#f9")).toBe("+$OK#9a");
  expect(send("$m80020000,2#00")).toBe("-");
  expect(send("$m80020000,2#55")).toMatch(/^\+\$abcd#/i);
});

test("whatever is sent, nothing is thrown, and the next packet is answered", () => {
  const number = fc.constantFrom(
    "",
    "0",
    "1",
    "3",
    "25",
    "ffff",
    "80020001",
    "1f801008",
    "ffffffff",
    "f".repeat(40),
    "zz",
  );
  const command = fc.constantFrom(
    ..."gGpPmMXcsCS?",
    "bs",
    "bc",
    "Z0,",
    "Z2,",
    "Z4,",
    "z2,",
    "qRcmd,",
    "qXfer:features:read:target.xml:",
  );
  const packet = fc.tuple(
    command,
    number,
    fc.constantFrom("", ",", "="),
    number,
    fc.constantFrom("", ":", ":}"),
    number,
  );
  const chunk = fc.oneof(
    { arbitrary: packet.map((parts) => frame(parts.join(""))), weight: 5 },
    { arbitrary: fc.string({ unit: fc.constantFrom(..."$#}\x03+-0m") }), weight: 1 },
  );
  const property = fc.property(fc.array(chunk, { minLength: 20, maxLength: 40 }), (chunks) => {
    const send = connect();
    for (const text of chunks) send(text);
    send("#00\x03", "\x03");
    expect(send("$qAttached#8f")).toBe("+$0#30");
  });
  fc.assert(property, { seed: 1994, numRuns: 40 });
});

/** Speaks to a stub as GDB does, with the program at its entry. */
function session(source) {
  let sent = "";
  const stub = new GdbStub(machine.load(source), (text) => {
    sent += text;
  });
  const ask = (body) => {
    sent = "";
    stub.receive(frame(body));
    while (stub.isBusy) stub.work();
    return Array.from(sent.matchAll(/\$([^#]*)#/g), ([, reply]) => reply);
  };
  const set = (number, value) =>
    ask(`P${number.toString(16)}=${toHex(new Uint8Array(Int32Array.of(value).buffer)).toLowerCase()}`);
  const runTo = (label) => {
    const place = `0,${machine.symbol(label).toString(16)},4`;
    for (const body of [`Z${place}`, "c", `z${place}`]) ask(body);
  };
  const call = (during = () => {}) => {
    const [saved] = ask("g");
    set(31, machine.symbol("back"));
    set(37, machine.symbol("f"));
    ask("s");
    ask("s");
    during();
    runTo("back");
    ask(`G${saved.toLowerCase()}`);
  };
  const monitor = (command) =>
    ask(`qRcmd,${toHex(Buffer.from(command))}`)
      .slice(0, -1)
      .map((reply) => String.fromCharCode(...fromHex(reply.slice(1))))
      .join("");
  ask("?");
  return { stub, ask, set, runTo, call, monitor };
}

const CALLABLE = `
  b end; nop
f: sw t0, -4(sp); jr ra; li t0, 0xf
back: nop
end: nop`;

test.for([
  ["a taken branch", "b 1f; here: li t1, 1; li t1, 2; 1:", 1],
  ["a branch that is not taken", "bnez zero, 1f; here: li t1, 1; li t1, 2; 1:", 2],
  ["a jump whose register has changed since", "la t2, 1f; jalr t2, t2; here: li t1, 1; li t1, 2; 1:", 1],
  ["a load", "li t0, 3; sw zero, 0(sp); lw t0, 0(sp); here: sll t1, t0, 1; addu t1, t0", 6],
])("a call, and one inside it, leave %s under way", ([, source, t1]) => {
  const { runTo, call, set } = session(source + CALLABLE);
  runTo("here");
  set(16, 99);
  call(() => call());
  runTo("end");
  expect([machine.register("t1"), machine.register("s0")]).toEqual([t1, 99]);
});

test("a called function finds a load done, as GDB shows it", () => {
  const { runTo, set, ask } = session(`li t0, 3; sw zero, 0(sp); lw t0, 0(sp); here: nop ${CALLABLE}`);
  runTo("here");
  set(37, machine.symbol("f"));
  ask("s");
  expect(machine.word(machine.register("sp") - 4)).toBe(0);
});

test("a later jump to a delay slot takes up no branch", () => {
  const { runTo, set } = session(`b 1f; here: li t1, 1; li t1, 2; 1: ${CALLABLE}`);
  runTo("here");
  set(37, machine.symbol("f"));
  set(31, machine.symbol("back"));
  runTo("back");
  set(37, machine.symbol("here"));
  runTo("end");
  expect(machine.register("t1")).toBe(2);
});

test.for([
  ["reset", 0xbfc00000],
  ["reset hard", 0xbfc00000],
  [" Reset  hard halt", 0xbfc00000],
  ["reset init", 0xbfc00000],
  ["reset shellhalt", 0x80010000],
  ["halt", 0x80010004],
])("monitor %s", ([command, pc]) => {
  const { ask, monitor } = session("nop; nop");
  ask("s");
  expect(monitor(command)).not.toContain("no monitor command");
  expect(machine.machine.pc >>> 0).toBe(pc);
});

test("an unknown monitor command is named, and does nothing", () => {
  expect(session("nop").monitor("reset later")).toMatch(/^There is no monitor command "reset later"/);
  expect(machine.machine.pc >>> 0).toBe(0x80010000);
});

test("a fault is shown again after a reset, and after going back", () => {
  const { ask, monitor } = session("nop; lw t0, 1(zero)");
  const stops = [() => {}, () => monitor("boot"), () => ask("bs")].map((before) => {
    before();
    return ask("c").at(-1);
  });
  expect(stops).toEqual(["T0A", "T0A", "T0A"]);
});

test("a GDB that hangs up leaves no breakpoint or motion behind", () => {
  const { stub, ask } = session("nop; here: nop");
  ask(`Z0,${machine.symbol("here").toString(16)},4`);
  stub.receive(frame("c"));
  stub.hangUp();
  expect([stub.ending, stub.isBusy, machine.runFor(1)?.reason]).toEqual(["disconnected", false, "break"]);
});
