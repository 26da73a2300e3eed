import type { LineRow } from "../../formats/dwarf/lines.ts";
import { type CompiledFunction, type Scope, type SourcePlace, scopesAt } from "../../formats/dwarf/scopes.ts";

/** Where a statement starts. Optimised code starts several at one address. */
export interface Statement {
  address: number;
  row: LineRow;
  /** The function, and then the inlined copies down to the one whose statement this is. */
  levels: Scope[];
}

/** The function and the inlined copies among these scopes. */
export function levelsIn(scopes: readonly Scope[]): Scope[] {
  return scopes.filter(({ kind }) => kind !== "block");
}

function declarationsIn(scope: Scope, found: Map<string, SourcePlace>): Map<string, SourcePlace> {
  const { declared } = scope;
  if (declared) found.set(`${declared.line} ${declared.file.fullPath}`, declared);
  for (const inner of scope.inner) declarationsIn(inner, found);
  return found;
}

/**
 * An optimiser mixes a function's instructions with those that it inlines, so the address does not tell whose
 * statement a row starts. The line does: it is of the last function that is declared before it.
 */
export function statementsOf(within: CompiledFunction, rows: readonly LineRow[]): Statement[] {
  const declarations = [...declarationsIn(within, new Map()).values()];
  const statements = rows.flatMap((row) => {
    const levels = levelsIn(scopesAt(within, row.address));
    let start = 0;
    for (const { file, line } of declarations)
      if (file === row.file && line <= row.line) start = Math.max(start, line);
    const isOwner = ({ declared }: Scope): boolean => declared?.file === row.file && declared.line === start;
    const depth = start === 0 ? levels.length : levels.findLastIndex(isOwner) + 1;
    return depth === 0 ? [] : [{ address: row.address, row, levels: levels.slice(0, depth) }];
  });
  return withCalls(statements);
}

/** Without optimisation, a line that only calls an inlined function has no row. It starts where that function does. */
function withCalls(statements: readonly Statement[]): Statement[] {
  const withRows = new Set(statements.map(({ row }) => `${row.line} ${row.file.fullPath}`));
  const entered = new Set<Scope>();
  return statements.flatMap((statement) => {
    const calls = statement.levels.flatMap((level, depth) => {
      const { call } = level;
      if (!call || entered.has(level) || withRows.has(`${call.line} ${call.file.fullPath}`)) return [];
      entered.add(level);
      return {
        ...statement,
        row: { ...statement.row, ...call, column: 0 },
        levels: statement.levels.slice(0, depth),
      };
    });
    return [...calls, statement];
  });
}

/** The line that the frame at a depth, from 1, is on: where it calls the next, if the statement is deeper. */
export function lineAtDepth({ levels, row }: Statement, depth: number): SourcePlace | null {
  return depth < levels.length ? levels[depth].call : row;
}

export function isSameLine(a: SourcePlace | null, b: SourcePlace | null): boolean {
  return a?.file === b?.file && a?.line === b?.line;
}

/** How many levels, from the outside in, two places have in common. */
export function sharedDepth(a: readonly Scope[], b: readonly Scope[]): number {
  const differs = a.findIndex((level, index) => level !== b[index]);
  return differs < 0 ? a.length : differs;
}
