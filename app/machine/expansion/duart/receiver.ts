import { fieldMask, getField } from "../../register-table.ts";
import type { Scheduler } from "../../scheduler.ts";
import { TICKS_PER_BIT } from "./baud-rates.ts";
import { Countdown } from "./clocks.ts";
import { dataOf, type Modes, parityBitOf, parityFor, parityMode, stopPosition } from "./line-format.ts";
import { MR1, Parity, SR } from "./registers.ts";

export const FIFO_DEPTH = 3;

const RX_READY = fieldMask(SR.rxReady);
const FIFO_FULL = fieldMask(SR.fifoFull);
const OVERRUN = fieldMask(SR.overrun);
const BLOCK_ERRORS = fieldMask(MR1.blockErrors);

export interface Character {
  byte: number;
  /** Bits 5-7 of the status register. */
  errors: number;
  /** The key that it came from, if it was typed. */
  typed: number | null;
}

export interface ReceiverWiring {
  readonly modes: Modes;
  /** False in remote loopback, where nothing reaches the CPU. */
  keepsCharacters(): boolean;
  /** True in local loopback, where the receiver need not be enabled. */
  isLooped(): boolean;
  received(character: Character): void;
  overran(lost: number): void;
  /** A read gave a stale byte instead of the one that was waiting. */
  misread(stale: number, wanted: number): void;
  /** Typed characters were dropped before the program read them. */
  dropped(typed: number[]): void;
  changed(): void;
}

/** The shift register and the FIFO. */
export class Receiver {
  readonly timer: Countdown;
  readonly state;

  constructor(
    scheduler: Scheduler,
    name: string,
    private readonly wiring: ReceiverWiring,
  ) {
    this.timer = new Countdown(scheduler, name, () => this.sampleStopBit());
    this.state = {
      timer: this.timer.state,
      ticksPerBit: TICKS_PER_BIT,
      enabled: false,
      /** The character on the line, and the format that it began in. */
      arriving: null as (Modes & { word: number; typed: number | null }) | null,
      fifo: [] as Character[],
      waiting: null as Character | null,
      /** The FIFO's own cells, which nothing clears, and the next to be written. */
      cells: new Uint8Array(FIFO_DEPTH),
      nextCell: 0,
      /** How far reads of an empty FIFO have moved its read pointer on. */
      skew: 0,
      overrun: false,
      /** The errors of every character that has reached the top of the FIFO. */
      blockErrors: 0,
      inBreak: false,
      breakChanged: false,
      /** A character began while the FIFO was full, which is when RxRTS control negates RTS. */
      crowded: false,
    };
  }

  get status(): number {
    const { fifo, overrun, blockErrors } = this.state;
    const flags = (overrun ? OVERRUN : 0) | (fifo.length === FIFO_DEPTH ? FIFO_FULL : 0);
    const block = this.wiring.modes.mr1 & BLOCK_ERRORS;
    if (fifo.length === 0) return block ? flags | blockErrors : flags;
    return flags | RX_READY | (block ? blockErrors : fifo[0].errors);
  }

  get interrupting(): boolean {
    return (
      this.state.fifo.length >= (getField(MR1.interruptWhenFull, this.wiring.modes.mr1) ? FIFO_DEPTH : 1)
    );
  }

  private get active(): boolean {
    return this.state.enabled || this.wiring.isLooped();
  }

  /** In multidrop mode a disabled receiver still watches for addresses. */
  private get listening(): boolean {
    return this.active || parityMode(this.wiring.modes) === Parity.multidrop;
  }

  peek(): number {
    const { fifo, cells, nextCell, skew } = this.state;
    if (fifo.length > 0 && skew === 0) return fifo[0].byte;
    return cells[(nextCell + FIFO_DEPTH - fifo.length + skew) % FIFO_DEPTH];
  }

  /** The side effects of a read. */
  pop(): void {
    const { state } = this;
    if (state.fifo.length === 0) state.skew = (state.skew + 1) % FIFO_DEPTH;
    else if (this.peek() !== state.fifo[0].byte) this.wiring.misread(this.peek(), state.fifo[0].byte);
    state.fifo.shift();
    if (state.waiting) this.push(state.waiting);
    state.waiting = null;
    state.blockErrors |= state.fifo[0]?.errors ?? 0;
    if (state.fifo.length < FIFO_DEPTH) state.crowded = false;
  }

