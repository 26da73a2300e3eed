import type { AssemblySymbol } from "../assembly.ts";
import { Fault, quote } from "../diagnostics.ts";
import { outermost } from "../place.ts";
import type { Bank } from "../registers.ts";
import { constant, type Value } from "./expression.ts";
import type { Statement, Word } from "./source.ts";
import type { Token } from "./tokens.ts";

export interface Definition {
  /** A "variable" may be set again; a "fixed" constant may not. */
  readonly role: "label" | "variable" | "fixed";
  readonly statement: Statement;
  value: Value;
  /** What a reference from above sees, where the name is set more than once. */
  readonly first?: Value;
  /** For `.eqv`: worked out afresh at each use. */
  readonly formula?: readonly Token[];
  /** It names nothing in the image. */
  readonly hidden?: boolean;
}

export const GLOBAL_POINTER = "_gp";

/** What a pass hands to the next. */
export interface Learnt {
  readonly values: ReadonlyMap<string, Value>;
  /** The names that `%gp_rel` reaches. */
  readonly small: ReadonlySet<string>;
}

export const NOTHING_LEARNT: Learnt = { values: new Map(), small: new Set() };

/** gcc's own labels, which GNU as keeps out of the symbol table too. */
const COMPILER_LABEL = /^\$L/;

/** Cannot occur in a name, so it marks the instances of numeric labels. */
const INSTANCE = ":";

/** One pass's names. A name that is not defined yet takes its value from the pass before. */
export class Symbols {
  /** The source's names for registers, each with the spelling that it stands for. */
  readonly registerAliases = new Map<string, string>();
  /** The first use of each register name that is ours and not GNU's, which the source may go on to define. */
  readonly builtInRegisters = new Map<string, { register: number; bank: Bank; user: Statement }>();
  private readonly defined = new Map<string, Definition>();
  private readonly small = new Set<string>();
  private readonly instances = new Map<number, number>();
  private readonly usedEarly = new Map<string, Statement>();

  constructor(
    private readonly predefined: Readonly<Record<string, number>>,
    private readonly earlier: Learnt,
  ) {}

  define(name: Word, definition: Definition): Definition {
    const key = /^\d/.test(name.text) ? this.nextInstance(Number(name.text)) : name.text;
    const old = this.defined.get(key);
    if (old && (old.role !== "variable" || definition.role !== "variable")) {
      const { file, line } = outermost(old.statement);
      const hint =
        old.statement.call && old.role === "label"
          ? String.raw`; in a macro, use a numeric label or '\@'`
          : "";
      throw new Fault(`${quote(key)} is already defined, at ${file}:${line}${hint}`, name);
    }
    const entry = old
      ? { ...definition, statement: old.statement, first: old.first ?? old.value }
      : definition;
    this.defined.set(key, entry);
    return entry;
  }

  private nextInstance(label: number): string {
    const instance = (this.instances.get(label) ?? 0) + 1;
    this.instances.set(label, instance);
    return label + INSTANCE + instance;
  }

  keyOf({ kind, text }: Token): string {
    if (kind !== "local") return text;
    const label = Number.parseInt(text, 10);
    return label + INSTANCE + ((this.instances.get(label) ?? 0) + (/f$/i.test(text) ? 1 : 0));
  }

  definition(key: string): Definition | undefined {
    return this.defined.get(key);
  }

  builtIn(name: string): Value | undefined {
    return Object.hasOwn(this.predefined, name) ? constant(Math.trunc(this.predefined[name])) : undefined;
  }

  /** The value of a name that the source has not defined so far. */
  ahead(key: string, user: Statement): Value | undefined {
    if (!this.usedEarly.has(key)) this.usedEarly.set(key, user);
    const value = this.earlier.values.get(key);
    if (!value) return this.builtIn(key);
    return value.kind === "unknown" || value.kind === "half" ? value : { n: value.n, kind: "late" };
  }

  isDefined(name: string): boolean {
    return this.defined.has(name) || this.registerAliases.has(name) || Object.hasOwn(this.predefined, name);
  }

  /** A name whose early use saw a value other than the one it went on to get. */
  unsettled(): { name: string; user: Statement } | undefined {
    for (const [key, user] of this.usedEarly) {
      const definition = this.defined.get(key);
      const [was, is] = [this.earlier.values.get(key), definition?.first ?? definition?.value];
      if (was?.n !== is?.n || was?.kind !== is?.kind) return { name: key.split(INSTANCE)[0], user };
    }
    return undefined;
  }

  markSmall(name: string): void {
    this.small.add(name);
  }

  isSmall(name: string): boolean {
    return this.earlier.small.has(name);
  }

  /** Does the linker's job, for a source that uses `_gp` and leaves it undefined. */
  provideGlobalPointer(address: number): void {
    const statement = this.usedEarly.get(GLOBAL_POINTER);
    if (!statement || this.isDefined(GLOBAL_POINTER)) return;
    this.defined.set(GLOBAL_POINTER, { role: "fixed", statement, value: constant(address) });
  }

  forNextPass(): Learnt {
    const values = new Map(Array.from(this.defined, ([key, { first, value }]) => [key, first ?? value]));
    return { values, small: this.small };
  }

  names(): string[] {
    return [...this.defined.keys(), ...Object.keys(this.predefined)].filter((key) => !key.includes(INSTANCE));
  }

  list(): AssemblySymbol[] {
    const symbols: AssemblySymbol[] = [];
    for (const [name, { role, statement, value, hidden }] of this.defined) {
      if (hidden || name.includes(INSTANCE)) continue;
      const { file, line } = outermost(statement);
      const kind = role === "label" && !COMPILER_LABEL.test(name) ? role : "constant";
      symbols.push({ name, value: Number(BigInt.asUintN(32, value.n)), kind, file, line });
    }
    return symbols;
  }
}
