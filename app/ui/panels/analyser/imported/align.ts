import type { LogicCapture } from "../../../../formats/capture/logic-capture.ts";
import { readVcd } from "../../../../formats/capture/read-vcd.ts";
import { VcdWriter } from "../../../../formats/vcd.ts";
import { cyclesToNs } from "../../../../machine/clock.ts";
import type { Capture } from "../../../state/capture/capture.ts";
import { writeCapture } from "../../../state/capture/write-capture.ts";
import { compareAt, ourEdges, REACH_NS, ROUNDING_NS, type Subject, type Verdict } from "./differences.ts";
import { type Edge, edgesOf, lagOf, levelAt, placeAt } from "./edges.ts";
import type { Link } from "./wire-map.ts";

/** Two crystals drift apart by a quarter of a cycle in about this long, at 100 parts in a million. */
export const MOST_COMPARED_CYCLES = 2500;
/** What went on for this long before and after tells one access from another like it. */
const CONTEXT_CYCLES = 100;
/** The search stops when it has looked for this many edges, so that a large file cannot freeze the page. */
const MOST_EDGES_SOUGHT = 300_000;

/** In cycles. */
export interface Stretch {
  from: number;
  to: number;
  isOneAccess: boolean;
}

/** A place in the file where the stretch may be. */
export interface Alignment extends Verdict {
  /** The file's time less ours, in ns. */
  shift: number;
}

export interface Alignments {
  /** In order of time. */
  found: Alignment[];
  /** The one that is most like ours, with what is round it. */
  best: number;
  /** False if the file has more that were not looked at. */
  isWhole: boolean;
}

/** A sample, or a quarter of a cycle: our edges are placed only to the half. */
export function usualTolerance({ stepNs }: LogicCapture): number {
  return Math.ceil(Math.max(stepNs, cyclesToNs(0.25)) + ROUNDING_NS);
}

/** Our side is read back from an export, so that what is compared is what a user can look at. */
export function subjectOf(
  capture: Capture,
  { from, to, isOneAccess }: Stretch,
  file: LogicCapture,
  links: readonly Link[],
  tolerance: number,
): Subject {
  const start = Math.max(Math.floor(from) - CONTEXT_CYCLES, 0);
  const chunks: string[] = [];
  const clock = links.some(({ role }) => role === "clock");
  const writer = new VcdWriter((text) => chunks.push(text), { from: start, clock, pins: capture.pins });
  writeCapture(capture, writer, start, Math.ceil(to) + CONTEXT_CYCLES);
  const { wires } = readVcd(chunks.join(""));
  return {
    links: links.flatMap((link) =>
      wires.flatMap((ours) => (ours.name === link.name ? { ...link, ours } : [])),
    ),
    from: cyclesToNs(from),
    to: cyclesToNs(to),
    isOneAccess,
    file,
    tolerance,
  };
}

type Linked = Subject["links"][number];
type Sought = { link: Linked; edge: Edge };

/** The shift that most control edges agree on, so that it may be the anchor itself that has moved. */
function settle({ tolerance }: Subject, control: readonly Sought[], shift: number): number {
  const lags = control.flatMap(({ link, edge }) => lagOf(link.theirs, edge, shift, REACH_NS) ?? []);
  const near = (lag: number): number[] => lags.filter((other) => Math.abs(other - lag) <= tolerance);
  const median = lags.toSorted((a, b) => a - b)[lags.length >> 1];
  const agreeing = (near(median).length * 2 > control.length ? near(median) : near(0)).sort((a, b) => a - b);
  return shift + (agreeing[agreeing.length >> 1] ?? 0);
}

/** Whether a strobe's fall in the file is of the same device as ours, and the first of its access if ours is. */
function isAlike(subject: Subject, anchor: Sought, ns: number): boolean {
  const select = subject.links.find(
    ({ role, ours }) => role === "select" && levelAt(ours, anchor.edge.ns) === 0,
  );
  if (!select || select === anchor.link) return true;
  const strobeEnd = anchor.link.theirs.times[placeAt(anchor.link.theirs, ns) + 1] ?? ns;
  const during = [ns, (ns + strobeEnd) / 2].find((time) => levelAt(select.theirs, time) === 0);
  if (during === undefined) return false;
  const { times } = select.ours;
  const place = placeAt(select.ours, anchor.edge.ns);
  const isFirst = edgesOf(anchor.link.ours, times[place], anchor.edge.ns).length === 0;
  // Between two accesses the select may be high for less than a sample.
  if (!isFirst || times[place] - times[place - 1] < subject.tolerance) return true;
  const fell = select.theirs.times[placeAt(select.theirs, during)];
  return !edgesOf(anchor.link.theirs, fell, ns).some(({ level }) => level === 0);
}

/** Null if none of the mapped wires is a strobe or a chip select that falls in the stretch. */
export function align(subject: Subject): Alignments | null {
  const { links, file, tolerance } = subject;
  const control = links
    .filter(({ role }) => role === "strobe" || role === "select")
    .flatMap((link) => ourEdges(subject, link).map((edge) => ({ link, edge })))
    .sort((a, b) => a.edge.ns - b.edge.ns);
  const falls = control.filter(({ edge }) => edge.level === 0);
  const anchor = falls.find(({ link }) => link.role === "strobe") ?? falls.at(0);
  if (!anchor) return null;
  const context = links
    .filter(({ role }) => role !== "clock" && role !== "data")
    .flatMap((link) => edgesOf(link.ours, 0, Number.POSITIVE_INFINITY).map((edge) => ({ link, edge })));
  const likeness = (shift: number): number =>
    context.reduce((sum, { link, edge }) => {
      const isInFile = edge.ns + shift > file.startNs && edge.ns + shift < file.endNs;
      return sum + (!isInFile ? 0 : lagOf(link.theirs, edge, shift, tolerance) === null ? -1 : 1);
    }, 0);

  const result: Alignments = { found: [], best: 0, isWhole: true };
  const { times, levels } = anchor.link.theirs;
  let bestScore = Number.NEGATIVE_INFINITY;
  for (let at = 1; at < times.length; at++) {
    if (levels[at] !== 0 || levels[at - 1] !== 1 || !isAlike(subject, anchor, times[at])) continue;
    if (result.found.length * (context.length + 4 * links.length) > MOST_EDGES_SOUGHT)
      return { ...result, isWhole: false };
    const shift = settle(subject, control, times[at] - anchor.edge.ns);
    const verdict = compareAt(subject, shift);
    // The address and data say which access it is. What is round it only decides between those that they leave.
    const wrongValues = verdict.differences.filter(({ isValue }) => isValue).length;
    const score = likeness(shift) - verdict.differences.length - wrongValues * 2 * context.length;
    if (score > bestScore) [bestScore, result.best] = [score, result.found.length];
    result.found.push({ shift, ...verdict });
  }
  return result;
}