  setEnabled(enabled: boolean): void {
    this.state.enabled = enabled;
    if (!this.listening) this.abandon();
  }

  reset(): void {
    const { state } = this;
    this.abandon();
    this.drop(state.waiting ? [...state.fifo, state.waiting] : state.fifo);
    state.fifo = [];
    state.skew = 0;
    state.waiting = null;
    state.enabled = state.inBreak = state.crowded = false;
    this.resetErrors();
  }

  resetErrors(): void {
    const { state } = this;
    state.overrun = false;
    state.blockErrors = 0;
    if (state.fifo.length > 0) state.fifo[0].errors = 0;
  }

  /** Forgets the character that is on the line. */
  abandon(): void {
    if (this.state.arriving) this.drop([this.state.arriving]);
    this.state.arriving = null;
    this.timer.cancel();
  }

  /** Has a typed character sent again if the format has changed under it. */
  retypeIfGarbled(): void {
    const { arriving } = this.state;
    if (arriving && arriving.typed !== null && arriving.mr1 !== this.wiring.modes.mr1) this.abandon();
  }

  /** A start bit. A line that goes low and stays there is the word 0. */
  begin(word: number, typed: number | null): void {
    const { state } = this;
    const { modes } = this.wiring;
    if (!this.listening) return;
    if (this.wiring.keepsCharacters() && state.fifo.length === FIFO_DEPTH) {
      state.crowded = true;
      if (state.waiting) {
        state.overrun = true;
        this.wiring.overran(state.waiting.byte);
        state.waiting = null;
      }
    }
    state.arriving = { mr1: modes.mr1, mr2: modes.mr2, word, typed };
    this.timer.start((1 + stopPosition(modes)) * state.ticksPerBit + Math.ceil(state.ticksPerBit / 2));
  }

  /** The line has gone high: a break ends, and the bits of a character that are yet to be sampled are ones. */
  release(): void {
    const { state } = this;
    if (state.inBreak) state.breakChanged = true;
    state.inBreak = false;
    if (!state.arriving) return;
    const firstHigh = stopPosition(state.arriving) + 1 - Math.ceil(this.timer.ticksLeft / state.ticksPerBit);
    if (firstHigh < 0) this.abandon();
    else state.arriving.word |= -1 << firstHigh;
  }

  private drop(characters: readonly { typed: number | null }[]): void {
    this.wiring.dropped(characters.map(({ typed }) => typed).filter((typed) => typed !== null));
  }

  private sampleStopBit(): void {
    const { state } = this;
    const { arriving } = state;
    if (!arriving) return;
    state.arriving = null;
    const { word, typed } = arriving;
    const character = { byte: dataOf(arriving, word), errors: errorsIn(arriving, word), typed };
    if (this.wiring.keepsCharacters()) {
      if (word === 0) state.inBreak = state.breakChanged = true;
      if (this.active || word === 0 || parityBitOf(arriving, word)) this.store(character);
      else this.drop([character]);
    }
    this.wiring.received(character);
    this.wiring.changed();
  }

  private store(character: Character): void {
    const { state } = this;
    if (state.fifo.length === 0) state.blockErrors |= character.errors;
    if (state.fifo.length < FIFO_DEPTH) this.push(character);
    else state.waiting = character;
  }

  private push(character: Character): void {
    const { state } = this;
    state.fifo.push(character);
    state.cells[state.nextCell] = character.byte;
    state.nextCell = (state.nextCell + 1) % FIFO_DEPTH;
  }
}

function errorsIn(modes: Modes, word: number): number {
  if (word === 0) return fieldMask(SR.receivedBreak);
  const expected = parityMode(modes) === Parity.multidrop ? 0 : parityFor(modes, word);
  const parity = (parityBitOf(modes, word) ?? expected) === expected ? 0 : fieldMask(SR.parityError);
  return (word >> stopPosition(modes)) & 1 ? parity : parity | fieldMask(SR.framingError);
}
