/** The three root counters at 1F801100h-1F80113Fh, wired to the video timing and to IRQ4-IRQ6. */
import { type DeviceContext, Irq, type OnChipDevice, STEADY, UNSTEADY } from "../device.ts";
import type { Parts } from "../state.ts";
import { SYSTEM_CLOCK, Timer, type TimerWiring } from "./timer.ts";
import { TIMER_STRIDE, TIMERS_BASE, TimerOffset } from "./timer-registers.ts";
import type { PulseTrain, VideoTiming } from "./video-timing.ts";

/** The registers have 16 bits, and leave the rest of the word floating. */
const DRIVEN = 0xffff;
const OFFSET_MASK = TIMER_STRIDE - 4;

/** The prescaler runs free: a mode write does not restart it. */
const EIGHTH_CLOCK: PulseTrain = { countAt: (cycle) => Math.floor(cycle / 8), cycleOf: (pulse) => pulse * 8 };

function wire(video: VideoTiming): TimerWiring[] {
  return [
    {
      irq: Irq.timer0,
      clocks: [SYSTEM_CLOCK, video.dots, SYSTEM_CLOCK, video.dots],
      inBlank: () => video.inHblank,
      nextBlankEdge: () => video.nextHblankEdge,
    },
    {
      irq: Irq.timer1,
      clocks: [SYSTEM_CLOCK, video.hblanks, SYSTEM_CLOCK, video.hblanks],
      inBlank: () => video.state.vblank,
      nextBlankEdge: () => Number.POSITIVE_INFINITY,
    },
    {
      // A gate that is stuck in blanking gives this timer's "stop, run, run, stop".
      irq: Irq.timer2,
      clocks: [SYSTEM_CLOCK, SYSTEM_CLOCK, EIGHTH_CLOCK, EIGHTH_CLOCK],
      inBlank: () => true,
      nextBlankEdge: () => Number.POSITIVE_INFINITY,
    },
  ];
}

export class Timers implements OnChipDevice {
  readonly parts: Parts;
  private readonly timers: Timer[];

  constructor(
    private readonly context: DeviceContext,
    video: VideoTiming,
  ) {
    this.timers = wire(video).map((wiring, n) => new Timer(context, `timer${n}`, wiring));
    this.parts = Object.fromEntries(this.timers.map((timer, n) => [`timer${n}`, timer]));
    video.observers.push(this.timers[0], this.timers[1]);
  }

  read(address: number): number {
    const word = this.peek(address);
    if ((address & OFFSET_MASK) === TimerOffset.mode) this.timerAt(address)?.clearReachedFlags();
    return word;
  }

  peek(address: number): number {
    const { floating } = this.context.access;
    const value = this.valueAt(address);
    return (value === undefined ? floating : (floating & ~DRIVEN) | value) >>> 0;
  }

  steadyUntil(address: number): number {
    const offset = address & OFFSET_MASK;
    if (offset === TimerOffset.mode) return UNSTEADY;
    return offset === TimerOffset.count ? (this.timerAt(address)?.countSteadyUntil ?? STEADY) : STEADY;
  }

  countsUntil(address: number): number {
    const isCount = (address & OFFSET_MASK) === TimerOffset.count;
    return (isCount ? this.timerAt(address)?.countsCyclesUntil : null) ?? UNSTEADY;
  }

  write(address: number, word: number): void {
    const timer = this.timerAt(address);
    const offset = address & OFFSET_MASK;
    if (offset === TimerOffset.count) timer?.writeCount(word & DRIVEN);
    else if (offset === TimerOffset.mode) timer?.writeMode(word & DRIVEN);
    else if (offset === TimerOffset.target) timer?.writeTarget(word & DRIVEN);
  }

  private timerAt(address: number): Timer | undefined {
    return this.timers[((address - TIMERS_BASE) / TIMER_STRIDE) | 0];
  }

  private valueAt(address: number): number | undefined {
    const timer = this.timerAt(address);
    switch (address & OFFSET_MASK) {
      case TimerOffset.count:
        return timer?.count;
      case TimerOffset.mode:
        return timer?.mode;
      case TimerOffset.target:
        return timer?.state.target;
      default:
        return undefined;
    }
  }
}
