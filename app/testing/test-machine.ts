import { type Assembly, assemble, formatDiagnostic } from "../asm/assemble.ts";
import { Debugger, type DebuggerOptions } from "../debug/debugger.ts";
import type { SetupChanges } from "../debug/setup.ts";
import type { Program } from "../formats/program.ts";
import { CONTROL_REGISTERS, USUAL_CONTROL_VALUES } from "../machine/bus/control-registers.ts";
import type { Transaction } from "../machine/bus/trace.ts";
import { CPU_HZ } from "../machine/clock.ts";
import { GPR_NAMES } from "../machine/cpu/register-names.ts";
import { IO_SYMBOLS } from "../machine/io-map.ts";
import type { InputChannel, TtyChannel } from "../machine/probe.ts";

export const PROGRAM_BASE = 0x80010000;
const EXCEPTION_LOG = 0xa0001000;

/** Under `.set noreorder`, with the hardware registers' names. Throws on an error. */
export function build(source: string, base?: number): Assembly {
  const assembly = assemble(`.set noreorder\n${source}`, { base, predefined: IO_SYMBOLS });
  if (!assembly.ok) throw new Error(assembly.diagnostics.map(formatDiagnostic).join("\n"));
  return assembly;
}

export function programOf({ base, bytes }: Assembly): Program {
  return { entry: base, gp: 0, sp: 0x801fff00, segments: [{ address: base, bytes }], symbols: [] };
}

/**
 * The least that a BIOS can be: the usual memory control, and a handler that logs each exception and skips
 * the instruction (after a failed fetch it returns to ra). It returns from a program to a break port.
 */
const BARE_BIOS = `
  .set noat
  ${CONTROL_REGISTERS.map(({ name }) => `li k0, ${USUAL_CONTROL_VALUES[name]}; li k1, ${name}; sw k0, 0(k1)`).join("\n")}
  la t0, vectors; li t1, 0xa0000040; li t2, 20
1: lw t3, 0(t0); addiu t0, 4; sw t3, 0(t1); addiu t2, -1; bnez t2, 1b; addiu t1, 4
  move t0, zero; move t1, zero; move t3, zero
  mtc0 zero, $12
  la ra, finished
  li k0, 0x80030000
  jr k0; nop
finished:
  li k0, 0x00080777; li k1, 0xbf801000; sw k0, 0x1c(k1)
  li k0, 0x1f802000; sw k0, 4(k1)
  sb zero, 0x1081(k1)
  b finished; nop
vectors:
  mtc0 zero, $7
  .fill 15, 4, 0
  la k0, handler
  jr k0; nop
handler:
  li k0, ${EXCEPTION_LOG}
  lw k1, 0(k0); nop; addiu k1, 16; sw k1, 0(k0); addu k0, k1
  mfc0 k1, $13; nop; sw k1, 0(k0)
  mfc0 k1, $14; nop; sw k1, 4(k0)
  mfc0 k1, $8; nop; sw k1, 8(k0)
  lw k1, 0(k0); lw k0, 4(k0)
  andi k1, 0x7c
  bnez k1, 2f; addiu k1, -0x18
  li k1, 0xbf801000; sw zero, 0x74(k1); lw zero, 0x74(k1); mtc0 zero, $13
  jr k0; rfe
2: beqz k1, 3f; andi k1, k0, 3
  bnez k1, 3f; addiu k0, 4
  jr k0; rfe
3: jr ra; rfe
`;

let bareBios: Uint8Array | undefined;

/** A whole machine without a page: run until, type, read text. */
export class TestMachine extends Debugger {
  private labels: Assembly["symbols"] = [];

  /** On the built-in BIOS, unless the setup gives another. */
  constructor(setup: SetupChanges = {}, options: DebuggerOptions = {}) {
    super(setup, { traceCapacity: 2 ** 14, ...options });
  }

  get tty() {
    return this.logs.tty;
  }

  get posts() {
    return this.logs.posts.since(0);
  }

  get problems() {
    return this.logs.problems;
  }

