/**
 * One 16-bit root counter, with a clock input, a gate input and an interrupt output. It keeps the count at one
 * cycle and works out any later one; a task is booked only for an interrupt or an edge of the gate.
 */
import type { DeviceContext } from "../device.ts";
import { getField, writableMask } from "../register-table.ts";
import type { Task } from "../scheduler.ts";
import type { Stateful } from "../state.ts";
import { bitIf, isSet } from "./fields.ts";
import { TIMER_MODE as MODE, SyncMode } from "./timer-registers.ts";
import type { PulseTrain, VideoObserver } from "./video-timing.ts";

const MAXIMUM = 0xffff;
const RANGE = MAXIMUM + 1;
const NEVER = Number.POSITIVE_INFINITY;
const WRITABLE = writableMask(Object.values(MODE));
/** Without these it counts every cycle, round and round. That is a program's stopwatch, which is read very often. */
const SHAPES_COUNT = writableMask([MODE.sync, MODE.resetAtTarget, MODE.source]);

export const SYSTEM_CLOCK: PulseTrain = { countAt: (cycle) => cycle, cycleOf: (pulse) => pulse };

export interface TimerWiring {
  readonly irq: number;
  /** For each value of the mode's clock source. */
  readonly clocks: readonly PulseTrain[];
  inBlank(): boolean;
  /** Infinity if the video timing announces the edge itself. */
  nextBlankEdge(): number;
}

export class Timer implements Stateful, VideoObserver {
  readonly state = {
    /** The count at cycle `countedTo`. It is -1 for the first of the two zeros that follow the target. */
    count: 0,
    countedTo: 0,
    mode: 0,
    target: 0,
    reachedTarget: false,
    reachedMaximum: false,
    requesting: false,
    hasInterrupted: false,
    inBlank: false,
    sawBlank: false,
  };
  private readonly task: Task;

  constructor(
    private readonly context: DeviceContext,
    name: string,
    private readonly wiring: TimerWiring,
  ) {
    this.task = context.scheduler.task(name, () => {
      this.settle();
      this.resume();
    });
  }

  get count(): number {
    const { state } = this;
    if ((state.mode & SHAPES_COUNT) === 0)
      return (state.count + Math.max(this.context.scheduler.now - state.countedTo, 0)) & MAXIMUM;
    const count = this.countAfter(this.pulsesOwed());
    return count < 0 || this.hasLeftTarget(count) ? 0 : count;
  }

  /** Until when the count stays as it is, if the gate does. */
  get countSteadyUntil(): number {
    const { now } = this.context.scheduler;
    if ((this.state.mode & SHAPES_COUNT) === 0) return now + 1;
    const { clock } = this;
    if (clock === SYSTEM_CLOCK || now <= this.state.countedTo) return now + 1;
    const pulse = clock.countAt(now);
    // The target shows only in the first cycle of its pulse.
    return this.resetsAtTarget && pulse !== clock.countAt(now - 1) ? now + 1 : clock.cycleOf(pulse + 1);
  }

  /** Until when the count goes up by one with each cycle, if the gate stays as it is. Null if it does not. */
  get countsCyclesUntil(): number | null {
    const { now } = this.context.scheduler;
    const { countedTo, target } = this.state;
    if (this.clock !== SYSTEM_CLOCK || this.paused || now < countedTo) return null;
    const count = this.countAfter(this.pulsesOwed());
    const end = this.resetsAtTarget && count <= target ? target : RANGE;
    return count < 0 || count === end ? null : now + end - count;
  }

  get mode(): number {
    const { state } = this;
    const pulses = this.pulsesOwed();
    return (
      state.mode |
      bitIf(MODE.noRequest, !state.requesting) |
      bitIf(MODE.reachedTarget, state.reachedTarget || pulses >= this.pulsesToTarget()) |
      bitIf(MODE.reachedMaximum, state.reachedMaximum || pulses >= this.pulsesToMaximum())
    );
  }

  /** What reading the mode does. */
  clearReachedFlags(): void {
    this.settle();
    this.state.reachedTarget = false;
    this.state.reachedMaximum = false;
    this.resume();
  }

  writeCount(count: number): void {
    this.settle();
    this.load(count);
    this.resume();
  }

  writeMode(mode: number): void {
    const { state } = this;
    this.settle();
    state.mode = mode & WRITABLE;
    state.hasInterrupted = false;
    state.inBlank = this.wiring.inBlank();
    state.sawBlank = false;
    this.request(false);
    this.load(0);
    this.resume();
  }

  writeTarget(target: number): void {
    this.settle();
    if (this.hasLeftTarget(this.state.count)) this.state.count = 0;
    this.state.target = target;
    this.resume();
  }

  beforeVideoChange(): void {
    this.settle();
  }

  afterVideoChange(): void {
    this.resume();
  }

  private get clock(): PulseTrain {
    return this.wiring.clocks[getField(MODE.source, this.state.mode)];
  }

