import * as v from "valibot";
import { ADDRESS_LINES, STEADY, UNSTEADY, WR0, WR1 } from "../machine/device.ts";
import { type Device, type DevicePort, type Fact, UNDRIVEN } from "../machine/expansion/definition.ts";
import type { Register } from "../machine/register-table.ts";
import type { Task } from "../machine/scheduler.ts";
import type { StoredForm } from "../machine/state.ts";
import type { Description } from "./description.ts";
import * as box from "./driver/mailbox.ts";
import { type Runner, ScriptFault } from "./runner.ts";

export const WARNING_CODE = "device-warning";
export const FAILURE_CODE = "device-failed";
const MAX_WARNING_LENGTH = 500;

const byte = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(255));
const bytes = v.instance(Uint8Array);
const SAVED = v.object({
  hasCrashed: v.boolean(),
  typed: v.array(byte),
  written: v.optional(v.record(v.string(), byte)),
  json: v.nullable(v.string()),
  arrays: v.array(bytes),
  image: v.optional(v.object({ build: v.string(), statics: bytes, heap: bytes })),
});

/** The address of each of its bytes, in A23-A0. */
function linesOf({ address, bytes: length }: Register): number[] {
  return Array.from({ length }, (_, index) => (address & ADDRESS_LINES) + index);
}

/** A user's device as the machine sees it: it turns beats into calls, and what those ask for into the port's lines. */
export class UserDevice implements Device {
  /** `typed` waits from `taken` on. `written` is the last data for each byte of the registers that cannot be read. */
  readonly state: {
    runner: object;
    /** Where the last call was a read that said `port.steady()`, or else -1. */
    steadyAt: number;
    hasCrashed: boolean;
    typed: number[];
    taken: number;
    written: Record<number, number>;
  };
  private readonly writeOnly: ReadonlySet<number>;
  private readonly starter: Task | null;
  private readonly mailbox: Float64Array;
  private readonly base: number;
  private readonly alarm: Task;
  private readonly has: readonly boolean[];
  /** Shown in the panel, since a peek may not stop the machine. */
  private peekFault: string | null = null;

  /** `file` is null for a device that came as an object. */
  constructor(
    private readonly port: DevicePort,
    private readonly runner: Runner,
    private readonly description: Description,
    id: string,
    private readonly file: string | null,
  ) {
    this.state = {
      runner: runner.memory.state,
      steadyAt: -1,
      hasCrashed: false,
      typed: [],
      taken: 0,
      written: {},
    };
    this.writeOnly = new Set(
      description.registers.filter(({ access }) => access === "write").flatMap(linesOf),
    );
    this.mailbox = runner.mailbox;
    this.base = description.address & ADDRESS_LINES;
    this.has = box.HANDLERS.map((name) => name in description.lines);
    this.starter = this.has[box.RESET]
      ? port.scheduler.task(`${id}.reset`, () => this.serve(box.RESET))
      : null;
    this.starter?.at(0);
    this.alarm = port.scheduler.task(`${id}.event`, () => this.serve(box.EVENT));
  }

  read(address: number): number {
    if (!this.has[box.READ]) return UNDRIVEN;
    this.mailbox[box.OFFSET] = address - this.base;
    return this.dataOf(this.serve(box.READ));
  }

  write(address: number, data: number, strobes: number): void {
    if (!this.has[box.WRITE]) return;
    const { mailbox } = this;
    mailbox[box.OFFSET] = address - this.base;
    mailbox[box.VALUE] = data;
    mailbox[box.STROBES] = strobes;
    if (this.writeOnly.size > 0) this.noteWrite(address, data, strobes);
    this.serve(box.WRITE);
  }

  peek(address: number): number | undefined {
    if (!this.has[box.PEEK]) return this.has[box.READ] ? undefined : UNDRIVEN;
    try {
      return this.dataOf(this.runner.peek(this.port.scheduler.now, address - this.base));
    } catch (error) {
      this.peekFault = this.explain(box.PEEK, error);
      return undefined;
    }
  }

  steadyUntil(address: number): number {
    return address === this.state.steadyAt ? STEADY : UNSTEADY;
  }

  type(_channel: string, typed: readonly number[]): void {
    const { state } = this;
    state.typed = state.typed.slice(state.taken).concat(typed);
    state.taken = 0;
    if (!this.starter?.pending) this.offerTyped();
  }

  waiting(): number {
    return this.state.typed.length - this.state.taken;
  }

  cancelTyping(): void {
    this.state.typed = [];
    this.state.taken = 0;
  }

  facts(): Fact[] {
    const facts: Fact[] = this.peekFault ? [["Last failed peek", this.peekFault]] : [];
    try {
      return [...facts, ...this.runner.summarise()];
    } catch (error) {
      if (!(error instanceof ScriptFault)) throw error;
      return [...facts, ["State", "It cannot be read."]];
    }
  }

