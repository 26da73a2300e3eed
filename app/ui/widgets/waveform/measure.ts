import { lastAtOrBelow } from "../../../debug/sorted.ts";
import { frameBits } from "../../../machine/bus/lines.ts";
import { PHASE_TITLES, settingOf } from "../../../machine/bus/phases.ts";
import { writeStrobes } from "../../../machine/bus/timing.ts";
import type { Turn } from "../../../machine/bus/turns.ts";
import { segmentsOf } from "../../../machine/bus/waveform.ts";
import { CPU_HZ } from "../../../machine/clock.ts";
import { WR0, WR1 } from "../../../machine/device.ts";
import { type Capture, laneOf } from "../../state/capture/capture.ts";
import { grouped } from "../units.ts";
import { activityOf, LANES, type Lane, type LaneId } from "./lanes.ts";
import { addAccess, characterText, emptyScene, type Mark, postMark } from "./scene.ts";

/** A share of a width, and what made it that long. */
export interface Cause {
  title: string;
  cycles: number;
  setting: string;
}

/** A stretch for which a lane does not change. */
export interface Measurement {
  from: number;
  to: number;
  /** "low", "high", or what a bus holds. */
  state: string;
  /** False for an end that is only as far as the capture, or the search, goes. */
  hasEdge: [from: boolean, to: boolean];
  causes: Cause[];
}

/** A burst can hold a line for 65,536 words, and the pointer must not wait for them all. */
const MOST_MARKS = 2000;
const TOUCHING = 1e-6;

type Way = 1 | -1;

/** Where a stretch ends, or how far the search for that got. */
type End = { cycle: number; isEdge: boolean };

const WRITE_STROBES: Readonly<Record<LaneId, number>> = { write0: WR0, write1: WR1 };

/** The turns that move a lane, beginning with the last transaction to start by this cycle. */
function* turnsFrom(capture: Capture, id: LaneId, cycle: number, way: Way): Generator<Turn> {
  const { trace } = capture;
  const seek = (from: number): number | null => capture.seek(activityOf(id), from, way);
  const around = Math.max(trace.indexAt(cycle), trace.first);
  for (let index = seek(around); index !== null; index = seek(index + way)) {
    const { start, period, repeats, timing, address, size } = trace.get(index);
    if (id in WRITE_STROBES && !(writeStrobes(timing, address, size) & WRITE_STROBES[id])) continue;
    let turn = capture.turn(index, cycle);
    yield turn;
    while (way === 1 ? turn.start < start + repeats * period : turn.start > start) {
      turn = capture.turn(index, turn.start + way * period);
      yield turn;
    }
  }
}

function* busMarks(capture: Capture, { id }: Lane, cycle: number, way: Way): Generator<Mark> {
  for (const turn of turnsFrom(capture, id, cycle, way)) {
    const scene = emptyScene();
    addAccess(scene, turn, turn.start);
    yield* way === 1 ? scene[id] : scene[id].reverse();
  }
}

function* lineMarks(capture: Capture, { id }: Lane, cycle: number, way: Way): Generator<Mark> {
  const spans = capture.lines[id] ?? [];
  const around = lastAtOrBelow(spans, cycle, ({ from }) => from);
  for (let index = Math.max(around, 0); index >= 0 && index < spans.length; index += way) {
    const { from, to, event } = spans[index];
    if (event.kind === "post") yield postMark(from, to, event.value);
    else if (event.kind === "level") yield { from, to, look: event.level ? "high" : "low", text: "" };
    else {
      const lows = frameBits(event.frame).filter(({ level }) => level === 0);
      for (const bit of way === 1 ? lows : lows.reverse())
        yield { from: bit.from, to: bit.to, look: "low", text: "" };
    }
  }
}

function stateOf({ look, text }: Mark): string {
  return look === "busy" ? "not known" : text || look;
}

/** Follows marks away from `own` for as long as they carry it on. A latched value lasts until the next. */
function reach(marks: Iterable<Mark>, own: Mark, way: Way, isLatched: boolean, limit: number): End {
  const [near, far] = way === 1 ? (["from", "to"] as const) : (["to", "from"] as const);
  let cycle = own[far];
  let allowance = MOST_MARKS;
  for (const mark of marks) {
    if ((mark[far] - cycle) * way <= TOUCHING) continue;
    if (stateOf(mark) !== stateOf(own))
      return { cycle: isLatched && way === 1 ? mark.from : cycle, isEdge: true };
    if (!isLatched && (mark[near] - cycle) * way > TOUCHING) break;
    cycle = mark[far];
    if (--allowance === 0) return { cycle, isEdge: false };
  }
  const lasts = way === 1 && (isLatched || cycle === Number.POSITIVE_INFINITY);
  return lasts ? { cycle: limit, isEdge: false } : { cycle, isEdge: true };
}

function firstOf(marks: Iterable<Mark>, wanted: (mark: Mark) => boolean): Mark | null {
  for (const mark of marks) if (wanted(mark)) return mark;
  return null;
}

