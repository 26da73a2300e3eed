import type { DeviceContext, DmaBus } from "../device.ts";
import type { Parts } from "../state.ts";
import { Cdrom } from "./cdrom/cdrom.ts";
import type { Disc } from "./disc.ts";
import { Dma } from "./dma.ts";
import type { VideoMemory } from "./gpu/canvas.ts";
import { Gpu } from "./gpu/gpu.ts";
import type { Picture } from "./gpu/picture.ts";
import { Mdec } from "./mdec.ts";
import { MemoryCard } from "./memory-card.ts";
import { Pad } from "./pad.ts";
import { Joy } from "./serial/joy.ts";
import { Sio1 } from "./serial/sio1.ts";
import { Spu } from "./spu.ts";
import { Timers } from "./timers.ts";
import { type VideoStandard, VideoTiming } from "./video-timing.ts";

export type { Picture } from "./gpu/picture.ts";
export { formattedMemoryCard, MEMORY_CARD_BYTES } from "./memory-card.ts";
export { PAD_BUTTONS, type PadButton } from "./pad.ts";

export type ChipsInput =
  | { kind: "type"; channel: "sio1"; bytes: number[]; obeysRts?: boolean }
  | { kind: "pad"; buttons: number }
  /** Sets the expansion port's DREQ5, as a device on the port would. */
  | { kind: "dmaRequest"; asserted: boolean };

export interface Media {
  disc: Disc | null;
  /** What the card in port 1 holds at first. It is copied. */
  memoryCard: Uint8Array | null;
  /** The console's region, which sets its video crystal and its drive's licence code. */
  video: VideoStandard;
}

/** Zeros. History is quickest to find what has changed if they lie in the core's memory. */
export interface ChipsMemory {
  video: VideoMemory;
  /** `SOUND_RAM_BYTES`. */
  sound: Uint8Array;
}

/** The console's own chips, but for the CPU, memory control and the interrupt controller. */
export class Chips {
  readonly joy: Joy;
  readonly sio1: Sio1;
  readonly dma: Dma;
  readonly timers: Timers;
  readonly gpu: Gpu;
  readonly mdec: Mdec;
  readonly spu: Spu;
  readonly cdrom: Cdrom;
  readonly parts: Parts;
  private readonly pad = new Pad();
  private readonly card: MemoryCard | null;

  constructor(context: DeviceContext, dmaBus: DmaBus, memory: ChipsMemory, media: Media) {
    const wakeDma = (): void => this.dma.wake();
    const video = new VideoTiming(context, media.video);
    this.card = media.memoryCard && new MemoryCard(media.memoryCard);
    this.joy = new Joy(context, this.card ? [this.pad, this.card] : [this.pad]);
    this.sio1 = new Sio1(context);
    this.timers = new Timers(context, video);
    this.gpu = new Gpu(context, video, memory.video, wakeDma);
    this.mdec = new Mdec(context, wakeDma);
    this.spu = new Spu(context, memory.sound, wakeDma);
    this.cdrom = new Cdrom(context, media.disc, media.video, wakeDma);
    this.dma = new Dma(context, dmaBus, this);

    const { joy, sio1, pad, mdec, spu } = this;
    this.parts = { video, joy, sio1, pad, mdec, spu, ...(this.card && { memoryCard: this.card }) };
    for (const chip of [this.timers, this.gpu, this.cdrom, this.dma]) Object.assign(this.parts, chip.parts);
  }

  apply(input: ChipsInput): void {
    if (input.kind === "pad") this.pad.state.buttons = input.buttons;
    else if (input.kind === "dmaRequest") this.dma.requestForPort(input.asserted);
    else this.sio1.type(input.bytes, input.obeysRts);
  }

  get padButtons(): number {
    return this.pad.state.buttons;
  }

  picture(): Picture {
    return this.gpu.picture();
  }

  /** A copy. */
  memoryCardContents(): Uint8Array | null {
    return this.card?.state.contents.slice() ?? null;
  }
}
