import { count } from "../../machine/format.ts";
import { Fault, quote, suggestion } from "../diagnostics.ts";
import { NAME, parseStatement, QUOTED, type Statement, splitStatements } from "./source.ts";

interface Parameter {
  readonly name: string;
  readonly fallback: string;
  readonly qualifier?: string;
}

export interface Macro {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly body: readonly Statement[];
}

interface Argument {
  text: string;
  start: number;
}

const PIECE = new RegExp(String.raw`${QUOTED}|[\w.$\\\p{L}]+|\S`, "gu");
const STANDS_ALONE = /^[\w.$\\"'\p{L}]/u;
const PARAMETER = new RegExp(String.raw`^(${NAME})\s*(?::\s*(req|vararg)\s*)?(?:=\s*(.*))?$`, "isu");
const BY_NAME = new RegExp(String.raw`^(${NAME})\s*=(?!=)\s*(.*)$`, "su");
const REFERENCE = new RegExp(String.raw`\\(?:${NAME}|@|\(\)|\\)`, "gu");

/** Every comma separates arguments. So does a space, except next to an operator or inside parentheses. */
export function splitArguments(text: string): Argument[] {
  const list: Argument[] = [];
  let current: Argument | undefined;
  let depth = 0;
  let endsInValue = false;
  for (const { 0: piece, index } of text.matchAll(PIECE)) {
    const isValue = STANDS_ALONE.test(piece);
    if (piece === ",") {
      depth = 0;
      if (!current) list.push({ text: "", start: index });
      current = undefined;
      continue;
    }
    if (!current || (depth === 0 && endsInValue && isValue && /\s/.test(text[index - 1]))) {
      current = { text: "", start: index };
      list.push(current);
    }
    current.text = text.slice(current.start, index + piece.length);
    if (piece === "(") depth++;
    if (piece === ")" && depth > 0) depth--;
    endsInValue = isValue || piece === ")";
  }
  return list;
}

export function unquote(text: string): string {
  return text.length > 1 && text.startsWith('"') && text.endsWith('"') ? text.slice(1, -1) : text;
}

export function defineMacro(heading: string, body: readonly Statement[]): Macro {
  const [name, ...rest] = splitArguments(heading).map(({ text }) => text);
  if (!name || PARAMETER.exec(name)?.[1] !== name) throw new Fault("'.macro' needs a name");
  const names = new Set<string>();
  const parameters = rest.map((text) => {
    const [, parameter, qualifier, fallback = ""] = PARAMETER.exec(text) ?? [];
    if (!parameter)
      throw new Fault(`${quote(text)} is not a parameter: write name, name=default, name:req or name:vararg`);
    if (names.has(parameter)) throw new Fault(`there are two parameters called ${quote(parameter)}`);
    names.add(parameter);
    return { name: parameter, qualifier: qualifier?.toLowerCase(), fallback: unquote(fallback) };
  });
  return { name, parameters, body };
}

export function bindArguments({ name: macro, parameters }: Macro, text: string): Map<string, string> {
  const values = new Map(parameters.map(({ name }) => [name, ""]));
  let position = 0;
  for (const argument of splitArguments(text)) {
    const [, name, value] = BY_NAME.exec(argument.text) ?? [];
    const parameter = parameters[position];
    if (name && values.has(name)) values.set(name, unquote(value));
    else if (parameter?.qualifier === "vararg") {
      values.set(parameter.name, text.slice(argument.start));
      break;
    } else if (name) {
      throw new Fault(
        () => `macro ${quote(macro)} has no parameter ${quote(name)}${suggestion(name, values.keys())}`,
      );
    } else if (parameter) values.set(parameters[position++].name, unquote(argument.text));
    else
      throw new Fault(
        `too many arguments: macro ${quote(macro)} takes ${count(parameters.length, "argument")}`,
      );
  }
  for (const { name, qualifier, fallback } of parameters) {
    if (values.get(name)) continue;
    if (qualifier === "req") throw new Fault(`macro ${quote(macro)} needs a value for ${quote(name)}`);
    values.set(name, fallback);
  }
  return values;
}

/** `spend` hears of each piece of text before it is built, so that a runaway expansion is stopped in time. */
export function substitute(
  body: readonly Statement[],
  values: ReadonlyMap<string, string>,
  call: Statement["call"],
  spend: (characters: number) => void,
): Statement[] {
  const replace = (reference: string): string => {
    const value = reference === "\\()" ? "" : (values.get(reference.slice(1)) ?? reference);
    spend(value.length);
    return value;
  };
  return body.flatMap((statement) => {
    spend(statement.text.length);
    const origin = call ?? statement.call;
    if (!statement.text.includes("\\"))
      return origin === statement.call ? statement : { ...statement, call: origin };
    const pieces = splitStatements(statement.text.replace(REFERENCE, replace));
    return pieces.map(({ text }) => parseStatement(text, { ...statement, substituted: true, call: origin }));
  });
}
