import {
  COM_DELAY_AFTER_DRIVE,
  COM_FIELDS,
  DELAY_FIELDS,
  USUAL_CONTROL_VALUES,
} from "../machine/bus/control-registers.ts";
import { COST_FIGURES, costLines, costTable, DIRECTIONS, dmaCost } from "../machine/bus/cost-table.ts";
import { workFormula } from "../machine/bus/formula.ts";
import {
  fastestSafe,
  type MemoryPart,
  margins,
  NO_SAFE_SETTING,
  PART_FIGURES,
} from "../machine/bus/margins.ts";
import { type PartOptions, partOf } from "../machine/bus/part-options.ts";
import { explainSegment, INFERRED_EDGES, PHASE_TITLES } from "../machine/bus/phases.ts";
import { type BusTiming, busTiming, type Direction } from "../machine/bus/timing.ts";
import { type Segment, sampleAccess, segmentsOf } from "../machine/bus/waveform.ts";
import { cyclesToNs } from "../machine/clock.ts";
import { count, hex } from "../machine/format.ts";
import { bitRange, describeField, type Field, getField } from "../machine/register-table.ts";

export interface TimingOptions extends PartOptions {
  com: number;
  json?: boolean;
}

/** What `pioscope timing` prints. */
export function describeTiming(delaySize: number, options: TimingOptions): string {
  const { com, json } = options;
  const part = partOf(options);
  const timing = busTiming(delaySize, com);
  if (json) return `${JSON.stringify(facts(timing, part), null, 2)}\n`;
  const sections = [
    fieldLines("Delay/Size", DELAY_FIELDS, delaySize),
    fieldLines("COM_DELAY", COM_FIELDS, com),
    costSection(timing),
    ...(com === USUAL_CONTROL_VALUES.COM_DELAY ? [afterDriveLines(delaySize)] : []),
    ...DIRECTIONS.map((way) => waveformLines(timing, way)),
    formulaLines(timing),
    ...(part ? [partLines(timing, part)] : []),
    [INFERRED_EDGES],
  ];
  return `${sections.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

function decode(fields: Record<string, Field>, register: number): object[] {
  return Object.entries(fields).map(([id, field]) => ({
    id,
    name: field.name,
    bits: bitRange(field),
    value: getField(field, register),
    meaning: describeField(field, register),
  }));
}

function registers({ delaySize, comDelay }: BusTiming): object {
  return { delaySize: `0x${hex(delaySize)}`, comDelay: `0x${hex(comDelay)}` };
}

function facts(timing: BusTiming, part: MemoryPart | null): object {
  const way = (direction: Direction): object => {
    const { beat, gap, tail } = timing[direction];
    return {
      costs: costTable(timing, direction),
      dma: dmaCost(timing, direction),
      phases: { beat, gap, tail },
    };
  };
  const safe = part && fastestSafe(timing, part);
  return {
    ...registers(timing),
    fields: decode(DELAY_FIELDS, timing.delaySize),
    comFields: decode(COM_FIELDS, timing.comDelay),
    read: way("read"),
    write: way("write"),
    includes: {
      cycles: `A read: ${COST_FIGURES.inLoop.includes} A write: the same as backToBack.`,
      backToBack: COST_FIGURES.backToBack.includes,
      usedAtOnce: COST_FIGURES.usedAtOnce.includes,
      dma: COST_FIGURES.dma.includes,
    },
    formula: workFormula(timing),
    part: part && { margins: margins(timing, part), fastestSafe: safe && registers(safe) },
  };
}

/** Indented columns. `align` has an "r" for each that is right-aligned. */
function table(rows: readonly (readonly (string | number)[])[], align: string): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => `${row[column]}`.length)));
  const pad = (cell: string | number, column: number): string =>
    align[column] === "r" ? `${cell}`.padStart(widths[column]) : `${cell}`.padEnd(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}

function fieldLines(title: string, fields: Record<string, Field>, register: number): string[] {
  const rows = Object.values(fields)
    .filter((field) => field.kind === undefined || getField(field, register) !== 0)
    .map((field) => {
      const meaning = field.values ? describeField(field, register) : field.meaning;
      return [bitRange(field), field.name, getField(field, register), meaning];
    });
  return [`${title} ${hex(register)}h`, ...table(rows, "rlrl")];
}

/** A term and its meaning, in lines of a terminal's width. */
function definition(term: string, meaning: string): string[][] {
  const lines = meaning.match(/\S.{0,90}(?= |$)/g) ?? [];
  return lines.map((line, index) => [index === 0 ? term : "", line]);
}

function costSection(timing: BusTiming): string[] {
  const { backToBack, usedAtOnce, inLoop } = COST_FIGURES;
  const head = ["", "beats", backToBack.title, "ns", "MB/s", usedAtOnce.title, inLoop.title];
  const rows = costLines(timing).map((line) => [
    line.title,
    line.beats,
    line.backToBack,
    cyclesToNs(line.backToBack).toFixed(1),
    line.megabytesPerSecond.toFixed(2),
    line.usedAtOnce ?? "",
    line.inLoop ?? "",
  ]);
  const meanings = Object.values(COST_FIGURES).flatMap(({ title, includes }) => definition(title, includes));
  return ["Cost, in cycles", ...table([head, ...rows], "lrrrrrr"), "", ...table(meanings, "ll")];
}

function summary(timing: BusTiming): string {
  const cycles = (way: Direction): string =>
    costTable(timing, way)
      .map(({ backToBack }) => backToBack)
      .join(" / ");
  return `reads ${cycles("read")} cycles, writes ${cycles("write")} cycles, ${COST_FIGURES.backToBack.title}`;
}

function afterDriveLines(delaySize: number): string[] {
  const com = hex(COM_DELAY_AFTER_DRIVE, 4);
  return [
    `Once a console has used its drive, COM_DELAY is ${com}h (--com 0x${com})`,
    `  ${summary(busTiming(delaySize, COM_DELAY_AFTER_DRIVE))}`,
  ];
}

/** Two beats, so that the gap between them shows. */
function waveformLines(timing: BusTiming, way: Direction): string[] {
  const access = sampleAccess(timing, way, timing.width * 2);
  const segments = segmentsOf(access);
  const wave = (name: string, draw: (segment: Segment) => string): string[] => [
    name,
    segments.map((segment) => draw(segment).repeat(segment.cycles * 2)).join(""),
  ];
  const level = (asserted: boolean): string => (asserted ? "_" : "‾");
  const waves = [
    wave("/CS", ({ selected }) => level(selected)),
    wave(way === "read" ? "/RD" : "/WR", ({ phase }) => level(phase === "strobe")),
    wave("D", ({ driven, known }) => (known ? "=" : driven ? "x" : "-")),
  ];
  const explained = new Map(segments.map((segment) => [explainSegment(access, segment), segment.phase]));
  return [
    `A ${access.size * 8}-bit ${way}, two columns a cycle`,
    ...table(waves, "ll"),
    ...table(
      [...explained].map(([text, phase]) => [PHASE_TITLES[phase], text]),
      "ll",
    ),
  ];
}

function formulaLines(timing: BusTiming): string[] {
  const { steps, totals, verdict } = workFormula(timing);
  const working = steps.map(({ rule, applies, first, sequential, minimum }) =>
    applies ? [rule, first, sequential, minimum] : [`${rule} (does not apply)`, "", "", ""],
  );
  const sums = totals.map(({ bits, sum, formula, model }) => [`${bits} bits`, sum, formula, model]);
  return [
    "psx-spx's formula for a read",
    ...table([["", "1ST", "SEQ", "MIN"], ...working], "lrrr"),
    ...table([["", "", "formula", COST_FIGURES.inLoop.title], ...sums], "rlrr"),
    `  ${verdict}`,
  ];
}

function partLines(timing: BusTiming, part: MemoryPart): string[] {
  const rows = margins(timing, part).map(({ figure, neededNs, cycles, givenNs, marginNs }) => [
    `${PART_FIGURES[figure].title} (${PART_FIGURES[figure].symbol})`,
    `${neededNs} ns`,
    `${givenNs.toFixed(1)} ns`,
    count(cycles, "cycle"),
    `${marginNs < 0 ? "" : "+"}${marginNs.toFixed(1)} ns`,
    marginNs < 0 ? "TOO FAST" : "ok",
  ]);
  const safe = fastestSafe(timing, part);
  const com = safe && safe.comDelay !== timing.comDelay ? ` with COM_DELAY ${hex(safe.comDelay)}h` : "";
  const fastest = safe
    ? `Fastest safe setting: ${hex(safe.delaySize)}h${com} (${summary(safe)})`
    : NO_SAFE_SETTING;
  return ["The part", ...table([["", "needs", "gets", "", "margin", ""], ...rows], "lrrrrl"), `  ${fastest}`];
}
