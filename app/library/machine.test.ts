import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { assemble, CPU_HZ, createMachine } from "../index.ts";
import { sampleExe } from "../testing/sample-files.ts";

const example = (name: string) => readFileSync(`${import.meta.dirname}/../firmware/examples/${name}.s`);
const PROMPT = { until: "PSX>" };

/** Shows 1, 2 and 3 on POST and keeps each in RAM, then exits with 7. */
const COUNTER = await assemble(
  `.set noreorder
  .space 0x80
  .word hook
  .ascii "Licensed by Sony Computer Entertainment Inc."
  .balign 0x100
  total = 0x80010000
hook:
  move s0, zero
again:
  addiu s0, 1
call:
  jal show
  move a0, s0
back:
  slti t0, s0, 3
  bnez t0, again
  nop
  li t0, 0x00080777; sw t0, EXP2_DELAY
  li t0, 7; sh t0, 0x1f802082
1: b 1b
  nop
show:
  lui t0, 0xbf80
  sb a0, 0x2041(t0)
  lui t1, 0x8001
store:
  sw a0, 0(t1)
  jr ra
  nop`,
  { fileName: "counter.s" },
);
const at = (label: string) => `0x${COUNTER.symbols[label].toString(16).toUpperCase()}`;

describe("a run", () => {
  it("reports its own stretch, and counts cycles from reset", async () => {
    const { image } = await assemble(example("pre-boot"), { base: 0x1f000000 });
    const psx = await createMachine({ cart: image });
    const boot = await psx.run({ until: "PSX>", cycles: 50_000_000 });
    expect(boot).toMatchObject({ stop: "until", cycles: psx.cycle });
    expect(boot.tty.duartA).toMatch(/^Hello from the pre-boot hook!.*PSX>$/s);
    expect(boot.post).toContain(0x42);

    psx.type("help\r");
    const help = await psx.run(PROMPT);
    expect(help.tty.duartA).toMatch(/^ help\r\n.+PSX>$/s);
    expect(help.post).toEqual([]);

    const idle = await psx.run({ cycles: 1000 });
    expect(idle.stop).toBe("cycles");
    expect(idle.cycles - help.cycles).toBeGreaterThanOrEqual(1000);
    expect(idle.cycles - help.cycles).toBeLessThan(1100);
  });

  it("reports a problem in the stretch in which it happened", async () => {
    const exe = await assemble("lb t0, 0x1f802000 + 0x100; nop; 1: b 1b", { base: 0x80010000 });
    const psx = await createMachine({ exe, cycles: CPU_HZ });
    expect((await psx.run()).diagnostics.map(({ code }) => code)).toContain("outside-window");
    expect((await psx.run()).diagnostics).toEqual([]);
  });

  it("gives onOutput each character once, however it is cut up", async () => {
    const printed = async (cycles: number) => {
      const psx = await createMachine();
      const bytes: number[] = [];
      while (psx.cycle < CPU_HZ / 4) await psx.run({ cycles, onOutput: (more) => bytes.push(...more) });
      return Buffer.from(bytes).toString().replaceAll("\r", "");
    };
    const whole = await printed(CPU_HZ / 4);
    expect(whole).toMatch(/^pioscope.*PSX> $/s);
    expect(await printed(50_000)).toBe(whole);
  });

  it("stays at an exit, and dumps what it is asked for", async () => {
    const psx = await createMachine({ cart: COUNTER, dump: ["0x80010000:2"] });
    const ended = { stop: "exit", exitCode: 7, dumps: [{ address: "0x80010000", hex: "0300" }] };
    expect(await psx.run()).toMatchObject(ended);
    expect(await psx.run()).toMatchObject({ ...ended, post: [] });
    psx.reset();
    expect((await psx.run()).post.slice(-3)).toEqual([1, 2, 3]);
  });

  it("is ended by its signal, even while its reader takes nothing, and refuses a second run meanwhile", async () => {
    const psx = await createMachine();
    const stopper = new AbortController();
    const onOutput = () => new Promise(() => stopper.abort());
    const running = psx.run({ cycles: 0, signal: stopper.signal, onOutput });
    await expect(psx.run()).rejects.toThrow("still moving");
    expect((await running).stop).toBe("interrupted");
    expect((await psx.run(PROMPT)).stop).toBe("until");
  });

  it("goes the same way beside other machines as alone", async () => {
    const setups = [{ input: "help\r" }, { board: "dtl-h2000", input: "help\r" }, { cart: COUNTER }];
    const run = async (options) => (await createMachine(options)).run({ cycles: CPU_HZ / 2 });
    const alone = [];
    for (const options of setups) alone.push(await run(options));
    expect(await Promise.all(setups.map(run))).toEqual(alone);
    expect(alone[1].tty.atcons).toContain("help");
    expect(alone[0].tty.atcons).toBe("");
  });
});

