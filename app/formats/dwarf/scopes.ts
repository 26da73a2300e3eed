import { At, LANGUAGE_ASSEMBLY, Tag } from "./constants.ts";
import type { Attempt } from "./damage.ts";
import type { Entry, SourceFile } from "./entries.ts";
import { covers, type Range, rangesOf } from "./lists.ts";

export interface SourcePlace {
  file: SourceFile;
  line: number;
}

/** A function, a copy of one that was inlined into another, or a block with variables of its own. */
export interface Scope {
  kind: "function" | "inlined" | "block";
  /** A block has its function's. */
  name: string;
  entry: Entry;
  ranges: Range[];
  inner: Scope[];
  declared: SourcePlace | null;
  /** Where an inlined copy was called. */
  call: SourcePlace | null;
}

export interface CompiledFunction extends Scope {
  address: number;
  isAssembly: boolean;
}

export interface Variable {
  name: string;
  entry: Entry;
  isParameter: boolean;
}

export interface Declarations {
  functions: CompiledFunction[];
  globals: Variable[];
  /** By the address that each call returns to. */
  callSites: Map<number, Entry>;
}

export function declaredAt(entry: Entry): SourcePlace | null {
  const file = entry.holderOf(At.declFile)?.file(At.declFile);
  const line = entry.holderOf(At.declLine)?.number(At.declLine);
  return file && line ? { file, line } : null;
}

/** Adds what lies under a unit's root. Each function or variable that is damaged is lost alone. */
export function collect(root: Entry, found: Declarations, attempt: Attempt): void {
  const isAssembly = root.number(At.language) === LANGUAGE_ASSEMBLY;

  function visit(entry: Entry, outer: Scope | null, isGlobal: boolean): void {
    const { tag } = entry;
    let scope = outer;
    if (tag === Tag.subprogram) {
      scope = null;
      const ranges = rangesOf(entry);
      if (ranges.length > 0) {
        const name = entry.qualifiedName ?? "(unnamed)";
        const address = ranges[0].start;
        const made = { name, entry, ranges, inner: [], call: null, address, isAssembly };
        const compiled: CompiledFunction = { ...made, kind: "function", declared: declaredAt(entry) };
        found.functions.push(compiled);
        scope = compiled;
      }
    } else if (outer && (tag === Tag.inlinedSubroutine || (tag === Tag.lexicalBlock && hasCode(entry)))) {
      scope = innerScope(entry, outer);
      outer.inner.push(scope);
    } else if (outer && (tag === Tag.callSite || tag === Tag.gnuCallSite)) {
      const returnsTo = entry.address(tag === Tag.callSite ? At.callReturnPc : At.lowPc);
      if (returnsTo !== undefined) found.callSites.set(returnsTo, entry);
    } else if (isGlobal && tag === Tag.variable && !entry.has(At.declaration)) {
      const name = entry.qualifiedName;
      if (name) found.globals.push({ name, entry, isParameter: false });
    }
    const holdsGlobals = entry === root || (isGlobal && tag === Tag.namespace);
    for (const child of entry.children) attempt(() => visit(child, scope, holdsGlobals));
  }

  visit(root, null, true);
}

function hasCode(entry: Entry): boolean {
  return entry.has(At.lowPc) || entry.has(At.ranges);
}

function innerScope(entry: Entry, outer: Scope): Scope {
  const shared = { entry, ranges: rangesOf(entry), inner: [] };
  if (entry.tag === Tag.lexicalBlock)
    return { ...shared, kind: "block", name: outer.name, declared: null, call: null };
  const [file, line] = [entry.file(At.callFile), entry.number(At.callLine)];
  const call = file && line ? { file, line } : null;
  return {
    ...shared,
    kind: "inlined",
    name: entry.qualifiedName ?? "(unnamed)",
    declared: declaredAt(entry),
    call,
  };
}

/** The function, and then each scope in it that holds the address, from the outside in. */
export function scopesAt(outermost: Scope, address: number): Scope[] {
  const within = (scope: Scope): Scope[] | null => {
    for (const inner of scope.inner) {
      // GCC lets an inlined copy reach outside the block that holds it.
      const rest = covers(inner.ranges, address) || inner.kind === "block" ? within(inner) : null;
      if (rest) return [scope, ...rest];
    }
    return covers(scope.ranges, address) ? [scope] : null;
  };
  return within(outermost) ?? [outermost];
}

/** Parameters and variables. A copy of a function leaves out those of which nothing remains, so they are added. */
export function variablesOf({ entry }: Scope): Variable[] {
  const own = (holder: Entry): Entry[] =>
    holder.children.flatMap((child) => {
      if (
        child.tag === Tag.lexicalBlock &&
        holder === entry &&
        !hasCode(child) &&
        !child.has(At.abstractOrigin)
      )
        return own(child);
      const isVariable = child.tag === Tag.variable || child.tag === Tag.formalParameter;
      return isVariable && !child.has(At.declaration) ? [child] : [];
    });
  const present = own(entry);
  const copies = new Map(present.map((child) => [child.reference(At.abstractOrigin), child]));
  const original = entry.reference(At.abstractOrigin);
  const inOrder = new Set([
    ...(original ? own(original) : []).map((each) => copies.get(each) ?? each),
    ...present,
  ]);
  return [...inOrder].flatMap((child) => {
    const { name } = child;
    return name ? [{ name, entry: child, isParameter: child.tag === Tag.formalParameter }] : [];
  });
}