/** The phases of the accesses at the two ends. All that lies between them is the program's doing. */
function busCauses(capture: Capture, from: number, to: number): Cause[] {
  const [first, last] = [capture.accessAt(from), capture.accessAt(to - TOUCHING)];
  const causes = new Map<string, Cause>();
  for (const access of first?.start === last?.start ? [first] : [first, last]) {
    for (const { phase, offset, cycles } of access ? segmentsOf(access) : []) {
      const start = (access as Turn).start + offset;
      const share = Math.min(start + cycles, to) - Math.max(start, from);
      if (share <= 0) continue;
      const [title, setting] = [PHASE_TITLES[phase], settingOf(access as Turn, phase)];
      const known = causes.get(title + setting)?.cycles ?? 0;
      causes.set(title + setting, { title, setting, cycles: known + share });
    }
  }
  const rest = to - from - [...causes.values()].reduce((sum, { cycles }) => sum + cycles, 0);
  const between =
    first?.continues && last?.follows
      ? { title: "other words", setting: "the length of the burst" }
      : { title: "between accesses", setting: "the program" };
  return [...causes.values(), ...(rest > 0 ? [{ ...between, cycles: rest }] : [])];
}

function lineCauses(capture: Capture, { id }: Lane, from: number, to: number): Cause[] {
  const spans = capture.lines[id] ?? [];
  const span = spans[lastAtOrBelow(spans, from + TOUCHING, (each) => each.from)];
  if (span?.event.kind !== "frame") return [];
  const { frame } = span.event;
  const end = Math.min(to, span.to);
  const bits = frameBits(frame).filter((bit) => bit.from > from - TOUCHING && bit.to < end + TOUCHING);
  if (bits.length === 0) return [];
  const names = bits.map(({ name }) => (/\d/.test(name) ? `bit ${name}` : name));
  const title = names.length > 1 ? `${names[0]} to ${names.at(-1)}` : names[0];
  const setting = `${grouped(Math.round(CPU_HZ / frame.cyclesPerBit))} baud, of ${characterText(frame.data)}`;
  const idle = to - end > TOUCHING ? [{ title: "idle", cycles: to - end, setting: "the sender" }] : [];
  return [{ title, cycles: end - from, setting }, ...idle];
}

/** The pulse, gap or value that a lane has in a cycle, from edge to edge, however far out of view they are. */
export function measure(capture: Capture, lane: Lane, cycle: number, now: number): Measurement | null {
  if (lane.kind === "decoded" || cycle < capture.start || cycle >= now) return null;
  if (lane.id === "clock") {
    const from = Math.floor(cycle * 2) / 2;
    return { from, to: from + 0.5, state: from % 1 ? "low" : "high", hasEdge: [true, true], causes: [] };
  }
  const onBus = lane.id !== "post" && !capture.pins.some(({ name }) => laneOf(name) === lane.id);
  // An imported file's lanes are not in this capture.
  if (onBus && !LANES.some(({ id }) => id === lane.id)) return null;
  const marks = (way: Way): Iterable<Mark> => (onBus ? busMarks : lineMarks)(capture, lane, cycle, way);
  const before = firstOf(marks(-1), ({ from }) => from <= cycle);
  const isLatched = lane.id === "address";
  let state =
    lane.kind === "line" ? (lane.restsLow ? "low" : "high") : lane.id === "data" ? "floating" : "idle";
  const endAt = (edge: number | undefined, limit: number): End =>
    edge !== undefined && Number.isFinite(edge)
      ? { cycle: edge, isEdge: true }
      : { cycle: limit, isEdge: false };
  let ends: End[];
  if (before && (isLatched || before.to > cycle)) {
    state = stateOf(before);
    ends =
      lane.id === "phase" || lane.id === "post"
        ? [endAt(before.from, capture.start), endAt(before.to, now)]
        : ([-1, 1] as const).map((way) => reach(marks(way), before, way, isLatched, now));
  } else {
    const after = firstOf(marks(1), ({ from }) => from > cycle);
    ends = [endAt(before?.to, capture.start), endAt(after?.from, now)];
  }
  const [from, to] = ends.map((end) => end.cycle);
  const hasEdge: [boolean, boolean] = [ends[0].isEdge, ends[1].isEdge];
  const isWhole = hasEdge[0] && hasEdge[1];
  const causes = !isWhole ? [] : onBus ? busCauses(capture, from, to) : lineCauses(capture, lane, from, to);
  return { from, to, state, hasEdge, causes };
}

/** The nearest edge of a lane after a cycle, or before it. */
export function edgeFrom(capture: Capture, lane: Lane, cycle: number, way: Way, now: number): number | null {
  const found = measure(capture, lane, cycle + way * 10 * TOUCHING, now);
  return found?.hasEdge[way === 1 ? 1 : 0] ? (way === 1 ? found.to : found.from) : null;
}
