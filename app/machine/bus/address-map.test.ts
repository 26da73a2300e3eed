/** Guest programs against psx-spx's memory-control page and its lists of locked and garbage addresses. */
import { describe, expect, test } from "vitest";
import { TestMachine } from "../../testing/test-machine.ts";
import { Exception } from "../cpu/cop0-registers.ts";
import { hex } from "../format.ts";

const machine = TestMachine.bare("");
const CART = { name: "cart", image: Uint8Array.from({ length: 0x100 }, (_, i) => i) };
const set = (register, value) => `li t0, ${value}; sw t0, ${register}\n`;
const run = (source, setup = {}) => machine.load(source, { cart: null, ...setup }).finish();

/** What a byte load gives at each address, or "error". */
function probe(prelude, addresses, setup = {}) {
  const loads = addresses.map(
    (address, i) =>
      `li v0, -1; li t0, ${address}; lbu v0, 0(t0); li t1, 0x80020000; nop; sw v0, ${4 * i}(t1)`,
  );
  run(`${prelude}\n${loads.join("\n")}`, setup);
  const results = addresses
    .map((_, i) => machine.word(0x80020000 + 4 * i))
    .map((v) => (v > 0xff ? "error" : v));
  expect(machine.exceptions.map(({ code }) => code)).toEqual(
    results.filter((v) => v === "error").map(() => Exception.dataBus),
  );
  return results;
}

function readBack(register, value) {
  return run(`${set(register, value)} lw v0, ${register}; nop`).register("v0");
}

describe("the base registers", () => {
  test("keep 1Fh in their top byte", () => {
    expect(readBack("EXP1_BASE", 0xff234567)).toBe(0x1f234567);
    expect(readBack("EXP2_BASE", 0x00802000)).toBe(0x1f802000);
  });

  test("move EXP1, aligned down to its size", () => {
    const addresses = [0x1f000005, 0x1f0fffff, 0x1f100005, 0x1f17ffff, 0x1f180000];
    expect(probe(set("EXP1_BASE", 0x1f112345), addresses, { cart: CART })).toEqual([
      "error",
      "error",
      5,
      0xff,
      "error",
    ]);
  });

  test("take EXP2 away at any base but its own", () => {
    expect(probe(set("EXP2_BASE", 0x1f803000), [0x1f802060, 0x1f803060])).toEqual(["error", "error"]);
    expect(machine.problems.entries[0].message).toContain("Set 1F801004h back to 1F802000h");
  });
});

describe("Delay/Size", () => {
  test("reads bits 21-23 as zero, and bit 31 on EXP1 alone", () => {
    expect(readBack("EXP1_DELAY", 0xeff3ffff)).toBe(0xef13ffff);
    expect(readBack("EXP3_DELAY", 0xeff3ffff)).toBe(0x6f13ffff);
  });

  test.for([
    ["EXP1_DELAY", 0x1f000000, 0x17],
    ["EXP2_DELAY", 0x1f802000, 0x0d],
    ["EXP3_DELAY", 0x1fa00000, 0x15],
    ["BIOS_DELAY", 0x1fc00000, 0x16],
  ])(
    "%s ends its window where it says, and crashes the console past its largest size",
    ([register, base, largest]) => {
      const small = register === "BIOS_DELAY" ? 0x12 : 0x08;
      const [last, past] = probe(set(register, 0x243f + (small << 16)), [
        base + 2 ** small - 1,
        base + 2 ** small,
      ]);
      expect([last, past]).toEqual([0xff, "error"]);
      expect(probe(set(register, 0x243f + (largest << 16)), [base + 2 ** largest - 1])).toEqual([0xff]);

      const stop = machine.load(set(register, 0x243f + ((largest + 1) << 16))).runFor(0.01);
      expect(stop).toMatchObject({ reason: "crash", explanation: expect.stringContaining(register) });
    },
  );

  test("has no size for the SPU and the CD-ROM", () => {
    const results = probe(
      set("SPU_DELAY", 0x200031e1) + set("CDROM_DELAY", 0x001f0843),
      [0x1f801fff, 0x1f801803, 0x1f801804],
    );
    expect(results.map((result) => result === "error")).toEqual([false, false, true]);
  });

  test("flags an access past the window until 1 is written to the flag", () => {
    run(`lbu t1, 0x1f080000; lw s0, EXP1_DELAY; ${set("EXP1_DELAY", 0x0013243f)} lw s1, EXP1_DELAY
      ${set("EXP1_DELAY", 0x1013243f)} lw s2, EXP1_DELAY; nop`);
    expect(["s0", "s1", "s2"].map((name) => machine.register(name))).toEqual([
      0x1013243f, 0x1013243f, 0x0013243f,
    ]);
  });

  test("explains an access past the window, once however often it is made", () => {
    run("li t2, 3; li t0, 0x1f802080; 1: lbu t1, 0(t0); addiu t2, -1; bnez t2, 1b; nop");
    expect(machine.problems.entries).toMatchObject([
      {
        code: "outside-window",
        count: 3,
        message:
          "Read of 1F802080h is outside EXP2's 128-byte window. Set bits 16-20 of 1F80101Ch to 8 or more.",
      },
    ]);
  });

  test("splits a wide access into beats, which step the address only with auto-increment", () => {
    const word = (delay, setup) =>
      run(`${set("EXP1_DELAY", delay)} lw v0, 0x1f000010; nop`, { cart: CART, ...setup }).register("v0");
    expect(word(0x0013243f, { expansion: { romWidth: 8 } })).toBe(0x13121110);
    expect(word(0x0013043f)).toBe(0x10101010);
    expect(word(0x0013343f, { expansion: { romWidth: 16 } })).toBe(0x13121110);
    // An 8-bit ROM leaves D15-D8 open.
    expect(word(0x0013343f, { expansion: { romWidth: 8 } })).toBe(0xff12ff10);
  });

  test("takes a wide read of EXP2 without an exception", () => {
    expect(run("lw v0, 0x1f802060; nop").register("v0")).toBe(0x45454545);
    expect(machine.exceptions).toEqual([]);
  });

  test("repeats a cart and the BIOS through a window that is larger than they are", () => {
    const [first, mirror, ...cart] = probe(
      set("BIOS_DELAY", 0x0016243f),
      [0x1fc00000, 0x1ff80000, 0x1f000007, 0x1f07ff07],
      { cart: CART },
    );
    expect(mirror).toBe(first);
    expect(cart).toEqual([7, 7]);
  });
});

