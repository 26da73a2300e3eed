import type { Program } from "../../formats/program.ts";
import { hex } from "../../machine/format.ts";
import { physical } from "../../machine/memory.ts";
import { levelsIn } from "../source/statements.ts";
import type { Symbols } from "../symbols.ts";
import { type Cycles, type ProfiledFunction, type ProfiledLine, sumOf } from "./figures.ts";
import type { Cell, Context } from "./profiler.ts";

/** One function in one chain of calls. */
export interface CallNode {
  function: ProfiledFunction;
  own: Cycles;
  /** The same, by line of the function's file. */
  lines: Map<number, Cycles>;
  children: Map<ProfiledFunction, CallNode>;
}

export interface Profile {
  root: CallNode;
  /** The dearest first. */
  functions: ProfiledFunction[];
  lines: ProfiledLine[];
  /** How often each instruction ran, by physical address. */
  runs: Map<number, number>;
}

const TITLES = { boot: "(boot)", interrupt: "(interrupt)", exception: "(exception)" };

function noCycles(): Cycles {
  return { execute: 0, fetch: 0, data: 0, asleep: 0 };
}

function add(to: Cycles, { execute, fetch, data, asleep }: Cycles): void {
  to.execute += execute;
  to.fetch += fetch;
  to.data += data;
  to.asleep += asleep;
}

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

/** mfhi, mflo and the GTE's instructions wait for arithmetic. Any other that waits for a result waits for a load. */
function cyclesOf({ opcode, cycles, fetch, data, interlock, asleep }: Cell): Cycles {
  const awaitsArithmetic = (opcode & 0xfc00003d) === 0x10 || [0x12, 0x32, 0x3a].includes(opcode >>> 26);
  const forData = data + (awaitsArithmetic ? 0 : interlock);
  return { execute: cycles - fetch - forData - asleep, fetch, data: forData, asleep };
}

function isOfBoot(context: Context): boolean {
  return context.parent ? isOfBoot(context.parent) : context.kind === "boot";
}

/** Gives names to what a `Profiler` has counted. */
export function describeProfile(
  cells: readonly Cell[],
  symbols: Symbols,
  program: Program | undefined,
): Profile {
  const functions = new Map<string, ProfiledFunction>();
  const lines = new Map<string, ProfiledLine>();
  const runs = new Map<number, number>();
  const nodes = new Map<Context, CallNode>();

  const functionNamed = (
    name: string,
    file: string | null = null,
    line: number | null = null,
  ): ProfiledFunction =>
    entryOf(functions, `${name}\0${file}`, () => ({ name, file, line, own: noCycles(), total: 0 }));
  const newNode = (of: ProfiledFunction): CallNode => ({
    function: of,
    own: noCycles(),
    lines: new Map(),
    children: new Map(),
  });
  const root = newNode(functionNamed("(root)"));
  const under = (node: CallNode, of: ProfiledFunction): CallNode =>
    entryOf(node.children, of, () => newNode(of));

  /** What lay at the program's addresses before it was loaded is not the program. */
  const isNamed = (context: Context, pc: number): boolean =>
    !isOfBoot(context) ||
    !program?.segments.some(({ address, bytes }) => (physical(pc) - physical(address)) >>> 0 < bytes.length);

  function nodeAt(context: Context, pc: number): CallNode {
    const base = entryOf(nodes, context, () => {
      const { kind, parent, site } = context;
      const outer = !parent ? root : kind === "interrupt" ? nodeOfRoot(parent) : nodeAt(parent, site);
      return kind === "root" || kind === "call" ? outer : under(outer, functionNamed(TITLES[kind]));
    });
    const named = isNamed(context, pc);
    const levels = named ? levelsIn(symbols.codeAt(pc)?.scopes ?? []) : [];
    if (levels.length > 0) {
      return levels.reduce(
        (node, { name, declared }) => under(node, functionNamed(name, declared?.file.path, declared?.line)),
        base,
      );
    }
    const label = named ? symbols.placeOf(pc) : undefined;
    const line = label && symbols.lineAt(pc - label.offset);
    const name = label?.name ?? (context.parent ? `${hex(context.target)}h` : "(no symbol)");
    return under(base, functionNamed(name, line?.file, line?.line));
  }

  function nodeOfRoot({ kind }: Context): CallNode {
    return kind === "boot" ? under(root, functionNamed(TITLES.boot)) : root;
  }

  for (const cell of cells.filter(({ cycles }) => cycles > 0)) {
    const { context, pc } = cell;
    const [node, cycles] = [nodeAt(context, pc), cyclesOf(cell)];
    add(node.own, cycles);
    add(node.function.own, cycles);
    if (!isNamed(context, pc)) continue;
    runs.set(physical(pc), (runs.get(physical(pc)) ?? 0) + cell.runs);
    const source = symbols.lineAt(pc);
    if (!source) continue;
    const { file, line } = source;
    add(entryOf(lines, `${line} ${file}`, () => ({ file, line, own: noCycles() })).own, cycles);
    if (file === node.function.file) add(entryOf(node.lines, line, noCycles), cycles);
  }
  addTotals(root, new Set());
  const dearestFirst = <T extends { own: Cycles }>(items: Iterable<T>): T[] =>
    [...items].sort((a, b) => sumOf(b.own) - sumOf(a.own));
  const listed = dearestFirst(functions.values()).filter((each) => each !== root.function);
  return { root, functions: listed, lines: dearestFirst(lines.values()), runs };
}

/** A function that calls itself has its cycles once. */
function addTotals(node: CallNode, above: Set<ProfiledFunction>): number {
  const isOutermost = !above.has(node.function);
  above.add(node.function);
  let total = sumOf(node.own);
  for (const child of node.children.values()) total += addTotals(child, above);
  if (isOutermost) {
    node.function.total += total;
    above.delete(node.function);
  }
  return total;
}
