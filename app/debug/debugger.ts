import { mergeSymbolFiles } from "../formats/symbols.ts";
import type { LineEvent } from "../machine/bus/lines.ts";
import { Trace } from "../machine/bus/trace.ts";
import type { TransactionFilter } from "../machine/bus/transaction-filter.ts";
import { CPU_HZ } from "../machine/clock.ts";
import { Core } from "../machine/core/core.ts";
import type { Halt } from "../machine/device.ts";
import type { MachineInput } from "../machine/input.ts";
import type { Machine } from "../machine/machine.ts";
import type { Breakpoint, Hit } from "./breakpoints/breakpoint.ts";
import { Breakpoints } from "./breakpoints/breakpoints.ts";
import type { Cable } from "./cable.ts";
import { compileExpression } from "./expression/expression.ts";
import { machineScope } from "./expression/machine-scope.ts";
import { addressesOf, type Goal, isAtGoal, isGoalTransaction } from "./goals.ts";
import { DEFAULT_LIMITS, History, type HistoryLimits } from "./history/history.ts";
import { AccessFinder } from "./history/last-access.ts";
import { findLastWrite, type Writer, type WriteTarget } from "./history/last-write.ts";
import type { Replay } from "./history/replay.ts";
import { type Find, searchBack } from "./history/search.ts";
import { complete, type ExecutedInstruction, type Journey, Travel } from "./history/travel.ts";
import { type Listener, NO_LISTENER } from "./listener.ts";
import type { Logs } from "./logs.ts";
import { type Hold, PadPresses } from "./pad-presses.ts";
import { Recording } from "./recording.ts";
import { loadRun, type SavedRun, tryRun } from "./saved-run.ts";
import { changeSetup, DEFAULT_SETUP, type Setup, type SetupChanges, withWrittenMedia } from "./setup.ts";
import { type SymbolOwner, type SymbolSource, Symbols } from "./symbols.ts";

export type Stop =
  | Halt
  | ({ reason: "breakpoint" } & Hit)
  /** `untilText` has been printed. */
  | { reason: "text" }
  | { reason: "goal" }
  /** By the user, wherever it happened to be. */
  | { reason: "paused" }
  /** There is no history before this. */
  | { reason: "start" }
  /** History holds no such access, and the machine is where it was. */
  | { reason: "no-access" }
  /** Null if nothing has written there, and the machine is where it was. */
  | { reason: "written"; by: Writer | null };

export interface DebuggerOptions {
  /** How many transactions the trace holds: a power of two. */
  traceCapacity?: number;
  history?: Partial<HistoryLimits>;
}

/** One machine at a time, with its breakpoints and its history. The page, the command line and GDB drive it. */
export class Debugger {
  readonly core: Core;
  readonly symbols = new Symbols();
  readonly trace: Trace;
  /** They are fed as it runs. Whoever drives it flushes them. */
  readonly cables = new Set<Cable>();
  /** A reset replaces each of these. */
  recording!: Recording;
  history!: History;
  breakpoints!: Breakpoints;
  /** Stops a run when any channel has just printed this. */
  untilText: Uint8Array | null = null;
  /** Hears each byte of every channel, in the order printed. One that is printed again after going back is not new. */
  onTty: Listener["tty"] | null = null;
  /** Hears POST, /IRQ10 and the serial lines. */
  onLine: ((event: LineEvent) => void) | null = null;
  private readonly limits: HistoryLimits;
  private travel!: Travel;
  private presses!: PadPresses;
  private userBreakpoints: readonly Breakpoint[] = [];
  private goal: Goal | null = null;
  private stop: Stop | null = null;
  /** The user has seen the machine standing at this cycle, so a breakpoint there does not hold it again. */
  private shownCycle = -1;

