/** One DMA channel: its three registers, and the moving of one run of words between RAM and its device. */
import type { DmaBus, DmaDevice } from "../device.ts";
import { fieldMask, getField, setField, writableMask } from "../register-table.ts";
import type { Stateful } from "../state.ts";
import { BCR, CHCR, MADR, OTC_CHANNEL, OTC_CHCR, TransferMode } from "./dma-registers.ts";
import { bitIf, isSet } from "./fields.ts";

/** A device's DMA pins: its request line, and its data port. */
export interface DmaPort {
  dmaRequest(toDevice: boolean): boolean;
  dmaRead(): number;
  dmaWrite(word: number): void;
  /** The same for each word from `first` up to `end`, where that is quicker. */
  dmaWriteAll?(words: Int32Array, first: number, end: number): void;
  /** The burst is over. Returns the cycles that its request takes to come back, beyond the usual. */
  dmaEnded?(words: number): number;
}

export interface ChannelWiring {
  /** Null for the ordering table, whose words the channel makes up. */
  readonly port: DmaPort | null;
  /** Null for a device on the CPU's own bus. */
  readonly busDevice: DmaDevice | null;
}

/** What the end of a run brings. */
export type RunOutcome = "more" | "chop" | "block" | "done" | "bus-error";

const ADDRESS_MASK = fieldMask(MADR);
const WORD_ADDRESS_MASK = ADDRESS_MASK & ~3;
const END_OF_LIST = ADDRESS_MASK;
const BUSY = fieldMask(CHCR.busy);
const LONGEST_COUNT = 0x10000;
/** The most words moved in one task, which all reach the device at its cycle. On the system bus it is one. */
const RUN_WORDS = 256;

export class DmaChannel implements Stateful {
  readonly state = {
    madr: 0,
    bcr: 0,
    chcr: 0,
    /** The burst, block or node under way: where it has got to, and what is left of it. */
    address: 0,
    wordsLeft: 0,
    chopWordsLeft: 0,
    nextNode: 0,
    forced: false,
  };
  private readonly writableControl: number;
  private readonly fixedControl: number;

  constructor(
    readonly number: number,
    private readonly bus: DmaBus,
    readonly wiring: ChannelWiring,
  ) {
    this.writableControl = writableMask(Object.values(number === OTC_CHANNEL ? OTC_CHCR : CHCR));
    this.fixedControl = bitIf(CHCR.backward, number === OTC_CHANNEL);
    this.state.chcr = this.fixedControl;
  }

  get mode(): number {
    return getField(CHCR.mode, this.state.chcr);
  }

  get busy(): boolean {
    return (this.state.chcr & BUSY) !== 0;
  }

  /** Whether it would take the bus if it were offered. */
  get ready(): boolean {
    const { chcr, wordsLeft, forced } = this.state;
    if (!this.busy || this.hangs) return false;
    const paused = this.mode === TransferMode.burst && isSet(CHCR.pause, chcr);
    if (wordsLeft > 0) return !(paused && forced);
    return this.requested || (isSet(CHCR.force, chcr) && !paused);
  }

  /** The CPU's turn between two chops. */
  get cpuWindow(): number {
    return 1 << getField(CHCR.cpuWindow, this.state.chcr);
  }

  writeAddress(word: number): void {
    this.state.madr = word & ADDRESS_MASK;
  }

  writeControl(word: number): void {
    this.state.chcr = (word & this.writableControl) | this.fixedControl;
    if (!this.busy) this.state.wordsLeft = 0;
  }

  finish(): void {
    this.writeControl(setField(CHCR.busy, this.state.chcr, 0));
  }

  /** Moves the next run. */
  run(): { outcome: RunOutcome; words: number } {
    const { state } = this;
    const reachable = state.wordsLeft > 0 || this.startBlock();
    if (this.chops && state.chopWordsLeft === 0)
      state.chopWordsLeft = 1 << getField(CHCR.dmaWindow, state.chcr);

    const burstWords = Math.min(state.wordsLeft, this.chops ? state.chopWordsLeft : LONGEST_COUNT);
    const limit = Math.min(burstWords, this.wiring.busDevice ? 1 : RUN_WORDS);
    const words = this.sendInPlace(limit) ? limit : this.move(limit, limit === burstWords);
    if (!reachable || words < limit) return { outcome: "bus-error", words };

    if (this.chops) {
      state.chopWordsLeft -= words;
      state.madr = state.address;
      state.bcr = setField(BCR.words, state.bcr, state.wordsLeft);
    }
    if (state.wordsLeft === 0) return { outcome: this.endBlock(), words };
    return { outcome: this.chops && state.chopWordsLeft === 0 ? "chop" : "more", words };
  }

