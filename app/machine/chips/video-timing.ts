/**
 * The GPU's sync generator: HBLANK and the dot clock go to the timers, and VBLANK to timer 1 and IRQ0.
 * The beam's position is worked out from the time, so a field costs three tasks and a scanline none.
 */
import { CPU_HZ } from "../clock.ts";
import { type DeviceContext, Irq } from "../device.ts";
import type { Task } from "../scheduler.ts";
import type { Stateful } from "../state.ts";

export type VideoStandard = "ntsc" | "pal";

/** The crystal belongs to the console's region, whichever standard the GPU is told to put out. */
const CRYSTAL_HZ = { ntsc: 53_693_175, pal: 53_203_425 };

/** Ticks are cycles of that crystal. An interlaced pair of fields is one line short of two even fields. */
const RASTERS = {
  ntsc: { lineTicks: 3412.5, lines: 263, evenFieldLines: 263 },
  pal: { lineTicks: 3405, lines: 314, evenFieldLines: 313 },
};

/**
 * psx-spx says that VBLANK stops if the picture's end is "much too large". PeterLemon's demos end an NTSC one at
 * 264 and wait for it. That the limit is a PAL field's surplus is a guess.
 */
const MOST_OVERHANG = RASTERS.pal.lines - RASTERS.ntsc.lines;

/** Timer 0 counts a whole number of dots a line. Only this mode rounds that number up. */
const ROUNDED_UP = { standard: "pal", ticksPerDot: 8 };

export interface VideoMode {
  standard: VideoStandard;
  interlaced: boolean;
  ticksPerDot: number;
  /** The picture runs from `left` to `right` in ticks, and from `top` to `bottom` in lines. */
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export const RESET_VIDEO_MODE: Readonly<VideoMode> = {
  standard: "ntsc",
  interlaced: false,
  ticksPerDot: 10,
  left: 0x200,
  right: 0x200 + 256 * 10,
  top: 0x10,
  bottom: 0x10 + 240,
};

/** Pulses, numbered from an arbitrary origin. */
export interface PulseTrain {
  /** The number of the last pulse at or before this cycle. */
  countAt(cycle: number): number;
  cycleOf(pulse: number): number;
}

/** Pulse trains are renumbered by every change, so whoever counts them settles up first. */
export interface VideoObserver {
  beforeVideoChange(): void;
  afterVideoChange(): void;
}

export class VideoTiming implements Stateful {
  readonly state = { mode: { ...RESET_VIDEO_MODE }, fieldStart: 0, oddField: false, vblank: true };
  readonly observers: VideoObserver[] = [];

  readonly dots: PulseTrain = {
    countAt: (cycle) => Math.floor((this.ticksInField(cycle) * this.dotsPerLine) / this.lineTicks),
    cycleOf: (dot) => this.cycleInField((dot * this.lineTicks) / this.dotsPerLine),
  };

  /** A picture of no width is one endless HBLANK. */
  readonly hblanks: PulseTrain = {
    countAt: (cycle) =>
      this.hasWidth ? Math.floor((this.ticksInField(cycle) - this.hblankStart) / this.lineTicks) : 0,
    cycleOf: (line) =>
      this.hasWidth ? this.cycleInField(line * this.lineTicks + this.hblankStart) : Number.POSITIVE_INFINITY,
  };

  private readonly ticksPerCycle: number;
  private readonly lineTask: Task;

  constructor(
    private readonly context: DeviceContext,
    region: VideoStandard,
  ) {
    this.ticksPerCycle = CRYSTAL_HZ[region] / CPU_HZ;
    this.lineTask = context.scheduler.task("video.line", () => this.change(() => this.startLine()));
    this.bookNextLine();
  }

  get line(): number {
    return Math.floor(this.ticksInField(this.context.scheduler.now) / this.lineTicks);
  }

  get nextLineAt(): number {
    return this.cycleInField((this.line + 1) * this.lineTicks);
  }

