import { checkCount, Fault, quote, suggestion } from "../diagnostics.ts";
import type { Span } from "../place.ts";
import { evaluate, type Scope } from "./expression.ts";
import { FUNCTIONS, Parameters } from "./functions.ts";
import type { Pass } from "./pass.ts";
import { movedTo, type Token } from "./tokens.ts";
import { truth, type Value } from "./values.ts";

const LABEL_FUNCTIONS = ["defined", "org", "orga", "headersize"];

export const FUNCTION_NAMES: readonly string[] = [...LABEL_FUNCTIONS, ...FUNCTIONS.keys()];

/** What the names in an expression mean: a pass's labels and functions, and a function's own parameters. */
export class PassScope implements Scope {
  constructor(
    private readonly pass: Pass,
    private readonly bound?: ReadonlyMap<string, Value>,
  ) {}

  lookUp(name: Token): Value {
    return this.bound?.has(name.key) ? this.bound.get(name.key) : this.pass.lookUp(name);
  }

  made(text: string): void {
    this.pass.budget.spend(0, text.length);
  }

  warn(message: string, span?: Span): void {
    this.pass.warn(message, span);
  }

  call(name: Token, parameters: readonly (readonly Token[])[], depth: number): Value {
    const { pass } = this;
    for (const tokens of parameters) pass.budget.spendTokens(tokens.length);
    if (LABEL_FUNCTIONS.includes(name.key)) return this.askOfLabel(name, parameters);
    const builtIn = FUNCTIONS.get(name.key);
    const own = pass.functions.get(name.key);
    const valuesFor = (least: number, most: number): Value[] => {
      checkCount(name.text, "parameter", parameters.length, least, most, name);
      return parameters.map((tokens) => evaluate(tokens, this, depth));
    };
    if (own) {
      const values = valuesFor(own.parameters.length, own.parameters.length);
      pass.budget.spendTokens(own.body.length);
      const bound = new Map(own.parameters.map((parameter, index) => [parameter, values[index]]));
      const atThisCall = own.body.map((token) => movedTo(token, name));
      return evaluate(atThisCall, new PassScope(pass, bound), depth);
    }
    if (!builtIn) {
      const hint = (): string => suggestion(name.text, [...FUNCTION_NAMES, ...pass.functions.keys()]);
      throw new Fault(() => `there is no function ${quote(name.text)}${hint()}`, name);
    }
    const [least, most, apply] = builtIn;
    const values = valuesFor(least, most);
    if (!values.every((value) => value !== undefined)) return undefined;
    const result = apply(new Parameters(name.text, values), pass);
    if (typeof result === "string") this.made(result);
    return result;
  }

  private askOfLabel(question: Token, parameters: readonly (readonly Token[])[]): Value {
    const { pass } = this;
    const { key } = question;
    checkCount(question.text, "parameter", parameters.length, key === "defined" ? 1 : 0, 1, question);
    let address: bigint | undefined = BigInt(pass.outputs.address);
    let offset: number | undefined = pass.outputs.position.offset;
    if (parameters.length > 0) {
      const [name, extra] = parameters[0];
      if (name?.kind !== "name" || extra)
        throw new Fault(`${quote(question.text)} takes a label's name`, question);
      if (key === "defined") return truth(pass.isDefined(name));
      address = pass.lookUp(name);
      offset = pass.names.label(name, pass.statement)?.offset;
    }
    if (key === "org" || address === undefined) return address;
    if (offset === undefined) throw new Fault("this label has no position in a file", question);
    return key === "orga" ? BigInt(offset) : address - BigInt(offset);
  }
}
