/**
 * The GPU (CXD8561, 1 MiB of VRAM) at 1F801810h: a 32-bit data bus, address line A2, DMA 2's request and IRQ1.
 * A command's pixels appear at once; the time that it takes shows in the ready bits and holds DMA back.
 * Commands that a console's FIFO could not have held are dropped, so the host never draws far ahead of the clock.
 */
import { type DeviceContext, Irq, type OnChipDevice, STEADY, UNSTEADY } from "../../device.ts";
import type { Problem } from "../../probe.ts";
import { fieldMask, getField } from "../../register-table.ts";
import type { Task } from "../../scheduler.ts";
import type { Parts, Stateful } from "../../state.ts";
import type { DmaPort } from "../dma-channel.ts";
import { bitIf, isSet } from "../fields.ts";
import { RESET_VIDEO_MODE, type VideoTiming } from "../video-timing.ts";
import { Canvas, RESET_ATTRIBUTES, UPPER_PAGE, type VideoMemory, VRAM_HEIGHT, VRAM_WIDTH } from "./canvas.ts";
import { Gp0 } from "./gp0.ts";
import { DmaDirection, GP1_ADDRESS, GPUSTAT } from "./gpu-registers.ts";
import { type Picture, renderPicture } from "./picture.ts";
import { CYCLES_PER_PIXEL } from "./primitives.ts";

const LINE_CYCLES = 2150;

/** The slowest command is a copy of all VRAM, and the FIFO's 16 words hold four of those. */
const SLOWEST_COMMAND_CYCLES = Math.ceil(VRAM_WIDTH * VRAM_HEIGHT * CYCLES_PER_PIXEL.copy);
const FULL_FIFO_CYCLES = 4 * SLOWEST_COMMAND_CYCLES;
/** Clearing the FIFO cannot take back what has been drawn. Beyond this much of that, the GPU stays busy. */
const FORGIVEN_CYCLES = 2 * SLOWEST_COMMAND_CYCLES;

/** The FIFO is empty this many cycles after a block, and one more for each so many words. */
const FIFO_LAG = { cycles: 2, words: 16 };
const Gp1 = {
  reset: 0x00,
  resetFifo: 0x01,
  acknowledge: 0x02,
  blank: 0x03,
  dmaDirection: 0x04,
  displayStart: 0x05,
  horizontalRange: 0x06,
  verticalRange: 0x07,
  displayMode: 0x08,
  vramSize: 0x09,
  firstQuery: 0x10,
  lastQuery: 0x1f,
} as const;
const GP1_NUMBER = { low: 24, bits: 6 };
const QUERY_INDEX = { low: 0, bits: 4 };

/** GP1(08h)'s bits 0-5 are GPUSTAT's 17-22; these two go elsewhere. */
const DISPLAY_MODE = { inOrder: { low: 0, bits: 6 }, width368: 1 << 6, flip: 1 << 7 };
const TICKS_PER_DOT = [10, 8, 5, 4];
const TICKS_PER_DOT_368 = 7;

const DRAW_MODE_IN_STATUS = fieldMask({ low: 0, bits: 11 });
const VERSION = 2;

const OVERRUN: Problem = {
  code: "gpu-overrun",
  subject: "GP0",
  explain: () =>
    "The GPU was sent commands faster than it draws them, far past what its 16-word FIFO holds, so some were " +
    "not drawn. Wait for GPUSTAT's bit 26 before each command, or send them by DMA as a linked list.",
};

const RESET_DISPLAY = {
  /** GP1(08h)'s settings, at their places in GPUSTAT. */
  displayMode: 0,
  displayX: 0,
  displayY: 0,
  blanked: true,
  dmaDirection: DmaDirection.off as number,
};

/** Two coordinates of the same width, from bit 0 up. */
function pair(word: number, bits: number): [number, number] {
  return [getField({ low: 0, bits }, word), getField({ low: bits, bits }, word)];
}

export class Gpu implements OnChipDevice, DmaPort, Stateful {
  readonly state = {
    ...RESET_DISPLAY,
    interrupting: false,
    drawingUntil: 0,
    /** As `drawingUntil`, had the FIFO never been cleared. */
    paintedUntil: 0,
    /** Consoles read bit 31 as zero just after a reset. That this lasts for a line is inferred. */
    evenUntil: 0,
  };
  readonly parts: Parts;
  private readonly canvas: Canvas;
  private readonly gp0: Gp0;
  /** Pending for as long as a word waits in the FIFO behind a command that is being drawn. */
  private readonly backlog: Task;

