import { lastAtOrBelow } from "../../../../debug/sorted.ts";
import { UNKNOWN_LEVEL, type Wire } from "../../../../formats/capture/logic-capture.ts";

export interface Edge {
  ns: number;
  /** The level that it goes to. */
  level: number;
}

export function placeAt({ times }: Wire, ns: number): number {
  return lastAtOrBelow(times, ns, Number);
}

export function levelAt(wire: Wire, ns: number): number {
  return wire.levels[placeAt(wire, ns)] ?? UNKNOWN_LEVEL;
}

/** Those from one known level to the other, from `from` up to `to`, with `shift` taken off the wire's times. */
export function edgesOf(wire: Wire, from: number, to: number, shift = 0): Edge[] {
  const { times, levels } = wire;
  const edges: Edge[] = [];
  for (let at = Math.max(placeAt(wire, from + shift), 1); at < times.length && times[at] - shift < to; at++) {
    const isKnown = levels[at] !== UNKNOWN_LEVEL && levels[at - 1] !== UNKNOWN_LEVEL;
    if (isKnown && times[at] - shift >= from) edges.push({ ns: times[at] - shift, level: levels[at] });
  }
  return edges;
}

/** How much later than an edge the wire's nearest of that direction is, or null if none is near. */
export function lagOf(wire: Wire, { ns, level }: Edge, shift: number, within: number): number | null {
  const lags = edgesOf(wire, ns - within, ns + within, shift).flatMap((edge) =>
    edge.level === level ? edge.ns - ns : [],
  );
  return lags.sort((a, b) => Math.abs(a) - Math.abs(b)).at(0) ?? null;
}

/** An edge of ours with its twin in the file. One that has none stands alone. */
export type Pair = { ours: Edge; theirs?: Edge } | { ours?: undefined; theirs: Edge };

/** Edges that agree are paired first. Between two such pairs, the rest are paired in order if they are in `reach`. */
export function pairEdges(
  ours: readonly Edge[],
  theirs: readonly Edge[],
  tolerance: number,
  reach: number,
): Pair[] {
  const pass = (mine: readonly Edge[], others: readonly Edge[], within: number): Pair[] => {
    const pairs: Pair[] = [];
    const distance = (edge: Edge, at: number): number =>
      others[at]?.level === edge.level ? Math.abs(others[at].ns - edge.ns) : Number.POSITIVE_INFINITY;
    let next = 0;
    for (const edge of mine) {
      let best: number | null = null;
      for (let at = next; at < others.length && others[at].ns <= edge.ns + within; at++)
        if (distance(edge, at) <= within && (best === null || distance(edge, at) < distance(edge, best)))
          best = at;
      while (next < others.length && (best === null ? others[next].ns < edge.ns - within : next < best))
        pairs.push({ theirs: others[next++] });
      pairs.push({ ours: edge, theirs: best === null ? undefined : others[next++] });
    }
    return [...pairs, ...others.slice(next).map((edge) => ({ theirs: edge }))];
  };
  const pairs: Pair[] = [];
  let loose: Pair[] = [];
  const settle = (): void => {
    const [mine, others] = [
      loose.flatMap((pair) => pair.ours ?? []),
      loose.flatMap((pair) => pair.theirs ?? []),
    ];
    pairs.push(...pass(mine, others, reach));
    loose = [];
  };
  for (const pair of pass(ours, theirs, tolerance)) {
    if (pair.ours && pair.theirs) {
      settle();
      pairs.push(pair);
    } else loose.push(pair);
  }
  settle();
  return pairs;
}
