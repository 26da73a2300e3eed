/**
 * The CD-ROM decoder's host interface at 1F801800h: four addresses in four banks on an 8-bit system bus, with
 * DMA 3's request and IRQ2. It is a mailbox: one response at a time, and the next only once that is acknowledged.
 */
import { type BusDevice, type DeviceContext, Irq, STEADY, UNSTEADY } from "../../device.ts";
import { fieldMask, getField } from "../../register-table.ts";
import type { Task } from "../../scheduler.ts";
import type { Parts, Stateful } from "../../state.ts";
import { DATA_SECTOR_BYTES, type Disc, SectorOffset } from "../disc.ts";
import type { DmaPort } from "../dma-channel.ts";
import { bitIf, isSet } from "../fields.ts";
import type { VideoStandard } from "../video-timing.ts";
import { CD_CLEAR, CD_REQUEST, CD_STATUS, CdInterrupt } from "./cdrom-registers.ts";
import { Commands } from "./commands.ts";
import { Drive, type Response } from "./drive.ts";

const OPEN_HIGH_BYTE = 0xff00;
const FIFO_BYTES = 16;
const INTERRUPT_BITS = fieldMask(CD_CLEAR.interrupts);
/** The microcontroller's main loop takes a while to notice an acknowledge. */
const RESPONSE_GAP_CYCLES = 2000;

const ReadPort = { status: 0, result: 1, data: 2 } as const;
/** As bank * 4 + address. The rest set up sound, which there is none of. */
const WritePort = { command: 1, parameter: 2, request: 3, mask: 6, clear: 7 } as const;

/** Past the end of a sector, reads repeat a byte from near its end. */
const PADDING_FROM_END = { data: 8, whole: 4 };

interface Announced {
  sector: number;
  whole: boolean;
}

export class Cdrom implements BusDevice, DmaPort, Stateful {
  readonly state = {
    bank: 0,
    command: null as number | null,
    parameters: [] as number[],
    result: new Uint8Array(FIFO_BYTES),
    resultIndex: 0,
    resultLeft: 0,
    interrupts: 0,
    mask: INTERRUPT_BITS,
    /** There is one place for each kind of undelivered response, so a late guest misses sectors. */
    nextResponse: null as Response | null,
    nextData: null as Response | null,
    announced: null as Announced | null,
    requested: null as Announced | null,
    dataIndex: 0,
  };
  readonly parts: Parts;
  private readonly drive: Drive;
  private readonly commands: Commands;
  private readonly task: Task;
  /** The bytes of `state.requested`. */
  private data: Uint8Array = new Uint8Array();

  constructor(
    private readonly context: DeviceContext,
    disc: Disc | null,
    region: VideoStandard,
    private readonly wakeDma: () => void,
  ) {
    this.drive = new Drive(context, disc, (response) => this.enqueue(response));
    this.commands = new Commands(this.drive, region);
    this.task = context.scheduler.task("cdrom", () => this.deliver());
    this.parts = { cdrom: this, cdromDrive: this.drive };
  }

  restored(): void {
    this.data = this.bytesOf(this.state.requested);
  }

  read(address: number): number {
    const { state } = this;
    const data = this.peek(address);
    if ((address & 3) === ReadPort.result) {
      state.resultIndex = (state.resultIndex + 1) % FIFO_BYTES;
      state.resultLeft = Math.max(state.resultLeft - 1, 0);
    } else if ((address & 3) === ReadPort.data && this.dataReady) {
      state.dataIndex++;
      if (!this.dataReady) this.hurryDrive();
    }
    return data;
  }

  steadyUntil(address: number): number {
    const port = address & 3;
    return port === ReadPort.result || port === ReadPort.data ? UNSTEADY : STEADY;
  }

  peek(address: number): number {
    const { state } = this;
    switch (address & 3) {
      case ReadPort.status:
        return OPEN_HIGH_BYTE | this.status;
      case ReadPort.result:
        return OPEN_HIGH_BYTE | state.result[state.resultIndex];
      case ReadPort.data:
        return OPEN_HIGH_BYTE | this.dataByte;
      default:
        return (0xffff & ~INTERRUPT_BITS) | (state.bank & 1 ? state.interrupts : state.mask);
    }
  }

  write(address: number, data: number): void {
    const { state } = this;
    const byte = data & 0xff;
    if ((address & 3) === 0) state.bank = getField(CD_STATUS.bank, byte);
    switch (state.bank * 4 + (address & 3)) {
      case WritePort.command:
        state.command = byte;
        this.bookCommand(byte);
        break;
      case WritePort.parameter:
        if (state.parameters.length < FIFO_BYTES) state.parameters.push(byte);
        break;
      case WritePort.request:
        this.request(isSet(CD_REQUEST.read, byte));
        break;
      case WritePort.mask:
        state.mask = byte & INTERRUPT_BITS;
        this.setInterrupts(state.interrupts);
        break;
      case WritePort.clear:
        this.clear(byte);
        break;
    }
  }