test("COM_DELAY keeps its four periods and nothing else", () => {
  expect(readBack("COM_DELAY", 0xffff1325)).toBe(0x1325);
});

describe("RAM_SIZE", () => {
  test.for([
    [0, "RLLLLLLL"],
    [1, "RRRRLLLL"],
    [2, "RZLLLLLL"],
    [3, "RRRRZZZZ"],
    [4, "RRLLLLLL"],
    [5, "RRRRRRRR"],
    [6, "RRZZLLLL"],
    [7, "RRRRRRRR"],
  ])("setting %i maps the first 8 MiB as %s", ([setting, expected]) => {
    const fill = "li t0, 0x5a; sb t0, 0x800ffff0; sb t0, 0x801ffff0\n";
    const addresses = Array.from({ length: 8 }, (_, mib) => 0x800ffff0 + mib * 0x100000);
    const results = probe(fill + set("RAM_SIZE", 0x188 + (setting << 9)), addresses);
    expect(results.map((result) => ({ 90: "R", 255: "Z", error: "L" })[result]).join("")).toBe(expected);
  });

  test("loses what is stored to High-Z", () => {
    const source = `${set("RAM_SIZE", 0xd88)} li t0, 7; sb t0, 0x80240000`;
    expect(probe(source, [0x80240000, 0x80040000])).toEqual([0xff, 0]);
  });

  test.for([set("RAM_SIZE", 0xb80), "li t0, 0x0b; sb t0, RAM_SIZE + 1"])(
    "crashes the console when bit 3 is cleared: %s",
    (source) => {
      expect(machine.load(source).runFor(0.01)).toMatchObject({
        reason: "crash",
        explanation: expect.stringContaining("bit 3"),
      });
    },
  );
});

describe("cache control", () => {
  test("reads bits 6 and 10 as zero", () => {
    expect(readBack("CACHE_CONTROL", 0x0001edc8)).toBe(0x0001e988);
  });

  test("maps the scratchpad while bits 3 and 7 are set, and never in KSEG1", () => {
    expect(probe("li t0, 9; sb t0, 0x1f8003ff", [0x1f8003ff, 0x9f8003ff, 0xbf8003ff])).toEqual([
      9,
      9,
      "error",
    ]);
    expect(probe(set("CACHE_CONTROL", 0x0001e908), [0x1f800000])).toEqual(["error"]);
  });

  test("crashes the console with bit 9 set while the cache is on", () => {
    expect(machine.load(set("CACHE_CONTROL", 0x0001eb88)).runFor(0.01)?.reason).toBe("crash");
    expect(readBack("CACHE_CONTROL", 0x0001e388)).toBe(0x0001e388);
  });

  test("is read by a byte load only at its first byte", () => {
    expect(probe("", [0xfffe0130, 0xfffe0131])).toEqual([0x88, 0]);
  });

  test("a debugger is shown all four bytes of cache control", () => {
    run(set("CACHE_CONTROL", 0xa5c1e988));
    expect([0, 1, 2, 3].map((at) => machine.machine.peekByte(0xfffe0130 + at))).toEqual([
      0x88, 0xe9, 0xc1, 0xa5,
    ]);
  });
});

