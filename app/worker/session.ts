import { Debugger, type Stop } from "../debug/debugger.ts";
import type { Goal } from "../debug/goals.ts";
import type { Journey } from "../debug/history/travel.ts";
import type { SavedRun } from "../debug/saved-run.ts";
import { type Setup, type SetupChanges, withWrittenMedia } from "../debug/setup.ts";
import type { DebugInfo } from "../debug/symbols.ts";
import type { MachineInput } from "../machine/input.ts";
import { filesOf } from "../script/user-definition.ts";
import type { ReplacedSetup, SharedBuffers, WorkerEvent } from "./events.ts";
import type { DiscFiles, PortableSetup } from "./portable-setup.ts";
import { type Clock, Runner } from "./runner.ts";
import { StatusBlock } from "./status.ts";

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** The worker's one debugger, its pacing, and what the page is told of it. It starts paused. */
export class Session {
  readonly debug = new Debugger();
  readonly runner: Runner<Stop>;
  /** What `debug.setup.disc` was opened from. */
  discFiles: DiscFiles | null = null;
  private readonly status = new StatusBlock();
  private readonly counters = { revision: 0, timeline: 0, resets: 0 };
  private published = {
    machine: null as object | null,
    setup: null as Setup | null,
    cycle: 0,
    activity: 0,
    idle: false,
  };
  /** Why the machine last stopped. */
  private stop: Stop | null = null;
  private replaced: ReplacedSetup | undefined;
  private builtInNames: DebugInfo | null = null;

  constructor(
    readonly emit: (event: WorkerEvent) => void,
    clock: Clock,
  ) {
    const host = {
      cycle: (): number => this.debug.machine.cycle,
      advance: (until: number): Stop | null => this.debug.run(until),
      progressed: (): boolean => this.progressed(),
      stopped: (stop: Stop | null): void => this.stopped(stop),
    };
    this.runner = new Runner(host, clock);
    // The page gives it a setup next, and must not take this one for the user's.
    this.published.setup = this.debug.setup;
    this.publish();
  }

  get buffers(): SharedBuffers {
    const { core, trace } = this.debug;
    return { status: this.status.buffer, memory: core.memory.buffer, trace: trace.buffer };
  }

  get portableSetup(): PortableSetup {
    const { setup } = this.debug;
    return { ...setup, disc: setup.disc && this.discFiles, devices: filesOf(setup.devices) };
  }

  /** What the next reset would start from. */
  get presentSetup(): PortableSetup {
    const { cart, memoryCard } = withWrittenMedia(this.debug.setup, this.debug.machine);
    return { ...this.portableSetup, cart, memoryCard };
  }

  /** Runs at the chosen pace until paused, stopped, or at the goal. */
  run(goal: Goal | null = null): void {
    this.runner.start();
    this.debug.setGoal(goal);
    this.changed();
  }

  /** Pauses without a stop, for a machine that is about to be run. */
  hold(): void {
    this.runner.pause();
    this.changed();
  }

  /** Pauses, moves the machine in one go, and tells the page where it stopped. */
  move(action: () => Stop | null): void {
    this.runner.pause();
    this.debug.setGoal(null);
    this.stopped(action());
  }

  travel(journey: Journey<Stop | null>): void {
    this.runner.travel(journey);
    if (this.runner.running) this.changed();
  }

  /** Makes a journey that ends where it began, and then runs on if it was running. Null if it is cut short. */
  async excursion<Result>(begin: () => Journey<Result>): Promise<Result | null> {
    this.endJourney();
    const wasRunning = this.runner.running;
    const { stop } = this;
    const ended = await new Promise<{ result: Result } | null>((resolve) => {
      function* journey(): Journey<Stop | null> {
        try {
          resolve({ result: yield* begin() });
          return wasRunning ? { reason: "paused" } : stop;
        } finally {
          resolve(null);
        }
      }
      this.travel(journey());
    });
    if (ended && wasRunning && !this.runner.running) this.run();
    return ended ? ended.result : null;
  }

  /** Call it before changing what a journey under way depends on. */
  endJourney(): void {
    if (this.runner.travelling) this.move(() => null);
  }

  /** Throws a RangeError that names the cause, and leaves the machine as it was, if the cart does not fit. */
  reset(
    changes: SetupChanges = {},
    discFiles = this.discFiles,
    saved: SavedRun | null = null,
    ticket: string | null = null,
  ): void {
    this.endJourney();
    const replaced = Object.keys(changes).length > 0 ? { setup: this.presentSetup, ticket } : undefined;
    this.debug.reset(changes, saved);
    this.replaced = replaced;
    this.discFiles = discFiles;
    const { bios } = this.debug.setup;
    if (bios) this.debug.setSymbols("bios", bios.debugInfo ?? null);
    else if (this.builtInNames) this.debug.setSymbols("bios", this.builtInNames);
    this.changed();
  }

  /** The built-in BIOS's symbols and lines are loaded when they are first wanted, since a boot needs neither. */
  async withBiosNames(): Promise<void> {
    if (this.builtInNames) return;
    const { BIOS_DEBUG_INFO } = await import("virtual:bios-debug-info");
    if (this.builtInNames || this.runner.travelling) return;
    this.builtInNames = BIOS_DEBUG_INFO;
    if (!this.debug.setup.bios) this.debug.setSymbols("bios", BIOS_DEBUG_INFO);
  }

  /** Throws a RangeError that names the cause if the machine refuses it. */
  input(input: MachineInput): void {
    this.endJourney();
    this.debug.input(input);
    this.runner.wake();
    this.changed();
  }

  /** Has the page's visible panels fetch their data again. */
  changed(): void {
    this.publish();
    this.emit({ kind: "changed" });
  }

  private progressed(): boolean {
    const wasIdle = this.published.idle;
    this.publish(true);
    if (wasIdle && !this.published.idle) this.emit({ kind: "changed" });
    return this.published.idle;
  }

  private stopped(stop: Stop | null): void {
    this.stop = stop;
    this.publish();
    this.emit({ kind: "stopped", stop });
  }

  private publish(mayBeIdle = false): void {
    const { counters, published, runner } = this;
    const { machine, setup, logs, trace, history } = this.debug;
    const { cycle, instructions, pc } = machine;
    const printed = Object.fromEntries(Object.entries(logs.tty).map(([name, log]) => [name, log.end]));
    const activity = trace.end + logs.signals.end + logs.kernelCalls.end + sum(Object.values(printed));
    const isQuiet = mayBeIdle && activity === published.activity && !runner.travelling;
    const { showsPicture } = machine.chips.gpu;
    const idle = isQuiet && machine.idleLoops.isIdle && !showsPicture;
    this.published = { machine, setup, cycle, activity, idle };
    for (const cable of this.debug.cables) cable.flush();
    counters.revision++;
    if (machine !== published.machine) counters.resets++;
    if (machine !== published.machine || cycle < published.cycle || runner.travelling) {
      counters.timeline++;
      runner.resynchronise();
    }
    this.status.write({
      ...counters,
      running: runner.running,
      idle,
      travelling: runner.travelling,
      showsPicture,
      speed: runner.speed,
      cycle,
      historyEnd: history.end,
      instructions,
      pc,
      post: machine.expansion.post ?? -1,
      postCount: logs.posts.end,
      problemCount: logs.problems.length,
      messageCount: logs.messages.end,
      printed,
    });
    if (setup !== published.setup)
      this.emit({
        kind: "setup",
        setup: this.portableSetup,
        devices: machine.expansion.fitted,
        replaced: this.replaced,
      });
    this.replaced = undefined;
  }
}
