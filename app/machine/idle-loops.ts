import { POLL_ABSENCE, REFRESH_PERIOD_CYCLES } from "./core/wasm/layout.ts";
import { isPure } from "./core/wasm/opcodes.ts";
import { STEADY, UNSTEADY } from "./device.ts";
import type { MachineParts } from "./machine-parts.ts";
import { MARK_SHIFT, Mark } from "./memory.ts";

const MAX_LOOP_INSTRUCTIONS = 24;
/** A busy program is looked at ever less often, between these bounds, in cycles. */
const [SHORTEST_PAUSE, LONGEST_PAUSE] = [2000, 128_000];
/** A wait comes round again with each frame. For so many cycles after one, the CPU is glanced at so often. */
const [WAIT_MEMORY, GLANCE_PAUSE] = [2_000_000, 6000];
/** A loop that reads RAM falls into step with its refresh within this many of those. */
const MAX_REFRESHES = 48;

/** The numbers that a turn of an idle loop may change. */
interface Reading {
  pc: number;
  /** Cycles at which something happens, the CPU's first. Each moves on by the loop's period, or lies in the past. */
  times: number[];
  totals: number[];
  /** All else that the next turn depends on. */
  fixed: number[];
  refreshAt: number;
  repeats: number;
}

function isPlainLoad(opcode: number): boolean {
  return [0x20, 0x21, 0x23, 0x24, 0x25].includes(opcode >>> 26);
}

function isSame(before: number[], after: number[]): boolean {
  return after.every((value, i) => value === before[i]);
}

/**
 * Runs the CPU, and jumps over the turns of a loop that only waits. It first runs the loop and sees that nothing
 * but the time has changed, so the machine ends just as it would have by running every turn.
 */
export class IdleLoops {
  private pause = 2 * SHORTEST_PAUSE;
  private untilNextLook = 0;
  private lastWait = { pc: 0, cycle: -WAIT_MEMORY };
  private stopped = false;
  /** Until when what the loop reads will stay as it is. */
  private end = 0;

  constructor(private readonly machine: MachineParts) {}

  /** Whether the CPU was only waiting when it was last looked at. */
  get isIdle(): boolean {
    return this.pause === SHORTEST_PAUSE || this.machine.cpu.state.asleep;
  }

  /** As `Cpu.run`. */
  run(until: number): boolean {
    const { machine } = this;
    for (;;) {
      const from = machine.cycle;
      const glances = this.pause > GLANCE_PAUSE && Math.abs(from - this.lastWait.cycle) < WAIT_MEMORY;
      const stretch = glances ? Math.min(this.untilNextLook, GLANCE_PAUSE) : this.untilNextLook;
      if (!machine.cpu.run(Math.min(until, from + stretch))) return false;
      this.untilNextLook = Math.max(this.untilNextLook - (machine.cycle - from), 0);
      if (machine.cycle >= until) return true;
      if (this.untilNextLook > 0 && !this.isNearLastWait) continue;
      this.stopped = false;
      this.end = Math.min(until, machine.core.wasm.nextEventAt());
      const isWaiting = this.look();
      if (this.stopped) return false;
      if (isWaiting) this.lastWait = { pc: machine.pc, cycle: machine.cycle };
      // A look that the end of the run cuts short says nothing either way.
      if (isWaiting) this.pause = SHORTEST_PAUSE;
      else if (until - machine.cycle > SHORTEST_PAUSE) this.pause = Math.min(this.pause * 2, LONGEST_PAUSE);
      this.untilNextLook = this.pause + (isWaiting ? Math.max(this.end - machine.cycle, 0) : 0);
    }
  }

  private get isNearLastWait(): boolean {
    return Math.abs(this.machine.pc - this.lastWait.pc) < 4 * MAX_LOOP_INSTRUCTIONS;
  }

  /** Whether the CPU is in a loop that waits for long enough to be worth skipping. If so, it has been. */
  private look(): boolean {
    const { machine } = this;
    const { dram, cpuBus } = machine.core;
    // Nothing needs skipping while the CPU sleeps.
    if (machine.cpu.state.asleep || cpuBus.forDevices > 0 || !this.mayStep()) return false;
    const before = this.read();
    const ramFreeAt = dram.freeAt;
    let steps = 0;
    do {
      if (++steps > MAX_LOOP_INSTRUCTIONS || !this.mayStep() || !this.runTo(machine.cycle + 1)) return false;
    } while (machine.pc !== before.pc);
    const after = this.read();
    if (!isSame(before.fixed, after.fixed)) return false;
    return dram.freeAt === ramFreeAt ? this.repeat(before, after) : this.repeatWithRefresh();
  }