  private get toDevice(): boolean {
    return isSet(CHCR.toDevice, this.state.chcr);
  }

  private get requested(): boolean {
    return this.wiring.port?.dmaRequest(this.toDevice) ?? false;
  }

  private get chops(): boolean {
    return this.mode === TransferMode.burst && isSet(CHCR.chopping, this.state.chcr);
  }

  private get hangs(): boolean {
    if (this.mode === TransferMode.slice) return isSet(CHCR.chopping, this.state.chcr);
    if (this.mode === TransferMode.linkedList) return !this.toDevice;
    return this.mode !== TransferMode.burst;
  }

  /** False if a list's header lies outside RAM. */
  private startBlock(): boolean {
    const { state } = this;
    state.forced = !this.requested;
    const keepsForce = this.mode !== TransferMode.burst && isSet(CHCR.pause, state.chcr);
    if (!keepsForce) state.chcr = setField(CHCR.force, state.chcr, 0);
    state.address = state.madr & WORD_ADDRESS_MASK;
    state.chopWordsLeft = 0;
    if (this.mode !== TransferMode.linkedList) {
      state.wordsLeft = getField(BCR.words, state.bcr) || LONGEST_COUNT;
      return true;
    }
    if (state.address >= this.bus.ramEnd) return false;
    const header = this.bus.readRam(state.address);
    this.bus.timeHeader(state.address);
    state.wordsLeft = header >>> MADR.bits;
    state.nextNode = header & ADDRESS_MASK;
    this.step(this.stride);
    return true;
  }

  private endBlock(): RunOutcome {
    const { state } = this;
    if (this.mode === TransferMode.slice) {
      state.madr = state.address;
      state.bcr = setField(BCR.blocks, state.bcr, getField(BCR.blocks, state.bcr) - 1);
      return getField(BCR.blocks, state.bcr) === 0 ? "done" : "block";
    }
    if (this.mode === TransferMode.linkedList) {
      state.madr = state.nextNode;
      return state.nextNode === END_OF_LIST ? "done" : "block";
    }
    return "done";
  }

  /** Lets an on-chip device take the words from where they lie, if it can. */
  private sendInPlace(words: number): boolean {
    const { state, bus } = this;
    const { port, busDevice } = this.wiring;
    if (!port?.dmaWriteAll || busDevice || !this.toDevice || this.stride < 0) return false;
    const first = bus.placeOf(state.address, words);
    if (first < 0) return false;
    port.dmaWriteAll(bus.ram, first, first + words);
    bus.timeWords(state.address, 4, words, true);
    this.step(words * 4);
    state.wordsLeft -= words;
    return true;
  }

  /** Returns how many words it moved before the address left RAM. */
  private move(limit: number, endsBurst: boolean): number {
    const { state, bus, toDevice, stride } = this;
    const { port, busDevice } = this.wiring;
    const [first, ramEnd] = [state.address, bus.ramEnd];
    let words = 0;
    for (; words < limit && state.address < ramEnd; words++) {
      const { address } = state;
      this.step(stride);
      state.wordsLeft--;
      let word: number;
      if (port === null) word = state.wordsLeft === 0 ? END_OF_LIST : state.address;
      else word = toDevice ? bus.readRam(address) : port.dmaRead();
      if (toDevice) port?.dmaWrite(word);
      else bus.writeRam(address, word);
      if (busDevice) bus.timeBeats(address, toDevice, busDevice, word, endsBurst);
    }
    if (!busDevice) bus.timeWords(first, stride, words, toDevice);
    return words;
  }

  private get stride(): number {
    return isSet(CHCR.backward, this.state.chcr) ? -4 : 4;
  }

  private step(stride: number): void {
    this.state.address = (this.state.address + stride) & WORD_ADDRESS_MASK;
  }
}