  constructor(setup: SetupChanges = {}, { traceCapacity, history }: DebuggerOptions = {}) {
    this.core = new Core(traceCapacity);
    this.trace = new Trace(this.core.memory.buffer);
    this.limits = { ...DEFAULT_LIMITS, ...history };
    this.begin(changeSetup(DEFAULT_SETUP, setup));
  }

  get setup(): Setup {
    return this.recording.setup;
  }

  get machine(): Machine {
    return this.recording.machine;
  }

  get logs(): Logs {
    return this.recording.logs;
  }

  /**
   * Starts again, from reset or from a saved moment. Throws a RangeError that names the cause, and leaves the
   * machine as it was, if the cart, a device or the saved moment does not fit.
   */
  reset(changes: SetupChanges = {}, saved: SavedRun | null = null): void {
    const setup = changeSetup(withWrittenMedia(this.setup, this.machine), changes);
    if (saved) tryRun(new Recording(setup, new Core(1)), saved);
    // A user's device may still refuse, or find no room, once the core has been taken from the old machine.
    else if (setup.devices.length > 0 && Object.keys(changes).length > 0) new Recording(setup, new Core(1));
    this.begin(setup, saved);
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.userBreakpoints = breakpoints;
    this.breakpoints.set(breakpoints);
  }

  setSymbols(owner: SymbolOwner, source: SymbolSource | null): void {
    this.symbols.set(owner, source);
    this.breakpoints.set();
  }

  /** The next stop of any kind clears it. */
  setGoal(goal: Goal | null): void {
    const { watchList } = this.machine;
    for (const address of addressesOf(this.goal)) watchList.removeTrap(address);
    for (const address of addressesOf(goal)) watchList.addTrap(address);
    watchList.watchBus("goal", goal?.kind === "transaction");
    if (goal) this.shownCycle = this.machine.cycle;
    this.goal = goal;
  }

  /** Throws an error that names the cause. */
  evaluate(expression: string): number {
    return compileExpression(expression, machineScope(this.machine, this.symbols)).evaluate();
  }

  /** Runs until this cycle, or says why it stopped sooner. */
  run(until: number): Stop | null {
    if (this.breakpoints.newCode.isBehind) complete(this.learnWhatHasRun());
    const stop = this.runOn(until);
    this.breakpoints.newCode.keptUp();
    if (stop) this.setGoal(null);
    return stop;
  }

  /** One instruction. A CPU that sleeps is given up to a second to wake. */
  step(): Stop | null {
    const { machine } = this;
    const { instructions, cycle } = machine;
    this.shownCycle = cycle;
    let stop = this.run(cycle + 1);
    while (!stop && machine.instructions === instructions && machine.cycle < cycle + CPU_HZ) {
      stop = this.run(machine.cpu.cop0.interruptAsking ? machine.cycle + 1 : machine.scheduler.nextDue);
    }
    this.shownCycle = machine.cycle;
    return stop;
  }

  /** Throws a RangeError that names the cause, having changed nothing, if it is refused. */
  input(input: MachineInput): void {
    this.history.input(input);
  }

  /** Books a press of the pad, until the next reset. */
  hold(hold: Hold): void {
    this.presses.add(hold);
    this.movePad();
  }

  *stepBack(): Journey<Stop | null> {
    const { instructions } = this.machine;
    if (instructions <= this.history.first.instructions) return { reason: "start" };
    yield* this.unheard(this.travel.toInstruction(instructions - 1));
    return null;
  }

  /** To the instruction at `pc` that made something happen at this cycle, before it has run. */
  *travelTo(cycle: number, pc: number | null = null): Journey<Stop | null> {
    yield* this.unheard(this.travel.toCause(cycle, pc));
    return cycle < this.history.first.cycle ? { reason: "start" } : null;
  }

  /** To the first boundary between instructions at or after this cycle. */
  *travelToCycle(cycle: number): Journey<Stop | null> {
    yield* this.unheard(this.travel.toCycle(cycle));
    return cycle < this.history.first.cycle ? { reason: "start" } : null;
  }

