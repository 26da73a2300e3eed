import { lastAtOrBelow } from "../../../debug/sorted.ts";
import { BUS_DEVICES } from "../../../machine/bus/control-registers.ts";
import { frameBits } from "../../../machine/bus/lines.ts";
import { PHASE_TITLES } from "../../../machine/bus/phases.ts";
import { Activity } from "../../../machine/bus/trace.ts";
import { type BusAccess, type Segment, segmentsOf } from "../../../machine/bus/waveform.ts";
import { WR0, WR1 } from "../../../machine/device.ts";
import { hex } from "../../../machine/format.ts";
import { busyColumns } from "../../state/capture/busy-columns.ts";
import type { Capture, LineSpan } from "../../state/capture/capture.ts";
import { charactersOf, LANES, type LaneId } from "./lanes.ts";

/** What part of time is drawn: the cycle at the left edge, and the cycles in a pixel. */
export interface View {
  left: number;
  scale: number;
}

/** In cycles. */
export interface Mark {
  from: number;
  to: number;
  /**
   * `low` and `high`: a line is asserted. `value`: a bus holds `text`. `busy`: more happens than can be drawn.
   * `unknown`: nobody has recorded what a console does here.
   */
  look: "low" | "high" | "value" | "busy" | "unknown" | "label";
  text: string;
  /** What a decoded row says where `text` does not fit. */
  short?: string;
}

export type Scene = Record<LaneId, Mark[]>;

/** With more cycles than this in a pixel, single phases cannot be told apart. */
export const DETAIL_SCALE = 1.25;
/** A word of the fastest wide DMA. */
const SHORTEST_ACCESS_CYCLES = 1;
const LEAST_PIXELS_PER_BIT = 1.5;

export function emptyScene(): Scene {
  return Object.fromEntries(LANES.map(({ id }) => [id, []]));
}

/** A mark that only carries on the one before it is joined to it. */
export function put(marks: Mark[], from: number, to: number, look: Mark["look"], text = ""): void {
  const last = marks.at(-1);
  if (last && last.to >= from - 1e-6 && last.look === look && last.text === text) last.to = to;
  else marks.push({ from, to, look, text });
}

function dataText(data: number, driven: number, known: number): string {
  const byte = (shift: number): string => ((known >> shift) & 0xff ? hex((data >> shift) & 0xff, 2) : "xx");
  return (driven > 0xff ? byte(8) : "") + byte(0);
}

function addressText({ address, addressKnown }: Segment): string {
  return addressKnown & 1 ? hex(address, 6) : `${hex(address >> 16, 2)}xxxx`;
}

/** The pins during one access. The address stays latched until the next. */
export function addAccess(scene: Scene, access: BusAccess, start: number): void {
  const latched = scene.address.at(-1);
  if (latched) latched.to = start;
  // The phases of a beat share an address, whose text is made once.
  let named: Segment | null = null;
  let address = "";
  for (const segment of segmentsOf(access)) {
    if (named?.address !== segment.address || named.addressKnown !== segment.addressKnown) {
      named = segment;
      address = addressText(segment);
    }
    const from = start + segment.offset;
    const to = from + segment.cycles;
    if (!segment.selectKnown) put(scene[access.device], from, to, "unknown");
    else if (segment.selected) put(scene[access.device], from, to, "low");
    if (segment.readStrobe) put(scene.read, from, to, "low");
    if (segment.writeStrobes & WR0) put(scene.write0, from, to, "low");
    if (segment.writeStrobes & WR1) put(scene.write1, from, to, "low");
    if (segment.addressKnown) put(scene.address, from, to, "value", address);
    else put(scene.address, from, to, "unknown");
    if (segment.known)
      put(scene.data, from, to, "value", dataText(segment.data, segment.driven, segment.known));
    else if (segment.driven) put(scene.data, from, to, "busy");
    scene.phase.push({ from, to, look: "label", text: PHASE_TITLES[segment.phase] });
  }
}