  get linesInField(): number {
    const { mode, oddField } = this.state;
    const raster = RASTERS[mode.standard];
    return mode.interlaced ? raster.evenFieldLines - Number(oddField) : raster.lines;
  }

  get lineTicks(): number {
    return RASTERS[this.state.mode.standard].lineTicks;
  }

  /** GPUSTAT bit 13, which changes a line ahead of the field. */
  get fieldFlag(): boolean {
    const { mode, oddField } = this.state;
    return !mode.interlaced || oddField === (this.line === this.linesInField - 1);
  }

  get inHblank(): boolean {
    const tick = this.tickInLine;
    return tick < this.state.mode.left || tick >= this.hblankStart;
  }

  /** The cycle at which `inHblank` next changes. */
  get nextHblankEdge(): number {
    if (!this.hasWidth) return Number.POSITIVE_INFINITY;
    const { left } = this.state.mode;
    const tick = this.tickInLine;
    const edge = tick < left ? left : tick < this.hblankStart ? this.hblankStart : this.lineTicks + left;
    return this.cycleInField(this.line * this.lineTicks + edge);
  }

  /** The beam keeps its place, as far as the new raster has one. */
  configure(changes: Partial<VideoMode>): void {
    this.change(() => {
      const { line, tickInLine } = this;
      Object.assign(this.state.mode, changes);
      const position =
        Math.min(line, this.linesInField - 1) * this.lineTicks + Math.min(tickInLine, this.lineTicks - 0.5);
      this.state.fieldStart = this.tickAt(this.context.scheduler.now) - position;
    });
  }

  private get tickInLine(): number {
    return this.ticksInField(this.context.scheduler.now) % this.lineTicks;
  }

  private get hblankStart(): number {
    return Math.min(this.state.mode.right, this.lineTicks);
  }

  private get hasWidth(): boolean {
    return this.state.mode.left < this.hblankStart;
  }

  private get dotsPerLine(): number {
    const { standard, ticksPerDot } = this.state.mode;
    const dots = this.lineTicks / ticksPerDot;
    const roundsUp = standard === ROUNDED_UP.standard && ticksPerDot === ROUNDED_UP.ticksPerDot;
    return roundsUp ? Math.ceil(dots) : Math.floor(dots);
  }

  private tickAt(cycle: number): number {
    return Math.floor(cycle * this.ticksPerCycle);
  }

  private ticksInField(cycle: number): number {
    return this.tickAt(cycle) - this.state.fieldStart;
  }

  /** The exact inverse of `ticksInField`: it searches the last step, so rounding cannot part the two. */
  private cycleInField(ticks: number): number {
    const tick = Math.ceil(this.state.fieldStart + ticks);
    let cycle = Math.floor(tick / this.ticksPerCycle) - 1;
    while (this.tickAt(cycle) < tick) cycle++;
    return cycle;
  }

  private change(apply: () => void): void {
    for (const observer of this.observers) observer.beforeVideoChange();
    apply();
    this.bookNextLine();
    for (const observer of this.observers) observer.afterVideoChange();
  }

  private bookNextLine(): void {
    const { top, bottom } = this.state.mode;
    const { line } = this;
    const next = Math.min(this.linesInField, ...[top, bottom].filter((edge) => edge > line));
    this.lineTask.at(this.cycleInField(next * this.lineTicks));
  }

  private startLine(): void {
    const { state } = this;
    if (this.line >= this.linesInField) {
      const overhang = state.mode.bottom - this.linesInField;
      if (overhang >= 0 && overhang <= MOST_OVERHANG) this.startVblank();
      state.fieldStart += this.linesInField * this.lineTicks;
      state.oddField = state.mode.interlaced && !state.oddField;
    }
    if (this.line === state.mode.top) state.vblank = false;
    if (this.line === state.mode.bottom) this.startVblank();
  }

  private startVblank(): void {
    if (this.state.vblank) return;
    this.state.vblank = true;
    this.context.interrupts.pulse(Irq.vblank);
  }
}
