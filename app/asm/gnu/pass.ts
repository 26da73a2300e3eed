import { GPR_NAMES } from "../../machine/cpu/register-names.ts";
import { Budget } from "../budget.ts";
import { Fault, formatValue, type Message, quote, Report, suggestion } from "../diagnostics.ts";
import { isSigned16 } from "../encoding.ts";
import type { Files } from "../files.ts";
import type { Span } from "../place.ts";
import { generalRegister } from "../registers.ts";
import { Code } from "./code.ts";
import { evaluate, type Scope, UNKNOWN, type Value } from "./expression.ts";
import type { Image, Section } from "./image.ts";
import type { Statement, Word } from "./source.ts";
import { GLOBAL_POINTER, type Symbols } from "./symbols.ts";
import { spanOf, type Token } from "./tokens.ts";

/** What one reading of the source, from top to bottom, has built so far. */
export class Pass implements Scope {
  readonly report = new Report();
  readonly budget = new Budget();
  readonly code: Code = new Code(this);
  readonly sectionStack: Section[] = [];
  previousSection?: Section;
  /** `.align 0` turns off the alignment of `.half`, `.word` and their kin. */
  autoAlign = true;
  private beingDefined?: string;

  constructor(
    public statement: Statement,
    readonly files: Files,
    readonly symbols: Symbols,
    readonly image: Image,
    /** The caller's base, which wins over the source's `.org`. */
    readonly fixedBase?: number,
  ) {}

  error(message: Message, span?: Span): void {
    this.report.add("error", message, this.statement, span);
  }

  warn(message: Message, span?: Span): void {
    this.report.add("warning", message, this.statement, span);
  }

  defineLabel(name: Word): void {
    const { image, statement } = this;
    try {
      const hidden = image.section.dropped;
      image.looseLabels.push(
        this.symbols.define(name, { role: "label", statement, value: this.here(), hidden }),
      );
    } catch (fault) {
      // The rest of the line is still read, as it may open or close a block.
      if (!(fault instanceof Fault)) throw fault;
      this.error(fault.message, fault.span);
    }
  }

  /** The value to give `name`. A predefined name may be redefined in terms of itself. */
  valueFor(name: string, tokens: readonly Token[]): Value {
    this.beingDefined = name;
    try {
      return evaluate(tokens, this);
    } finally {
      this.beingDefined = undefined;
    }
  }

  lookUp(token: Token, depth: number): Value {
    const { symbols } = this;
    if (token.text === ".") return this.here();
    const key = symbols.keyOf(token);
    const definition = symbols.definition(key);
    if (definition?.formula) {
      this.budget.spend(definition.formula.length, 0);
      const atThisUse = definition.formula.map((part) => ({ ...part, start: token.start, end: token.end }));
      return evaluate(atThisUse, this, depth);
    }
    if (definition) return definition.value;
    const value = key === this.beingDefined ? symbols.builtIn(key) : symbols.ahead(key, this.statement);
    if (!value) this.error(() => this.describeUndefined(token, key), token);
    else if (value.kind === "unknown") {
      this.error(`${quote(key)} has no value: it depends on itself or on a name that is not defined`, token);
    }
    return value ?? UNKNOWN;
  }

  fromGlobalPointer(address: Value, tokens: readonly Token[], depth: number): bigint {
    for (const { kind, text } of tokens) if (kind === "name") this.symbols.markSmall(text);
    const gp = this.lookUp({ ...tokens[0], kind: "name", text: GLOBAL_POINTER }, depth);
    if (address.kind === "unknown" || gp.kind === "unknown") return 0n;
    const offset = BigInt.asIntN(32, address.n - gp.n);
    if (!isSigned16(Number(offset))) {
      this.error(
        `this lies ${formatValue(offset)} bytes from ${GLOBAL_POINTER}, and %gp_rel reaches 32 KiB either way; is it in .sdata or .sbss?`,
        spanOf(tokens),
      );
    }
    return offset;
  }

  private here(): Value {
    return { n: BigInt(this.image.address), kind: "address" };
  }

  private describeUndefined({ kind, text }: Token, key: string): string {
    const name = quote(text);
    if (kind === "local")
      return `there is no label '${text.slice(0, -1)}:' ${/f$/i.test(text) ? "after" : "before"} this ${name}`;
    if (this.symbols.definition(key)) return `${name} is defined in terms of itself`;
    if (generalRegister(text) !== undefined || this.symbols.registerAliases.has(text)) {
      return `expected a value, not the register ${name}`;
    }
    if (/^\$[\da-f]{3,}$/i.test(text))
      return `${name} is not defined; hexadecimal is written ${quote(`0x${text.slice(1)}`)}`;
    if (/^\$[a-z]{0,2}\d*$/.test(text)) return `there is no register ${name}`;
    const registers = GPR_NAMES.map((register) => (text[0] === "$" ? `$${register}` : register));
    return `${name} is not defined${suggestion(text, [...this.symbols.names(), ...registers])}`;
  }
}
