import { WR0, WR1 } from "../device.ts";
import { getField, setField } from "../register-table.ts";
import { COM_FIELDS, DELAY_FIELDS } from "./control-registers.ts";

export type Direction = "read" | "write";

/** The parts of an access, in the order in which they come. */
export type PhaseName =
  "setup" | "preStrobe" | "strobe" | "hold" | "float" | "turnaround" | "release" | "recovery";

export interface Phase {
  readonly name: PhaseName;
  readonly cycles: number;
}

/** One direction's phases. Those of no length are left out. */
export interface DirectionTiming {
  readonly beat: readonly Phase[];
  /** Between two beats of one access, with the chip still selected. */
  readonly gap: readonly Phase[];
  /** From the last beat until the next access may start. The chip is deselected at `release`. */
  readonly tail: readonly Phase[];
  readonly beatCycles: number;
  readonly gapCycles: number;
  readonly tailCycles: number;
}

/** All that a device's two registers say about its accesses. The CPU, the waveform and the calculator share it. */
export interface BusTiming extends Readonly<Record<Direction, DirectionTiming>> {
  readonly delaySize: number;
  readonly comDelay: number;
  /** Bytes in a beat. It is 4 only for wide DMA. */
  readonly width: 1 | 2 | 4;
  readonly autoIncrement: boolean;
}

/** The cycle after the last beat, in which the system bus is handed back. */
export const RELEASE_CYCLES = 1;

type Lengths = readonly (readonly [PhaseName, number])[];

function direction(...parts: [beat: Lengths, gap: Lengths, tail: Lengths]): DirectionTiming {
  const [beat, gap, tail] = parts.map((lengths) =>
    lengths.filter(([, cycles]) => cycles > 0).map(([name, cycles]) => ({ name, cycles })),
  );
  const total = (phases: Phase[]): number => phases.reduce((sum, phase) => sum + phase.cycles, 0);
  return { beat, gap, tail, beatCycles: total(beat), gapCycles: total(gap), tailCycles: total(tail) };
}

export function busTiming(delaySize: number, comDelay: number): BusTiming {
  const period = (name: "recovery" | "hold" | "float" | "preStrobe"): number =>
    getField(DELAY_FIELDS[name], delaySize) * getField(COM_FIELDS[name], comDelay);
  const recovers = period("recovery") > 0;
  const recovery = Math.max(period("recovery") - 1, 0);
  const hold = period("hold");
  const float = period("float");
  const preStrobe = period("preStrobe");
  // The pre-strobe moves the strobe's falling edge but not its rising edge, until one cycle of it is left.
  const strobed = (delay: number): Lengths => [
    ["setup", 1],
    ["preStrobe", preStrobe],
    ["strobe", Math.max(delay - preStrobe, 0) + 1],
  ];
  const rest = (after: number): Lengths => [
    ["turnaround", recovers && after > 0 ? 1 : 0],
    ["recovery", recovery],
  ];
  return {
    delaySize,
    comDelay,
    width: getField(DELAY_FIELDS.width, delaySize) ? 2 : 1,
    autoIncrement: getField(DELAY_FIELDS.autoIncrement, delaySize) === 1,
    read: direction(
      strobed(getField(DELAY_FIELDS.readDelay, delaySize)),
      [["float", float], ...rest(float)],
      [
        ["float", float],
        ["release", RELEASE_CYCLES],
        ["recovery", recovery - float],
      ],
    ),
    write: direction([...strobed(getField(DELAY_FIELDS.writeDelay, delaySize)), ["hold", hold]], rest(hold), [
      ["release", RELEASE_CYCLES],
      ["recovery", recovery],
    ]),
  };
}

/** With this in bits 24-27, DMA keeps its strobe low, and moves a beat in every cycle. */
const CLOCKED_DMA = 15;

/**
 * What the same registers give a DMA transfer, whose words follow each other as the beats of one access do.
 * No beat floats: psx-spx has 20 cycles a word at EXP1's usual setting, and DMACD has recovery between all beats.
 * With bit 29 there is one idle cycle between strobes, and no other period (DMASPUDELAY).
 */
export function dmaTiming(delaySize: number, comDelay: number): BusTiming {
  const { readDelay, writeDelay, dmaDelay } = DELAY_FIELDS;
  const hasOwn = getField(DELAY_FIELDS.dmaTiming, delaySize) === 1;
  const delay = getField(dmaDelay, delaySize);
  const effective = hasOwn ? setField(readDelay, setField(writeDelay, delaySize, delay), delay) : delaySize;
  let timing = busTiming(effective, hasOwn ? 0 : setField(COM_FIELDS.float, comDelay, 0));
  if (hasOwn && delay === CLOCKED_DMA) {
    const clocked = direction([["strobe", 1]], [], [["release", RELEASE_CYCLES]]);
    timing = { ...timing, read: clocked, write: clocked };
  }
  return { ...timing, comDelay, width: getField(DELAY_FIELDS.wideDma, delaySize) ? 4 : timing.width };
}

/** On a 16-bit bus a three-byte store (swl, swr) is one beat, and loses the byte that does not fit. */
export function beatCount({ width }: BusTiming, size: number, write: boolean): number {
  if (width === 1) return size;
  if (width === 4) return 1;
  return size === 4 || (size === 3 && !write) ? 2 : 1;
}

/** From the start of the first beat to the end of the last. */
export function beatsCycles({ beatCycles, gapCycles }: DirectionTiming, beats: number): number {
  return beats * beatCycles + (beats - 1) * gapCycles;
}

/** A23-A0 during a beat. */
export function beatAddress({ width, autoIncrement }: BusTiming, address: number, beat: number): number {
  return ((address & -width) + (autoIncrement ? beat * width : 0)) & 0xffffff;
}

/** The lowest bit of the CPU's word that travels in a beat. */
export function beatShift({ width }: BusTiming, address: number, beat: number): number {
  return ((address & 3 & -width) + beat * width) * 8;
}

export function writeStrobes({ width }: BusTiming, address: number, size: number): number {
  if (width === 1) return WR0;
  if (size > 1) return WR0 | WR1;
  return address & 1 ? WR1 : WR0;
}

export interface AccessCost {
  beats: number;
  /** From the start of the first beat to the end of the last. */
  busCycles: number;
  /**
   * A read: what an uncached fetch takes, or what a load adds to a short loop that does not use the value.
   * A write: what each store of a long run takes, once the write queue is full.
   */
  cycles: number;
  /** The least time from the start of this access to the start of the next. */
  period: number;
}

export function accessCost(timing: BusTiming, way: Direction, size: number): AccessCost {
  const beats = beatCount(timing, size, way === "write");
  const busCycles = beatsCycles(timing[way], beats);
  const period = busCycles + timing[way].tailCycles;
  return { beats, busCycles, cycles: way === "read" ? busCycles + RELEASE_CYCLES + 1 : period, period };
}
