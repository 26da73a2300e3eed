import type { Variable } from "../../formats/dwarf/scopes.ts";
import { FormatError } from "../../formats/format-error.ts";
import { MAX_EXPRESSION_LENGTH } from "../expression/tokens.ts";
import type { Symbols } from "../symbols.ts";
import type { SourceFrame } from "./stack.ts";
import { Value } from "./value.ts";
import { globalsOf, localsOf } from "./variables.ts";

const START = /^(\**)\s*((?:'[^']+'::)?[a-z_$][\w$]*(?:::\w+)*)/i;
const STEP = /\s*(?:(\.|->)\s*([\w$]+)|\[\s*(\d+|0x[\da-f]+)\s*\])/iy;
const FORM = "Write a variable as C does, such as count, *next, player.pos.x or items[2]->name.";
/** Anonymous members are searched this deep. */
const MAX_NESTING = 8;

function memberOf(record: Value, name: string, depth = 0): Value | undefined {
  if (record.type.kind !== "record" || depth > MAX_NESTING) return undefined;
  if (record.isAbsent) throw new RangeError(`${record.name} is optimised out.`);
  const members = record.type.members();
  const own = members.findIndex((member) => member.name === name);
  if (own >= 0) return record.part(own) ?? undefined;
  const inner = members.map((member, index) => (member.name === "" ? record.part(index) : null));
  return inner.map((part) => (part ? memberOf(part, name, depth + 1) : undefined)).find(Boolean);
}

function elementOf(value: Value, index: number): Value {
  const { type } = value;
  const array =
    type.kind === "pointer"
      ? value.target({ kind: "array", name: "", length: index + 1, element: type.target() })
      : value;
  const element = array?.type.kind === "array" && array.part(index);
  if (element) return element;
  if (type.kind === "array") throw new RangeError(`${value.name} has no element ${index}.`);
  throw new RangeError(
    `${value.name} ${type.kind === "pointer" ? "points to nothing" : "is not a pointer or an array"}.`,
  );
}

function variableNamed(name: string, frame: SourceFrame, symbols: Symbols): Variable {
  const local = localsOf(frame).findLast((each) => each.name === name);
  const globals = globalsOf(symbols).filter((each) => each.name === name || each.name.endsWith(`'::${name}`));
  const unit = frame.scopes.at(0)?.entry.unit;
  const found =
    local ?? (globals.length === 1 ? globals[0] : globals.find(({ entry }) => entry.unit === unit));
  if (found) return found;
  if (globals.length > 1)
    throw new RangeError(`Say which: ${globals.map((each) => each.name).join(" or ")}.`);
  throw new RangeError(`There is no variable named ${name} here.`);
}

/** A variable or a part of one, written as in C. Throws a RangeError that names the cause. */
export function valueAt(text: string, frame: SourceFrame, symbols: Symbols): Value {
  const path = text.trim();
  const start = path.length <= MAX_EXPRESSION_LENGTH && START.exec(path);
  if (!start) throw new RangeError(FORM);
  try {
    let value = Value.of(variableNamed(start[2], frame, symbols), frame.activation);
    for (let at = start[0].length; at < path.length; ) {
      STEP.lastIndex = at;
      const step = STEP.exec(path);
      if (!step) throw new RangeError(FORM);
      const [{ length }, operator, name, index] = step;
      const next = operator
        ? memberOf(value.type.kind === "pointer" ? elementOf(value, 0) : value, name)
        : elementOf(value, Number(index));
      if (!next) throw new RangeError(`${value.name} has no member ${name}.`);
      at += length;
      value = next.named(path.slice(start[1].length, at));
    }
    return [...start[1]].reduce((pointer) => elementOf(pointer, 0), value).named(path);
  } catch (error) {
    throw error instanceof FormatError ? new RangeError(`${path} cannot be read: ${error.message}.`) : error;
  }
}
