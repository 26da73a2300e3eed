import type { Scheduler, Task } from "../../scheduler.ts";
import type { CounterView } from "../view.ts";
import { type Clock, frequency, ownCopy, tickAfter, ticksBetween } from "./clocks.ts";
import { COUNTER_SOURCES, FIRST_TIMER_MODE } from "./registers.ts";

const FULL_COUNT = 0x10000;

interface Count {
  /** Ticks until it next reaches zero: 1 to 10000h. */
  left: number;
  output: 0 | 1;
  ready: boolean;
}

/** The 16-bit counter/timer. Its count is worked out from the time; it books a task only to interrupt. */
export class CounterTimer {
  readonly state = {
    mode: 0,
    preset: 0,
    running: false,
    source: null as Clock | null,
    /** The cycle at which `count` was true. */
    since: 0,
    count: { left: FULL_COUNT, output: 1, ready: false } as Count,
    /** Pulses that have gone into the divider before it, from a source that is worked by hand. */
    prescaled: 0,
  };
  private readonly scratch: Count = { ...this.state.count };
  private readonly alarm: Task;

  constructor(
    private readonly scheduler: Scheduler,
    becameReady: () => void,
  ) {
    this.alarm = scheduler.task("duart.counter", becameReady);
  }

  get isTimer(): boolean {
    return this.state.mode >= FIRST_TIMER_MODE;
  }

  /** A timer runs from the moment that it is chosen. Only a counter has to be started. */
  private get running(): boolean {
    return this.state.running || this.isTimer;
  }

  /** The count now. The object is reused. */
  get present(): Readonly<Count> {
    const { count, source, since } = this.state;
    const { scratch } = this;
    scratch.left = count.left;
    scratch.output = count.output;
    scratch.ready = count.ready;
    if (this.running) this.advance(scratch, ticksBetween(source, since, this.scheduler.now));
    return scratch;
  }

  get value(): number {
    return this.present.left % FULL_COUNT;
  }

  /** The timer's square wave, if it is steady. */
  get wave(): Clock | null {
    const { source } = this.state;
    if (!source || !this.isTimer) return null;
    return { origin: this.nextReady, period: 2 * this.reload * source.period };
  }

  private get reload(): number {
    return (this.isTimer && this.state.preset) || FULL_COUNT;
  }

  /** When a counter next reaches zero, or the timer's output next rises. */
  private get nextReady(): number {
    const { left, output } = this.present;
    const ticks = this.isTimer && output === 1 ? left + this.reload : left;
    return tickAfter(this.state.source, this.scheduler.now, ticks);
  }

  configure(mode: number, source: Clock | null): void {
    this.settle();
    this.state.mode = mode;
    this.state.source = ownCopy(source);
  }

  /** A running timer takes it up at its next half period. */
  setPreset(preset: number): void {
    this.settle();
    this.state.preset = preset;
  }

  start(): void {
    const { state } = this;
    this.settle();
    state.running = true;
    state.count.left = state.preset || FULL_COUNT;
    if (this.isTimer) state.count.output = 1;
  }

  stop(): void {
    const { state } = this;
    this.settle();
    state.count.ready = false;
    if (this.isTimer) return;
    state.running = false;
    state.count.output = 1;
  }

  /** One pulse of a source that is worked by hand. True if the timer's output rose. */
  pulse(divisor: number): boolean {
    const { state } = this;
    state.prescaled = (state.prescaled + 1) % divisor;
    if (state.prescaled !== 0 || !this.running) return false;
    const before = state.count.output;
    this.advance(state.count, 1);
    return state.count.output > before;
  }

  setAlarm(wanted: boolean): void {
    if (wanted && this.running && !this.present.ready) this.alarm.at(this.nextReady);
    else if (this.alarm.pending) this.alarm.cancel();
  }

  view(): CounterView {
    const { mode, preset } = this.state;
    const { ready, output } = this.present;
    return {
      mode: this.isTimer ? "timer" : "counter",
      source: COUNTER_SOURCES[mode],
      running: this.running,
      value: this.value,
      preset,
      ready,
      output,
      hz: frequency(this.wave),
    };
  }

  private settle(): void {
    Object.assign(this.state.count, this.present);
    this.state.since = this.scheduler.now;
  }

  private advance(count: Count, ticks: number): void {
    const beyond = ticks - count.left;
    if (beyond < 0) {
      count.left = -beyond;
      return;
    }
    const { reload } = this;
    const zeros = 1 + Math.floor(beyond / reload);
    count.left = reload - (beyond % reload);
    if (this.isTimer) {
      count.ready ||= zeros > count.output;
      if (zeros % 2 === 1) count.output = count.output ? 0 : 1;
    } else {
      count.ready = true;
      count.output = 0;
    }
  }
}