describe("debugging", () => {
  it("breaks, steps into, over and out, and goes back", async () => {
    const psx = await createMachine({ cart: COUNTER });
    const call = psx.breakAt("call", { condition: "s0 == 2" });
    expect(await psx.run()).toMatchObject({ stop: "breakpoint", pc: at("call"), hit: { id: call.id } });
    expect([psx.registers.s0, call.hits]).toEqual([2, 1]);
    const { cycle } = psx;

    expect(await psx.stepOver()).toMatchObject({ stop: "step", pc: at("back") });
    expect(await psx.runBack()).toMatchObject({
      stop: "breakpoint",
      pc: at("call"),
      cycles: cycle,
      post: [],
    });
    await psx.step();
    expect((await psx.step()).pc).toBe(at("show"));
    expect(await psx.stepOut()).toMatchObject({ stop: "step", pc: at("back") });
    expect((await psx.stepBack()).cycles).toBeGreaterThan(cycle);
    expect(await psx.goTo(cycle)).toMatchObject({ pc: at("call"), cycles: cycle });
    expect((await psx.runBack()).stop).toBe("start");
    call.remove();
    expect((await psx.run()).stop).toBe("exit");
  });

  it("watches memory, finds its last writer, and changes the future from there", async () => {
    const psx = await createMachine({ cart: COUNTER });
    const watch = psx.watch("total", { fromHit: 2 });
    expect((await psx.run()).hit?.text).toMatch(/Write of 0*2h to 80010000h/);
    watch.remove();
    await psx.run();
    expect(await psx.lastWrite(0x80010000)).toMatchObject({ stop: "written", pc: at("store") });
    expect(await psx.lastWrite(0x80110000)).toBeNull();
    psx.setRegister("a0", 0xdeadbeef);
    psx.poke(0x80010004, [5]);
    await psx.run();
    expect([...psx.peek(0x80010000, 5)]).toEqual([0xef, 0xbe, 0xad, 0xde, 5]);
    expect(psx.evaluate("total + 4")).toBe(0x80010004);
  });

  it("breaks on a line of the source and on a POST code", async () => {
    const psx = await createMachine({ cart: COUNTER });
    psx.breakOn({ kind: "line", file: "counter.s", line: 12 }).remove();
    psx.breakOn({ kind: "line", file: "counter.s", line: 8 });
    psx.breakOn({ kind: "post", value: 3 });
    expect((await psx.run()).pc).toBe(at("hook"));
    expect((await psx.run()).post).toEqual([1, 2, 3]);
  });

  it("prints again what it has gone back over", async () => {
    const psx = await createMachine();
    const boot = await psx.run(PROMPT);
    const help = await psx.run({ input: "help\r", ...PROMPT });
    await psx.goTo(boot.cycles);
    expect(await psx.run(PROMPT)).toEqual(help);
  });

  it("lists the bus's transactions, and writes them all to a file", async () => {
    const psx = await createMachine({ cart: COUNTER });
    let csv = "";
    const recording = psx.recordTrace({ format: "csv", devices: ["exp2"], write: (text) => (csv += text) });
    await psx.run();
    await expect(psx.stepBack()).rejects.toThrow("finish()");
    recording.finish();
    const posts = psx.transactions({ address: 0xbf802041, kinds: ["store"] }).slice(-3);
    expect(posts).toMatchObject(
      [1, 2, 3].map((value) => ({ value, size: 1, device: "exp2", pc: COUNTER.symbols.show + 4 })),
    );
    for (const { cycle } of posts) expect(csv).toContain(`\n${cycle},`);
    expect(psx.transactions({ devices: ["exp2"], from: posts[2].cycle })[0]).toEqual(posts[2]);
    await psx.goTo(posts[1].cycle - 100);
    expect(psx.transactions({ address: 0xbf802041 }).at(-1)).toEqual(posts[0]);
  });
});

