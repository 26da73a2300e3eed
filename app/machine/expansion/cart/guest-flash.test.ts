import { describe, expect, test } from "vitest";
import { blockImage, KIB, microseconds } from "../../../testing/cart-bench.ts";
import { caseText } from "../../../testing/case-files.ts";
import { DATASHEETS, type Datasheet } from "../../../testing/flash-datasheets.ts";
import { build, TestMachine } from "../../../testing/test-machine.ts";

const machine = new TestMachine({ bios: { name: "none", image: new Uint8Array(4) } });

function withChip(flash: string, kib = 128) {
  return {
    cart: { name: "cart", image: blockImage(kib) },
    expansion: { cartType: "xplorer", flash } as const,
  };
}

/** s0 is the chip. */
const put = (at: number, byte: number) => `li t0, ${byte}; li t1, ${at}; addu t1, s0; sb t0, 0(t1)\n`;
const get = (at: number, register = "t0") => `li t1, ${at}; addu t1, s0; lbu ${register}, 0(t1); nop\n`;
const post = "sb t0, 0x2041(s1)\n";
const show = (...offsets: number[]) => offsets.map((at) => get(at) + post).join("");
const unlock = put(0x5555, 0xaa) + put(0x2aaa, 0x55);
const command = (byte: number) => unlock + put(0x5555, byte);
const PAUSE = "li t2, 400; 9: bnez t2, 9b; addiu t2, -1\n";
const START = "lui s0, 0xbf00; lui s1, 0xbf80\n";

const JEDEC = {
  open: "",
  enterId: command(0x90),
  leaveId: command(0xf0),
  write: command(0xa0),
  eraseSector: (at: number) => command(0x80) + unlock + put(at, 0x30),
  eraseChip: command(0x80) + command(0x10),
};
const SST28 = {
  open: [0x1823, 0x1820, 0x1822, 0x0418, 0x041b, 0x0419, 0x041a].map((at) => get(at)).join(""),
  enterId: put(0, 0x90),
  leaveId: put(0, 0xff),
  write: put(0, 0x10),
  eraseSector: (at: number) => put(0, 0x20) + put(at, 0xd0),
  eraseChip: put(0, 0x30) + put(0, 0x30),
};

const FRAME = 570_000;
const isLong = (time: number) => time > 100_000;

/** Posts DQ7, waits for DQ6 to stop, and posts the byte. Through a long wait it looks once a frame. */
function awaitEnd(at: number, time: number) {
  const frame = "sw zero, 0x1070(s1); 7: lw t2, 0x1070(s1); nop; andi t2, 1; beqz t2, 7b; nop";
  return `${get(at)} andi t0, 0x80; ${post}
    8: ${isLong(time) ? frame : ""}
    lbu t2, 0(t1); lbu t3, 0(t1); nop; xor t2, t3; andi t2, 0x40; bnez t2, 8b; nop
    ${show(at)}`;
}

/** The program, the bytes that it must post, and how long each wait must take, by the post that ends it. */
function flasher({ commands, id, page, window, write, chipErase, sector }: Datasheet) {
  const set = commands === "sst28" ? SST28 : JEDEC;
  const plan = { source: START, posts: [] as number[], waits: new Map<number, number>() };
  const step = (source: string, ...posts: number[]) => {
    plan.source += source;
    plan.posts.push(...posts);
  };
  const timed = (source: string, at: number, byte: number, time: number) => {
    step(source + awaitEnd(at, time), ~byte & 0x80, byte);
    plan.waits.set(plan.posts.length - 1, time);
  };

  if (id) step(set.enterId + PAUSE + show(0, 1) + set.leaveId + PAUSE + show(0, 1), ...id, 0x00, 0x01);
  step(set.open);
  if (sector) {
    const [bytes, time] = sector;
    timed(set.eraseSector(bytes + 0x23), bytes, 0xff, window + time);
    step(show(bytes - 1, 2 * bytes - 1, 2 * bytes + 1), 0x0f, 0xff, bytes === 0x10000 ? 0x11 : 0x01);
  }
  timed(set.eraseChip, 0, 0xff, chipErase);
  for (const [start, byte] of [
    [0x1000, 0x5a],
    [0x1000 + page, 0xc3],
  ]) {
    const load = `li t0, ${byte}; addiu t1, s0, ${start}; addiu t2, t1, ${page}
      6: sb t0, 0(t1); addiu t1, 1; bne t1, t2, 6b; nop\n`;
    timed(set.write + load, start + page - 1, byte, (sector ? 0 : window) + write);
  }
  return plan;
}

test.each(DATASHEETS)("a program identifies, erases and writes the $name, in its own times", (sheet) => {
  const { name, kib, page } = sheet;
  const { source, posts, waits } = flasher(sheet);
  // From the cache, so that a pass of the polling loop is short beside a byte's time.
  const cached = "li t0, 0x1e988; sw t0, 0xfffe0130\n";
  machine.load(cached + source, withChip(name, Math.min(kib, 256))).finish(12);
  expect(machine.postCodes).toEqual(posts);
  for (const [index, time] of waits) {
    const taken = machine.posts[index].cycle - machine.posts[index - 1].cycle;
    expect(Math.abs(taken - microseconds(time)), `${time} µs`).toBeLessThan(isLong(time) ? FRAME : 100);
  }
  const expected = Buffer.alloc(kib * KIB, 0xff)
    .fill(0x5a, 0x1000, 0x1000 + page)
    .fill(0xc3, 0x1000 + page, 0x1000 + 2 * page);
  expect(expected.equals(machine.machine.expansion.cartContents() as Uint8Array)).toBe(true);
  expect(machine.problemCodes).toEqual([]);
});