describe("locked addresses", () => {
  const RANGES = [
    [0x00800000, 0x1e800000],
    [0x1f080000, 0x780000],
    [0x1f800400, 0xc00],
    [0x1f801024, 0x1c],
    [0x1f801064, 0x0c],
    [0x1f801078, 0x08],
    [0x1f801140, 0x6c0],
    [0x1f801804, 0x0c],
    [0x1f801818, 0x08],
    [0x1f801828, 0x3d8],
    [0x1f802080, 0x1fdf80],
    [0x1fa00001, 0x1fffff],
    [0x1fc80000, 0x60380000],
    [0xc0000000, 0x3ffe0000],
    [0xfffe0020, 0xe0],
    [0xfffe0140, 0x1fec0],
  ];

  test.for(RANGES.map(([start, bytes]) => [hex(start), start, bytes]))(
    "from %sh raise a bus error, up to their edges",
    ([, start, bytes]) => {
      const mirrors = start < 0x20000000 ? [start + 0x80000000, start + 0xa0000000] : [];
      expect(probe("", [start, start + bytes - 1, ...mirrors]).every((result) => result === "error")).toBe(
        true,
      );
      const outside = [start - 1, start + bytes].filter(
        (address) => address < 2 ** 32 && address !== 0xbfffffff,
      );
      expect(probe("", outside)).not.toContain("error");
    },
  );

  test("raise it for a store and a fetch too, and are explained", () => {
    run("li t0, 0x1f801024; sw zero, 0(t0); move s0, ra; li t0, 0x80800000; jalr t0; nop");
    expect(machine.exceptions.map(({ code }) => code)).toEqual([Exception.dataBus, Exception.fetchBus]);
    expect(machine.problemCodes).toEqual(["locked-address", "locked-address"]);
  });
});

describe("garbage addresses", () => {
  test("raise no error", () => {
    const timers = [0x1f801100, 0x1f801110, 0x1f801120].flatMap((timer) =>
      [2, 6, 10, 15].map((offset) => timer + offset),
    );
    const others = [
      0x1f801062, 0x1f801072, 0x1f801076, 0x1f80113f, 0x1f801820, 0xfffe001f, 0xfffe0100, 0xfffe0132,
      0xfffe013f,
    ];
    expect(probe("", [...timers, ...others])).not.toContain("error");
  });

  test("in KSEG2 ignore stores, and give their own low byte on a 16-byte boundary", () => {
    expect(probe("li t0, -1; sw t0, 0xfffe0014", [0xfffe0010, 0xfffe0014, 0xfffe0120])).toEqual([
      0x10, 0, 0x20,
    ]);
  });

  test("in KSEG2 give a coming opcode while the cache is off", () => {
    run(`${set("CACHE_CONTROL", 0x0001e188)} li t0, 0xfffe0000; lw v0, 4(t0); li t1, 0x1111; li t1, 0x2222`);
    expect([0x24091111, 0x24092222]).toContain(machine.register("v0"));
  });
});

test.for([0, 1, 2, 3, 4, 5])(
  "DMA channel %i's control register has a mirror that is read and written",
  (channel) => {
    const control = 0x1f801088 + channel * 0x10;
    run(
      `li t0, 0x201; sw t0, ${control + 4}; lw s0, ${control}; li t0, 0x402; sw t0, ${control}; lw s1, ${control + 4}; nop`,
    );
    expect([machine.register("s0"), machine.register("s1")]).toEqual([0x201, 0x402]);
  },
);

test("the address lines keep the last beat's address through RAM and on-chip accesses", () => {
  machine
    .load("lbu t0, 0x1f012345; lw t0, 0x80001000; sw t0, I_MASK; lw t0, I_STAT; 1: b 1b; nop")
    .runFor(0.01);
  expect(machine.core.systemBus.addressLines).toBe(0x012345);
});
