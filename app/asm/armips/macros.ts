import { checkCount, Fault, quote } from "../diagnostics.ts";
import { outermost, type Place } from "../place.ts";
import type { Pass } from "./pass.ts";
import { labelsEnd, type Statement, splitAtCommas, type Token } from "./tokens.ts";

/** Where the name of a statement's `equ` is, and where its text starts. */
export function equOf(tokens: readonly Token[]): { name: number; text: number } | undefined {
  const name = labelsEnd(tokens);
  const word = tokens[name + 1]?.key === ":" ? name + 2 : name + 1;
  return tokens[word]?.key === "equ" ? { name, text: word + 1 } : undefined;
}

export class Macro {
  readonly name: Token;
  private readonly parameters: readonly string[];
  private readonly body: readonly Statement[];
  /** The labels that the body defines, which each call has its own of. */
  private readonly labels = new Set<string>();
  private calls = 0;

  /** `heading` is all that follows `.macro`. */
  constructor({ names }: Pass, heading: readonly Token[], body: readonly Statement[]) {
    const parts = splitAtCommas(heading);
    if (parts.length === 0 || parts.some((tokens) => tokens.length !== 1 || tokens[0].kind !== "name"))
      throw new Fault("write '.macro name, parameter, parameter', with a comma after the name too");
    this.name = parts[0][0];
    this.parameters = parts.slice(1).map(([{ key }]) => key);
    const own = new Set(this.parameters);
    for (const { tokens } of body) {
      const end = labelsEnd(tokens);
      for (let at = 0; at < end; at += 2) if (!own.has(tokens[at].key)) this.labels.add(tokens[at].key);
    }
    // An `@name equ` of the macro's own file is out of reach by the time of a call from another.
    this.body = body.map((statement) =>
      equOf(statement.tokens) ? statement : { ...statement, tokens: names.expand(statement.tokens, own) },
    );
  }

  /** The body, with the arguments put in. */
  expand({ budget }: Pass, given: readonly Token[], site: Place): Statement[] {
    const { name, parameters, labels } = this;
    const values = splitAtCommas(given);
    checkCount(name.text, "argument", values.length, parameters.length, parameters.length);
    const blank = values.findIndex((tokens) => tokens.length === 0);
    if (blank >= 0)
      throw new Fault(`macro ${quote(name.text)} needs a value for ${quote(parameters[blank])}`);
    const bound = new Map(parameters.map((parameter, index) => [parameter, values[index]]));
    const serial = (this.calls++).toString(16).padStart(8, "0");
    const replace = (token: Token): Token | Token[] => {
      const value = bound.get(token.key);
      budget.spendTokens(value?.length ?? 1);
      if (value || !labels.has(token.key)) return value ?? token;
      const text = token.text.replace(/^(@*)(.*)/, `$1${name.text}_$2_${serial}`);
      return { ...token, text, key: text.toLowerCase() };
    };
    const call = { macro: name.text, site: outermost(site) };
    return this.body.map((statement) => ({ ...statement, call, tokens: statement.tokens.flatMap(replace) }));
  }
}