describe("the SST28SF040", () => {
  test("is the PAR3's own, and refuses a byte until it has had the seven reads", () => {
    const bios = { name: "case", image: build(caseText("sst28sf040.s")).bytes };
    const psx = new TestMachine({
      bios,
      cart: { name: "blank", image: new Uint8Array(1).fill(0xff) },
      expansion: { cartType: "par3" },
    });
    psx.run(4_000_000);
    expect(psx.postCodes).toEqual([0xbf, 0x04, 0xff, 0xff, 0x5a, 0xff]);
    expect(psx.problemCodes).toEqual(["flash-protected"]);
  });

  test("is not unprotected by code that runs from it, whose fetches come between the reads", () => {
    const { bytes: image } = build(`${SST28.open} jr ra; nop`);
    const setup = { ...withChip("SST28SF040"), cart: { name: "cart", image } };
    machine.load(`${START} jalr s0; nop; ${SST28.eraseChip} ${PAUSE}`, setup).finish();
    expect(machine.problemCodes).toEqual(["flash-protected"]);
  });

  test("reads right on both sides of each word that it watches", () => {
    const sum = `${START} move t1, s0; li t2, 0xbf040000; move v0, zero
      1: lw t0, 0(t1); addiu t1, 4; bne t1, t2, 1b; addu v0, t0`;
    const words = new Uint32Array(blockImage(256).buffer);
    machine.load(sum, withChip("SST28SF040", 256)).finish();
    expect(machine.register("v0")).toBe(words.reduce((total, word) => (total + word) >>> 0));
  });
});

describe("commands through KUSEG", () => {
  function runCase(prefix: string) {
    const { bytes: image } = build(prefix + caseText("cached-flash-ok.s"));
    const psx = new TestMachine({ cart: { name: "case", image }, expansion: { cartType: "xplorer" } });
    psx.run(200_000);
    return psx;
  }

  test("are no fault if the queue is empty before each read", () => {
    const psx = runCase("");
    expect([psx.postCodes, psx.problemCodes]).toEqual([[0x0f, 0xbf, 0x10], []]);
  });

  test("give a wrong ID to a load that overtakes them, and that is explained", () => {
    const psx = runCase(".equ HASTY, 1\n");
    expect(psx.postCodes).not.toEqual([0x0f, 0xbf, 0x10]);
    expect(psx.problems.entries).toMatchObject([
      {
        code: "flash-cached-command",
        message: expect.stringMatching(/load at 800100\w\wh.*Use KSEG1: BF005555h/),
      },
    ]);
  });

  /** Runs twice, so that the second pass is from the cache and its accesses follow each other closely. */
  function runTight(body: string, flash: string) {
    const source = `li t0, 0x1e988; sw t0, 0xfffe0130; lui s0, 0x1f00; lui s1, 0xbf80; li s2, 2
      li a0, 0xaa; li a1, 0x55; li a2, 0xa0; li a3, 0x90; li v0, 0xff
      1: ${body}
      lw zero, 0x1070(s1); ${PAUSE} addiu s2, -1; bnez s2, 1b; nop`;
    const kinds = machine
      .load(source, withChip(flash))
      .finish()
      .transactions.filter(({ device }) => device === "exp1");
    return kinds.map(({ kind }) => kind[0]).join("");
  }

  test("may be overtaken by a load of the byte to copy, which reads the same either way", () => {
    const order = runTight(
      "sb a0, 0x5555(s0); sb a1, 0x2aaa(s0); sb a2, 0x5555(s0); lbu t0, 1(s0); nop; sb t0, 0x103(s0)",
      "AM29F040B",
    );
    expect([order.slice(-5) === "sssls", machine.problemCodes]).toEqual([false, []]);
  });

  test("of one byte can be overtaken too", () => {
    runTight("sb v0, 0(s0); sb a3, 8(s0); lbu t0, 4(s0)", "SST28SF040");
    expect(machine.problemCodes).toContain("flash-cached-command");
  });
});

test.each([
  ["zero", []],
  ["t0", ["flash-id-too-soon"]],
])("a load into %s straight after the ID command raises %j", (register, codes) => {
  machine.load(START + JEDEC.enterId + get(0, register) + PAUSE + show(0), withChip("SST29EE010")).finish();
  expect([machine.postCodes, machine.problemCodes]).toEqual([[0xbf], codes]);
});

test("a load into zero does not excuse the hasty load after it", () => {
  machine.load(START + JEDEC.enterId + get(0, "zero") + get(0), withChip("SST29EE010")).finish();
  expect(machine.problemCodes).toEqual(["flash-id-too-soon"]);
});
