import type { AssemblySymbol } from "../assembly.ts";
import type { Budget } from "../budget.ts";
import { Fault, quote } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { outermost, type Place } from "../place.ts";
import { movedTo, type Token } from "./tokens.ts";

export interface Label {
  readonly name: string;
  readonly place: Place;
  readonly value: bigint | undefined;
  /** Its position in its file. `.definelabel` gives none. */
  readonly offset?: number;
  /** It names a place, which a debugger may show. */
  readonly listed: boolean;
  /** An earlier pass defined it, in a branch that is no longer taken. */
  readonly stale?: boolean;
}

export interface Equ {
  readonly name: string;
  readonly place: Place;
  readonly tokens: readonly Token[];
}

export type Labels = ReadonlyMap<string, Label>;

/** One pass's labels and `equ`s. A label that is not defined yet takes its value from the pass before. */
export class Names {
  /** Which reading of a file is under way: an `@name` belongs to one. */
  file = 0;
  readonly equs = new Map<string, Equ>();
  /** Which stretch between ordinary labels is under way: an `@@name` belongs to one. */
  private scope = 0;
  private readonly labels = new Map<string, Label>();
  private readonly usedEarly = new Map<string, Place>();

  constructor(
    private readonly earlier: Labels,
    private readonly budget: Budget,
  ) {}

  endScope(): void {
    this.scope++;
  }

  /** A label ends the scope even in a branch that is not taken. */
  passLabel({ key }: Token): void {
    if (!key.startsWith("@@")) this.endScope();
  }

  defineLabel(name: Token, label: Omit<Label, "name">): void {
    this.passLabel(name);
    this.labels.set(this.freeKey(name), { ...label, name: name.text });
  }

  defineEqu(name: Token, tokens: readonly Token[], place: Place): void {
    const key = this.freeKey(name);
    if (tokens.some((token) => token.key === name.key))
      throw new Fault(`${quote(name.text)} is defined in terms of itself`, name);
    this.equs.set(key, { name: name.text, place, tokens });
  }

  label(name: Token, user: Place): Label | undefined {
    const key = this.keyOf(name);
    const label = this.labels.get(key);
    if (label) return label;
    if (!this.usedEarly.has(key)) this.usedEarly.set(key, user);
    return this.earlier.get(key);
  }

  equ(name: Token): Equ | undefined {
    return name.kind === "name" ? this.equs.get(this.keyOf(name)) : undefined;
  }

  /** Puts in the text of every `equ`, but for the names that `keep` holds. */
  expand(tokens: readonly Token[], keep?: ReadonlySet<string>): readonly Token[] {
    const replacement = (token: Token): Equ | undefined =>
      keep?.has(token.key) ? undefined : this.equ(token);
    if (!tokens.some(replacement)) return tokens;
    const expanded: Token[] = [];
    const add = (token: Token, typed: Token, depth: number): void => {
      const equ = replacement(token);
      if (!equ) {
        expanded.push(token === typed ? token : movedTo(token, typed));
        return;
      }
      if (depth === LIMITS.expressionDepth)
        throw new Fault(`${quote(typed.text)} is made of names nested more than ${depth} deep`, typed);
      this.budget.spendTokens(equ.tokens.length);
      for (const part of equ.tokens) add(part, typed, depth + 1);
    };
    for (const token of tokens) add(token, token, 0);
    return expanded;
  }

  /** As in armips, a name that any pass has defined stays defined for `.ifdef`. */
  forNextPass(): Labels {
    const next = new Map(this.labels);
    for (const [key, label] of this.earlier) {
      if (!next.has(key)) next.set(key, { ...label, stale: label.offset !== undefined });
    }
    return next;
  }

  /** A label whose early use saw something other than what `next` holds. */
  unsettled(next: Labels): { name: string; user: Place } | undefined {
    for (const [key, user] of this.usedEarly) {
      const [was, is] = [this.earlier.get(key), next.get(key)];
      const isSame = was && was.value === is?.value && was.offset === is?.offset && !was.stale === !is?.stale;
      if (is && !isSame) return { name: is.name, user };
    }
    return undefined;
  }

  /** Every spelling, for suggestions. */
  all(): string[] {
    return [...this.labels.values(), ...this.equs.values()].map(({ name }) => name);
  }

  list(): AssemblySymbol[] {
    return Array.from(this.labels.values(), ({ name, place, value = 0n, listed }) =>
      symbolOf(name, place, value, listed ? "label" : "constant"),
    );
  }

  private keyOf({ key }: Token): string {
    if (key[0] !== "@") return key;
    return `${key}:${key[1] === "@" ? this.scope : this.file}`;
  }

  private freeKey(name: Token): string {
    if (name.kind !== "name" || !/^@{0,2}(?!\.$)[\w.]+$/.test(name.text))
      throw new Fault(`${quote(name.text)} cannot be a name`, name);
    const key = this.keyOf(name);
    const old = this.labels.get(key) ?? this.equs.get(key);
    if (!old) return key;
    const { file, line } = outermost(old.place);
    const hint = old.name === name.text ? "" : ` as ${quote(old.name)}, and letter case does not count`;
    const where = line > 0 ? `at ${file}:${line}` : "outside the source";
    throw new Fault(`${quote(name.text)} is already defined, ${where}${hint}`, name);
  }
}

export function symbolOf(
  name: string,
  place: Place,
  value: bigint,
  kind: AssemblySymbol["kind"],
): AssemblySymbol {
  const { file, line } = outermost(place);
  return { name, value: Number(BigInt.asUintN(32, value)), kind, file, line: Math.max(line, 1) };
}