  /** A program at `PROGRAM_BASE` on a BIOS that does next to nothing. It ends by running off its end. */
  static bare(source: string, setup: SetupChanges = {}) {
    return new TestMachine(TestMachine.bareSetup("", setup)).load(source, setup);
  }

  /** The same, run to its end. */
  static ran(source: string, setup: SetupChanges = {}) {
    return TestMachine.bare(source, setup).finish();
  }

  private static bareSetup(source: string, setup: SetupChanges) {
    bareBios ??= build(BARE_BIOS, 0xbfc00000).bytes;
    const assembly = build(`move fp, ra\n${source}\n.set noreorder\n.align 2\njr fp\nnop`, PROGRAM_BASE);
    const program = { name: "test", program: programOf(assembly) };
    return { bios: { name: "bare", image: bareBios }, program, assembly, ...setup };
  }

  /** Resets into another bare program, which is much quicker than a new machine. The program leaves fp alone. */
  load(source: string, setup: SetupChanges = {}) {
    const { assembly, ...changes } = TestMachine.bareSetup(source, setup);
    this.labels = assembly.symbols;
    this.symbols.set("files", assembly);
    this.reset(changes);
    return this;
  }

  /** Runs until the program ends, exits or breaks. Throws if it crashes or goes on. */
  finish(seconds = 1) {
    const stop = this.runFor(seconds);
    if (stop?.reason !== "break" && stop?.reason !== "exit")
      throw this.failure(`It did not end: ${JSON.stringify(stop)}`);
    return this;
  }

  runFor(seconds: number) {
    return this.run(this.machine.cycle + Math.ceil(seconds * CPU_HZ));
  }

  /** Runs until any channel prints this text anew. Throws, with all that was printed, if none does. */
  runUntil(text: string, seconds = 2) {
    this.untilText = new TextEncoder().encode(text);
    const stop = this.runFor(seconds);
    this.untilText = null;
    if (stop?.reason !== "text")
      throw this.failure(`${JSON.stringify(text)} never came: ${JSON.stringify(stop)}`);
    return this;
  }

  type(text: string, channel: InputChannel = "duartA") {
    this.input({ kind: "type", channel, bytes: [...new TextEncoder().encode(text)] });
    return this;
  }

  text(channel: TtyChannel = "duartA") {
    return this.tty[channel].text();
  }

  /** Unsigned. */
  register(name: string) {
    return this.core.registers.state.values[GPR_NAMES.indexOf(name)] >>> 0;
  }

  symbol(name: string) {
    const symbol = this.labels.find((candidate) => candidate.name === name);
    if (!symbol) throw new Error(`No symbol ${name}`);
    return symbol.value >>> 0;
  }

  word(address: number) {
    return this.machine.peekWord(address);
  }

  get postCodes() {
    return this.posts.filter(({ port }) => port === "post").map(({ value }) => value);
  }

  get problemCodes() {
    return this.problems.entries.map(({ code }) => code);
  }

  /** What the bare BIOS's handler logged. */
  get exceptions() {
    const at = (offset: number) => this.word(EXCEPTION_LOG + offset) as number;
    return Array.from({ length: at(0) / 16 }, (_, i) => {
      const [cause, epc, badAddress] = [0, 4, 8].map((offset) => at((i + 1) * 16 + offset));
      return { code: (cause >> 2) & 31, cause, epc, badAddress };
    });
  }

  /** Those still in the trace. */
  get transactions(): Transaction[] {
    const { trace } = this;
    return Array.from({ length: trace.end - trace.first }, (_, i) => trace.get(trace.first + i));
  }

  private failure(what: string) {
    const printed = Object.entries(this.tty).map(
      ([channel, log]) => log.end > 0 && `[${channel}] ${log.text().slice(-2000)}`,
    );
    const problems = this.problems.entries.slice(0, 10).map(({ message }) => message);
    const where = `pc ${this.machine.pc.toString(16)}, POST ${this.postCodes.slice(-20)}`;
    return new Error([what, where, ...printed.filter(Boolean), ...problems].join("\n"));
  }
}