function addDetail(scene: Scene, capture: Capture, from: number, to: number): void {
  const { trace } = capture;
  const first = Math.max(trace.indexAt(from), trace.first);
  // The worker may be rewriting the ring meanwhile, so nothing in it is trusted to end the loop.
  let allowance = (to - from) / SHORTEST_ACCESS_CYCLES + 4;
  for (let index = first; allowance > 0 && index < trace.end && trace.startOf(index) < to; index++) {
    const { repeats, period } = trace.get(index);
    const lastStart = trace.lastStartOf(index);
    // A turn that ended before the view still tells what the address lines hold.
    let cycle = from;
    do {
      const turn = capture.turn(index, cycle);
      addAccess(scene, turn, turn.start);
      cycle = turn.start + period;
    } while (--allowance > 0 && repeats > 0 && cycle <= lastStart && cycle < to);
  }
  const latched = scene.address.at(-1);
  if (latched) latched.to = Math.max(latched.to, to);
}

function addActivity(scene: Scene, capture: Capture, view: View, width: number): void {
  for (const { first, end, seen } of busyColumns(capture, view, width)) {
    const from = view.left + first * view.scale;
    const to = view.left + end * view.scale;
    for (let bit = 0; bit < BUS_DEVICES.length; bit++)
      if ((seen >> bit) & 1) put(scene[BUS_DEVICES[bit]], from, to, "busy");
    if (seen & Activity.read) put(scene.read, from, to, "busy");
    if (seen & Activity.write) put(scene.write0, from, to, "busy");
    if (seen & Activity.wideWrite) put(scene.write1, from, to, "busy");
    put(scene.address, from, to, "busy");
    put(scene.data, from, to, "busy");
  }
}

const CONTROL_CHARACTERS: Readonly<Record<number, string>> = {
  8: "BS",
  9: "TAB",
  10: "LF",
  13: "CR",
  27: "ESC",
};

function isPrintable(byte: number): boolean {
  return byte >= 0x20 && byte < 0x7f;
}

export function characterText(byte: number): string {
  const name = isPrintable(byte) ? `'${String.fromCharCode(byte)}'` : CONTROL_CHARACTERS[byte];
  return name ? `${name} ${hex(byte, 2)}` : hex(byte, 2);
}

export function postMark(from: number, to: number, code: number): Mark {
  return { from, to, look: "value", text: hex(code, 2) };
}

function addSpan(
  scene: Scene,
  lane: LaneId,
  { from, to, event }: LineSpan,
  end: number,
  scale: number,
): void {
  const marks = scene[lane];
  if (event.kind === "post") marks.push(postMark(from, Math.min(to, end), event.value));
  else if (event.kind === "level") put(marks, from, Math.min(to, end), event.level ? "high" : "low");
  else {
    const { data, cyclesPerBit } = event.frame;
    if (cyclesPerBit < LEAST_PIXELS_PER_BIT * scale) put(marks, from, to, "busy");
    else for (const bit of frameBits(event.frame)) if (bit.level === 0) put(marks, bit.from, bit.to, "low");
    const short = isPrintable(data) ? String.fromCharCode(data) : "·";
    scene[charactersOf(lane)].push({ from, to, look: "value", text: characterText(data), short });
  }
}

function addLine(scene: Scene, lane: LaneId, spans: readonly LineSpan[], view: View, right: number): void {
  const { left, scale } = view;
  const lastFrom = (cycle: number): number => lastAtOrBelow(spans, cycle, ({ from }) => from);
  scene[lane] ??= [];
  scene[charactersOf(lane)] = [];
  for (let index = Math.max(lastFrom(left), 0); index < spans.length && spans[index].from < right; ) {
    const span = spans[index];
    const isNarrow = span.to - span.from < 2 * scale;
    if (isNarrow) {
      for (const id of span.event.kind === "frame" ? [lane, charactersOf(lane)] : [lane])
        put(scene[id], span.from - (span.from % scale), span.from + 2 * scale, "busy");
    } else if (span.to > left) addSpan(scene, lane, span, right, scale);
    index = isNarrow ? Math.max(lastFrom(span.from + scale), index + 1) : index + 1;
  }
}

/** What each lane shows. Its cost depends on the width in pixels, not on the length of the capture. */
export function buildScene(capture: Capture, view: View, width: number, end: number): Scene {
  const scene = emptyScene();
  const right = view.left + width * view.scale;
  if (view.scale <= DETAIL_SCALE) addDetail(scene, capture, view.left, right);
  else addActivity(scene, capture, view, width);
  for (const [lane, spans] of Object.entries(capture.lines))
    addLine(scene, lane, spans, view, Math.min(right, end));
  return scene;
}
