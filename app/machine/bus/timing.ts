import { WR0, WR1 } from "../device.ts";
import { getField, setField } from "../register-table.ts";
import { CLOCKED_DMA, COM_FIELDS, DELAY_FIELDS } from "./control-registers.ts";

export type Direction = "read" | "write";

/** The parts of an access, in the order in which they come. Only a DMA burst can stall. */
export type PhaseName =
  | "preStrobe"
  | "setup"
  | "strobe"
  | "hold"
  | "float"
  | "turnaround"
  | "recovery"
  | "stall"
  | "selectHold"
  | "release";

export interface Phase {
  readonly name: PhaseName;
  /** Whole, but for the two halves that end an access. */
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

type Lengths = readonly (readonly [PhaseName, number])[];

/** The cycle that ends every access. By wisi's account the chip select rises halfway through it. */
const LAST_CYCLE: Lengths = [
  ["selectHold", 0.5],
  ["release", 0.5],
];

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
  // psx-spx puts it before the chip select falls, and that a cycle before the strobe.
  const strobed = (delay: number): Lengths => [
    ["preStrobe", preStrobe],
    ["setup", 1],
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
      // wisi adds the two periods up, but on a console the next access waits only for the longer.
      [["float", float], ["recovery", recovery - float], ...LAST_CYCLE],
    ),
    write: direction([...strobed(getField(DELAY_FIELDS.writeDelay, delaySize)), ["hold", hold]], rest(hold), [
      ["recovery", recovery],
      ...LAST_CYCLE,
    ]),
  };
}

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
    const clocked = direction([["strobe", 1]], [], LAST_CYCLE);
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

/** The length of the phase of this name, or 0 if there is none. */
export function cyclesOf(phases: readonly Phase[], name: PhaseName): number {
  return phases.find((phase) => phase.name === name)?.cycles ?? 0;
}