  /** The turns of a loop that reads RAM are not all as long. It repeats over a whole number of refreshes. */
  private repeatWithRefresh(): boolean {
    const { machine } = this;
    const earlier = new Map<string, Reading>();
    while (earlier.size < MAX_REFRESHES) {
      const next = (Math.floor(machine.cycle / REFRESH_PERIOD_CYCLES) + 1) * REFRESH_PERIOD_CYCLES;
      if (!this.runTo(next)) return true;
      const now = this.read();
      const phase = `${now.pc} ${now.times[0] - next} ${now.refreshAt - next} ${now.times[2] - next}`;
      const before = earlier.get(phase);
      if (before) return this.repeat(before, now);
      earlier.set(phase, now);
    }
    return false;
  }

  /** False if the run was stopped, or the loop's time is up. */
  private runTo(cycle: number): boolean {
    const { machine } = this;
    if (cycle >= this.end) return false;
    this.stopped = !machine.cpu.run(cycle);
    return !this.stopped && machine.cycle < this.end;
  }

  /** Whether the next instruction can only change registers, and the wait is still worth the look. */
  private mayStep(): boolean {
    const { cpu, core, pc, cycle } = this.machine;
    if (!cpu.isAboutToFetch || !(core.cache.isRunnable(pc) || cpu.isOnlyCounted(pc))) return false;
    const opcode = core.cache.peek(pc) as number;
    if (isPlainLoad(opcode)) this.end = Math.min(this.end, this.steadyUntil(opcode));
    else if (!isPure(opcode)) return false;
    return this.end - cycle >= SHORTEST_PAUSE;
  }

  private steadyUntil(load: number): number {
    const { core, watchList, control, bus } = this.machine;
    const address = (core.registers.state.values[(load >> 21) & 31] + ((load << 16) >> 16)) | 0;
    const alignment = (load >>> 26) & 3;
    if (!core.modes.isPlain || (address & alignment) !== 0) return UNSTEADY;
    const region = control.decoder.decode(address);
    if (region.kind === "ram" || region.kind === "scratchpad")
      return core.memory.marks[bus.memoryOffset(region, address) >> MARK_SHIFT] & Mark.read
        ? UNSTEADY
        : STEADY;
    const isHeard = watchList.watchesDevice(address) || (region.kind === "systemBus" && watchList.watchesBus);
    return isHeard ? UNSTEADY : bus.steadyUntil(address, alignment + 1);
  }

  private read(): Reading {
    const { core, trace, pc } = this.machine;
    const { cpuBus, systemBus, dram, polling } = core;
    const { values, nextPc, slot, loadRegister, loadValue } = core.registers.state;
    const time = core.pipeline.state;
    const { end, repeats } = trace.mark();
    const { busyUntil, recoveredAt } = systemBus;
    return {
      pc,
      times: [time.cycle, time.loadReadyAt, cpuBus.freeAt, busyUntil, recoveredAt, dram.freeAt, polling.last],
      totals: [time.busWait, time.interlock],
      fixed: [
        ...[nextPc, slot, loadRegister, loadValue, ...values],
        ...[
          time.awaited,
          time.loadWaitLimit,
          time.fetch,
          time.queue,
          dram.user,
          cpuBus.waiting,
          polling.since,
          end,
        ],
      ],
      refreshAt: dram.refreshAt,
      repeats,
    };
  }

  /** It leaves a turn or two to be run, so that whoever listens to the loop hears the last of it. */
  private repeat(before: Reading, after: Reading): boolean {
    const { cpuBus, polling, wasm } = this.machine.core;
    const [start] = before.times;
    const period = after.times[0] - start;
    const moves = after.times.map((time, i) => time - before.times[i]);
    const usesBus = moves[2] !== 0;
    const isPeriodic =
      isSame(before.fixed, after.fixed) &&
      moves.every((move, i) => move === period || (move === 0 && (!usesBus || before.times[i] < start))) &&
      !(usesBus && cpuBus.waiting > 0);
    if (!isPeriodic) return false;
    // Another loop's claim to be the one that polls runs out at its own cycle.
    const claimEnds = polling.last + POLL_ABSENCE;
    if (polling.last < start && claimEnds >= start && usesBus) this.end = Math.min(this.end, claimEnds);
    const turns = Math.floor((this.end - after.times[0]) / period) - 2;
    const transactions = after.repeats - before.repeats;
    if (turns <= 0) return true;
    if (transactions > 0 && !wasm.repeatTransaction(period / transactions, turns * transactions))
      return false;

    const { counter } = this.machine.watchList;
    const skip = (): void => this.skip(before, after, turns);
    if (counter) counter.skipping(period, skip);
    else skip();
    return true;
  }

  private skip(before: Reading, after: Reading, turns: number): void {
    const { cpuBus, systemBus, dram, polling, pipeline } = this.machine.core;
    const time = pipeline.state;
    [
      time.cycle,
      time.loadReadyAt,
      cpuBus.freeAt,
      systemBus.busyUntil,
      systemBus.recoveredAt,
      dram.freeAt,
      polling.last,
    ] = after.times.map((value, i) => value + (value - before.times[i]) * turns);
    [time.busWait, time.interlock] = after.totals.map(
      (total, i) => total + (total - before.totals[i]) * turns,
    );
    dram.refreshAt += (after.refreshAt - before.refreshAt) * turns;
  }
}
