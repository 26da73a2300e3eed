import { CPU_HZ } from "../../machine/clock.ts";
import type { Cycles } from "./figures.ts";
import type { CallNode, Profile } from "./profile.ts";

interface Node {
  id: number;
  callFrame: {
    functionName: string;
    scriptId: string;
    url: string;
    lineNumber: number;
    columnNumber: number;
  };
  /** In cycles, as are the ticks. */
  hitCount: number;
  children: number[];
  positionTicks: { line: number; ticks: number }[];
}

/** The format has one kind of time, so each kind of waiting is shown as a call that the function makes. */
const WAITS: Readonly<Record<Exclude<keyof Cycles, "execute">, string>> = {
  fetch: "(bus: instruction fetch)",
  data: "(bus: loads and stores)",
  asleep: "(asleep)",
};
const CYCLES_PER_MICROSECOND = CPU_HZ / 1e6;

/** As Chrome's DevTools and speedscope read it. Each chain of calls is one sample, as long as all its cycles. */
export function cpuProfileText({ root }: Profile): string {
  const nodes: Node[] = [];
  const scripts = new Map<string, number>();

  function addNode(source: CallNode, kind: keyof Cycles): Node {
    const { name, file, line } = source.function;
    if (file && !scripts.has(file)) scripts.set(file, scripts.size + 1);
    const callFrame = {
      functionName: kind === "execute" ? name : WAITS[kind],
      scriptId: `${scripts.get(file ?? "") ?? 0}`,
      url: file ?? "",
      lineNumber: (line ?? 0) - 1,
      columnNumber: line ? 0 : -1,
    };
    const positionTicks = [...source.lines].map(([at, cycles]) => ({ line: at, ticks: cycles[kind] }));
    const node: Node = {
      id: nodes.length + 1,
      callFrame,
      hitCount: source.own[kind],
      children: [],
      positionTicks: positionTicks.filter(({ ticks }) => ticks > 0),
    };
    nodes.push(node);
    return node;
  }

  function addTree(source: CallNode): number {
    const { id, children } = addNode(source, "execute");
    for (const kind of Object.keys(WAITS) as (keyof typeof WAITS)[])
      if (source.own[kind] > 0) children.push(addNode(source, kind).id);
    for (const child of source.children.values()) children.push(addTree(child));
    return id;
  }

  addTree(root);
  const sampled = nodes.filter(({ hitCount }) => hitCount > 0);
  const lengths = sampled.map(({ hitCount }) => hitCount / CYCLES_PER_MICROSECOND);
  // A sample lasts until the next, so the last one is given twice.
  const samples = [...sampled, sampled.at(-1) ?? nodes[0]].map(({ id }) => id);
  const endTime = lengths.reduce((sum, length) => sum + length, 0);
  return `${JSON.stringify({ nodes, startTime: 0, endTime, samples, timeDeltas: [0, ...lengths] })}\n`;
}