  registerValues(): Record<string, number> {
    const values = this.description.registers.flatMap((register) => {
      const written = linesOf(register).map((line) => this.state.written[line]);
      if (register.access !== "write" || written.some((byte) => byte === undefined)) return [];
      return [[register.name, written.reduceRight((value, byte) => value * 256 + byte)]];
    });
    return Object.fromEntries(values);
  }

  restored(): void {
    this.runner.memory.restored?.();
  }

  readonly stored: StoredForm = {
    save: () => {
      const { hasCrashed, typed, taken, written } = this.state;
      return { hasCrashed, typed: typed.slice(taken), written: { ...written }, ...this.runner.save() };
    },
    load: (saved) => {
      if (!v.is(SAVED, saved)) throw new Error("it is damaged");
      Object.assign(this.state, {
        hasCrashed: saved.hasCrashed,
        typed: [...saved.typed],
        taken: 0,
        written: { ...saved.written },
      });
      // A crash is final, and may have left nothing to save.
      if (!saved.hasCrashed || saved.json !== null) this.runner.load(saved);
    },
  };

  private noteWrite(address: number, data: number, strobes: number): void {
    const { writeOnly, state } = this;
    if (strobes & WR0 && writeOnly.has(address)) state.written[address] = data & 0xff;
    if (strobes & WR1 && this.description.width === 16 && writeOnly.has(address + 1))
      state.written[address + 1] = data >> 8;
  }

  private dataOf(result: number): number {
    return result >= 0 ? result & (this.description.width === 16 ? 0xffff : 0xff) : UNDRIVEN;
  }

  private serve(handler: number): number {
    const result = this.call(handler);
    if (this.state.typed.length > 0) this.offerTyped();
    return result;
  }

  private offerTyped(): void {
    const { state } = this;
    for (; state.taken < state.typed.length; state.taken++) {
      this.mailbox[box.VALUE] = state.typed[state.taken];
      if (this.call(box.RECEIVE) === box.NOTHING) return;
    }
    this.cancelTyping();
  }

  private call(handler: number): number {
    const { mailbox, state } = this;
    if (state.hasCrashed) return box.NOTHING;
    state.steadyAt = -1;
    mailbox[box.IS_STEADY] = 0;
    mailbox[box.HANDLER] = handler;
    mailbox[box.CYCLE] = this.port.scheduler.now;
    try {
      this.runner.answer();
      if (mailbox[box.CHANGED] !== 0) this.applyChanges();
      // A read that drives nothing is answered by what lies beneath, which has promised nothing.
      if (handler === box.READ && mailbox[box.IS_STEADY] !== 0 && mailbox[box.RESULT] >= 0)
        state.steadyAt = this.base + mailbox[box.OFFSET];
      return mailbox[box.RESULT];
    } catch (error) {
      state.hasCrashed = true;
      const explanation = this.explain(handler, error);
      this.printLastWords();
      this.port.halt({ reason: "crash", explanation }, FAILURE_CODE);
      return box.NOTHING;
    }
  }

  private applyChanges(): void {
    const { mailbox, port } = this;
    mailbox[box.CHANGED] = 0;
    if (mailbox[box.IRQ_ROSE] !== 0) {
      port.irq(false);
      port.irq(true);
    }
    port.irq(mailbox[box.IRQ] !== 0);
    port.requestDma(mailbox[box.DREQ] !== 0);
    // An event that is due now, and has not yet had its turn, keeps it. No other may hold the clock still.
    const due = mailbox[box.NEXT_DUE];
    if (due !== this.alarm.due) this.alarm.at(due > port.scheduler.now ? due : port.scheduler.now + 1);
    if (mailbox[box.HAS_OUTPUT] !== 0) this.print();
  }

  private print(): void {
    const { probe } = this.port;
    const { name } = this.description;
    for (const item of this.runner.takeOutput()) {
      if (typeof item === "number") probe.tty(name, item & 0xff);
      else if (typeof item === "string")
        for (const byte of new TextEncoder().encode(item)) probe.tty(name, byte);
      else {
        const message = `${name}: ${`${item?.warning}`.slice(0, MAX_WARNING_LENGTH)}`;
        probe.problem({ code: WARNING_CODE, subject: message, explain: () => message });
      }
    }
  }

  /** What it printed before it failed is the best clue to why. */
  private printLastWords(): void {
    try {
      this.print();
    } catch (error) {
      if (!(error instanceof ScriptFault)) throw error;
    }
  }

  private explain(handler: number, error: unknown): string {
    if (!(error instanceof ScriptFault)) throw error;
    const { name, lines } = this.description;
    const called = box.HANDLERS[handler];
    const line = error.line ?? lines[called];
    const place = this.file === null ? "" : `${this.file}${line ? `:${line}` : ""}: `;
    return `${place}${called}() of the device ${name} ${error.message}`;
  }
}
