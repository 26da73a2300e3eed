import type { MemoryPart } from "./margins.ts";

export interface SpeedGrade {
  /** "SST39SF040-70". */
  readonly name: string;
  /** The datasheet that gives the figures. */
  readonly source: string;
  readonly figures: MemoryPart;
}

/** By suffix: tACC, tOE, tDF and tWP, in ns. */
type Grades = Readonly<Record<number, readonly [number, number, number, number]>>;

function family(parts: string, source: string, common: MemoryPart, grades: Grades): SpeedGrade[] {
  return parts.split(" ").flatMap((part) =>
    Object.entries(grades).map(([suffix, [access, outputEnable, float, writePulse]]) => ({
      name: `${part}-${suffix}`,
      source,
      figures: { access, outputEnable, float, writePulse, ...common },
    })),
  );
}

/** Only what was read in a datasheet. A figure of zero, which any setting meets, is left out. */
export const SPEED_GRADES: readonly SpeedGrade[] = [
  ...family(
    "AM29F040B",
    "AMD 21445",
    { writeHigh: 20 },
    {
      55: [55, 30, 18, 30],
      70: [70, 30, 20, 35],
      90: [90, 35, 20, 45],
      120: [120, 50, 30, 50],
      150: [150, 55, 35, 50],
    },
  ),
  ...family(
    "AT28C256",
    "Atmel 0006H",
    { writeHigh: 50 },
    {
      15: [150, 70, 50, 100],
      20: [200, 80, 55, 100],
      25: [250, 100, 60, 100],
      35: [350, 100, 70, 100],
    },
  ),
  ...family(
    "SST28SF040A",
    "SST S71077-04",
    { writeHigh: 50, setup: 10, hold: 10 },
    {
      90: [90, 45, 20, 90],
      120: [120, 50, 30, 90],
    },
  ),
  ...family("SST29EE010", "SST S71061-13", {}, { 70: [70, 30, 20, 70], 90: [90, 40, 30, 70] }),
  ...family(
    "SST39SF010A SST39SF020A SST39SF040",
    "Microchip DS20005022D",
    { writeHigh: 30 },
    {
      55: [55, 35, 20, 40],
      70: [70, 35, 25, 40],
    },
  ),
];

export const SPEED_GRADE_NAMES: readonly string[] = SPEED_GRADES.map(({ name }) => name);
