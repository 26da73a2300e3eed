import { UNKNOWN_LEVEL, type Wire } from "../../../../formats/capture/logic-capture.ts";
import { cyclesToNs } from "../../../../machine/clock.ts";
import { hex } from "../../../../machine/format.ts";
import type { LaneId } from "../../../widgets/waveform/lanes.ts";
import { type Edge, edgesOf, levelAt, type Pair, pairEdges } from "./edges.ts";
import type { Link } from "./wire-map.ts";

/** A stretch of the emulated bus, and the file to look for it in. Times are ours, in ns. */
export interface Subject {
  links: readonly (Link & { ours: Wire })[];
  from: number;
  to: number;
  /** It is one access, so that in the file it lasts as long as its chip select does. */
  isOneAccess: boolean;
  /** The file's first and last time, by its own clock. */
  file: { startNs: number; endNs: number };
  tolerance: number;
}

export interface Difference {
  lane: LaneId;
  /** Where our edge is, and the file's. They are the same if only one of the two has it. */
  ns: number;
  theirNs: number;
  text: string;
  /** What to write beside it on the waveform. */
  short: string;
  /** It is in what a bus holds, and not in an edge. */
  isValue?: boolean;
}

export interface Verdict {
  /** How many of our edges were looked for. */
  edges: number;
  differences: Difference[];
}

/** An edge further from ours than this is another edge, not the same one moved. */
export const REACH_NS = cyclesToNs(16);
/** Our times are rounded to a nanosecond. */
export const ROUNDING_NS = 1;

type Linked = Subject["links"][number];

export function ourEdges({ from, to }: Subject, { ours }: Linked): Edge[] {
  return edgesOf(ours, from - ROUNDING_NS, to - ROUNDING_NS);
}

/** Where the file's access ends, by our clock. */
function theirEnd(subject: Subject, shift: number): number {
  for (const link of subject.isOneAccess ? subject.links : []) {
    const [fall, rise] = link.role === "select" ? ourEdges(subject, link) : [];
    if (!rise || fall.level !== 0) continue;
    const theirs = edgesOf(link.theirs, fall.ns + subject.tolerance, rise.ns + 8 * REACH_NS, shift);
    const theirRise = theirs.find(({ level }) => level === 1);
    if (theirRise) return theirRise.ns + subject.to - rise.ns;
  }
  return subject.to;
}

function pairsOf(subject: Subject, link: Linked, shift: number, end: number): Pair[] {
  const { from, to, tolerance } = subject;
  const own = ourEdges(subject, link);
  // With as many edges as ours, the file's are the same ones, however far a longer strobe has pushed them.
  const within = edgesOf(link.theirs, from - tolerance, end - Math.min(tolerance, cyclesToNs(0.25)), shift);
  if (own.length === within.length && own.every(({ level }, index) => level === within[index].level))
    return own.map((ours, index) => ({ ours, theirs: within[index] }));
  // The edges round about are paired too, so that none of them is taken for one of the stretch's.
  const around = [from - REACH_NS, Math.max(to, end) + REACH_NS] as const;
  return pairEdges(
    edgesOf(link.ours, ...around),
    edgesOf(link.theirs, ...around, shift),
    tolerance,
    REACH_NS,
  );
}

