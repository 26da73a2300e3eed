import type { LineEvent } from "../machine/bus/lines.ts";
import type { Core } from "../machine/core/core.ts";
import type { ExceptionEntry } from "../machine/cpu/cop0.ts";
import { Exception } from "../machine/cpu/cop0-registers.ts";
import type { MachineInput } from "../machine/input.ts";
import { Machine } from "../machine/machine.ts";
import type { Observer } from "../machine/observer.ts";
import type { PostPort, Probe, Problem, TtyChannel } from "../machine/probe.ts";
import type { Parts, Stateful } from "../machine/state.ts";
import { CartSpeedCheck } from "./cart-speed.ts";
import { exceptionProblem } from "./exception-problem.ts";
import { Boot } from "./kernel/boot.ts";
import { KernelCalls } from "./kernel/calls.ts";
import { CartHooks } from "./kernel/cart-hooks.ts";
import { GuestCall } from "./kernel/guest-call.ts";
import { KernelOutput } from "./kernel/output.ts";
import { type Listener, NO_LISTENER } from "./listener.ts";
import { Logs } from "./logs.ts";
import { machineConfig, type Setup } from "./setup.ts";
import { SpinWatch } from "./spin-watch.ts";
import { Traps } from "./traps.ts";

/**
 * One machine from its reset, with all that follows from its run alone: its logs, its problems, and the help
 * that it is given to boot. Its `parts` go back and forward together. Breakpoints only listen to it.
 */
export class Recording implements Stateful {
  /** The instruction whose traps have been served, so that stopping there does not serve them twice. */
  readonly state = { servedCycle: -1, servedPc: 0 };
  readonly machine: Machine;
  readonly logs: Logs;
  readonly hooks: CartHooks;
  readonly boot: Boot;
  readonly spinWatch: SpinWatch;
  readonly parts: Parts;
  listener: Listener = NO_LISTENER;
  private readonly traps: Traps;
  private readonly output: KernelOutput;
  private readonly calls: KernelCalls;
  private readonly speedCheck: CartSpeedCheck | null;

  /** Throws a RangeError that names the cause, before touching the core, if the cart or a device does not fit. */
  constructor(
    readonly setup: Setup,
    core: Core,
  ) {
    this.logs = new Logs(setup.devices.flatMap(({ channels = [] }) => channels));
    const machine = new Machine(machineConfig(setup), {
      core,
      probe: this.probe,
      observer: this.observer,
    });
    const traps = new Traps(machine.watchList);
    const problem = (found: Problem, pc = machine.pc): void => this.problem(found, pc);
    const hooks = new CartHooks(machine, traps, (name) => this.listener.hook(name));
    const guestCall = new GuestCall(machine, traps);
    const called = (id: number, caller: number): void => this.kernelCall(id, caller);
    const outsideWrite: Listener["outsideWrite"] = (write) => this.listener.outsideWrite(write);
    this.machine = machine;
    this.traps = traps;
    this.hooks = hooks;
    this.calls = new KernelCalls({
      machine,
      traps,
      hooks,
      called,
      problem,
      isBuiltInBios: setup.bios === null,
    });
    this.output = new KernelOutput(machine, traps, (byte) => this.print("kernel", byte));
    this.boot = new Boot({ machine, setup, traps, hooks, guestCall, problem, outsideWrite });
    this.spinWatch = new SpinWatch(machine, problem);
    this.speedCheck = setup.cartPart && new CartSpeedCheck(setup.cartPart);
    machine.watchList.watchBus("speed check", this.speedCheck !== null);
    this.parts = {
      ...machine.parts,
      ...this.logs.all,
      recording: this,
      cartHooks: hooks,
      guestCall,
      kernelOutput: this.output,
      boot: this.boot,
      spinWatch: this.spinWatch,
    };
    for (const fault of hooks.headerProblems) problem(fault);
  }

  /**
   * As `Machine.run`. The traps at the next instruction are served before it returns, so that a cycle names
   * the same state whether the run was cut there or stopped there.
   */
  run(until: number): boolean {
    const { machine } = this;
    const reached = machine.run(until);
    while (machine.cpu.isAboutToFetch && this.serve(machine.pc));
    return reached;
  }

  /** Throws a RangeError that names the cause, having changed nothing, if it is refused. */
  apply(input: MachineInput): void {
    this.machine.apply(input);
    if (input.kind === "poke") {
      const memory = [{ address: input.address, length: input.bytes.length }];
      this.listener.outsideWrite({ by: "user", memory, registers: [] });
    } else if (input.kind === "setRegister") {
      this.listener.outsideWrite({ by: "user", memory: [], registers: [input.register] });
    }
  }

  /** False if there was nothing to serve. */
  private serve(pc: number): boolean {
    const { machine, state } = this;
    if (!this.traps.has(pc) || (state.servedCycle === machine.cycle && state.servedPc === pc)) return false;
    state.servedCycle = machine.cycle;
    state.servedPc = pc;
    this.traps.fire(pc, () => machine.pc === pc);
    return true;
  }

  private problem(problem: Problem, pc: number): void {
    this.logs.problems.add(problem, pc, this.machine.cycle);
    this.listener.problem(problem.code);
  }

  private print(channel: TtyChannel, byte: number): void {
    const isNew = this.logs.tty[channel].append(byte);
    this.listener.tty(channel, byte, isNew);
  }

  private signal(event: LineEvent): void {
    this.logs.signals.append(event);
    this.listener.line(event);
  }

  private post(port: PostPort, value: number): void {
    const { posts } = this.logs;
    const cycle = this.machine.scheduler.now;
    if (posts.end < posts.capacity) posts.append({ port, value, cycle, pc: this.machine.access.pc });
    if (port === "post") {
      this.signal({ kind: "post", cycle, value });
      this.boot.post(value);
    }
    this.listener.post(port, value);
  }

  private kernelCall(id: number, caller: number): void {
    this.logs.kernelCalls.add(this.machine, id, caller);
    this.output.called(id);
    this.listener.kernelCall(id);
  }

  private exception(entry: ExceptionEntry): void {
    const { code } = entry;
    const isRoutine = code === Exception.interrupt || code === Exception.syscall;
    const log = isRoutine ? this.logs.routineExceptions : this.logs.faults;
    log.append({ cycle: this.machine.cycle, code, pc: entry.pc >>> 0 });
    const problem = exceptionProblem(this.machine, entry);
    if (problem) this.problem(problem, entry.pc >>> 0);
    this.output.exception(entry);
    this.hooks.exception(entry);
    this.calls.exception(entry);
    this.listener.exception(entry);
  }

  private readonly probe: Probe = {
    tty: (channel, byte) => this.print(channel, byte),
    post: (port, value) => this.post(port, value),
    problem: (problem) => this.problem(problem, this.machine.access.pc),
    level: (line, level) => this.signal({ kind: "level", cycle: this.machine.scheduler.now, line, level }),
    serialFrame: (line, frame) => this.signal({ kind: "frame", line, frame }),
    message: (text) => this.logs.messages.append({ cycle: this.machine.scheduler.now, text }),
  };

  private readonly observer: Observer = {
    trap: (pc) => {
      this.serve(pc);
      if (this.machine.pc === pc) this.listener.execute(pc);
    },
    access: (access) => this.listener.access(access),
    exception: (entry) => this.exception(entry),
    transaction: () => {
      this.speedCheck?.check(this.machine, this.logs.problems);
      this.listener.transaction();
    },
  };
}
