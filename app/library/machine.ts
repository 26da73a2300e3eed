import { WATCH_KINDS } from "../debug/breakpoints/breakpoint.ts";
import type { Debugger } from "../debug/debugger.ts";
import { GdbStub } from "../debug/gdb/stub.ts";
import { type Goal, stepOutGoal, stepOverGoal } from "../debug/goals.ts";
import { REGISTER_NAMES, registerNumber } from "../debug/registers.ts";
import { saveRun } from "../debug/saved-run.ts";
import { withWrittenMedia } from "../debug/setup.ts";
import { SourceDebugger } from "../debug/source/source-debugger.ts";
import { STEP_KINDS } from "../debug/source/step-plan.ts";
import { recordOf } from "../formats/work.ts";
import { MAX_RAM_BYTES } from "../machine/memory.ts";
import type { InputChannel } from "../machine/probe.ts";
import { Bench } from "./bench.ts";
import {
  BREAKPOINT_CHECKS,
  type Breakpoint,
  BreakpointList,
  type BreakpointOptions,
  expressionOf,
  type Trigger,
  type WatchOptions,
} from "./breakpoints.ts";
import { findTransactions, type TraceQuery, type Transaction } from "./bus.ts";
import { type Connection, connect } from "./connection.ts";
import type { GdbSession } from "./gdb.ts";
import { checkOptions, isBytes, mustBe, ofType, oneOf, textBytes, whole, word } from "./option-checks.ts";
import type { MachineOptions, PadButton, Press, RunOptions, SaveOptions } from "./options.ts";
import { type ProfileRecording, recordProfile } from "./profile.ts";
import { peekRange, type Report } from "./report.ts";
import { type CheckedRunOptions, checkPress, checkRange, checkRunOptions, holdOf } from "./run-options.ts";
import { type CheckedOptions, checkMachineOptions, type LoadedSetup, loadSetup } from "./setup.ts";
import { readVariable, type StackFrame, stackFrames, type Variable } from "./source.ts";
import { Stretch } from "./stretch.ts";
import { TraceRecorder, type TraceRecording, type TraceRecordingOptions } from "./trace-recorder.ts";
import { inputChannel } from "./typist.ts";
import type { Work } from "./workspace.ts";

export interface Picture {
  width: number;
  height: number;
  rgba: Uint8Array | Uint8ClampedArray;
}

/** A PlayStation at reset, with what the options plug into it. Rejects with an `OptionError` that names the cause. */
export async function createMachine(options: MachineOptions = {}): Promise<Machine> {
  const checked = checkMachineOptions(options);
  return new Machine(checked, await loadSetup(checked));
}

/** One console, which shares nothing with any other. It moves only during a call, and in one call at a time. */
export class Machine {
  /** What was converted or skipped in its files, and what was wrong but did not stop one from loading. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  private readonly bench: Bench;
  private readonly target: Debugger;
  private readonly source: SourceDebugger;
  private readonly breakpoints: BreakpointList;
  private readonly usual: CheckedRunOptions;
  private held: Omit<Work, "setup">;
  private isMoving = false;

  /** @internal */
  constructor(options: CheckedOptions, { setup, discFiles, symbols, notes, warnings }: LoadedSetup) {
    const { cycles, until, dump, speed } = options;
    this.notes = notes;
    this.warnings = warnings;
    this.bench = new Bench(setup, options.inputChannel);
    this.target = this.bench.target;
    this.breakpoints = new BreakpointList(this.target);
    this.usual = { cycles, until, dump, speed };
    this.source = new SourceDebugger(this.target);
    this.held = { discFiles, records: symbols ? { symbols } : {} };
    this.target.setSymbols("files", symbols);
    this.feed(options);
  }

  /** CPU cycles since reset. */
  get cycle(): number {
    return this.target.machine.cycle;
  }

  /** The instruction that runs next. */
  get pc(): number {
    return this.target.machine.pc;
  }

  /** A copy of the CPU's registers by name, with `hi` and `lo`. Unsigned. */
  get registers(): Record<string, number> {
    const { values } = this.target.core.registers.state;
    return Object.fromEntries(REGISTER_NAMES.map((name, number) => [name, values[number] >>> 0]));
  }

  /** Runs on until it stops. The report holds what happened during this call. */
  run(options: RunOptions = {}): Promise<Report> {
    return this.runTo("run", options, () => null);
  }

  /** One instruction. */
  step(): Promise<Report> {
    return this.move((stretch) => stretch.step());
  }

  /** One instruction, or the whole of a call. */
  stepOver(options: RunOptions = {}): Promise<Report> {
    const goal = stepOverGoal(this.target.machine);
    return goal ? this.runTo("stepOver", options, () => goal) : this.step();
  }

