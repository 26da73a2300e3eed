import { quietly } from "../../formats/dwarf/damage.ts";
import { declaredAt, type Variable, variablesOf } from "../../formats/dwarf/scopes.ts";
import { FormatError } from "../../formats/format-error.ts";
import type { WriteTarget } from "../history/last-write.ts";
import type { Symbols } from "../symbols.ts";
import type { SourceFrame } from "./stack.ts";
import { Value } from "./value.ts";
import { textOf } from "./value-text.ts";

/** A variable's place in its group, and then the place of each part in the one before. */
export type VariablePath = readonly number[];

export interface VariableView {
  name: string;
  type: string;
  text: string;
  /** Of an integer, in hex. */
  hex: string | null;
  /** Members, elements, or the one thing that it points to. */
  parts: number;
  /** Null if it is in no one place, so that nothing can have written it. */
  home: WriteTarget | null;
}

/** Parameters first, and then from the outermost block inwards. */
export function localsOf({ scopes }: SourceFrame): Variable[] {
  return scopes.flatMap((scope) => quietly(() => variablesOf(scope)) ?? []);
}

/** In order of name. Where files have statics of the same name, each is called as in GDB: `'main.c'::count`. */
export function globalsOf(symbols: Symbols): Variable[] {
  const all = symbols.compiled.flatMap(({ dwarf }) => dwarf.globals);
  all.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  return all.map((variable, index) => {
    const { name, entry } = variable;
    if (all[index - 1]?.name !== name && all[index + 1]?.name !== name) return variable;
    return { ...variable, name: `'${quietly(() => declaredAt(entry))?.file.path ?? "?"}'::${name}` };
  });
}

export function viewOf(name: string, read: () => Value): VariableView {
  try {
    const value = read();
    const { type, size } = value;
    const bits = ["integer", "character", "enum"].includes(type.kind) ? value.integer() : null;
    return {
      name: value.name || "(anonymous)",
      type: type.name,
      text: textOf(value),
      hex:
        typeof bits === "bigint"
          ? `0x${BigInt.asUintN(8 * size, bits)
              .toString(16)
              .toUpperCase()}`
          : null,
      parts: value.partCount,
      home: value.home,
    };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { name, type: "", text: `<cannot be read: ${error.message}>`, hex: null, parts: 0, home: null };
  }
}

/** The first variables, if the path is empty, or else the first parts of the one that it leads to. */
export function viewVariables(
  { activation }: SourceFrame,
  variables: readonly Variable[],
  path: VariablePath,
  count: number,
): VariableView[] {
  if (path.length === 0)
    return variables.slice(0, count).map((each) => viewOf(each.name, () => Value.of(each, activation)));
  const root = variables.at(path[0]);
  return root ? viewParts(() => Value.of(root, activation), path.slice(1), count) : [];
}

/** The first parts of the value that the path leads to from this one. */
export function viewParts(root: () => Value, path: VariablePath, count: number): VariableView[] {
  const views = quietly(() => {
    const whole = path.reduce<Value | null>((outer, index) => outer?.part(index) ?? null, root());
    const length = Math.min(whole?.partCount ?? 0, count);
    return Array.from({ length }, (_, index) => viewOf("?", () => whole?.part(index) as Value));
  });
  return views ?? [];
}