  *travelToEnd(): Journey<null> {
    yield* this.unheard(this.travel.toCycle(this.history.end));
    return null;
  }

  /** To the last hit of any breakpoint. A watchpoint stops before the instruction that hit it. */
  continueBack(): Journey<Stop> {
    return this.unheard(this.findLastHit());
  }

  /** To where a bus step would last have stopped, for an access that matches any of these. */
  *previousAccess(filters: readonly TransactionFilter[]): Journey<Stop> {
    const finder = new AccessFinder(this.machine, this.history, this.travel);
    return { reason: (yield* this.unheard(finder.toPrevious(filters))) ? "goal" : "no-access" };
  }

  /** To where a bus step stops for the access that starts at this cycle. */
  *travelToAccess(start: number): Journey<Stop> {
    yield* this.unheard(new AccessFinder(this.machine, this.history, this.travel).toAccess(start));
    return { reason: "goal" };
  }

  lastWrite(target: WriteTarget): Journey<Stop> {
    return this.unheard(this.goToLastWrite(target));
  }

  /** The last instructions, with where their cycles went. The machine ends as it was. */
  retrace(count: number): Journey<ExecutedInstruction[]> {
    return this.unheard(this.travel.retrace(count), true);
  }

  /** Work on the past, which breakpoints and front ends do not hear. It leaves the machine where it likes. */
  replay<Result>(work: (replay: Replay) => Journey<Result>): Journey<Result> {
    const { recording, history, travel } = this;
    return this.unheard(work({ recording, history, travel }));
  }

  /** The same, but the machine ends as it was, even if the journey is dropped. */
  excursion<Result>(work: (replay: Replay) => Journey<Result>): Journey<Result> {
    const { recording, history, travel } = this;
    function* thereAndBack(): Journey<Result> {
      const { cycle } = recording.machine;
      try {
        return yield* work({ recording, history, travel });
      } finally {
        recording.listener = NO_LISTENER;
        complete(travel.toCycle(cycle));
      }
    }
    return this.unheard(thereAndBack(), true);
  }

  /** For a breakpoint on new code. `run` does it if nobody has. */
  learnWhatHasRun(): Journey {
    return this.excursion((replay) => this.breakpoints.newCode.catchUp(replay));
  }

  private begin(setup: Setup, saved: SavedRun | null = null): void {
    const recording = new Recording(setup, this.core);
    if (saved) loadRun(recording, saved);
    recording.listener = this.listener;
    this.recording = recording;
    this.history = new History(recording, this.limits);
    this.travel = new Travel(recording.machine, this.history);
    this.presses = new PadPresses();
    for (const cable of this.cables) cable.drop();
    this.goal = null;
    this.shownCycle = saved ? recording.machine.cycle : -1;
    this.symbols.hardware = recording.machine.ioMap;
    const { program } = setup;
    this.symbols.set(
      "program",
      program && (program.debugInfo ?? mergeSymbolFiles([{ ...program.program, name: program.name }])),
    );
    this.symbols.set("cart", setup.cart?.debugInfo);
    this.breakpoints = new Breakpoints(recording, this.symbols, (hit) =>
      this.stopWith({ reason: "breakpoint", ...hit }),
    );
    this.breakpoints.set(this.userBreakpoints);
  }

  private runOn(until: number): Stop | null {
    const { machine, history } = this;
    this.stop = null;
    do {
      this.feedCables();
      history.advance(Math.min(until, this.presses.nextChange(machine.cycle)));
      this.movePad();
    } while (!this.stop && !machine.halt && machine.cycle < until);
    return machine.halt ?? this.stop;
  }

  private movePad(): void {
    const { cycle, chips } = this.machine;
    const buttons = this.presses.buttonsAt(cycle, chips.padButtons);
    if (buttons !== chips.padButtons) this.input({ kind: "pad", buttons });
  }

