import { cyclesToNs } from "../clock.ts";
import { count, hex } from "../format.ts";
import type { Problem } from "../probe.ts";
import { getField, setField } from "../register-table.ts";
import { COM_FIELDS, CONTROL_REGISTER, DELAY_FIELDS } from "./control-registers.ts";
import { accessCost, DIRECTIONS } from "./cost-table.ts";
import { type BusTiming, busTiming, cyclesOf, type Direction } from "./timing.ts";
import { phaseCycles } from "./waveform.ts";

const PERIODS = ["recovery", "hold", "float", "preStrobe"] as const;
type Period = (typeof PERIODS)[number];

interface Figure {
  readonly title: string;
  /** As datasheets usually name it. */
  readonly symbol: string;
  /** The two edges between which it is measured. */
  readonly between: string;
  readonly ways: readonly Direction[];
  /** The field that is there to meet it. */
  readonly field: Period | "readDelay" | "writeDelay";
  cycles(timing: BusTiming, way: Direction): number;
}

const strobeCycles: Figure["cycles"] = (timing, way) => phaseCycles(timing, way, "strobe");
const leadCycles: Figure["cycles"] = (timing, way) =>
  phaseCycles(timing, way, "setup") + phaseCycles(timing, way, "preStrobe");
const highCycles: Figure["cycles"] = (timing, way) =>
  phaseCycles(timing, way, "hold") +
  Math.min(timing[way].gapCycles, timing[way].tailCycles) +
  leadCycles(timing, way);

/** The figures of a datasheet that the bus must allow for. Read data is taken to be sampled as /RD rises. */
export const PART_FIGURES = {
  access: {
    title: "Access time",
    symbol: "tACC",
    between: "the address and chip select to /RD rising",
    ways: ["read"],
    field: "readDelay",
    // The chip select is the later of the two, by the pre-strobe.
    cycles: (timing, way) => phaseCycles(timing, way, "setup") + strobeCycles(timing, way),
  },
  writePulse: {
    title: "Write pulse",
    symbol: "tWP",
    between: "/WR falling to /WR rising",
    ways: ["write"],
    field: "writeDelay",
    cycles: strobeCycles,
  },
  float: {
    title: "Output float",
    symbol: "tDF",
    between: "the last /RD rising to the earliest next access",
    ways: ["read"],
    field: "float",
    cycles: (timing) => timing.read.tailCycles,
  },
  outputEnable: {
    title: "Output enable",
    symbol: "tOE",
    between: "/RD falling to /RD rising",
    ways: ["read"],
    field: "readDelay",
    cycles: strobeCycles,
  },
  setup: {
    title: "Address setup",
    symbol: "tAS",
    between: "the address to the strobe falling",
    ways: ["read", "write"],
    field: "preStrobe",
    cycles: leadCycles,
  },
  hold: {
    title: "Data hold",
    symbol: "tDH",
    between: "/WR rising to the data changing",
    ways: ["write"],
    field: "hold",
    cycles: (timing, way) => phaseCycles(timing, way, "hold"),
  },
  strobeHigh: {
    title: "Strobe high",
    symbol: "tRWD",
    between: "one strobe rising to the next falling",
    ways: ["read", "write"],
    field: "recovery",
    cycles: highCycles,
  },
  writeHigh: {
    title: "Write pulse high",
    symbol: "tWPH",
    between: "/WR rising to its next fall",
    ways: ["write"],
    field: "recovery",
    cycles: highCycles,
  },
  selectHold: {
    title: "Chip-select hold",
    symbol: "tCH",
    between: "the last strobe rising to /CS rising",
    ways: ["read", "write"],
    field: "recovery",
    cycles: (timing, way) =>
      phaseCycles(timing, way, "hold") + timing[way].tailCycles - cyclesOf(timing[way].tail, "release"),
  },
  selectHigh: {
    title: "Chip-select high",
    symbol: "tCPH",
    between: "/CS rising to its earliest next fall",
    ways: ["read", "write"],
    field: "preStrobe",
    cycles: (timing, way) => cyclesOf(timing[way].tail, "release") + phaseCycles(timing, way, "preStrobe"),
  },
} as const satisfies Record<string, Figure>;

export type FigureName = keyof typeof PART_FIGURES;
export const FIGURE_NAMES = Object.keys(PART_FIGURES) as FigureName[];

/** A memory or peripheral chip: the least that it needs of each figure, in ns. What is left out is not checked. */
export type MemoryPart = Partial<Record<FigureName, number>>;

/** The figures that end at the next access, and so gain from any idle time before it. */
export function figuresToNextAccess(beats: number): FigureName[] {
  return beats > 1 ? ["float", "selectHigh"] : ["float", "selectHigh", "strobeHigh", "writeHigh"];
}

export interface Margin {
  figure: FigureName;
  neededNs: number;
  /** What the setting gives, to the half cycle. */
  cycles: number;
  givenNs: number;
  /** Negative if the setting is too fast. */
  marginNs: number;
}

/** One margin for each stated figure that bears on these directions. */
export function margins(timing: BusTiming, part: MemoryPart, ways = DIRECTIONS): Margin[] {
  return FIGURE_NAMES.flatMap((figure) => {
    const neededNs = part[figure];
    const rule: Figure = PART_FIGURES[figure];
    const spans = rule.ways.filter((way) => ways.includes(way)).map((way) => rule.cycles(timing, way));
    if (neededNs === undefined || spans.length === 0) return [];
    const cycles = Math.min(...spans);
    const givenNs = cyclesToNs(cycles);
    return { figure, neededNs, cycles, givenNs, marginNs: givenNs - neededNs };
  });
}

