import { At } from "../../formats/dwarf/constants.ts";
import { quietly } from "../../formats/dwarf/damage.ts";
import type { Entry } from "../../formats/dwarf/entries.ts";
import {
  bytesOf,
  compute,
  locate,
  type Piece,
  type Surroundings,
  whole,
} from "../../formats/dwarf/expression.ts";
import { expressionAt } from "../../formats/dwarf/lists.ts";
import type { CompiledFunction, Scope, SourcePlace } from "../../formats/dwarf/scopes.ts";
import { FormatError } from "../../formats/format-error.ts";
import type { Machine } from "../../machine/machine.ts";
import { type UnwoundFrame, unwind } from "../call-stack.ts";
import type { Symbols } from "../symbols.ts";
import { readBits } from "./bits.ts";
import { CallSites } from "./call-sites.ts";
import type { CodePlace } from "./compiled-code.ts";
import { bareSurroundings, cfaByRules } from "./frame-rules.ts";

/** A function that has been called and has not returned, as the source has it. */
export interface SourceFrame {
  activation: Activation;
  /** Its function or inlined copy, and the blocks in that. Empty for code without debug information. */
  scopes: Scope[];
  line: SourcePlace | null;
}

const CONSTANT_BYTES = 16;
/** An argument may be found from the caller's arguments, and so on up the stack, in several ways at once. */
const MAX_NESTED_EXPRESSIONS = 300;

/** One frame of the machine's stack, or one that a tail call has given up. Variables are located in it. */
export class Activation {
  caller: Activation | null = null;
  /** The record of the call that made it, if it is certain which that was. */
  site: Entry | null = null;
  readonly around: Surroundings;

  constructor(
    readonly machine: Machine,
    readonly frame: UnwoundFrame,
    readonly place: CodePlace | undefined,
    readonly kind: "innermost" | "caller" | "tail call" = "caller",
    private readonly work = { depth: 0, left: 0 },
  ) {
    this.around = {
      ...bareSurroundings(machine, frame.registers),
      cfa: () => this.cfa,
      frameBase: () => this.computeAttribute(place?.function?.entry, At.frameBase),
      passed: (what) => this.passed(what),
      valueOf: (variable) => this.numberIn(variable, 4),
    };
  }

  get cfa(): number | undefined {
    if (this.kind === "tail call") return this.frame.sp;
    return cfaByRules(this.machine, this.place, this.frame.registers) ?? this.caller?.frame.sp;
  }

  /** Throws a `FormatError` if its description is damaged. */
  locate(variable: Entry): Piece[] {
    const holder = variable.has(At.constValue) ? undefined : variable.holderOf(At.location);
    if (!holder) return constantOf(variable);
    const code = expressionAt(holder, At.location, this.place?.address ?? 0);
    return code ? this.nested(() => locate(code, holder.unit, this.around)) : whole({ kind: "absent" });
  }

  numberIn(variable: Entry, size: number): number | undefined {
    const bits = readBits(this.locate(variable), 8 * size, this.around);
    return typeof bits === "bigint" ? Number(bits) : undefined;
  }

  computeAttribute(entry: Entry | undefined, name: number): number | undefined {
    const code = entry && expressionAt(entry, name, this.place?.address ?? 0);
    return code && this.nested(() => compute(code, entry.unit, this.around));
  }

  outer(frame: UnwoundFrame, place: CodePlace | undefined, kind: "caller" | "tail call"): Activation {
    return new Activation(this.machine, frame, place, kind, this.work);
  }

  private passed(what: number | Entry): number | undefined {
    const { site, caller } = this;
    const code = site && caller?.place && CallSites.of(caller.place.code).argumentOf(site, what);
    return code ? this.nested(() => compute(code, site.unit, caller.around)) : undefined;
  }

  private nested<T>(evaluate: () => T): T {
    const { work } = this;
    if (work.depth === 0) work.left = MAX_NESTED_EXPRESSIONS;
    if (work.left-- <= 0) throw new FormatError("an expression depends on too many others");
    work.depth++;
    try {
      return evaluate();
    } finally {
      work.depth--;
    }
  }
}

function constantOf(variable: Entry): Piece[] {
  const holder = variable.holderOf(At.constValue);
  const text = holder?.text(At.constValue);
  const value = text === undefined ? holder?.raw(At.constValue) : new TextEncoder().encode(`${text}\0`);
  if (value === undefined) return whole({ kind: "absent" });
  const bytes = value instanceof Uint8Array ? value : bytesOf(BigInt(value), CONSTANT_BYTES);
  return whole({ kind: "constant", bytes });
}

function calleeOf(caller: Activation, site: Entry, { code }: CodePlace): CompiledFunction | undefined {
  const pointer = site.has(At.callTarget) ? At.callTarget : At.gnuCallSiteTarget;
  if (!site.has(pointer)) return CallSites.of(code).calleeOf(site);
  const address = caller.computeAttribute(site, pointer);
  return address === undefined ? undefined : code.placeOf(address)?.function;
}

/** Joins a frame to its caller, and gives the frames of the tail calls between them, innermost first. */
function join(callee: Activation, caller: Activation): Activation[] {
  const { place } = caller;
  const within = callee.place?.function;
  if (!place || !within) return [];
  const sites = CallSites.of(place.code);
  let site = sites.returningTo(place.address + 1);
  const called = site && calleeOf(caller, site, place);
  const chain = called && sites.chain(called, within);
  if (!chain) return [];
  const made = chain.map((pc) =>
    callee.outer({ ...caller.frame, pc, at: pc - 1 }, place.code.placeOf(pc - 1), "tail call"),
  );
  let outer = caller;
  for (const inner of [...made, callee]) {
    [inner.caller, inner.site] = [outer, site ?? null];
    site = sites.returningTo(inner.frame.pc);
    outer = inner;
  }
  return made.reverse();
}

function activations(machine: Machine, symbols: Symbols): Activation[] {
  const real: Activation[] = [];
  for (const frame of unwind(machine, symbols)) {
    const [callee, place] = [real.at(-1), symbols.codeAt(frame.at)];
    const made = callee?.outer(frame, place, "caller") ?? new Activation(machine, frame, place, "innermost");
    if (callee) callee.caller = made;
    real.push(made);
  }
  // From the outside in, since finding the target of a call may need the caller's own arguments.
  const tails = real
    .toReversed()
    .map((callee) => quietly(() => callee.caller && join(callee, callee.caller)));
  return real.flatMap((callee, index) => [callee, ...(tails.at(-1 - index) ?? [])]);
}

/** Splits the scopes at an address by the function or inlined copy that each is in, from the outside in. */
function scopesByLevel(scopes: readonly Scope[]): Scope[][] {
  const levels: Scope[][] = [];
  for (const scope of scopes) {
    if (scope.kind === "block") levels.at(-1)?.push(scope);
    else levels.push([scope]);
  }
  return levels;
}

/** The innermost first, with a frame for each inlined function. */
export function sourceStack(machine: Machine, symbols: Symbols): SourceFrame[] {
  return activations(machine, symbols).flatMap((activation): SourceFrame[] => {
    const row = activation.place?.row ?? null;
    const levels = scopesByLevel(activation.place?.scopes ?? []);
    if (levels.length === 0) return [{ activation, scopes: [], line: row }];
    return levels
      .map((scopes, index) => ({
        activation,
        scopes,
        line: index + 1 < levels.length ? levels[index + 1][0].call : row,
      }))
      .reverse();
  });
}
