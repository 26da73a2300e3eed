import { ADDRESS_LINES } from "../device.ts";
import { laneMask, laneShift } from "../memory.ts";
import {
  type BusTiming,
  beatAddress,
  beatCount,
  beatShift,
  beatsCycles,
  cyclesOf,
  type Direction,
  type Phase,
  type PhaseName,
  writeStrobes,
} from "./timing.ts";
import type { AccessKind, Transaction } from "./trace.ts";

/** What decides the shape of an access on the pins. */
export interface BusAccess
  extends Pick<Transaction, "kind" | "device" | "address" | "size" | "word" | "timing" | "continues"> {
  /** The cycles beyond the gap for which the next word of the burst waited for RAM. */
  stall?: number;
  /** The word before it, in the same burst, has left the chip selected. */
  follows?: boolean;
}

/** The pins during one phase. Strobes and selects are true, or set, when asserted, which is low. */
export interface Segment {
  readonly phase: PhaseName;
  /** Cycles from the start of the access, to the half. */
  readonly offset: number;
  readonly cycles: number;
  /** The beat that it is part of, or that it follows. */
  readonly beat: number;
  readonly selected: boolean;
  /** False where nobody has recorded what the chip select does. */
  readonly selectKnown: boolean;
  readonly readStrobe: boolean;
  /** `WR0` and `WR1`. */
  readonly writeStrobes: number;
  /** A23-A0. */
  readonly address: number;
  /** The address lines whose level is known. */
  readonly addressKnown: number;
  /** D15-D0. */
  readonly data: number;
  /** The data lines that something may be driving. The others float. */
  readonly driven: number;
  /** The driven lines whose level is known. */
  readonly known: number;
}

export function directionOf(kind: AccessKind): Direction {
  return kind === "store" || kind === "dmaWrite" ? "write" : "read";
}

export function isDma(kind: AccessKind): boolean {
  return kind === "dmaRead" || kind === "dmaWrite";
}

/** What the address lines and the chip select do during the SPU's and the CD-ROM's DMA is unknown. */
export function isAddressed({ kind, device }: Pick<BusAccess, "kind" | "device">): boolean {
  return device === "exp1" || !isDma(kind);
}

export function beatsOf({ kind, size, timing }: BusAccess): number {
  return beatCount(timing, size, directionOf(kind) === "write");
}

/** From the start of the first beat until the next access may start. */
export function lengthOf(access: BusAccess): number {
  const way = access.timing[directionOf(access.kind)];
  const after = access.continues ? way.gapCycles + (access.stall ?? 0) : way.tailCycles;
  return beatsCycles(way, beatsOf(access)) + after;
}

/** How long the chip select is low, for an access that it begins and ends with. */
export function selectCycles(access: BusAccess): number {
  const { beat, tail } = access.timing[directionOf(access.kind)];
  return lengthOf({ ...access, continues: false }) - cyclesOf(beat, "preStrobe") - cyclesOf(tail, "release");
}

/** The bytes that the CPU asked for or stored, right-aligned. */
export function accessValue({ address, size, word }: Pick<BusAccess, "address" | "size" | "word">): number {
  return (word & laneMask(address, size)) >>> laneShift(address);
}

function dataLines({ width }: BusTiming): number {
  return width === 1 ? 0xff : 0xffff;
}

/** The address lines that wide DMA leaves to the address. */
const ABOVE_WIDE_DATA = 0xff0000;

/** The phases of an access in order, with no gap between them, from the timing that the CPU paid by. */
export function segmentsOf(access: BusAccess): Segment[] {
  const { address, size, word, timing, continues, stall } = access;
  const write = directionOf(access.kind) === "write";
  const way = write ? timing.write : timing.read;
  const beats = beatsOf(access);
  const lines = dataLines(timing);
  const strobes = write ? writeStrobes(timing, address, size) : 0;
  const addressed = isAddressed(access);
  const isWide = timing.width === 4;
  const segments: Segment[] = [];
  let offset = 0;
  let selected = access.follows ?? false;

  for (let beat = 0; beat < beats; beat++) {
    const shift = beatShift(timing, address, beat);
    const latched = beatAddress(timing, address, beat);
    // A store drives its whole register, but a load keeps only the bytes that it asked for.
    const kept = write ? lines : (laneMask(address, size) >>> shift) & lines;
    const add = ({ name, cycles }: Phase, inBeat: boolean): void => {
      const strobe = name === "strobe";
      const carries = write ? inBeat : strobe;
      if (name !== "preStrobe") selected = name !== "release";
      const addressKnown = addressed ? (isWide && !carries ? ABOVE_WIDE_DATA : ADDRESS_LINES) : 0;
      segments.push({
        phase: name,
        offset,
        cycles,
        beat,
        selected,
        selectKnown: addressed || name === "release",
        readStrobe: strobe && !write,
        writeStrobes: strobe ? strobes : 0,
        address: (isWide ? (latched & ABOVE_WIDE_DATA) | (word >>> 16) : latched) & addressKnown,
        addressKnown,
        data: carries ? (word >>> shift) & kept : 0,
        driven: carries || name === "float" ? lines : 0,
        known: carries ? kept : 0,
      });
      offset += cycles;
    };
    const isLast = beat === beats - 1;
    for (const phase of way.beat) add(phase, true);
    for (const phase of isLast && !continues ? way.tail : way.gap) add(phase, false);
    if (isLast && continues && stall) add({ name: "stall", cycles: stall }, false);
  }
  return segments;
}

/** The segment that holds this cycle of the access, if the access lasts that long. */
export function segmentAt(segments: readonly Segment[], offset: number): Segment | undefined {
  return segments.find((segment) => offset >= segment.offset && offset < segment.offset + segment.cycles);
}

/** The length of one phase of a beat, or 0 if the beat has none. */
export function phaseCycles(timing: BusTiming, way: Direction, name: PhaseName): number {
  return cyclesOf(timing[way].beat, name);
}

/** An access to look at, at the start of EXP1, with a different byte in each lane. */
export function sampleAccess(timing: BusTiming, way: Direction, size: number): BusAccess {
  const kind = way === "read" ? "load" : "store";
  return { kind, device: "exp1", address: 0x1f000000, size, word: 0x44332211, timing };
}

/** A DMA burst to look at, of as few words as show a gap between beats. */
export function sampleBurst(timing: BusTiming, way: Direction): BusAccess[] {
  const word: BusAccess = { ...sampleAccess(timing, way, 4), kind: way === "read" ? "dmaRead" : "dmaWrite" };
  if (beatsOf(word) > 1) return [word];
  return [
    { ...word, continues: true },
    { ...word, word: 0x88776655, follows: true },
  ];
}