  dmaRequest(toDevice: boolean): boolean {
    return !toDevice && this.dataReady;
  }

  dmaRead(): number {
    let word = 0;
    for (let shift = 0; shift < 32; shift += 8) word |= (this.read(ReadPort.data) & 0xff) << shift;
    return word >>> 0;
  }

  /** Only the sound map takes data. */
  dmaWrite(): void {}

  private get dataReady(): boolean {
    return this.state.dataIndex < this.data.length;
  }

  private get dataByte(): number {
    const { data, state } = this;
    if (this.dataReady) return data[state.dataIndex];
    return data.at(-PADDING_FROM_END[state.requested?.whole ? "whole" : "data"]) ?? 0;
  }

  private get status(): number {
    const { bank, parameters, resultLeft, command } = this.state;
    return (
      bank |
      bitIf(CD_STATUS.noParameters, parameters.length === 0) |
      bitIf(CD_STATUS.parameterRoom, parameters.length < FIFO_BYTES) |
      bitIf(CD_STATUS.resultReady, resultLeft > 0) |
      bitIf(CD_STATUS.dataReady, this.dataReady) |
      bitIf(CD_STATUS.busy, command !== null)
    );
  }

  private bytesOf(announced: Announced | null): Uint8Array {
    if (announced === null) return new Uint8Array();
    const raw = this.drive.rawSector(announced.sector);
    if (announced.whole) return raw.subarray(SectorOffset.header);
    const start = raw[SectorOffset.mode] === 1 ? SectorOffset.mode1Data : SectorOffset.mode2Data;
    return raw.subarray(start, start + DATA_SECTOR_BYTES);
  }

  /** Asking again in the middle of a sector does not restart it. */
  private request(wanted: boolean): void {
    const { state } = this;
    if (wanted && this.dataReady) return;
    state.requested = wanted && state.announced ? { ...state.announced } : null;
    state.dataIndex = 0;
    this.data = this.bytesOf(state.requested);
    this.wakeDma();
  }

  private clear(bits: number): void {
    const { state } = this;
    const resets = isSet(CD_CLEAR.reset, bits);
    if (resets || isSet(CD_CLEAR.parameters, bits)) state.parameters = [];
    if (resets) {
      state.resultLeft = 0;
      this.request(false);
    }
    if (state.interrupts === 0) return;
    this.setInterrupts(resets ? 0 : state.interrupts & ~bits);
    if (state.interrupts !== 0) return;
    if (state.command === null) this.task.after(RESPONSE_GAP_CYCLES);
    else this.bookCommand(state.command);
    this.hurryDrive();
  }

  private hurryDrive(): void {
    if (this.state.interrupts === 0) this.drive.hurry();
  }

  private bookCommand(command: number): void {
    this.task.after(this.drive.delay(this.commands.cyclesToRespond(command)));
  }

  private setInterrupts(interrupts: number): void {
    this.state.interrupts = interrupts;
    this.context.interrupts.set(Irq.cdrom, (interrupts & this.state.mask) !== 0);
  }

  private enqueue(response: Response): void {
    this.state[response.interrupt === CdInterrupt.data ? "nextData" : "nextResponse"] = response;
    if (!this.task.pending) this.deliver();
  }

  private deliver(): void {
    const { state } = this;
    if (state.interrupts !== 0) return;
    const response = this.runCommand() ?? this.takeQueued();
    if (response === null) return;
    state.result.fill(0).set(response.bytes);
    state.resultIndex = 0;
    state.resultLeft = response.bytes.length;
    if (response.sector !== undefined)
      state.announced = { sector: response.sector, whole: this.drive.state.wholeSector };
    this.setInterrupts(response.interrupt);
  }

  /** A command that gives the drive a new job drops the undelivered responses of the old one. */
  private runCommand(): Response | null {
    const { state, drive } = this;
    if (state.command === null) return null;
    const { job } = drive.state;
    const response = this.commands.run(state.command, state.parameters);
    state.command = null;
    if (drive.state.job !== job) Object.assign(state, { nextResponse: null, nextData: null });
    return response;
  }

  private takeQueued(): Response | null {
    const queue = this.state.nextData ? "nextData" : "nextResponse";
    const response = this.state[queue];
    this.state[queue] = null;
    return response;
  }
}
