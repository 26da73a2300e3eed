import { Budget } from "../budget.ts";
import { type Message, quote, Report, suggestion } from "../diagnostics.ts";
import type { Files } from "../files.ts";
import type { Place, Span } from "../place.ts";
import { generalRegister } from "../registers.ts";
import { Areas, NO_SPACES, type Spaces } from "./areas.ts";
import { Code } from "./code.ts";
import type { TextTable } from "./encodings.ts";
import { type Labels, Names } from "./names.ts";
import { Outputs } from "./outputs.ts";
import type { Token } from "./tokens.ts";

/** What a pass hands to the next. */
export interface Learnt {
  readonly labels: Labels;
  readonly spaces: Spaces;
  readonly fixesLoadDelays: boolean;
  readonly refusesWarnings: boolean;
}

export const NOTHING_LEARNT: Learnt = {
  labels: new Map(),
  spaces: NO_SPACES,
  fixesLoadDelays: false,
  refusesWarnings: false,
};

export interface UserFunction {
  readonly parameters: readonly string[];
  readonly body: readonly Token[];
}

/** What one reading of the source, from top to bottom, has built so far. */
export class Pass {
  readonly report = new Report();
  readonly budget = new Budget();
  readonly outputs = new Outputs();
  readonly names: Names;
  readonly areas: Areas;
  readonly code: Code;
  readonly functions = new Map<string, UserFunction>();
  /** What the directives of these names turn on and off. */
  readonly switches = { relativeinclude: false, nocash: false, sym: true, erroronwarning: false };
  table?: TextTable;
  statement: Place;

  constructor(
    readonly top: Place,
    readonly files: Files,
    private readonly predefined: Readonly<Record<string, number>>,
    private readonly learnt: Learnt,
  ) {
    this.statement = top;
    this.names = new Names(learnt.labels, this.budget);
    this.areas = new Areas(this.outputs, learnt.spaces);
    this.code = new Code(this, learnt.fixesLoadDelays);
  }

  /** The file from whose folder names are taken. armips has a working folder, which is as a rule the source's. */
  get origin(): string {
    return (this.switches.relativeinclude ? this.statement : this.top).file;
  }

  error(message: Message, span?: Span): void {
    this.report.add("error", message, this.statement, span);
  }

  /** A warning that armips gives too. The last `.erroronwarning` of the source decides for all of them. */
  warn(message: Message, span?: Span): void {
    this.report.add(this.learnt.refusesWarnings ? "error" : "warning", message, this.statement, span);
  }

  /** A warning of our own, which never stops a source that armips takes. */
  advise(message: Message, span?: Span): void {
    this.report.add("warning", message, this.statement, span);
  }

  defineLabel(name: Token): void {
    const { address, position } = this.outputs;
    const listed = this.switches.sym && position.file !== undefined;
    this.names.defineLabel(name, {
      place: this.statement,
      value: BigInt(address),
      offset: position.offset,
      listed,
    });
  }

  /** An `equ` counts too, for which armips has no test. */
  isDefined(name: Token): boolean {
    return (this.names.equ(name) ?? this.names.label(name, this.statement)) !== undefined;
  }

  lookUp(name: Token): bigint | undefined {
    if (name.key === ".") return BigInt(this.outputs.address);
    const label = this.names.label(name, this.statement);
    if (label && !label.stale && label.value !== undefined) return label.value;
    if (!label && Object.hasOwn(this.predefined, name.text))
      return BigInt(Math.trunc(this.predefined[name.text]));
    const shown = quote(name.text);
    if (label?.stale) this.error(`${shown} is defined only in a branch that is not assembled`, name);
    else if (label)
      this.error(`${shown} has no value: it depends on itself or on a name that is not defined`, name);
    else this.error(() => this.describeUndefined(name), name);
    return undefined;
  }

  forNextPass(): Learnt {
    return {
      labels: this.names.forNextPass(),
      spaces: this.areas.spaces,
      fixesLoadDelays: this.code.fixRequested,
      refusesWarnings: this.switches.erroronwarning,
    };
  }

  /** What `next` would read otherwise than this pass did. */
  unsettled(next: Learnt): { what: string; user: Place } | undefined {
    const { learnt, top } = this;
    const moved = this.names.unsettled(next.labels);
    if (moved) return { what: `the value of ${quote(moved.name)}`, user: moved.user };
    if (!this.areas.settled) return { what: "the layout of the regions", user: top };
    if (next.fixesLoadDelays !== learnt.fixesLoadDelays) return { what: "'.fixloaddelay'", user: top };
    return next.refusesWarnings === learnt.refusesWarnings
      ? undefined
      : { what: "'.erroronwarning'", user: top };
  }

  private describeUndefined({ text, key }: Token): string {
    const name = quote(text);
    if (generalRegister(text) !== undefined) return `expected a value, not the register ${name}`;
    if (this.names.equs.has(key)) return `${name} is used before its 'equ'`;
    const known = this.names.all();
    if (key[0] === "@" && known.some((other) => other.toLowerCase() === key)) {
      const reach =
        key[1] === "@" ? "from one ordinary label or '.org' to the next" : "only within its own file";
      return `${name} is not defined here: such a name is known ${reach}`;
    }
    if (/^[a-f][\da-f]*h$/.test(key))
      return `${name} is not defined; a number starts with a digit, as in '0${text}'`;
    return `${name} is not defined${suggestion(text, [...known, ...Object.keys(this.predefined)])}`;
  }
}
