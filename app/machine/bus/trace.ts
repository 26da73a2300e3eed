import {
  Access,
  END_BIAS,
  NO_ADDRESS,
  Shape,
  TRACE_AT,
  TRANSACTION_BYTES,
  TraceField,
  TraceHeader,
} from "../core/wasm/layout.ts";
import { fieldMask, getField, setField } from "../register-table.ts";
import { BUS_DEVICES, type BusDeviceName, DELAY_FIELDS } from "./control-registers.ts";
import { type BusTiming, busTiming, dmaTiming } from "./timing.ts";

/** In the order of `Access`. */
export const ACCESS_KINDS = ["fetch", "load", "store", "dmaRead", "dmaWrite"] as const;
export type AccessKind = (typeof ACCESS_KINDS)[number];

/** One access on the system bus. Its beats and phases follow from `timing`. */
export interface Transaction {
  /** The first cycle of its first beat. */
  start: number;
  kind: AccessKind;
  device: BusDeviceName;
  /** Physical. */
  address: number;
  /** 1 to 4 bytes. */
  size: number;
  /** The word on the CPU's side of the bus, so a byte at address 1 is in bits 8-15. Unsigned. */
  word: number;
  /** The instruction that made it or, for a fetch, the one being fetched. 0 for DMA. */
  pc: number;
  /** Only the low 16 bits of its `delaySize` are kept, and for DMA the bits that set its timing. */
  timing: BusTiming;
  /** Another word of the same DMA burst follows, after the gap between beats. */
  continues?: boolean;
  /** The same access happened this many more times, each `period` cycles after the last: a polling loop. */
  repeats: number;
  period: number;
}

/** The bits of `Trace.activity` above those of the devices. */
export const Activity = { read: 1 << 8, write: 1 << 9, wideWrite: 1 << 10 } as const;

/** The fields, as places in an array of 32-bit words. */
const WORDS = TRANSACTION_BYTES / 4;
const [PC, ADDRESS, DATA] = [TraceField.pc / 4, TraceField.address / 4, TraceField.word / 4];
const [REGISTERS, SHAPE, REPEATS] = [TraceField.registers / 4, TraceField.shape / 4, TraceField.repeats / 4];
const [FIRST, END] = [TraceHeader.first / 8, TraceHeader.end / 8];
const SIXTEEN_BITS = fieldMask(DELAY_FIELDS.width);
const WIDE = 1 << Shape.wide;
const OWN_DMA_TIMING = 1 << Shape.ownDmaTiming;

/** The two registers, as a transaction holds them. */
export function packRegisters({ delaySize, comDelay }: BusTiming): number {
  return (delaySize & 0xffff) | (comDelay << 16);
}

/** What else a transaction needs to hold of a DMA transfer's timing. */
export function dmaShape({ delaySize, width }: BusTiming): number {
  return (width === 4 ? WIDE : 0) | (getField(DELAY_FIELDS.dmaTiming, delaySize) ? OWN_DMA_TIMING : 0);
}

/** The reverse of those two. `dma` is null for the CPU's accesses. */
export function unpackTiming(packed: number, dma: number | null): BusTiming {
  let delaySize = packed & 0xffff;
  if (dma === null) return busTiming(delaySize, packed >>> 16);
  if (dma & WIDE) delaySize |= fieldMask(DELAY_FIELDS.wideDma);
  if (dma & OWN_DMA_TIMING) {
    delaySize |= fieldMask(DELAY_FIELDS.dmaTiming);
    delaySize = setField(DELAY_FIELDS.dmaDelay, delaySize, getField(DELAY_FIELDS.readDelay, delaySize));
  }
  return dmaTiming(delaySize, packed >>> 16);
}

/** Where a trace ends, so that it can be cut back to there. */
export interface TraceMark {
  end: number;
  repeats: number;
}

/**
 * The newest transactions, in a ring in shared memory: the core appends and the page reads, with no
 * message between them. Transactions are numbered from reset, and `first` up to `end` are still held.
 */
export class Trace {
  readonly capacity: number;
  private readonly header: Float64Array;
  private readonly starts: Float64Array;
  private readonly words: Int32Array;
  private readonly timings = new Map<number, BusTiming>();

  /** A view of the ring in a core's memory. */
  constructor(readonly buffer: SharedArrayBuffer) {
    const ring = TRACE_AT + TRANSACTION_BYTES;
    this.capacity = new Int32Array(buffer, TRACE_AT + TraceHeader.mask, 1)[0] + 1;
    this.header = new Float64Array(buffer, TRACE_AT, 2);
    this.starts = new Float64Array(buffer, ring, (this.capacity * WORDS) / 2);
    this.words = new Int32Array(buffer, ring, this.capacity * WORDS);
  }

  get first(): number {
    return Math.max(this.header[FIRST], this.end - this.capacity);
  }

  get end(): number {
    return this.header[END] - END_BIAS;
  }

