import { ADDRESS_LINES, type DmaBus, type DmaDevice } from "../device.ts";
import { MARK_SHIFT, Mark } from "../memory.ts";
import type { BusParts } from "./bus.ts";
import { BUS_DEVICES } from "./control-registers.ts";

const EXP1 = BUS_DEVICES.indexOf("exp1");
/** Everything on the system bus lies in the 16 MiB from here. */
const SYSTEM_BUS_BASE = 0x1f000000;
const KSEG1 = 0xa0000000;

type Wiring = Omit<BusParts, "onChip">;

/** The DMA controller's way to RAM and to the expansion port. Its timing is in the core's dma.ts. */
export class DmaMaster implements DmaBus {
  private wired: Wiring | null = null;

  /** A function, because the devices on the system bus are made with this in hand. */
  constructor(private readonly wire: () => Wiring) {}

  get ramEnd(): number {
    return this.wiring.core.modes.mappedRam;
  }

  get ram(): Int32Array {
    return this.wiring.core.memory.words;
  }

  /** Words that wrap round a mirror, or that somebody watches, are read one by one. */
  placeOf(address: number, words: number): number {
    const { memory, modes } = this.wiring.core;
    const { ramMask } = modes;
    const first = address & ramMask;
    const last = first + words * 4 - 1;
    if (last > ramMask || address + words * 4 > modes.mappedRam) return -1;
    for (let line = first >> MARK_SHIFT; line <= last >> MARK_SHIFT; line++)
      if (memory.marks[line] & Mark.read) return -1;
    return first >> 2;
  }

  readRam(address: number): number {
    const { memory, modes } = this.wiring.core;
    const offset = address & modes.ramMask & ~3;
    const word = memory.words[offset >> 2];
    this.report(offset, Mark.read, word);
    return word;
  }

  writeRam(address: number, word: number): void {
    const { memory, modes } = this.wiring.core;
    const offset = address & modes.ramMask & ~3;
    this.report(offset, Mark.write, word);
    memory.words[offset >> 2] = word;
  }

  readPort(): number {
    const { beats, control } = this.wiring;
    return beats.read(EXP1, this.selectPort(), 4, control.dmaTimings[EXP1], false);
  }

  writePort(word: number): void {
    const { beats, control } = this.wiring;
    beats.write(EXP1, this.selectPort(), 4, control.dmaTimings[EXP1], word);
  }

  answerAt(): number {
    return this.wasm.dmaAnswer(this.now);
  }

  begin(): number {
    return this.wasm.dmaBegin(this.now);
  }

  timeHeader(address: number): void {
    this.wasm.dmaReadHeader(address);
  }

  timeWords(address: number, step: number, words: number, toDevice: boolean): void {
    this.wasm.dmaMoveWords(address, step, words, toDevice);
  }

  /** What the address lines do for the SPU and the CD-ROM is unknown, so they are left as they were. */
  timeBeats(address: number, toDevice: boolean, device: DmaDevice, word: number, isLast: boolean): void {
    const { addressLines } = this.wiring.core.systemBus;
    const lines =
      device === "exp1" ? this.portAddress : SYSTEM_BUS_BASE | (addressLines & ADDRESS_LINES & ~3);
    this.wasm.dmaMoveBeats(address, toDevice, BUS_DEVICES.indexOf(device), lines, word, isLast);
  }

  hold(isOnSystemBus: boolean): number {
    return this.wasm.dmaHold(this.now, isOnSystemBus);
  }

  end(): number {
    return this.wasm.dmaEnd();
  }

  againAt(cpuWindow: number): number {
    return this.wasm.dmaAgainAt(cpuWindow);
  }

  private get wiring(): Wiring {
    this.wired ??= this.wire();
    return this.wired;
  }

  private get wasm(): Wiring["core"]["wasm"] {
    return this.wiring.core.wasm;
  }

  private get now(): number {
    return this.wiring.context.scheduler.now;
  }

  /** DMA puts every bit of EXP1's base on the address lines, even those below the window's size. */
  private get portAddress(): number {
    return this.wiring.control.state.EXP1_BASE & ~3;
  }

  private selectPort(): number {
    const { access } = this.wiring.core;
    access.virtualAddress = this.portAddress | KSEG1;
    access.fetch = false;
    return this.portAddress;
  }

  private report(offset: number, mark: number, word: number): void {
    const { core, observer } = this.wiring;
    if (!(core.memory.marks[offset >> MARK_SHIFT] & mark)) return;
    observer.access({ write: mark === Mark.write, address: offset, size: 4, value: word >>> 0, pc: null });
  }
}