export function isSafe(timing: BusTiming, part: MemoryPart, ways = DIRECTIONS): boolean {
  return margins(timing, part, ways).every(({ marginNs }) => marginNs >= 0);
}

const NIBBLE_VALUES = Array.from({ length: 16 }, (_, value) => value);

/**
 * The setting with the fastest reads, and then the fastest writes, that meets every stated figure, or null if
 * none does. A field that no stated figure speaks for is left alone. So is COM_DELAY, which every device
 * shares, unless one of its periods has to grow.
 */
export function fastestSafe({ delaySize, comDelay }: BusTiming, part: MemoryPart): BusTiming | null {
  const stated = FIGURE_NAMES.filter((figure) => part[figure] !== undefined);
  const free = new Set<Figure["field"]>(stated.map((figure) => PART_FIGURES[figure].field));
  const freePeriods = PERIODS.filter((period) => free.has(period));

  const shortestDelay = (options: number, com: number, way: Direction): number | undefined => {
    const name = way === "read" ? "readDelay" : "writeDelay";
    const delays = free.has(name) ? NIBBLE_VALUES : [getField(DELAY_FIELDS[name], options)];
    return delays
      .map((delay) => setField(DELAY_FIELDS[name], options, delay))
      .find((value) => isSafe(busTiming(value, com), part, [way]));
  };
  const safeSettings = (com: number): BusTiming[] =>
    Array.from({ length: 2 ** freePeriods.length }).flatMap((_, choice) => {
      const options = freePeriods.reduce(
        (value, period, bit) => setField(DELAY_FIELDS[period], value, (choice >> bit) & 1),
        delaySize,
      );
      const forReads = shortestDelay(options, com, "read");
      const forBoth = forReads === undefined ? undefined : shortestDelay(forReads, com, "write");
      return forBoth === undefined ? [] : busTiming(forBoth, com);
    });

  let settings = safeSettings(comDelay);
  if (settings.length === 0) {
    const allOn = freePeriods.reduce((value, period) => setField(DELAY_FIELDS[period], value, 1), delaySize);
    settings = safeSettings(stated.reduce((com, name) => lengthen(allOn, com, name, part), comDelay));
  }
  const period = (timing: BusTiming, way: Direction): number => accessCost(timing, way, 4).period;
  settings.sort((a, b) => period(a, "read") - period(b, "read") || period(a, "write") - period(b, "write"));
  return settings[0] ?? null;
}

/** COM_DELAY with the period that serves this figure made just long enough, or as long as it can be. */
function lengthen(delaySize: number, comDelay: number, name: FigureName, part: MemoryPart): number {
  const { field } = PART_FIGURES[name];
  if (field === "readDelay" || field === "writeDelay") return comDelay;
  const longer = NIBBLE_VALUES.slice(getField(COM_FIELDS[field], comDelay)).map((value) =>
    setField(COM_FIELDS[field], comDelay, value),
  );
  const enough = longer.find((com) => isSafe(busTiming(delaySize, com), { [name]: part[name] }));
  return enough ?? longer[longer.length - 1];
}

export const NO_SAFE_SETTING = "No setting is slow enough for this part.";

/**
 * The problem with an EXP1 access at this timing, if the cart's part cannot keep up with it. `delaySize` is the
 * whole register, of which a recorded timing has only the low half.
 */
export function cartTooFast(
  timing: BusTiming,
  way: Direction,
  part: MemoryPart,
  delaySize: number,
): Problem | null {
  const missed = margins(timing, part, [way]).filter(({ marginNs }) => marginNs < 0);
  if (missed.length === 0) return null;
  const explain = (): string => {
    const shortfalls = missed.map(({ figure, neededNs, cycles, givenNs }) => {
      const given = `${givenNs.toFixed(1)} ns (${count(cycles, "cycle")})`;
      return `${PART_FIGURES[figure].title.toLowerCase()} needs ${neededNs} ns and gets ${given}`;
    });
    return `A ${way} of EXP1 is too fast for the cart's part: ${shortfalls.join("; ")}. ${remedy()}`;
  };
  const remedy = (): string => {
    if (timing.delaySize !== (delaySize & 0xffff) && getField(DELAY_FIELDS.dmaTiming, delaySize)) {
      return "If this is DMA, raise bits 24-27 of EXP1_DELAY, or clear bit 29.";
    }
    const safe = fastestSafe(busTiming((delaySize & 0xffff0000) | timing.delaySize, timing.comDelay), part);
    if (!safe) return NO_SAFE_SETTING;
    const com = safe.comDelay === timing.comDelay ? "" : `, with ${hex(safe.comDelay)}h in COM_DELAY`;
    const register = `EXP1_DELAY (${hex(CONTROL_REGISTER.EXP1_DELAY.address)}h)`;
    return `The fastest safe setting is ${hex(safe.delaySize)}h in ${register}${com}.`;
  };
  return { code: "cart-too-fast", subject: `${way} ${timing.delaySize} ${timing.comDelay}`, explain };
}
