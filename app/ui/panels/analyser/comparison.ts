import {
  BUS_DEVICE_INFO,
  BUS_DEVICES,
  type BusDeviceName,
  type ControlName,
  type ControlValues,
} from "../../../machine/bus/control-registers.ts";
import { COST_FIGURES, transactionCost } from "../../../machine/bus/cost-table.ts";
import { PHASE_TITLES } from "../../../machine/bus/phases.ts";
import { busTiming, dmaTiming, type PhaseName } from "../../../machine/bus/timing.ts";
import type { AccessKind } from "../../../machine/bus/trace.ts";
import {
  type BusAccess,
  beatsOf,
  directionOf,
  isDma,
  lengthOf,
  phaseCycles,
  sampleAccess,
  segmentsOf,
  selectCycles,
} from "../../../machine/bus/waveform.ts";
import type { TimingEdit } from "../../state/capture/timing-edit.ts";
import type { Note } from "../../widgets/waveform/painter.ts";

export interface Change {
  title: string;
  before: number;
  after: number;
}

/** One access at two settings. */
export interface Comparison {
  before: BusAccess;
  after: BusAccess;
  /** False if the edit makes no difference to the access at the cursor, so that this one is made up. */
  isCaptured: boolean;
  registers: ControlName[];
  /** In cycles. */
  changes: Change[];
}

const SAMPLE_KINDS: readonly AccessKind[] = ["load", "store", "dmaRead", "dmaWrite"];

/** By itself, even if it was a word of a burst. */
function at({ kind, device, address, size, word }: BusAccess, values: ControlValues): BusAccess {
  const timing = (isDma(kind) ? dmaTiming : busTiming)(
    values[BUS_DEVICE_INFO[device].register],
    values.COM_DELAY,
  );
  return { kind, device, address, size, word, timing };
}

function shapeOf(access: BusAccess): string {
  return JSON.stringify(segmentsOf(access));
}

function samplesOf(device: BusDeviceName, values: ControlValues): BusAccess[] {
  const { base, register } = BUS_DEVICE_INFO[device];
  const load = {
    ...sampleAccess(busTiming(values[register], values.COM_DELAY), "read", 4),
    device,
    address: base,
  };
  const hasDma = ["exp1", "spu", "cdrom"].includes(device);
  return SAMPLE_KINDS.filter((kind) => hasDma || !isDma(kind)).map((kind) => ({ ...load, kind }));
}

/** The longest that a phase is, wherever it comes in the access. */
function longest(access: BusAccess, name: PhaseName): number {
  return Math.max(0, ...segmentsOf(access).flatMap(({ phase, cycles }) => (phase === name ? cycles : [])));
}

function changesOf(before: BusAccess, after: BusAccess): Change[] {
  const way = directionOf(before.kind);
  const periods = (["preStrobe", "hold", "float", "turnaround", "recovery"] as const).map(
    (name): [string, (access: BusAccess) => number] => [
      PHASE_TITLES[name],
      (access) => longest(access, name),
    ],
  );
  const figures: typeof periods = [
    [way === "read" ? "/RD low" : "/WR low", ({ timing }) => phaseCycles(timing, way, "strobe")],
    ...periods,
    ["/CS low", selectCycles],
    ["on the bus", lengthOf],
    [
      `cost, ${COST_FIGURES[transactionCost(before).figure].title.toLowerCase()}`,
      (access) => transactionCost(access).cycles,
    ],
  ];
  return figures
    .map(([title, figure]) => ({ title, before: figure(before), after: figure(after) }))
    .filter((change) => change.before !== change.after);
}

/** Of the access at the cursor if the edit changes that, or else of one that it does change. Null if there is none. */
export function compareEdit(edit: TimingEdit, atCursor: BusAccess | null): Comparison | null {
  const devices = atCursor ? [atCursor.device, ...BUS_DEVICES] : BUS_DEVICES;
  const subject = [
    ...(atCursor ? [atCursor] : []),
    ...devices.flatMap((each) => samplesOf(each, edit.before)),
  ].find((access) => shapeOf(at(access, edit.before)) !== shapeOf(at(access, edit.after)));
  if (!subject) return null;
  const [before, after] = [at(subject, edit.before), at(subject, edit.after)];
  const registers = [BUS_DEVICE_INFO[subject.device].register, "COM_DELAY" as const].filter(
    (name) => edit.before[name] !== edit.after[name],
  );
  return { before, after, isCaptured: subject === atCursor, registers, changes: changesOf(before, after) };
}

/** The cycles that one access has and the other lacks: the end of each longer phase, and any beat more. */
export function extraCycles(access: BusAccess, other: BusAccess): Note[] {
  const others = segmentsOf(other);
  return segmentsOf(access).flatMap(({ phase, beat, offset, cycles }): Note[] => {
    // What ends an access is the same phase, after however many beats.
    const isEnd = phase === "selectHold" || phase === "release";
    const twin = others.find(
      (each) => each.phase === phase && each.beat === (isEnd ? beatsOf(other) - 1 : beat),
    );
    const shared = twin?.cycles ?? 0;
    return cycles > shared
      ? [{ lane: "phase", look: "changed", from: offset + shared, to: offset + cycles }]
      : [];
  });
}