describe("a workspace", () => {
  it("brings another machine to the same moment, with what was plugged in", async () => {
    const psx = await createMachine({ cart: await assemble(example("pre-boot")), board: "dtl-h2000" });
    await psx.run(PROMPT);
    psx.type("help\r");
    const saved = await psx.save();
    const onwards = await psx.run(PROMPT);
    for (const machine of [psx, await createMachine()]) {
      await machine.restore(saved);
      expect(await machine.run(PROMPT)).toEqual(onwards);
    }
  });

  it("holds a BIOS only if asked, and is otherwise refused without it", async () => {
    const bios = await assemble("1: addiu t0, 1; b 1b; .org 0xbfc80000", { base: 0xbfc00000 });
    const psx = await createMachine({ bios });
    await psx.run({ cycles: 5000 });
    const [bare, whole] = [await psx.save(), await psx.save({ bios: true })];
    const other = await createMachine();
    await expect(other.restore(bare)).rejects.toThrow(/needs the BIOS source.s \(SHA-256 \w{64}\)/);
    await expect(other.restore(bare.subarray(0, 99))).rejects.toThrow("not a workspace");
    expect(other.cycle).toBe(0);
    await other.restore(whole);
    await other.restore(bare);
    expect(other.registers).toEqual(psx.registers);
  });
});

describe("a wrong call", () => {
  it.each([
    [{ carttype: "datel" }, 'no option "carttype". Did you mean cartType?'],
    [{ screenshot: "a.png" }, "Call picture()"],
    [
      { cart: "cart.rom" },
      'cart must be the bytes of a file, as a Uint8Array or as { name, bytes }, not "cart.rom".',
    ],
    [{ board: "ps2" }, /board must be one of retail, .*not "ps2"/],
    [{ dip: 1 }, "Only the DTL-H2000"],
    [{ cycles: -1 }, "cycles must be a whole number of 0 or more, not -1."],
    [{ until: "" }, "at least one character"],
    [{ dump: ["0xFFFFFFFF:2"] }, "runs past"],
    [{ press: ["jump@1"] }, /button must be one of select, .*not "jump"/],
    [{ bios: { name: "a.exe", bytes: sampleExe() } }, /^a\.exe: .*not a BIOS/],
    [{ cart: new Uint8Array(2 ** 20).fill(1), cartType: "DATEL" }, "holds at most 256 KiB"],
    [{ exe: COUNTER }, "counter.s is assembled for 1F000000h"],
    [COUNTER.image, "as an object"],
  ])("to createMachine is refused with its cause: %#", async (options, cause) => {
    await expect(createMachine(options)).rejects.toThrow(cause);
  });

  it("to a machine changes nothing", async () => {
    const psx = await createMachine();
    expect(() => psx.breakAt("nowhere")).toThrow("nowhere");
    expect(() => psx.breakOn({ kind: "moon" })).toThrow("kind");
    expect(() => psx.peek(0x80010000)).toThrow("length must be");
    expect(() => psx.poke(0x80010000, [1, 256])).toThrow("A byte must be");
    expect(() => psx.setRegister("x9", 1)).toThrow("x9");
    await expect(psx.run({ input: "x", untill: "y" })).rejects.toThrow("untill");
    await expect(psx.goTo(5)).rejects.toThrow("from 0 to 0");
    expect(await psx.run(PROMPT)).toEqual(await (await createMachine()).run(PROMPT));
  });

  it("to assemble names the file and the line", async () => {
    const files = { "inc/a.s": "nop\n  frob t0" };
    await expect(assemble('.include "inc/a.s"', { files })).rejects.toThrow(/^inc\/a\.s:2:3: error: .*frob/);
    await expect(assemble(undefined)).rejects.toThrow("takes the source");
  });
});
