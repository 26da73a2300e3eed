import { CPU_HZ, cyclesToNs } from "../clock.ts";
import { NEAR_USE_CYCLES, REREAD_CYCLES, RESUME_CYCLES, WRITE_IN_CYCLES } from "../core/wasm/load-cycles.ts";
import { type BusTiming, beatCount, beatsCycles, type Direction, dmaTiming } from "./timing.ts";
import { type BusAccess, directionOf, isDma, lengthOf } from "./waveform.ts";

export const ACCESS_SIZES = [1, 2, 4] as const;
export const DIRECTIONS: readonly Direction[] = ["read", "write"];

/** The other instructions of the loop in which Jakub Czekański timed loads on a console. */
const LOOP_INSTRUCTIONS = 4;
const ISSUE_CYCLES = 1;
const USE_CYCLES = ISSUE_CYCLES + WRITE_IN_CYCLES + NEAR_USE_CYCLES;

/** What each figure includes, to be shown wherever the figure is. */
export const COST_FIGURES = {
  backToBack: {
    title: "back to back",
    includes:
      "Each of a run of uncached fetches, or of loads into different registers, with its instruction's own " +
      `cycle: the beats + ${RESUME_CYCLES}, or the bus's period if that is longer. Each store of a run takes ` +
      "the period, once the write queue is full.",
  },
  usedAtOnce: {
    title: "used at once",
    includes:
      "A load whose value is needed at once, or whose register the next instruction loads again, with its own " +
      `cycle: the beats + ${USE_CYCLES}, from when the bus is free.`,
  },
  inLoop: {
    title: "in a loop",
    includes:
      `What a load adds to a loop of ${LOOP_INSTRUCTIONS} other instructions, which overlap it and do not use ` +
      "its value. Consoles were measured so, and psx-spx's formula estimates it.",
  },
  dma: {
    title: "DMA",
    includes: "Each word of a burst, without the burst's start and end or its waits for RAM.",
  },
} as const;

export interface AccessCost {
  beats: number;
  /** From the start of the first beat to the end of the last. */
  busCycles: number;
  /** A read's cost in a loop, and a write's back to back. See `COST_FIGURES`. */
  cycles: number;
  /** The least time from the start of this access to the start of the next. */
  period: number;
  backToBack: number;
  /** Null for a write. */
  usedAtOnce: number | null;
}

export function accessCost(timing: BusTiming, way: Direction, size: number): AccessCost {
  const beats = beatCount(timing, size, way === "write");
  const busCycles = beatsCycles(timing[way], beats);
  const period = busCycles + timing[way].tailCycles;
  if (way === "write")
    return { beats, busCycles, cycles: period, period, backToBack: period, usedAtOnce: null };
  // The loop's next load is into the same register, and so waits for this one's value.
  const turn = Math.max(busCycles + RESUME_CYCLES + REREAD_CYCLES, period);
  return {
    beats,
    busCycles,
    cycles: turn - LOOP_INSTRUCTIONS,
    period,
    backToBack: Math.max(busCycles + RESUME_CYCLES, period),
    usedAtOnce: busCycles + USE_CYCLES,
  };
}

/** Which figure stands for an access in the trace, which does not know what used a load's value. */
export function transactionCost(access: BusAccess): { cycles: number; figure: keyof typeof COST_FIGURES } {
  const { kind, timing, size } = access;
  if (isDma(kind)) return { cycles: lengthOf({ ...access, continues: true, stall: 0 }), figure: "dma" };
  const { cycles, backToBack } = accessCost(timing, directionOf(kind), size);
  return kind === "load" ? { cycles, figure: "inLoop" } : { cycles: backToBack, figure: "backToBack" };
}

function rate(bytes: number, cycles: number): number {
  return (bytes * CPU_HZ) / cycles / 1e6;
}

export interface CostRow extends AccessCost {
  bits: number;
  /** Of `cycles`. */
  ns: number;
  /** Millions of bytes a second, when such accesses come back to back. */
  megabytesPerSecond: number;
}

/** What 8, 16 and 32 bits cost. */
export function costTable(timing: BusTiming, way: Direction): CostRow[] {
  return ACCESS_SIZES.map((size) => {
    const cost = accessCost(timing, way, size);
    const megabytesPerSecond = rate(size, cost.backToBack);
    return { bits: size * 8, ...cost, ns: cyclesToNs(cost.cycles), megabytesPerSecond };
  });
}

export interface DmaCost {
  beats: number;
  cycles: number;
  megabytesPerSecond: number;
}

/** What a word of a burst takes, at the setting that gives the CPU this timing. */
export function dmaCost({ delaySize, comDelay }: BusTiming, way: Direction): DmaCost {
  const timing = dmaTiming(delaySize, comDelay);
  const beats = beatCount(timing, 4, way === "write");
  const cycles = beatsCycles(timing[way], beats) + timing[way].gapCycles;
  return { beats, cycles, megabytesPerSecond: rate(4, cycles) };
}

/** One line of the table that the workbench and `pioscope timing` show. */
export interface CostLine {
  title: string;
  beats: number;
  backToBack: number;
  megabytesPerSecond: number;
  usedAtOnce: number | null;
  inLoop: number | null;
}

export function costLines(timing: BusTiming): CostLine[] {
  const byCpu = DIRECTIONS.flatMap((way) =>
    costTable(timing, way).map((row) => ({
      ...row,
      title: `${row.bits}-bit ${way}${way === "read" && row.bits === 32 ? ", fetch" : ""}`,
      inLoop: way === "read" ? row.cycles : null,
    })),
  );
  const byDma = DIRECTIONS.map((way) => {
    const cost = dmaCost(timing, way);
    return { ...cost, title: `DMA ${way}`, backToBack: cost.cycles, usedAtOnce: null, inLoop: null };
  });
  return [...byCpu, ...byDma];
}
