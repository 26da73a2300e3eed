/** Values in C's notation, and for single ones as GDB prints them. */
import { floatOf } from "../../formats/dwarf/operations.ts";
import type { Type } from "../../formats/dwarf/types.ts";
import { hex } from "../../machine/format.ts";
import type { Missing } from "./bits.ts";
import type { Value } from "./value.ts";

export const OPTIMISED_OUT = "<optimised out>";

const MISSING: Readonly<Record<Missing, string>> = {
  "optimised out": OPTIMISED_OUT,
  unmapped: "<nothing is mapped there>",
  "no address": "<no address: what it points to is in registers>",
};
const ESCAPES = new Map([..."abtnvfr"].map((letter, index) => [7 + index, `\\${letter}`]));
const MAX_STRING = 200;
/** Of the one line that sums up a struct or an array. */
const SUMMARY_LENGTH = 100;

function escaped(code: number, quote: string): string {
  const char = String.fromCharCode(code);
  if (char === quote || char === "\\") return `\\${char}`;
  return ESCAPES.get(code) ?? (code >= 32 && code < 127 ? char : `\\${code.toString(8).padStart(3, "0")}`);
}

/** The shortest digits that give the same number again. */
function floatText(bits: bigint, size: number): string {
  if (size !== 4 && size !== 8) return `0x${bits.toString(16)}`;
  const value = floatOf(bits, size);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  if (Object.is(value, -0)) return "-0";
  for (let digits = 1; size === 4 && digits < 10; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return `${rounded}`;
  }
  return `${value}`;
}

/** Flags that are joined with | are named one by one. */
function enumText(value: bigint, names: ReadonlyMap<bigint, string>): string {
  const exact = names.get(value);
  const areFlags = [...names.keys()].every((flag) => flag >= 0n && (flag & (flag - 1n)) === 0n);
  if (exact !== undefined || !areFlags || value <= 0n) return exact ?? `${value}`;
  const set = [...names].filter(([flag]) => (value & flag) !== 0n).sort(([a], [b]) => Number(a - b));
  const rest = set.reduce((left, [flag]) => left & ~flag, value);
  return `(${[...set.map(([, name]) => name), ...(rest ? [`unknown: 0x${rest.toString(16)}`] : [])].join(" | ")})`;
}

/** Null unless its first character can be read. */
function stringText(characters: Value): string | null {
  let text = "";
  const length = characters.partCount;
  for (let index = 0; index < length; index++) {
    const code = characters.part(index)?.integer();
    if (typeof code !== "bigint" || index === MAX_STRING) return index === 0 ? null : `"${text}"…`;
    if (code === 0n) break;
    text += escaped(Number(code) & 0xff, '"');
  }
  return `"${text}"`;
}

/** Bytes are characters to the compiler too, but only plain `char` is text. */
function isText(type: Type): boolean {
  return type.kind === "character" && !/signed|\bu_|int|[us]8|byte/i.test(type.name);
}

function pointerText(pointer: Value, address: bigint, element: Type): string {
  const characters =
    isText(element) && pointer.target({ kind: "array", name: "", length: MAX_STRING + 1, element });
  const text = characters && stringText(characters);
  return `0x${address === 0n ? "0" : hex(Number(address))}${text ? ` ${text}` : ""}`;
}

function listText(value: Value, room: number): string {
  const length = value.partCount;
  let text = "";
  for (let index = 0; index < length; index++) {
    if (index > 0) text += ", ";
    if (text.length >= room) return `{${text}…}`;
    const part = value.part(index) as Value;
    if (value.type.kind === "record" && part.name) text += `${part.name} = `;
    text += textOf(part, room - text.length - 2);
  }
  return `{${text}}`;
}

export function textOf(value: Value, room = SUMMARY_LENGTH): string {
  const { type } = value;
  if (value.isAbsent) return OPTIMISED_OUT;
  if (type.kind === "opaque") return "<its type is not described>";
  if (type.kind === "record") return listText(value, room);
  if (type.kind === "array") {
    if (value.partCount === 0 && type.length !== 0) return "<its length is not known>";
    return (isText(type.element) && stringText(value)) || listText(value, room);
  }
  const bits = value.integer();
  if (typeof bits === "string") return MISSING[bits];
  switch (type.kind) {
    case "pointer":
      return pointerText(value, bits, type.target());
    case "character":
      return `${bits} '${escaped(Number(bits) & 0xff, "'")}'`;
    case "boolean":
      return bits > 1n ? `${bits}` : `${bits === 1n}`;
    case "float":
      return floatText(bits, type.size);
    case "enum":
      return enumText(bits, type.names);
    default:
      return `${bits}`;
  }
}
