import { describe, expect, test } from "vitest";
import { DEFAULT_SETUP, type SetupChanges } from "../../debug/setup.ts";
import { caseText } from "../../testing/case-files.ts";
import { A, B, CHARACTER, Reg } from "../../testing/duart-bench.ts";
import { bytesOf } from "../../testing/port-bench.ts";
import { build, TestMachine } from "../../testing/test-machine.ts";
import type { ExpansionSettings } from "./settings.ts";

const machine = new TestMachine({ bios: { name: "none", image: new Uint8Array(4) } });
const DTL = { board: "dtl-h2000" } as const;
const IRQ10 = 1 << 10;
const FOR_EVER = "9: b 9b; nop";

function fitted(settings: Partial<ExpansionSettings>): SetupChanges {
  return { program: null, expansion: { ...DEFAULT_SETUP.expansion, ...settings } };
}

function load(source: string, settings: Partial<ExpansionSettings> = {}) {
  return machine.load(source, { expansion: fitted(settings).expansion });
}

function put(address: number, ...bytes: number[]) {
  return `li t0, ${address}\n${bytes.map((byte) => `li t1, ${byte}; sb t1, 0(t0)\n`).join("")}`;
}

/** 9600 8N1. */
function open(channel: typeof A | typeof B = A, enable = 0x05) {
  return put(channel.MR, 0x13, 0x07) + put(channel.CSR, 0xbb) + put(channel.CR, enable);
}

function awaitBits(address: number, mask: number, load = "lbu") {
  return `li t0, ${address}; 8: ${load} t1, 0(t0); nop; andi t1, ${mask}; beqz t1, 8b; nop\n`;
}

const ENABLE_NOCASH = put(0x1f802064, 0x4f) + put(0x1f802065, 0x4e);
const WIDEN_EXP2 = "li t0, 0x00080777; sw t0, EXP2_DELAY\n";

describe("one character written with no newline", () => {
  test.each([
    ["duartA", open(A) + put(A.DATA, 0x78), {}],
    ["duartB", open(B) + put(B.DATA, 0x78), {}],
    ["atcons", put(0x1f802002, 0x78), DTL],
    ["redux", WIDEN_EXP2 + put(0x1f802080, 0x78), {}],
  ] as const)("shows on %s in less than the time of one bit", (channel, source, settings) => {
    load(source + FOR_EVER, settings).runUntil("x");
    const store = machine.transactions.findLast(({ kind }) => kind === "store");
    expect(machine.text(channel)).toBe("x");
    expect(machine.machine.cycle - (store?.start ?? 0)).toBeLessThan(CHARACTER / 10);
  });
});

describe("a 256 KiB BIOS that idles on 1F802066h", () => {
  function boot(source: string) {
    const image = new Uint8Array(256 * 1024);
    image.set(build(`${source} li t0, 0x1f802066; 1: lbu t1, 0(t0); b 1b; addiu s0, 1`, 0xbfc00000).bytes);
    machine.reset({ ...fitted({}), bios: { name: "idle", image } });
    machine.runFor(10);
  }

  test("halts for ten seconds in a few instructions, and leaves nothing in any log", () => {
    boot(ENABLE_NOCASH);
    expect(machine.machine.cycle).toBeGreaterThanOrEqual(338_688_000);
    expect(machine.machine.instructions).toBeLessThan(20);
    expect(machine.transactions.length).toBeLessThan(30);
    expect(machine.problemCodes).toEqual([]);
    expect(machine.word(0xbfc40000)).toBe(machine.word(0xbfc00000));
  });

  test("wakes when CAUSE AND SR has a bit, even with interrupts off", () => {
    const unmask = `li t0, ${IRQ10}; sw t0, I_MASK; mtc0 t0, $12\n`;
    boot(open() + put(Reg.IMR, 0x02) + unmask + ENABLE_NOCASH);
    expect(machine.register("s0")).toBe(0);
    machine.type("k").runFor(0.002);
    expect(machine.register("s0")).toBeGreaterThan(0);
  });
});

