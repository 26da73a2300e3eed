import { CPU_HZ } from "../../clock.ts";
import type { Scheduler, Task } from "../../scheduler.ts";
import type { DuartPackage } from "../view.ts";
import { CYCLES_PER_X1 } from "./baud-rates.ts";
import { type Clock, levelAt, tickAfter } from "./clocks.ts";

export const INPUT_PINS = 7;
/** IP0-IP3 have change detectors. */
const WATCHED_PINS = 4;
const FITTED: Record<DuartPackage, number> = { "40-pin": 0x7f, "28-pin": 0x04, "24-pin": 0 };

/** The detectors sample at 38.4 kHz, and believe a level that two samples in a row have seen. */
const SAMPLER: Clock = { origin: 0, period: 96 * CYCLES_PER_X1 };
const SAMPLES = 2;

interface Pin {
  level: 0 | 1;
  clock: Clock | null;
  /** The level that its detector last believed, and when it will see a change. */
  believed: 0 | 1;
  detectAt: number | null;
}

/** IP0-IP6. The terminals hold IP0 and IP1, their CTS lines, low; open and missing pins read high. */
export class InputPort {
  readonly state: { pins: Pin[]; changes: number };
  private readonly detector: Task;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly chip: DuartPackage,
    changed: () => void,
  ) {
    const pins = Array.from({ length: INPUT_PINS }, (_, pin): Pin => {
      const level = pin < 2 && this.fitted(pin) ? 0 : 1;
      return { level, clock: null, believed: level, detectAt: null };
    });
    this.state = { pins, changes: 0 };
    this.detector = scheduler.task("duart.inputs", () => {
      this.detect();
      changed();
    });
  }

  /** The IP register. */
  get levels(): number {
    let levels = 1 << INPUT_PINS;
    for (let pin = 0; pin < INPUT_PINS; pin++) levels |= this.level(pin) << pin;
    return levels;
  }

  /** IPCR. */
  get changeRegister(): number {
    return (this.state.changes << WATCHED_PINS) | (this.levels & 0xf);
  }

  fitted(pin: number): boolean {
    return ((FITTED[this.chip] >> pin) & 1) === 1;
  }

  level(pin: number): 0 | 1 {
    const { clock, level } = this.state.pins[pin];
    return clock ? levelAt(clock, this.scheduler.now) : level;
  }

  clock(pin: number): Clock | null {
    return this.state.pins[pin].clock;
  }

  /** When the clock on this pin next changes its level, or Infinity. */
  nextEdge(pin: number): number {
    const clock = this.clock(pin);
    return tickAfter(clock && { origin: clock.origin, period: clock.period / 2 }, this.scheduler.now, 1);
  }

  hold(pin: number, level: 0 | 1): void {
    const input = this.state.pins[pin];
    if (!input.clock && input.level === level) return;
    input.level = level;
    input.clock = null;
    this.watch(pin);
  }

  oscillate(pin: number, hz: number): void {
    this.state.pins[pin].clock = hz > 0 ? { origin: this.scheduler.now, period: CPU_HZ / hz } : null;
    this.watch(pin);
  }

  clearChanges(): void {
    const { changes } = this.state;
    this.state.changes = 0;
    for (let pin = 0; pin < WATCHED_PINS; pin++) {
      if (!((changes >> pin) & 1) || !this.clock(pin)) continue;
      this.state.pins[pin].believed = this.level(pin);
      this.watch(pin);
    }
  }

  private watch(pin: number): void {
    if (pin >= WATCHED_PINS) return;
    const input = this.state.pins[pin];
    const differs = this.level(pin) !== input.believed;
    const seen = input.clock ? input.clock.period / 2 >= SAMPLES * SAMPLER.period : differs;
    const from = differs ? this.scheduler.now : this.nextEdge(pin);
    input.detectAt = seen ? tickAfter(SAMPLER, from, SAMPLES) : null;
    this.book();
  }

  /** A clocked pin is not watched again until its flag has been read, so a clock costs no tasks. */
  private detect(): void {
    for (const [pin, input] of this.state.pins.entries()) {
      if (input.detectAt === null || input.detectAt > this.scheduler.now) continue;
      this.state.changes |= 1 << pin;
      input.believed = this.level(pin);
      input.detectAt = null;
    }
    this.book();
  }

  private book(): void {
    this.detector.at(
      Math.min(...this.state.pins.map(({ detectAt }) => detectAt ?? Number.POSITIVE_INFINITY)),
    );
  }
}