  /** Null when it runs free. */
  private get syncMode(): number | null {
    const { mode, sawBlank } = this.state;
    const syncMode = getField(MODE.syncMode, mode);
    return isSet(MODE.sync, mode) && !(syncMode === SyncMode.startAtBlank && sawBlank) ? syncMode : null;
  }

  private get paused(): boolean {
    switch (this.syncMode) {
      case SyncMode.pauseInBlank:
        return this.state.inBlank;
      case SyncMode.countInBlank:
        return !this.state.inBlank;
      default:
        return this.syncMode === SyncMode.startAtBlank;
    }
  }

  private get resetsAtTarget(): boolean {
    return isSet(MODE.resetAtTarget, this.state.mode);
  }

  /** The reset at the target takes two cycles, in which only the system clock has pulses to lose. */
  private get pulsesLostAtTarget(): number {
    return this.clock === SYSTEM_CLOCK ? 2 : 0;
  }

  private get period(): number {
    return Math.max(this.state.target + this.pulsesLostAtTarget, 1);
  }

  /** On a slow clock the target shows for one cycle, and zero for the rest of that pulse. */
  private hasLeftTarget(count: number): boolean {
    if (count !== this.state.target || !this.resetsAtTarget) return false;
    const { now } = this.context.scheduler;
    return now >= this.state.countedTo && this.clock.countAt(now) === this.clock.countAt(now - 1);
  }

  private pulsesOwed(): number {
    const { now } = this.context.scheduler;
    const { countedTo } = this.state;
    return now <= countedTo || this.paused ? 0 : this.clock.countAt(now) - this.clock.countAt(countedTo);
  }

  private pulsesToTarget(): number {
    const { count, target } = this.state;
    if (count < target) return target - count;
    return count === target && this.resetsAtTarget ? this.period : RANGE - count + target;
  }

  private pulsesToMaximum(): number {
    const { count, target } = this.state;
    if (!this.resetsAtTarget) return MAXIMUM - count || RANGE;
    if (target === MAXIMUM) return this.pulsesToTarget();
    return count > target && count < MAXIMUM ? MAXIMUM - count : NEVER;
  }

  private countAfter(pulses: number): number {
    const { count, target } = this.state;
    if (pulses === 0) return count;
    if (!this.resetsAtTarget) return (count + pulses) & MAXIMUM;
    const pastTarget = count === target ? pulses : pulses - this.pulsesToTarget();
    if (pastTarget < 0) return (count + pulses) & MAXIMUM;
    const phase = pastTarget % this.period;
    return phase === 0 ? target : phase - this.pulsesLostAtTarget;
  }

  private load(count: number): void {
    this.state.count = count;
    this.state.countedTo = this.context.scheduler.now + 1;
  }

  /** Brings the count up to now. Must come before any change to what it depends on. */
  private settle(): void {
    const { state } = this;
    const pulses = this.pulsesOwed();
    const interrupts = pulses >= this.pulsesToInterrupt();
    state.reachedTarget ||= pulses >= this.pulsesToTarget();
    state.reachedMaximum ||= pulses >= this.pulsesToMaximum();
    state.count = this.countAfter(pulses);
    state.countedTo = Math.max(state.countedTo, this.context.scheduler.now);
    if (interrupts) this.interrupt();
  }

  /** Follows the gate, and books the next thing that cannot wait for a read. */
  private resume(): void {
    const { state, clock } = this;
    const inBlank = this.wiring.inBlank();
    if (inBlank !== state.inBlank) {
      // A console reads zero outside the blank in the mode that counts only inside it. In the mode that only
      // resets, it does so as the blank ends (Robert Peip's TimerHBlank).
      const resets =
        this.syncMode === SyncMode.countInBlank || (!inBlank && this.syncMode === SyncMode.resetAtBlank);
      if (resets) state.count = 0;
      state.sawBlank ||= inBlank;
    }
    state.inBlank = inBlank;

    const pulses = this.paused ? NEVER : this.pulsesToInterrupt();
    const interruptAt = pulses === NEVER ? NEVER : clock.cycleOf(clock.countAt(state.countedTo) + pulses);
    this.task.at(Math.min(interruptAt, this.syncMode === null ? NEVER : this.wiring.nextBlankEdge()));
  }

  private pulsesToInterrupt(): number {
    const { mode, hasInterrupted } = this.state;
    if (hasInterrupted && !isSet(MODE.repeat, mode)) return NEVER;
    return Math.min(
      isSet(MODE.irqAtTarget, mode) ? this.pulsesToTarget() : NEVER,
      isSet(MODE.irqAtMaximum, mode) ? this.pulsesToMaximum() : NEVER,
    );
  }

  private interrupt(): void {
    this.state.hasInterrupted = true;
    if (isSet(MODE.toggle, this.state.mode)) this.request(!this.state.requesting);
    else this.context.interrupts.pulse(this.wiring.irq);
  }

  private request(requesting: boolean): void {
    this.state.requesting = requesting;
    this.context.interrupts.set(this.wiring.irq, requesting);
  }
}
