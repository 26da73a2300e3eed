import type { Journey } from "../debug/history/travel.ts";
import { CPU_HZ } from "../machine/clock.ts";

export type Pace = "real-time" | "unthrottled";

export interface RunnerHost<Stop> {
  cycle(): number;
  /** Runs until this cycle, or says why it stopped sooner. */
  advance(until: number): Stop | null;
  /** The machine has run for a while, and runs on. True if it is only waiting. */
  progressed(): boolean;
  stopped(stop: Stop | null): void;
}

/** The wall clock, in milliseconds. */
export interface Clock {
  now(): number;
  /** Calls back after the messages that are waiting, and no sooner than this. */
  after(milliseconds: number, callback: () => void): void;
}

const CYCLES_PER_MS = CPU_HZ / 1000;
/** The longest that a command waits, but for the chunk under way. */
const SLICE_MS = 12;
/** A journey that is this short is made in one go, so that the page never shows the middle of it. */
const FIRST_LEG_MS = 80;
/** Even a storm of exceptions gets through this many cycles in a few milliseconds. */
const CHUNK_CYCLES = 50_000;
const IDLE_CHUNK_CYCLES = 500_000;
/** How long real time sleeps once it has caught up: about a frame, or longer while the guest only waits. */
const [SLEEP_MS, IDLE_SLEEP_MS] = [16, 200];
/** Time lost beyond this is written off, so that a stall is not followed by a sprint. */
const MAX_LAG_MS = 280;
const SPEED_WINDOW_MS = 1000;

/** Runs the machine in slices, between which the worker answers the page. It books nothing while paused. */
export class Runner<Stop> {
  /** Emulated time over real time, lately. */
  speed = 0;
  private pace: Pace = "real-time";
  private job: "run" | Journey<Stop | null> | null = null;
  private isIdle = false;
  /** Only the newest booking counts. */
  private booking = 0;
  /** A moment at which the machine was on time. */
  private origin = { time: 0, cycle: 0 };
  private window = this.origin;

  constructor(
    private readonly host: RunnerHost<Stop>,
    private readonly clock: Clock,
  ) {}

  get running(): boolean {
    return this.job !== null;
  }

  get travelling(): boolean {
    return this.job !== null && this.job !== "run";
  }

  start(): void {
    this.pause();
    this.job = "run";
    this.resynchronise();
    this.book(0);
  }

  /** At full speed, whatever the pace. */
  travel(journey: Journey<Stop | null>): void {
    this.pause();
    this.job = journey;
    this.leg(journey, FIRST_LEG_MS);
  }

  /** A journey is left where it has got to. */
  pause(): void {
    if (this.job !== "run") this.job?.return(null);
    this.job = null;
  }

  /** Ends a long sleep, so that an input is answered at once. */
  wake(): void {
    this.isIdle = false;
    if (this.job === "run") this.book(0);
  }

  setPace(pace: Pace): void {
    this.pace = pace;
    this.resynchronise();
    this.wake();
  }

  /** Call it when the machine's cycle has jumped. */
  resynchronise(): void {
    this.origin = this.window = { time: this.clock.now(), cycle: this.host.cycle() };
  }

  private book(milliseconds: number): void {
    const booking = ++this.booking;
    this.clock.after(milliseconds, () => {
      if (booking !== this.booking || this.job === null) return;
      if (this.job === "run") this.slice();
      else this.leg(this.job, SLICE_MS);
    });
  }

  private leg(journey: Journey<Stop | null>, milliseconds: number): void {
    const began = this.clock.now();
    do {
      const { done, value } = journey.next();
      if (done) {
        this.end(value);
        return;
      }
    } while (this.clock.now() - began < milliseconds);
    this.host.progressed();
    this.book(0);
  }

  private slice(): void {
    const { host, clock } = this;
    const began = clock.now();
    const target = this.pace === "real-time" ? this.dueAt(began) : Number.POSITIVE_INFINITY;
    // A guest may be waiting while DMA keeps a chip, and so the host, busy. A short chunk shows whether it is.
    let chunk = CHUNK_CYCLES;
    do {
      const chunkBegan = clock.now();
      const stop = host.advance(Math.min(Math.max(target, host.cycle() + 1), host.cycle() + chunk));
      const idleChunkMs = ((clock.now() - chunkBegan) * IDLE_CHUNK_CYCLES) / chunk;
      chunk = this.isIdle && idleChunkMs < SLICE_MS ? IDLE_CHUNK_CYCLES : CHUNK_CYCLES;
      if (stop) {
        this.end(stop);
        return;
      }
    } while (host.cycle() < target && clock.now() - began < SLICE_MS);
    this.measure(began);
    this.isIdle = host.progressed();
    const sleep = this.isIdle ? IDLE_SLEEP_MS : SLEEP_MS;
    this.book(host.cycle() < target ? 0 : Math.max(sleep - (clock.now() - began), 1));
  }

  private end(stop: Stop | null): void {
    this.job = null;
    this.host.stopped(stop);
  }

  private dueAt(time: number): number {
    const due = this.origin.cycle + Math.floor((time - this.origin.time) * CYCLES_PER_MS);
    const furthest = this.host.cycle() + Math.floor(MAX_LAG_MS * CYCLES_PER_MS);
    if (due > furthest) this.origin = { time, cycle: furthest };
    return Math.min(due, furthest);
  }

  private measure(time: number): void {
    const elapsed = time - this.window.time;
    if (elapsed < SPEED_WINDOW_MS) return;
    const cycle = this.host.cycle();
    this.speed = (cycle - this.window.cycle) / (elapsed * CYCLES_PER_MS);
    this.window = { time, cycle };
  }
}