  constructor(
    private readonly context: DeviceContext,
    private readonly video: VideoTiming,
    memory: VideoMemory,
    private readonly wakeDma: () => void,
  ) {
    this.canvas = new Canvas(memory);
    this.gp0 = new Gp0(
      this.canvas,
      () => this.setInterrupt(true),
      () => this.admitsDrawing(),
    );
    this.backlog = context.scheduler.task("gpu.backlog", wakeDma);
    this.parts = { gpu: this, gpuCanvas: this.canvas, gpuCommands: this.gp0 };
  }

  read(address: number): number {
    return (address & ~3) === GP1_ADDRESS ? this.status : this.gp0.read();
  }

  peek(address: number): number {
    return (address & ~3) === GP1_ADDRESS ? this.status : this.gp0.peek();
  }

  write(address: number, word: number): void {
    const isControl = (address & ~3) === GP1_ADDRESS;
    if (isControl) this.control(word);
    else this.dmaWrite(word);
    // Of the words for GP0, only one that starts a download can raise the request.
    if (isControl || this.readyToSend) this.wakeDma();
  }

  steadyUntil(address: number): number {
    if ((address & ~3) !== GP1_ADDRESS) return UNSTEADY;
    const { drawingUntil, evenUntil } = this.state;
    const ahead = (cycle: number): number => (cycle > this.context.scheduler.now ? cycle : STEADY);
    return Math.min(ahead(drawingUntil), ahead(evenUntil), this.video.nextLineAt);
  }

  /** Towards the GPU, the request waits for an empty FIFO. This is fitted to the blocks in ps1-tests' chopping log. */
  dmaEnded(words: number): number {
    return this.state.dmaDirection === DmaDirection.toGpu
      ? FIFO_LAG.cycles + Math.floor(words / FIFO_LAG.words)
      : 0;
  }

  dmaRequest(): boolean {
    const { dmaDirection } = this.state;
    if (dmaDirection === DmaDirection.fromGpu) return this.readyToSend;
    return dmaDirection !== DmaDirection.off && !this.backlog.pending;
  }

  dmaRead(): number {
    return this.gp0.read();
  }

  dmaWrite(word: number): void {
    this.queue(this.gp0.write(word));
  }

  dmaWriteAll(words: Int32Array, first: number, end: number): void {
    const { gp0 } = this;
    for (let at = first; at < end; ) {
      const length = gp0.packetLength(words[at]);
      const isWhole = length > 0 && at + length <= end;
      this.queue(isWhole ? gp0.writePacket(words, at, length) : gp0.write(words[at]));
      at += isWhole ? length : 1;
    }
  }

  get showsPicture(): boolean {
    return !this.state.blanked;
  }

  picture(): Picture {
    const { displayMode, displayX, displayY, blanked } = this.state;
    return renderPicture(this.canvas.state.vram, this.video, {
      x: displayX,
      y: displayY,
      enabled: !blanked,
      trueColour: isSet(GPUSTAT.trueColour, displayMode),
      doubleHeight: this.doubleHeight,
    });
  }

  private get doubleHeight(): boolean {
    const { displayMode } = this.state;
    return isSet(GPUSTAT.doubleHeight, displayMode) && isSet(GPUSTAT.interlace, displayMode);
  }

  private get readyToSend(): boolean {
    return this.gp0.state.download !== null;
  }

  private get status(): number {
    const { state, video, gp0 } = this;
    const { drawMode, setMask, checkMask } = this.canvas.state;
    const idle = state.drawingUntil <= this.context.scheduler.now;
    const readyForBlock = !this.backlog.pending && !gp0.awaitsVertices;
    const counts = !video.state.vblank && this.context.scheduler.now >= state.evenUntil;
    const oddLine = counts && (this.doubleHeight ? video.state.oddField : video.line % 2 === 1);
    const status =
      (drawMode & DRAW_MODE_IN_STATUS) |
      bitIf(GPUSTAT.setMask, setMask) |
      bitIf(GPUSTAT.checkMask, checkMask) |
      bitIf(GPUSTAT.field, video.fieldFlag) |
      bitIf(GPUSTAT.upperPage, (drawMode & UPPER_PAGE) !== 0) |
      state.displayMode |
      bitIf(GPUSTAT.blanked, state.blanked) |
      bitIf(GPUSTAT.irq, state.interrupting) |
      bitIf(GPUSTAT.dmaRequest, this.requestBit(readyForBlock)) |
      bitIf(GPUSTAT.readyForCommand, idle && gp0.awaitsCommand) |
      bitIf(GPUSTAT.readyToSend, this.readyToSend) |
      bitIf(GPUSTAT.readyForBlock, readyForBlock) |
      (state.dmaDirection << GPUSTAT.dmaDirection.low) |
      bitIf(GPUSTAT.oddLine, oddLine);
    return status >>> 0;
  }

