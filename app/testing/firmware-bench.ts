import { DEFAULT_SETUP, type SetupChanges } from "../debug/setup.ts";
import type { InputChannel } from "../machine/probe.ts";
import { build, PROGRAM_BASE, programOf, TestMachine } from "./test-machine.ts";

export const PROMPT = "PSX> ";
export const HOOK_ID = "Licensed by Sony Computer Entertainment Inc.";
/** Free RAM for a test's data. */
export const BUFFER = 0x80100000;

/** ATCONS takes characters at once, which keeps a test that prints quick. */
export const QUICK = { expansion: { board: "dtl-h2000" } } as const;

const RESULTS = 0x80180000;
const END_OF_TEST = "<end of test>";

/** A number, an expression, a register such as "$s0", or a string in double quotes. */
type Argument = number | string;

function pass(argument: Argument, index: number) {
  const to = index < 4 ? `$a${index}` : "$t0";
  const text = String(argument);
  let code = `la ${to}, ${text}`;
  if (text.startsWith("$")) code = `move ${to}, ${text}`;
  if (text.startsWith('"')) code = `b 91f; nop; 90: .asciz ${text}; .balign 4; 91: la ${to}, 90b`;
  return index < 4 ? code : `${code}; sw $t0, ${4 * index}($sp)`;
}

function callerOf(vector: number) {
  return (number: number, ...args: Argument[]) =>
    `${args.map(pass).join("\n")}\nli $t2, ${vector}; jalr $t2; li $t1, ${number}\n`;
}

/** The source of a kernel call. */
export const [A, B, C] = [0xa0, 0xb0, 0xc0].map(callerOf);

/** Source that adds a register to `results`. */
export function keep(register = "$v0") {
  return `nop; move $t2, ${register}; li $t0, ${RESULTS}; lw $t1, 0($t0); nop; addiu $t1, 4
    sw $t1, 0($t0); addu $t0, $t1; sw $t2, 0($t0)\n`;
}

/** Source that makes each call and keeps what it returns. */
export function keepEach(...calls: string[]) {
  return calls.map((call) => call + keep()).join("");
}

/** Source that opens and enables an event that becomes ready, and leaves its handle in a register. */
export function listen(register: string, eventClass: number, spec: number) {
  return `${B(0x08, eventClass, spec, 0x2000, 0)} move ${register}, $v0\n${B(0x0c, register)}`;
}

/** Source that turns on the nocash port's turbo for the drive, the card and the pad. */
export const TURBO = `li $t0, 0xbf802060; li $t1, 'O'; sb $t1, 4($t0); li $t1, 'N'; sb $t1, 5($t0); li $t1, 7; sb $t1, 7($t0)\n`;

/** A cart with either hook or both. Each is the source of a function. */
export function cartWith({ pre, post, message = "" }: { pre?: string; post?: string; message?: string }) {
  const record = (label: string, code?: string) =>
    code === undefined ? ".space 48" : `.word ${label}; .ascii "${HOOK_ID}"`;
  const { bytes } = build(`
    ${record("post_boot", post)}; .asciz "${message}"; .balign 0x80
    ${record("pre_boot", pre)}; .balign 0x100
    pre_boot: ${pre ?? ""}
    jr $ra; nop; .balign 0x100
    post_boot: ${post ?? ""}
    jr $ra; nop`);
  return { name: "test.rom", image: bytes };
}

/** A machine on the built-in BIOS. */
export class FirmwareBench extends TestMachine {
  private channel: InputChannel = "duartA";

  /** Resets, and runs to the monitor's prompt. */
  boot(setup: SetupChanges = {}) {
    this.restart(setup);
    return this.untilPrompt();
  }

  /** Resets into a program. `functions` follow it, and are not run into. */
  start(main: string, functions = "", setup: SetupChanges = {}) {
    const end = `${A(0x3e, `"${END_OF_TEST}"`)} 1: b 1b; nop`;
    const assembly = build(`addiu $sp, -64\n${main}\n${end}\n${functions}`, PROGRAM_BASE);
    return this.restart({ ...setup, program: { name: "test", program: programOf(assembly) } });
  }

  /** The same, run to its end. */
  execute(main: string, functions = "", setup: SetupChanges = {}) {
    return this.start(main, functions, setup).toEnd();
  }

  toEnd(seconds = 10) {
    return this.runUntil(END_OF_TEST, seconds);
  }

  /** Runs until the prompt has been printed and has reached the terminal. */
  untilPrompt(seconds = 2) {
    this.runUntil(PROMPT, seconds).runFor(0.002);
    return this;
  }

  /** Types a line at the prompt, and returns what the monitor answers. */
  command(line: string) {
    const before = this.screen.length;
    this.type(`${line}\r`, this.channel).untilPrompt();
    const lines = this.screen.slice(before).split("\n");
    return lines.slice(1, -1).join("\n");
  }

  /** What the console has shown, with plain line feeds. */
  get screen() {
    return this.text(this.channel).replaceAll("\r\n", "\n");
  }

  /** What the program passed to the kernel's output calls. */
  get printed() {
    return this.text("kernel").replace(END_OF_TEST, "");
  }

  /** What `keep` has kept, signed. */
  get results() {
    const count = (this.word(RESULTS) as number) / 4;
    return Array.from({ length: count }, (_, i) => (this.word(RESULTS + 4 + 4 * i) as number) | 0);
  }

  bytes(address: number, length: number) {
    return Array.from({ length }, (_, i) => this.machine.peekByte(address + i) as number);
  }

  string(address: number) {
    return String.fromCharCode(...this.bytes(address, 256)).split("\0")[0];
  }

  /** Resets with the default setup, but for these changes. */
  restart(setup: SetupChanges = {}) {
    const expansion = { ...DEFAULT_SETUP.expansion, ...setup.expansion };
    this.reset({ ...DEFAULT_SETUP, ...setup, expansion });
    this.channel = expansion.board === "dtl-h2000" ? "atcons" : "duartA";
    return this;
  }
}