  /** In the past, what a cable brought is replayed. What it brings now waits, since it would change the future. */
  private feedCables(): void {
    const { machine, history } = this;
    if (this.cables.size === 0 || machine.cycle < history.end) return;
    for (const cable of this.cables) {
      const input = cable.next(machine);
      if (input) history.input(input);
    }
  }

  private stopWith(stop: Stop): void {
    this.stop ??= stop;
    this.machine.stop();
  }

  /** A replay is no news: breakpoints and front ends do not hear it. */
  private *unheard<Result>(journey: Journey<Result>, comesBack = false): Journey<Result> {
    const { recording, breakpoints } = this;
    if (!comesBack) this.setGoal(null);
    recording.listener = NO_LISTENER;
    breakpoints.attach(false);
    try {
      return yield* journey;
    } finally {
      recording.listener = this.listener;
      breakpoints.attach(true);
      breakpoints.wentBackTo(recording.machine.cycle);
      if (!comesBack) this.shownCycle = recording.machine.cycle;
    }
  }

  private *findLastHit(): Journey<Stop> {
    const { machine, history, recording, breakpoints } = this;
    const arm = (armed: boolean): void => {
      this.shownCycle = -1;
      breakpoints.searching = armed;
      breakpoints.attach(armed);
      recording.listener = armed ? this.searchListener : NO_LISTENER;
    };
    const sweep = (until: number): Find<Stop> | null => {
      this.stop = null;
      history.advance(until);
      const what = this.stop as Stop | null;
      if (what?.reason !== "breakpoint") return null;
      return { what, instructions: machine.instructions - Number(what.isAfter) };
    };
    const found = yield* searchBack(machine, history, sweep, arm, machine.instructions - 1);
    yield* this.travel.toInstruction(found?.instructions ?? 0);
    return found?.what ?? { reason: "start" };
  }

  private *goToLastWrite(target: WriteTarget): Journey<Stop> {
    const { cycle } = this.machine;
    const found = yield* findLastWrite(this.recording, this.history, target);
    yield* found ? this.travel.toInstruction(found.instructions) : this.travel.toCycle(cycle);
    return { reason: "written", by: found?.what ?? null };
  }

  private readonly searchListener: Listener = {
    ...NO_LISTENER,
    execute: (pc) => {
      const { cycle } = this.machine;
      const isNewCode = this.breakpoints.newCode.hear(pc);
      if (cycle === this.shownCycle) return;
      this.shownCycle = cycle;
      this.breakpoints.matcher.execute(pc);
      if (isNewCode) this.breakpoints.matcher.newCode(pc);
      if (isAtGoal(this.machine, this.goal)) this.stopWith({ reason: "goal" });
    },
    access: (access) => this.breakpoints.matcher.access(access),
    exception: (entry) => this.breakpoints.matcher.exception(entry),
    transaction: () => {
      this.breakpoints.matcher.transaction();
      if (isGoalTransaction(this.machine, this.goal)) this.stopWith({ reason: "goal" });
    },
    tty: (channel, byte) => this.breakpoints.matcher.tty(channel, byte),
    post: (port, value) => this.breakpoints.matcher.post(port, value),
    problem: (code) => this.breakpoints.matcher.problem(code),
    kernelCall: (id) => this.breakpoints.matcher.kernelCall(id),
    hook: (name) => this.breakpoints.matcher.hook(name),
  };

  private readonly listener: Listener = {
    ...this.searchListener,
    tty: (channel, byte, isNew) => {
      this.onTty?.(channel, byte, isNew);
      if (isNew) for (const cable of this.cables) if (cable.channel === channel) cable.hear(byte);
      this.breakpoints.matcher.tty(channel, byte);
      if (this.untilText && this.logs.tty[channel].endsWith(this.untilText))
        this.stopWith({ reason: "text" });
    },
    line: (event) => this.onLine?.(event),
  };
}