  /** The FIFO never fills, since words are taken as they come. */
  private requestBit(readyForBlock: boolean): boolean {
    const { dmaDirection } = this.state;
    if (dmaDirection === DmaDirection.toGpu) return readyForBlock;
    return dmaDirection === DmaDirection.fromGpu ? this.readyToSend : dmaDirection === DmaDirection.fifo;
  }

  /** What GP0 has just been given waits for the drawing before it, and then takes this long. */
  private queue(drawingCycles: number): void {
    const { state } = this;
    const { now } = this.context.scheduler;
    if (state.drawingUntil > now) this.backlog.at(state.drawingUntil);
    const cycles = Math.ceil(drawingCycles);
    state.drawingUntil = Math.max(state.drawingUntil, now) + cycles;
    state.paintedUntil = Math.max(state.paintedUntil, now) + cycles;
  }

  private admitsDrawing(): boolean {
    const { scheduler, probe } = this.context;
    if (this.state.paintedUntil - scheduler.now <= FORGIVEN_CYCLES + FULL_FIFO_CYCLES) return true;
    probe.problem(OVERRUN);
    return false;
  }

  private setInterrupt(interrupting: boolean): void {
    this.state.interrupting = interrupting;
    this.context.interrupts.set(Irq.gpu, interrupting);
  }

  private control(word: number): void {
    const { state, video } = this;
    const command = getField(GP1_NUMBER, word);
    switch (command) {
      case Gp1.reset:
        state.evenUntil = this.context.scheduler.now + LINE_CYCLES;
        this.resetFifo();
        this.setInterrupt(false);
        Object.assign(state, RESET_DISPLAY);
        Object.assign(this.canvas.state, RESET_ATTRIBUTES);
        video.configure(RESET_VIDEO_MODE);
        break;
      case Gp1.resetFifo:
        this.resetFifo();
        break;
      case Gp1.acknowledge:
        this.setInterrupt(false);
        break;
      case Gp1.blank:
        state.blanked = (word & 1) !== 0;
        break;
      case Gp1.dmaDirection:
        state.dmaDirection = word & 3;
        break;
      case Gp1.displayStart:
        [state.displayX, state.displayY] = pair(word, 10);
        break;
      case Gp1.horizontalRange: {
        const [left, right] = pair(word, 12);
        video.configure({ left, right });
        break;
      }
      case Gp1.verticalRange: {
        const [top, bottom] = pair(word, 10);
        video.configure({ top, bottom });
        break;
      }
      case Gp1.displayMode:
        this.setDisplayMode(word);
        break;
      case Gp1.vramSize:
        this.canvas.state.upperPageAllowed = (word & 1) !== 0;
        break;
      default:
        if (command >= Gp1.firstQuery && command <= Gp1.lastQuery)
          this.answerQuery(getField(QUERY_INDEX, word));
    }
  }

  private resetFifo(): void {
    this.gp0.abort();
    this.backlog.cancel();
    this.state.drawingUntil = Math.max(this.state.paintedUntil - FORGIVEN_CYCLES, 0);
  }

  private setDisplayMode(word: number): void {
    const mode =
      (getField(DISPLAY_MODE.inOrder, word) << GPUSTAT.width.low) |
      bitIf(GPUSTAT.width368, (word & DISPLAY_MODE.width368) !== 0) |
      bitIf(GPUSTAT.flip, (word & DISPLAY_MODE.flip) !== 0);
    this.state.displayMode = mode;
    this.video.configure({
      standard: isSet(GPUSTAT.pal, mode) ? "pal" : "ntsc",
      interlaced: isSet(GPUSTAT.interlace, mode),
      ticksPerDot: isSet(GPUSTAT.width368, mode)
        ? TICKS_PER_DOT_368
        : TICKS_PER_DOT[getField(GPUSTAT.width, mode)],
    });
  }

  /** An index with no answer leaves GPUREAD as it was. */
  private answerQuery(index: number): void {
    const { textureWindow, areaTopLeft, areaBottomRight, offset } = this.canvas.state;
    const answers = [null, null, textureWindow, areaTopLeft, areaBottomRight, offset, null, VERSION, 0];
    this.gp0.state.response = answers.at(index) ?? this.gp0.state.response;
  }
}
