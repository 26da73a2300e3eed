/**
 * The SPU at 1F801C00h, on a 16-bit system bus, with 512 KiB of sound RAM, DMA 4's request and IRQ9.
 * It makes no sound: a voice only works out, when it is keyed on, when it will reach its end.
 */
import { type BusDevice, type DeviceContext, Irq, STEADY, WR0 } from "../device.ts";
import { getField, writableMask } from "../register-table.ts";
import type { Task } from "../scheduler.ts";
import type { Stateful } from "../state.ts";
import type { DmaPort } from "./dma-channel.ts";
import { bitIf, isSet } from "./fields.ts";
import { SampleEnds } from "./sample-ends.ts";
import {
  SPU_MODE,
  SPUCNT,
  SPUSTAT,
  SpuOffset,
  SpuTransfer,
  TRANSFER_TYPE,
  VOICE_STRIDE,
  VOICES,
  VOLUME,
  VoiceOffset,
} from "./spu-registers.ts";

const NEVER = Number.POSITIVE_INFINITY;
const OFFSET_MASK = 0x3fe;
const MODE_MASK = writableMask(Object.values(SPU_MODE));
const CYCLES_PER_SAMPLE = 0x300;

/** Sound RAM is counted in halfwords here, and in fours of them in the registers. */
const RAM_HALFWORDS = 0x40000;
export const SOUND_RAM_BYTES = 2 * RAM_HALFWORDS;
const ADDRESS_UNIT = 4;
const FIFO_HALFWORDS = 32;
/** Robert Peip's DMATimingToDevice: a full FIFO takes 1,024 cycles to empty. */
const CYCLES_PER_HALFWORD = 32;
/** For each transfer type, how often a halfword is repeated. Zero fills. */
const REPEATS = [0, 0, 1, 2, 4, 8, 0, 0];

const CAPTURE = { samples: 0x200, buffers: 4, enableBits: 0xc };
const BLOCK_SAMPLES = 28;
const PITCH = { unity: 0x1000, fastest: 0x4000 };

export class Spu implements BusDevice, DmaPort, Stateful {
  readonly state = {
    registers: new Uint16Array(SpuOffset.end / 2),
    ram: new Uint16Array() as Uint16Array,
    /** SPUCNT's low bits as they have taken effect. */
    mode: 0,
    address: 0,
    fifo: [] as number[],
    timesRead: 0,
    interrupting: false,
    /** The cycles of what is to come: taking up new settings, the end of a transfer, and a capture's interrupt. */
    applyAt: NEVER,
    busyUntil: 0,
    captureAt: NEVER,
    voiceEnds: new Float64Array(VOICES).fill(NEVER),
  };
  private readonly task: Task;
  /** Made from `state.ram` at the first key on. */
  private sampleEnds: SampleEnds | null = null;

  constructor(
    private readonly context: DeviceContext,
    ram: Uint8Array,
    private readonly wakeDma: () => void,
  ) {
    this.state.ram = new Uint16Array(ram.buffer, ram.byteOffset, RAM_HALFWORDS);
    this.task = context.scheduler.task("spu", () => this.update());
  }

  restored(): void {
    this.sampleEnds = null;
  }

  read(address: number): number {
    return this.peek(address);
  }

  peek(address: number): number {
    const offset = address & OFFSET_MASK;
    if (offset === SpuOffset.status) return this.status;
    if ((offset & ~2) === SpuOffset.ended) return (this.endedVoices >>> ((offset & 2) * 8)) & 0xffff;
    return offset < SpuOffset.end ? this.register(offset) : 0;
  }

  steadyUntil(address: number): number {
    const offset = address & OFFSET_MASK;
    if ((offset & ~2) === SpuOffset.ended) return this.context.scheduler.now + 1;
    if (offset !== SpuOffset.status) return STEADY;
    const half = CAPTURE.samples / 2;
    const nextHalfAt = (Math.floor(this.sample / half) + 1) * half * CYCLES_PER_SAMPLE;
    return this.busy ? Math.min(this.state.busyUntil, nextHalfAt) : nextHalfAt;
  }