  get(index: number): Transaction {
    const { words } = this;
    const at = this.offset(index);
    return {
      start: this.startOf(index),
      kind: this.kindOf(index),
      device: this.deviceOf(index),
      address: this.addressOf(index),
      size: this.sizeOf(index),
      word: this.wordOf(index),
      pc: this.pcOf(index),
      timing: this.timingOf(at),
      continues: ((words[at + SHAPE] >> Shape.continues) & 1) === 1,
      repeats: words[at + REPEATS],
      period: words[at + REPEATS] > 0 ? words[at + SHAPE] >> Shape.period : 0,
    };
  }

  /** These read one field without making an object, for scanning. */

  startOf(index: number): number {
    return this.starts[this.offset(index) >> 1];
  }

  /** The start of its last repeat. */
  lastStartOf(index: number): number {
    const at = this.offset(index);
    return this.starts[at >> 1] + this.words[at + REPEATS] * (this.words[at + SHAPE] >> Shape.period);
  }

  kindOf(index: number): AccessKind {
    return ACCESS_KINDS[(this.words[this.offset(index) + SHAPE] >> Shape.kind) & 7];
  }

  deviceOf(index: number): BusDeviceName {
    return BUS_DEVICES[(this.words[this.offset(index) + SHAPE] >> Shape.device) & 7];
  }

  addressOf(index: number): number {
    return this.words[this.offset(index) + ADDRESS];
  }

  pcOf(index: number): number {
    return this.words[this.offset(index) + PC] >>> 0;
  }

  sizeOf(index: number): number {
    return ((this.words[this.offset(index) + SHAPE] >> Shape.size) & 3) + 1;
  }

  wordOf(index: number): number {
    return this.words[this.offset(index) + DATA] >>> 0;
  }

  /** A bit for each device that is used from transaction `from` up to `to`, and the bits of `Activity`. */
  activity(from: number, to: number): number {
    let seen = 0;
    for (let index = from; index < to; index++) {
      const at = this.offset(index);
      const shape = this.words[at + SHAPE];
      const kind = (shape >> Shape.kind) & 7;
      seen |= 1 << ((shape >> Shape.device) & 7);
      if (kind !== Access.store && kind !== Access.dmaWrite) seen |= Activity.read;
      else if (this.words[at + REGISTERS] & SIXTEEN_BITS || shape & WIDE)
        seen |= Activity.write | Activity.wideWrite;
      else seen |= Activity.write;
    }
    return seen;
  }

  /** The last transaction that starts at or before this cycle, or `first - 1`. */
  indexAt(cycle: number): number {
    return this.search(cycle, this.first, this.end);
  }

  /** The same, which is the quicker the nearer it is to `guess`. */
  indexNear(cycle: number, guess: number): number {
    const { first, end } = this;
    let low = Math.min(Math.max(guess, first), end);
    let high = low;
    for (let step = 1; low > first && this.startOf(low - 1) > cycle; step *= 4)
      low = Math.max(low - step, first);
    for (let step = 1; high < end && this.startOf(high) <= cycle; step *= 4)
      high = Math.min(high + step, end);
    return this.search(cycle, low, high);
  }

  mark(): TraceMark {
    const { end } = this;
    return { end, repeats: end > this.first ? this.words[this.offset(end - 1) + REPEATS] : 0 };
  }

  /** Forgets all that came after the mark. What the ring no longer holds is not brought back. */
  rewind({ end, repeats }: TraceMark): void {
    const isHeld = end > this.first && end <= this.end;
    if (isHeld) this.words[this.offset(end - 1) + REPEATS] = repeats;
    this.header[FIRST] = isHeld ? this.first : end;
    this.header[END] = end + END_BIAS;
    // What is left in the ring from before must not be taken for the newest, and repeated.
    if (!isHeld) this.words[this.offset(end - 1) + ADDRESS] = NO_ADDRESS;
  }

  clear(): void {
    this.rewind({ end: 0, repeats: 0 });
  }

  private search(cycle: number, from: number, to: number): number {
    let low = from;
    let high = to;
    while (low < high) {
      const middle = low + Math.floor((high - low) / 2);
      if (this.startOf(middle) <= cycle) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  private offset(index: number): number {
    return (index & (this.capacity - 1)) * WORDS;
  }

  private timingOf(at: number): BusTiming {
    const packed = this.words[at + REGISTERS];
    const form = this.words[at + SHAPE];
    const dma = ((form >> Shape.kind) & 7) >= Access.dmaRead ? form & (WIDE | OWN_DMA_TIMING) : null;
    const key = (packed >>> 0) + (dma ?? 1) * 2 ** 32;
    let timing = this.timings.get(key);
    if (!timing) {
      if (this.timings.size === 256) this.timings.clear();
      timing = unpackTiming(packed, dma);
      this.timings.set(key, timing);
    }
    return timing;
  }
}