function compareEdges(subject: Subject, link: Linked, shift: number, end: number): Verdict {
  const { to, tolerance, file } = subject;
  const { lane, title, role } = link;
  // What the address was before the stretch is another access's affair.
  const from = role === "address" ? subject.from + tolerance : subject.from - ROUNDING_NS;
  const isInFile = (ns: number): boolean =>
    ns + shift > file.startNs + tolerance && ns + shift < file.endNs - tolerance;
  const verdict: Verdict = { edges: 0, differences: [] };
  const pairs = pairsOf(subject, link, shift, end);
  for (const [index, { ours, theirs }] of pairs.entries()) {
    const { ns, level } = (ours ?? theirs) as Edge;
    const edge = `${title} ${level ? "rises" : "falls"}`;
    const add = (short: string, text: string): unknown =>
      verdict.differences.push({ lane, ns, theirNs: theirs?.ns ?? ns, short, text });
    if (!ours) {
      const isOursKnown = [-tolerance, tolerance].every(
        (lag) => levelAt(link.ours, ns + lag) !== UNKNOWN_LEVEL,
      );
      if (ns > subject.from + tolerance && ns < Math.min(to, end) - tolerance && isOursKnown)
        add("extra", `${edge} in the file, and not here`);
      continue;
    }
    if (ns < from || ns >= to - ROUNDING_NS || (!theirs && !isInFile(ns))) continue;
    const isTooBrief = [pairs[index - 1], pairs[index + 1]].some(
      (other) => other?.ours && !other.theirs && Math.abs(other.ours.ns - ns) < tolerance,
    );
    // A pulse can fall between two samples.
    if (!theirs && isTooBrief) continue;
    verdict.edges++;
    const lag = (theirs?.ns ?? ns) - ns;
    const amount = `${Math.abs(lag).toFixed(0)} ns`;
    if (!theirs) add("missing", `${edge} here, and not in the file`);
    else if (Math.abs(lag) > tolerance)
      add((lag > 0 ? "+" : "−") + amount, `${edge} ${amount} ${lag > 0 ? "later" : "sooner"} in the file`);
  }
  const middle = (subject.from + to) / 2;
  const [own, other] = [levelAt(link.ours, middle), levelAt(link.theirs, middle + shift)];
  const isFlat = role !== "address" && verdict.edges === 0 && ourEdges(subject, link).length === 0;
  if (isFlat && verdict.differences.length === 0 && own + other === 1 && isInFile(middle)) {
    const short = other ? "high" : "low";
    verdict.differences.push({
      lane,
      ns: middle,
      theirNs: middle,
      short,
      text: `${title} stays ${short} in the file`,
    });
  }
  return verdict;
}

/**
 * A chip drives the data some time after the strobe falls, and a floating line reads as anything. So a bus is
 * compared by its value at the end of each strobe: the file's strobe, or ours.
 */
function compareValues(subject: Subject, role: "address" | "data", shift: number, end: number): Difference[] {
  const { links, from, to, tolerance, file } = subject;
  const bits = links.filter((link) => link.role === role);
  const strobes = links.filter((link) => bits.length > 0 && link.role === "strobe");
  const rises = strobes.flatMap((link) => pairsOf(subject, link, shift, end));
  const seen = new Set<number>();
  return rises.flatMap(({ ours, theirs }) => {
    if (
      ours?.level !== 1 ||
      ours.ns <= from ||
      ours.ns > to ||
      seen.has(ours.ns) ||
      ours.ns + shift > file.endNs
    )
      return [];
    seen.add(ours.ns);
    const known = bits.filter((link) => levelAt(link.ours, ours.ns - ROUNDING_NS) !== UNKNOWN_LEVEL);
    const valueAt = (side: "ours" | "theirs", ns: number): number =>
      known.reduce((value, link) => value | ((levelAt(link[side], ns) & 1) << (link.bit as number)), 0);
    const wanted = valueAt("ours", ours.ns - ROUNDING_NS);
    const moments = [(theirs?.ns ?? ours.ns) - ROUNDING_NS / 2, ours.ns - tolerance];
    const values = moments.map((ns) => valueAt("theirs", ns + shift));
    if (values.includes(wanted)) return [];
    const digits = Math.max(...known.map(({ bit = 0 }) => (bit >> 2) + 1));
    const short = hex(values[0], digits);
    const text = `The ${role} is ${short} in the file, and ${hex(wanted, digits)} here`;
    return { lane: role, ns: ours.ns, theirNs: ours.ns, short, text, isValue: true };
  });
}

/** `shift` is the file's time less ours. The differences are in order of time. */
export function compareAt(subject: Subject, shift: number): Verdict {
  const end = theirEnd(subject, shift);
  const verdicts = subject.links.flatMap((link) =>
    link.role === "data" ? [] : compareEdges(subject, link, shift, end),
  );
  const differences = [
    ...verdicts.flatMap((verdict) => verdict.differences),
    ...compareValues(subject, "address", shift, end),
    ...compareValues(subject, "data", shift, end),
  ];
  return {
    edges: verdicts.reduce((sum, { edges }) => sum + edges, 0),
    differences: differences.sort((a, b) => a.ns - b.ns),
  };
}