  /** /WR1 does not reach the SPU, and /WR0 latches all 16 bits. */
  write(address: number, data: number, strobes: number): void {
    const { state } = this;
    const offset = address & OFFSET_MASK;
    if ((strobes & WR0) === 0 || offset >= SpuOffset.end) return;
    state.registers[offset / 2] = data;
    switch (offset) {
      case SpuOffset.keyOn:
      case SpuOffset.keyOn + 2:
        this.keyOn(this.register(offset) << ((offset & 2) * 8));
        break;
      case SpuOffset.transferAddress:
        state.address = this.register(offset) * ADDRESS_UNIT;
        state.timesRead = 0;
        break;
      case SpuOffset.fifo:
        if (state.fifo.length < FIFO_HALFWORDS) state.fifo.push(data);
        this.applyAtNextSample();
        break;
      case SpuOffset.control:
      case SpuOffset.irqAddress:
      case SpuOffset.transferControl:
        if (!isSet(SPUCNT.irqEnable, this.register(SpuOffset.control))) this.setInterrupt(false);
        this.applyAtNextSample();
        break;
      default:
        this.followVolume(offset, data);
    }
  }

  dmaRequest(toDevice: boolean): boolean {
    return this.transfer === (toDevice ? SpuTransfer.dmaWrite : SpuTransfer.dmaRead) && !this.busy;
  }

  dmaRead(): number {
    this.occupy(2);
    return (this.readRam() | (this.readRam() << 16)) >>> 0;
  }

  dmaWrite(word: number): void {
    const { fifo } = this.state;
    if (fifo.length >= FIFO_HALFWORDS) this.drain();
    fifo.push(word & 0xffff, word >>> 16);
  }

  /** It empties its FIFO once DMA has let go. */
  dmaEnded(): number {
    this.update();
    return 0;
  }

  private register(offset: number): number {
    return this.state.registers[offset / 2];
  }

  private get transfer(): number {
    return getField(SPU_MODE.transfer, this.state.mode);
  }

  private get busy(): boolean {
    return this.context.scheduler.now < this.state.busyUntil;
  }

  private get sample(): number {
    return Math.floor(this.context.scheduler.now / CYCLES_PER_SAMPLE);
  }

  private get captures(): boolean {
    return (this.register(SpuOffset.transferControl) & CAPTURE.enableBits) !== 0;
  }

  private get repeats(): number {
    return REPEATS[getField(TRANSFER_TYPE, this.register(SpuOffset.transferControl))];
  }

  private get irqAddress(): number {
    return this.register(SpuOffset.irqAddress) * ADDRESS_UNIT;
  }

  private get canInterrupt(): boolean {
    const control = this.register(SpuOffset.control);
    return isSet(SPUCNT.enable, control) && isSet(SPUCNT.irqEnable, control) && !this.state.interrupting;
  }

  private get status(): number {
    return (
      this.state.mode |
      bitIf(SPUSTAT.irq, this.state.interrupting) |
      bitIf(SPUSTAT.dmaMode, this.transfer >= SpuTransfer.dmaWrite) |
      bitIf(SPUSTAT.writeRequest, this.dmaRequest(true)) |
      // psx-spx gives bit 9 to reads alone, but on a console DMATimingToDevice waits for it between writes.
      bitIf(SPUSTAT.readRequest, this.dmaRequest(false) || this.dmaRequest(true)) |
      bitIf(SPUSTAT.busy, this.busy) |
      bitIf(SPUSTAT.captureHalf, this.captures && this.sample % CAPTURE.samples >= CAPTURE.samples / 2)
    );
  }

  private get endedVoices(): number {
    let ended = 0;
    for (let voice = 0; voice < VOICES; voice++) {
      if (this.state.voiceEnds[voice] <= this.context.scheduler.now) ended |= 1 << voice;
    }
    return ended;
  }

  private setInterrupt(interrupting: boolean): void {
    this.state.interrupting = interrupting;
    this.context.interrupts.set(Irq.spu, interrupting);
  }