describe("the DUART", () => {
  test("paces a polling program at its baud rate", () => {
    const print = awaitBits(A.SR, 0x04) + put(A.DATA, 0x2e);
    load(`${open()} li s0, 11; 1: ${print} addiu s0, -1; bnez s0, 1b; nop; ${FOR_EVER}`).runUntil(".");
    const start = machine.machine.cycle;
    machine.runUntil(".".repeat(11));
    expect(Math.abs(machine.machine.cycle - start - 10 * CHARACTER)).toBeLessThan(30);
    expect(machine.problemCodes).toEqual([]);
  });

  test.each([
    [true, IRQ10],
    [false, 0],
  ])("with its interrupt wired (%s) leaves %i in I_STAT", (duartIrq, flag) => {
    const source = `${open(B)}${put(Reg.IMR, 0x20)}${awaitBits(B.SR, 0x01)} lw s0, I_STAT; nop`;
    load(source, { duartIrq }).type("k", "duartB").finish();
    expect(machine.register("s0") & IRQ10).toBe(flag);
  });

  test("sees a word read as four reads of one register, since EXP2 does not step its address", () => {
    load(`${open()}${put(A.CR, 0x10)} li t0, ${A.MR}; lw s0, 0(t0); nop`).finish();
    expect(machine.register("s0")).toBe(0x07070713);
    expect(machine.exceptions).toEqual([]);
  });

  test("explains a write to a disabled transmitter once, at its store, and counts the repeats", () => {
    const loop = `li t0, ${A.DATA}; li s0, 5; 1: addiu s0, -1; culprit: sb s0, 0(t0); bnez s0, 1b; nop`;
    load(open(A, 0x01) + loop).finish();
    expect(machine.problems.entries).toMatchObject([
      { code: "duart-tx-disabled", pc: machine.symbol("culprit"), count: 5 },
    ]);
    expect(machine.problems.entries[0].message).toContain("write 04h to CRA (1F802022h)");
    expect(machine.text()).toBe("");
  });

  test("keeps TxRDY low through the start bit", () => {
    const { bytes: image } = build(caseText("duart-txrdy.s"));
    const psx = new TestMachine({ cart: { name: "case", image } });
    psx.run(200_000);
    expect([psx.postCodes, psx.problemCodes]).toEqual([[0x0f, 0x00, 0x04], []]);
  });

  test("explains a write to a full transmitter, which loses the character before it", () => {
    load(open() + put(A.DATA, ...bytesOf("bc")) + awaitBits(A.SR, 0x08)).finish();
    expect(machine.text()).toBe("c");
    expect(machine.problemCodes).toEqual(["duart-tx-full"]);
    expect(machine.problems.entries[0].message).toContain("Wait for TxRDY, bit 2 of SRA (1F802021h)");
  });

  test("explains an overrun once, and counts each character that is lost", () => {
    load(`${open()} li t0, 0x1f802041; sb zero, 0(t0); ${FOR_EVER}`).runFor(0.001);
    machine.input({ kind: "send", channel: "duartA", bytes: bytesOf("1234567") });
    machine.runFor(0.01);
    expect(machine.problems.entries).toMatchObject([{ code: "duart-rx-overrun", count: 3 }]);
    expect(machine.problems.entries[0].message).toContain("lost 34h");
  });
});

