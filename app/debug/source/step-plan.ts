import type { CompiledFunction, Scope, SourcePlace } from "../../formats/dwarf/scopes.ts";
import { Cop0Register } from "../../machine/cpu/cop0-registers.ts";
import type { Machine } from "../../machine/machine.ts";
import { presentFrame, unwind } from "../call-stack.ts";
import type { Symbols } from "../symbols.ts";
import type { CodePlace } from "./compiled-code.ts";
import { cfaByRules } from "./frame-rules.ts";
import { isSameLine, lineAtDepth, type Statement, sharedDepth } from "./statements.ts";

export const STEP_KINDS = ["over", "into", "out"] as const;
export type StepKind = (typeof STEP_KINDS)[number];

/** Where in the source the machine stands. One address can be shown in several ways, if functions are inlined there. */
export interface Position {
  /** Tells one call of a function from another. */
  cfa: number | undefined;
  /** The function, and the inlined copies that count as entered. */
  levels: readonly Scope[];
  line: SourcePlace | null;
}

/** An exception moves SR's interrupt enable up to bit 2, until `rfe` moves it back. */
function isInHandler({ cpu }: Machine): boolean {
  return (cpu.cop0.registers[Cop0Register.sr] & 5) === 4;
}

export function presentCfa(
  machine: Machine,
  symbols: Symbols,
  place: CodePlace | undefined,
): number | undefined {
  const byRules = cfaByRules(machine, place, presentFrame(machine).registers);
  if (byRules !== undefined) return byRules;
  const [, caller] = unwind(machine, symbols);
  return caller?.sp;
}

export function isSamePosition(a: Position, b: Position): boolean {
  return a.cfa === b.cfa && a.levels.at(-1) === b.levels.at(-1) && isSameLine(a.line, b.line);
}

function seenAtDepth(statement: Statement, depth: number, cfa: number | undefined): Position {
  return { cfa, levels: statement.levels.slice(0, depth), line: lineAtDepth(statement, depth) };
}

/** What a step by line has to hear of, in either direction, and what each of those means to it. */
export class StepPlan {
  /** The statements that it may stop at. Trapping only those lets all between them run at full speed. */
  readonly addresses: number[];
  /** Where the function returns to, if that is known. */
  readonly returnsTo: number | undefined;
  private readonly beganInHandler: boolean;

  constructor(
    private readonly machine: Machine,
    private readonly symbols: Symbols,
    private readonly kind: StepKind,
    private readonly start: Position,
  ) {
    const frames = [...unwind(machine, symbols)];
    this.returnsTo = frames.at(1)?.pc;
    this.beganInHandler = isInHandler(machine);
    // The callers' statements are there for a longjmp, which passes the return by.
    const onStack = new Set<CompiledFunction | undefined>(
      frames.map(({ at }) => symbols.codeAt(at)?.function),
    );
    const statements = symbols.compiled.flatMap((code) =>
      code.dwarf.functions
        .filter((each) => !each.isAssembly && (kind === "into" || onStack.has(each)))
        .flatMap((each) => code.statementsOf(each)),
    );
    this.addresses = [...new Set(statements.map(({ address }) => address))];
  }

  /** Whether the machine is at this address in the caller's frame, and not in some deeper call of the same code. */
  isInCallerAt(address: number | undefined): boolean {
    const { machine } = this;
    const { watchList } = machine;
    if (address === undefined || watchList.canonical(machine.pc) !== watchList.canonical(address))
      return false;
    return presentFrame(machine).sp >= (this.start.cfa ?? 0);
  }

  /** The statements that start at the next instruction, as this step sees them. None if it passes them by. */
  positionsHere(isBackwards = false): Position[] {
    const { machine, symbols, kind, start } = this;
    const place = symbols.codeAt(machine.pc);
    const statements = place?.code.statementsAt(place) ?? [];
    if (statements.length === 0 || (isInHandler(machine) && !this.beganInHandler)) return [];
    const cfa = presentCfa(machine, symbols, place);
    const isSameCall = place?.function === start.levels[0] && cfa === start.cfa;
    if (!isSameCall && kind !== "into" && (cfa ?? 0) <= (start.cfa ?? 0)) return [];
    return statements.flatMap((statement) => {
      if (isBackwards && kind === "into") return [seenAtDepth(statement, statement.levels.length, cfa)];
      const shared = isSameCall ? sharedDepth(start.levels, statement.levels) : 1;
      if (kind === "out" && isSameCall && shared === start.levels.length) return [];
      const seen = seenAtDepth(statement, shared, cfa);
      const goesIn = kind === "into" && isSamePosition(seen, start) && statement.levels.length > shared;
      return [goesIn ? seenAtDepth(statement, shared + 1, cfa) : seen];
    });
  }

  /** The same one level further in, without running anything. Undefined unless an inlined function starts here. */
  inlinedHere(): Position | undefined {
    return this.positionsHere().findLast(({ levels }) => levels.length > this.start.levels.length);
  }
}