  /** A fixed volume shows, doubled, in its current-volume register. */
  private followVolume(offset: number, volume: number): void {
    const pair = offset & ~2;
    const isVoice = pair < SpuOffset.mainVolume && pair % VOICE_STRIDE === VoiceOffset.volume;
    if (isSet(VOLUME.sweep, volume) || !(isVoice || pair === SpuOffset.mainVolume)) return;
    const current = isVoice
      ? SpuOffset.currentVoiceVolumes + (pair / VOICE_STRIDE) * 4
      : SpuOffset.currentMainVolume;
    this.state.registers[(current + (offset & 2)) / 2] = volume * 2;
  }

  private keyOn(voices: number): void {
    for (let voice = 0; voice < VOICES; voice++) {
      if (((voices >> voice) & 1) === 0) continue;
      const base = voice * VOICE_STRIDE;
      const speed = Math.min(this.register(base + VoiceOffset.pitch), PITCH.fastest) / PITCH.unity;
      this.sampleEnds ??= new SampleEnds(this.state.ram);
      const samples =
        this.sampleEnds.blocksFrom(this.register(base + VoiceOffset.start) * ADDRESS_UNIT) * BLOCK_SAMPLES;
      this.state.voiceEnds[voice] = this.context.scheduler.now + (samples / speed) * CYCLES_PER_SAMPLE;
      this.state.registers[(base + VoiceOffset.level) / 2] = 0;
    }
  }

  private applyAtNextSample(): void {
    this.state.applyAt = (this.sample + 1) * CYCLES_PER_SAMPLE;
    this.task.at(Math.min(this.task.due, this.state.applyAt));
  }

  private update(): void {
    const { state } = this;
    const { now } = this.context.scheduler;
    if (now >= state.applyAt) {
      state.mode = this.register(SpuOffset.control) & MODE_MASK;
      state.applyAt = NEVER;
    }
    if (this.transfer === SpuTransfer.manualWrite || this.transfer === SpuTransfer.dmaWrite) this.drain();
    if (now >= state.captureAt && this.canInterrupt) this.setInterrupt(true);
    state.captureAt = this.nextCaptureInterrupt();
    this.task.at(Math.min(state.applyAt, state.captureAt, this.busy ? state.busyUntil : NEVER));
    this.wakeDma();
  }

  private nextCaptureInterrupt(): number {
    const { irqAddress, sample } = this;
    if (!this.canInterrupt || !this.captures || irqAddress >= CAPTURE.samples * CAPTURE.buffers) return NEVER;
    const samplesAhead = (irqAddress + CAPTURE.samples - (sample % CAPTURE.samples)) % CAPTURE.samples;
    return (sample + (samplesAhead || CAPTURE.samples)) * CYCLES_PER_SAMPLE;
  }

  private occupy(halfwords: number): void {
    const { state } = this;
    state.busyUntil = Math.max(state.busyUntil, this.context.scheduler.now) + halfwords * CYCLES_PER_HALFWORD;
    this.task.at(Math.min(this.task.due, state.busyUntil));
  }

  /** Steps the transfer address, and returns where it was. */
  private nextAddress(): number {
    const { address } = this.state;
    if (address === this.irqAddress && this.canInterrupt) this.setInterrupt(true);
    this.state.address = (address + 1) % RAM_HALFWORDS;
    return address;
  }

  private readRam(): number {
    const { state } = this;
    if (++state.timesRead < this.repeats) return state.ram[state.address];
    state.timesRead = 0;
    return state.ram[this.nextAddress()];
  }

  /** Repeats of two and four keep the first of each group; eight keeps the last, and a fill the last of all. */
  private drain(): void {
    const { fifo, ram } = this.state;
    const group = this.repeats || fifo.length;
    const kept = this.repeats === 2 || this.repeats === 4 ? 0 : group - 1;
    for (let n = 0; n < fifo.length; n++) {
      const address = this.nextAddress();
      ram[address] = fifo[Math.min(n - (n % group) + kept, fifo.length - 1)];
      this.sampleEnds?.written(address, ram[address]);
    }
    this.occupy(fifo.length);
    fifo.length = 0;
  }
}