describe("a DTL-H2000", () => {
  test.each([
    ["dtl-h2000", 0],
    ["retail", 0x1234],
  ] as const)("has 8 MiB of RAM: on a %s board a store at 6 MiB shows at 2 MiB as %i", (board, seen) => {
    load("li t0, 0x1234; sw t0, 0x80620000; lw s0, 0x80220000; nop", { board }).finish();
    expect(machine.register("s0")).toBe(seen);
  });

  test("runs code from the RAM on EXP3, which a debugger can patch", () => {
    const source = `li t0, 0x00143022; sw t0, EXP3_DELAY; li t2, 0xbfaffff8
      li t0, 0x03e00008; sw t0, 0(t2); li t0, 0x24020007; sw t0, 4(t2); lw t0, 4(t2); jalr t2; nop`;
    load(source, DTL).finish();
    expect(machine.register("v0")).toBe(7);
    machine.input({ kind: "poke", address: 0xbfaffffd, bytes: [0x55] });
    expect(machine.word(0xbfaffffc)).toBe(0x24025507);
  });

  test("echoes bytes and words over ATCONS", () => {
    const byte = `${awaitBits(0x1f802000, 0x10)} lbu t1, 2(t0); nop; sb t1, 2(t0)\n`;
    const word = `${awaitBits(0x1f802000, 0x01)} lhu t1, 4(t0); nop; sh t1, 4(t0)\n`;
    load(byte + byte + word, DTL).type("hi", "atcons");
    machine.input({ kind: "atconsWords", words: [0xbeef] });
    expect(machine.finish().text("atcons")).toBe("hi");
    expect(machine.machine.expansion.parts.dtl.state.wordsOut).toEqual([0xbeef]);
  });

  test("lets a lightgun game see its flag with lw, and acknowledge it with sw", () => {
    const source = `${awaitBits(0x1f801070, IRQ10, "lw")} li t0, 0x1f802030
      lw s0, 0(t0); li t1, 2; sw t1, 0(t0); lw s1, 0(t0); nop`;
    load(source, DTL).input({ kind: "secondaryIrq", bit: 1 });
    machine.finish();
    expect([machine.register("s0") & 0xff, machine.register("s1")]).toEqual([2, 0]);
  });

  test("copies its DIP switch to its LED", () => {
    load("li t0, 0x1f802040; lbu t1, 0(t0); nop; sb t1, 2(t0)", { ...DTL, dip: 0xa5 }).finish();
    expect(machine.posts).toMatchObject([{ port: "led", value: 0xa5 }]);
  });
});

test("each POST port records its own codes, and a word store to POST2 is four of them", () => {
  const word = "li t0, 0x1f802070; li t1, 0x04030201; sw t1, 0(t0)";
  load(put(0x1f802041, 0x0f) + put(0x1fa00000, 0x33) + word).finish();
  expect(machine.posts.map(({ port, value }) => `${port} ${value}`)).toEqual([
    "post 15",
    "post3 51",
    ...[1, 2, 3, 4].map((byte) => `post2 ${byte}`),
  ]);
});

test("the address lines keep the last system-bus address while RAM and on-chip registers are used", () => {
  load(`li t0, 0xbf012345; lbu t1, 0(t0); 1: lw t1, I_STAT; sw t1, 0x80020000; b 1b; nop`).runFor(0.002);
  expect(machine.core.systemBus.addressLines).toBe(0x012345);
});

describe("the Redux ports", () => {
  const READ_ID = "li s0, 0; li t0, 0x1f802080; lw s0, 0(t0); nop\n";
  const PCSX = 0x58534350;

  test.each([
    ["window", "", 0, ["outside-window"]],
    ["window", WIDEN_EXP2, PCSX, []],
    ["always", "", PCSX, []],
    ["off", WIDEN_EXP2, 0xffffffff, []],
  ] as const)("set to %s, after %j, read %i", (reduxPorts, before, id, problems) => {
    load(before + READ_ID + FOR_EVER, { reduxPorts }).runFor(0.002);
    expect(machine.register("s0")).toBe(id);
    expect(machine.problemCodes).toEqual(problems);
  });

  test("end the run with a halfword exit code, after showing a message and what the DUART holds", () => {
    const source = `${WIDEN_EXP2}${open()}${put(A.DATA, 0x6f)}${awaitBits(A.SR, 0x04)}${put(A.DATA, 0x6b)} li t0, 0x1f802080
      la t1, text; sw t1, 4(t0); li t1, 0x1234; sh t1, 2(t0); ${FOR_EVER}; text: .asciz "<b>done</b>"`;
    expect(load(source).runFor(0.002)).toEqual({ reason: "exit", code: 0x1234 });
    expect(machine.text()).toBe("ok");
    expect(machine.machine.expansion.parts.redux.state.lastMessage).toBe("<b>done</b>");
  });
});