  /** Until the present function has returned. */
  stepOut(options: RunOptions = {}): Promise<Report> {
    return this.runTo("stepOut", options, () => stepOutGoal(this.target.machine, this.target.symbols));
  }

  /** To the next line of compiled source: over calls, into them, or out to the caller. */
  async stepLine(kind: "over" | "into" | "out" = "over", options: RunOptions = {}): Promise<Report> {
    this.checkAtRest();
    const goal = this.source.stepGoal(oneOf(STEP_KINDS)(kind, "kind"));
    return goal ? this.runTo("stepLine", options, () => goal) : this.goTo(this.cycle);
  }

  /** The same, backwards: to the start of the last line that ran, or to the call of this function. */
  stepLineBack(kind: "over" | "into" | "out" = "over"): Promise<Report> {
    return this.move((stretch) => stretch.travel(this.source.stepBack(oneOf(STEP_KINDS)(kind, "kind"))));
  }

  /** Until the system bus has been used. */
  stepBus(options: RunOptions = {}): Promise<Report> {
    return this.runTo("stepBus", options, () => ({ kind: "transaction" }));
  }

  /** Back by one instruction. What lies ahead is replayed by running on, until a new input changes it. */
  stepBack(): Promise<Report> {
    return this.move((stretch) => stretch.travel(this.target.stepBack()));
  }

  /** Back to the last hit of any breakpoint, or to the start. */
  runBack(): Promise<Report> {
    return this.move((stretch) => stretch.travel(this.target.continueBack()));
  }

  /** To any cycle that the run has passed, such as a report's `cycles`, backwards or forwards. */
  goTo(cycle: number): Promise<Report> {
    const { target } = this;
    return this.move((stretch) =>
      stretch.travel(target.travelToCycle(whole(0, target.history.end)(cycle, "cycle"))),
    );
  }

  /** Back to just before the last write to these bytes. Null, and it stays where it is, if there was none. */
  async lastWrite(address: number, length = 1): Promise<Report | null> {
    const { target } = this;
    const report = await this.move((stretch) =>
      stretch.travel(
        target.lastWrite({
          address: word(address, "address"),
          length: whole(1, MAX_RAM_BYTES)(length, "length"),
        }),
      ),
    );
    return report.stop === "written" ? report : null;
  }

  /** Before the instruction at an address, a symbol or an expression. */
  breakAt(where: number | string, options: BreakpointOptions = {}): Breakpoint {
    return this.breakpoints.add({ kind: "code", at: expressionOf(where) }, options);
  }

  /** After an access to memory or to a register. */
  watch(where: number | string, options: WatchOptions = {}): Breakpoint {
    const checks = { length: whole(1, MAX_RAM_BYTES), on: oneOf(WATCH_KINDS), ...BREAKPOINT_CHECKS };
    const { length = 4, on = "write", ...rest } = checkOptions("watch", options, checks);
    return this.breakpoints.add({ kind: "watch", at: expressionOf(where), length, on }, rest);
  }

  /** At anything that the page's Breakpoints panel can wait for: a source line, a POST code, a kernel call. */
  breakOn(trigger: Trigger, options: BreakpointOptions = {}): Breakpoint {
    return this.breakpoints.add(trigger, options);
  }

  /** The bytes wait until the program takes them. A string is typed as UTF-8. */
  type(text: string | Uint8Array, channel?: InputChannel): void {
    const bytes = textBytes(text, "The text");
    if (channel === undefined) this.bench.typist.type(bytes);
    else
      this.target.input({
        kind: "type",
        channel: inputChannel(this.target, channel, "channel"),
        bytes: [...bytes],
      });
  }

  /** A cable to a channel: raw bytes both ways, at the line's own rate. Going back replays what came down it. */
  connect(channel: string, onData: (bytes: Uint8Array) => void): Connection {
    return connect(this.target, channel, onData);
  }

  /** Holds a button of pad 1, by default from now and for a quarter of a second. */
  press(button: PadButton, when: Omit<Press, "button"> = {}): void {
    this.feed({ press: [checkPress({ ...when, button }, "press")] });
  }

  /** Without side effects. A byte that would be a bus error is FFh. */
  peek(address: number, length: number): Uint8Array {
    return peekRange(this.target.machine, checkRange(address, length)).bytes;
  }

  /** Changes RAM, the scratchpad or a ROM. */
  poke(address: number, bytes: Uint8Array | readonly number[]): void {
    if (!isBytes(bytes) && !Array.isArray(bytes)) throw mustBe("bytes", "a Uint8Array or a list", bytes);
    const checked = Array.from(bytes, (byte) => whole(0, 0xff)(byte, "A byte"));
    this.target.input({ kind: "poke", address: checkRange(address, checked.length).address, bytes: checked });
  }

