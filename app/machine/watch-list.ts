import type { Core } from "./core/core.ts";
import { seenBitOf } from "./core/wasm/addresses.ts";
import { WORD_MARKS } from "./core/wasm/layout.ts";
import {
  MARK_SHIFT,
  MAX_RAM_BYTES,
  Mark,
  type Memory,
  physical,
  SCRATCHPAD_BASE,
  SCRATCHPAD_BYTES,
  SCRATCHPAD_OFFSET,
} from "./memory.ts";
import type { InstructionCounter } from "./observer.ts";

export interface WatchedRange {
  address: number;
  length: number;
  read: boolean;
  write: boolean;
}

const KSEG2 = 0xc0000000;

/** The same for every mirror. */
function hashOf(address: number): number {
  return (address >> 2) & (WORD_MARKS - 1);
}

function markExecution(marks: Uint8Array, at: number, isTrapped: boolean): void {
  marks[at] = (marks[at] & ~Mark.execute) | (isTrapped ? Mark.execute : 0);
}

/** The addresses that an `Observer` has asked about. Every mirror of an address counts as that address. */
export class WatchList {
  /** Every instruction is trapped. */
  trapsAll = false;
  /** Every instruction is trapped until it has been set as seen. */
  trapsUnseen = false;
  counter: InstructionCounter | null = null;
  private hasSeenAny = false;
  private watchesAny = false;
  private readonly busWatchers = new Set<string>();
  private readonly traps = new Map<number, number>();
  private readonly trapsByHash = new Int32Array(WORD_MARKS);
  private readonly memory: Memory;
  private readonly ramMask: number;

  constructor(
    private readonly core: Core,
    private readonly trapsAllChanged: () => void,
  ) {
    this.memory = core.memory;
    this.ramMask = core.modes.ramMask;
  }

  /** Whether each system-bus transaction is reported, even the repeats of a polling loop. */
  get watchesBus(): boolean {
    return this.busWatchers.size > 0;
  }

  /** They are reported for as long as anyone wants them. */
  watchBus(who: string, wants: boolean): void {
    if (wants) this.busWatchers.add(who);
    else this.busWatchers.delete(who);
    this.core.modes.reportsTransactions = this.watchesBus;
  }

  /** One unsigned name for all of an address's segments and RAM mirrors. */
  canonical(address: number): number {
    if (address >>> 0 >= KSEG2) return address >>> 0;
    const target = physical(address);
    return target < MAX_RAM_BYTES ? target & this.ramMask : target;
  }

  isTrapped(address: number): boolean {
    if (this.trapsAll || this.isUnseen(address)) return true;
    return this.trapsByHash[hashOf(address)] !== 0 && this.traps.has(this.canonical(address));
  }

  isUnseen(address: number): boolean {
    if (!this.trapsUnseen) return false;
    const bit = seenBitOf(address, this.ramMask);
    return (this.memory.seen[bit >> 3] & (1 << (bit & 7))) === 0;
  }

  setSeen(address: number, isSeen: boolean): void {
    const { seen } = this.memory;
    const bit = seenBitOf(address, this.ramMask);
    seen[bit >> 3] = (seen[bit >> 3] & ~(1 << (bit & 7))) | (Number(isSeen) << (bit & 7));
    this.core.wasm.publishLine(address);
  }

  setTrapsUnseen(traps: boolean): void {
    if (traps === this.trapsUnseen) return;
    // The core may hold an earlier machine's, which a run that never asks should not pay to clear.
    if (!this.hasSeenAny) this.memory.seen.fill(0);
    this.hasSeenAny = true;
    this.trapsUnseen = traps;
    this.trapsAllChanged();
  }

  setCounter(counter: InstructionCounter | null): void {
    this.counter = counter;
    this.trapsAllChanged();
  }

  /** True for every watched word of a device, and for a few others. */
  watchesDevice(address: number): boolean {
    return (this.memory.wordMarks[hashOf(address)] & ~Mark.execute) !== 0;
  }

  /** Traps are counted, so that several users can share an address. */
  addTrap(address: number): void {
    this.countTrap(this.canonical(address), 1);
  }

  removeTrap(address: number): void {
    this.countTrap(this.canonical(address), -1);
  }

  setTrapsAll(all: boolean): void {
    this.trapsAll = all;
    this.trapsAllChanged();
  }

  /** Replaces what is watched. */
  watch(ranges: readonly WatchedRange[]): void {
    if (this.watchesAny) {
      for (const marks of [this.memory.marks, this.memory.wordMarks])
        for (let at = 0; at < marks.length; at++) marks[at] &= Mark.execute;
    }
    this.watchesAny = ranges.length > 0;
    for (const range of ranges) this.markRange(range);
  }

  private markRange({ address, length, read, write }: WatchedRange): void {
    const mark = (read ? Mark.read : 0) | (write ? Mark.write : 0);
    const start = this.canonical(address);
    const end = start + length;
    if (start < MAX_RAM_BYTES) {
      const last = Math.min(end - 1, start + this.ramMask) >> MARK_SHIFT;
      for (let line = start >> MARK_SHIFT; line <= last; line++) {
        this.memory.marks[line & (this.ramMask >> MARK_SHIFT)] |= mark;
      }
    }
    const scratchpadEnd = SCRATCHPAD_BASE + SCRATCHPAD_BYTES;
    for (let at = Math.max(start & ~0xf, SCRATCHPAD_BASE); at < Math.min(end, scratchpadEnd); at += 16) {
      if (at + 16 > start)
        this.memory.marks[(SCRATCHPAD_OFFSET + at - SCRATCHPAD_BASE) >> MARK_SHIFT] |= mark;
    }
    const inScratchpad = start >= SCRATCHPAD_BASE && end <= scratchpadEnd;
    if (end <= MAX_RAM_BYTES || inScratchpad) return;
    for (let at = start - (start % 4); at < Math.min(end, start + 4 * WORD_MARKS); at += 4)
      this.memory.wordMarks[hashOf(at)] |= mark;
  }

  private countTrap(target: number, change: number): void {
    const count = (this.traps.get(target) ?? 0) + change;
    const hash = hashOf(target);
    this.trapsByHash[hash] += change;
    markExecution(this.memory.wordMarks, hash, this.trapsByHash[hash] > 0);
    if (count > 0) this.traps.set(target, count);
    else this.traps.delete(target);
    if (target < MAX_RAM_BYTES) {
      const line = target & ~0xf;
      const { traps } = this;
      const any = traps.has(line) || traps.has(line + 4) || traps.has(line + 8) || traps.has(line + 12);
      markExecution(this.memory.marks, line >> MARK_SHIFT, any);
    }
    this.core.wasm.publishLine(target);
  }
}