  /** One of `registers`, or "pc". */
  setRegister(name: string, value: number): void {
    const register = registerNumber(name);
    const bits = word(value, "value") | 0;
    if (name === "pc") this.target.input({ kind: "setPc", value: bits });
    else if (register === undefined)
      throw mustBe("name", 'a register of the CPU, such as "a0" or "pc"', name);
    else this.target.input({ kind: "setRegister", register, value: bits });
  }

  /** An expression of the debugger, with registers, symbols and memory. Unsigned. */
  evaluate(expression: string): number {
    return this.target.evaluate(expression) >>> 0;
  }

  /** The innermost frame first, with one for each inlined function. */
  callStack(): StackFrame[] {
    return stackFrames(this.source, this.target.symbols);
  }

  /** A variable of a compiled program, or a part of one: "players[1].pos.x". `frame` is a place in `callStack`. */
  variable(path: string, frame = 0): Variable {
    return readVariable(this.source, this.target.symbols, path, frame);
  }

  /** Counts every cycle from now on to its function and line, until it is finished or the machine is reset. */
  recordProfile(): ProfileRecording {
    return recordProfile(this.target);
  }

  /** Whether any loaded ELF file has line numbers, which coverage needs. */
  get hasDebugInformation(): boolean {
    return this.target.symbols.compiled.some(({ files }) => files.length > 0);
  }

  /** Those of the newest accesses on the system bus that match, oldest first. */
  transactions(query: TraceQuery = {}): Transaction[] {
    return findTransactions(this.target.trace, query);
  }

  /** Writes every access from now on as VCD or CSV, however long the run. Until it is finished, time only goes on. */
  recordTrace(options: TraceRecordingOptions): TraceRecording {
    return new TraceRecorder(this.target, options, this.bench.followers);
  }

  /** What the screen shows. */
  picture(): Picture {
    return this.target.machine.chips.picture();
  }

  /** A copy of what the cart holds, after any flashing. Null if there is none. */
  cartContents(): Uint8Array | null {
    return this.target.machine.expansion.cartContents();
  }

  /** A session for one connection from GDB, which `send` answers on. */
  attachGdb(send: (text: string) => void, isFirst = true): GdbSession {
    return new GdbStub(this.target, send, isFirst);
  }

  /** Back to cycle 0. Flash, the memory card and the breakpoints stay as they are. */
  reset(): void {
    this.checkMayJump();
    this.bench.reset();
  }

  /** This moment, as the bytes of a workspace file. */
  async save(options: SaveOptions = {}): Promise<Uint8Array> {
    const included = checkOptions("save", options, { bios: ofType("boolean"), disc: ofType("boolean") });
    const { target, work } = this;
    const biosImage = target.machine.config.bios;
    const moment = { run: saveRun(target.recording), biosImage, breakpoints: this.breakpoints.all };
    return (await import("./workspace.ts")).packWorkspace(work, moment, included);
  }

  /** Becomes the machine of a workspace file, at its moment. If that is refused, nothing has changed. */
  async restore(saved: Uint8Array): Promise<void> {
    if (!isBytes(saved)) throw mustBe("A workspace", "a Uint8Array", saved);
    this.checkMayJump();
    await this.alone(async () => {
      const { unpackWorkspace } = await import("./workspace.ts");
      const { setup, run, ...held } = await unpackWorkspace(new Uint8Array(saved), this.work);
      this.bench.reset(setup, run);
      this.held = held;
      this.target.setSymbols("files", recordOf(held.records, "symbols"));
    });
  }

  private get work(): Work {
    return { ...this.held, setup: withWrittenMedia(this.target.setup, this.target.machine) };
  }

  private feed({ input, press = [] }: CheckedRunOptions): void {
    if (input) this.bench.typist.type(input);
    for (const each of press) this.target.hold(holdOf(each, this.cycle));
  }

  private async runTo(caller: string, options: RunOptions, goal: () => Goal | null): Promise<Report> {
    const checked = checkRunOptions(caller, options);
    const usual = caller === "run" ? this.usual : {};
    return this.move(
      (stretch) => {
        this.target.setGoal(goal());
        this.feed(checked);
        return stretch.run();
      },
      { ...usual, ...checked },
    );
  }

  private move(
    action: (stretch: Stretch) => Promise<Report>,
    options: CheckedRunOptions = {},
  ): Promise<Report> {
    const remarks = { notes: [...this.notes], warnings: [...this.warnings] };
    return this.alone(() => action(new Stretch(this.bench, options, remarks)));
  }

  private async alone<Result>(action: () => Promise<Result>): Promise<Result> {
    this.checkAtRest();
    this.isMoving = true;
    try {
      return await action();
    } finally {
      this.isMoving = false;
    }
  }

  private checkAtRest(): void {
    if (this.isMoving) throw new Error("The machine is still moving. Await the call that moves it first.");
  }

  private checkMayJump(): void {
    this.checkAtRest();
    this.bench.checkNotRecording();
  }
}
