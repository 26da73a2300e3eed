import { FormatError } from "../format-error.ts";
import { At, Encoding, Tag } from "./constants.ts";
import { Cursor } from "./cursor.ts";
import type { Entry } from "./entries.ts";
import { MAX_DEPTH } from "./limits.ts";

/** What a value is made of, seen through typedefs and qualifiers. What it holds or points to is read when asked. */
export type Type = { name: string } & (
  | { kind: "integer" | "character"; size: number; isSigned: boolean }
  | { kind: "boolean" | "float"; size: number }
  | { kind: "enum"; size: number; isSigned: boolean; names: Map<bigint, string> }
  | { kind: "pointer"; size: number; target(): Type }
  | { kind: "record"; size: number; members(): Member[] }
  /** An entry stands for a length that is only known at run time: see `At.count` and `At.upperBound`. */
  | { kind: "array"; length: number | Entry | null; element: Type }
  /** void, a function, or a struct that this unit only declares. */
  | { kind: "opaque" }
);

export interface Member {
  /** Empty for an anonymous struct or union. A base class has its own. */
  name: string;
  type: Type;
  bitOffset: number;
  /** Null unless it is a bit-field. */
  bitSize: number | null;
}

const POINTER_BYTES = 4;
const MAX_SCALAR_BYTES = 16;
const MAX_TYPE_NAME = 200;
const PLUS_UCONST = 0x23;
const QUALIFIERS = new Map<number, string>([
  [Tag.constType, "const"],
  [Tag.volatileType, "volatile"],
  [Tag.restrictType, "restrict"],
  [Tag.atomicType, "_Atomic"],
]);
const POINTERS = new Map<number, string>([
  [Tag.pointerType, "*"],
  [Tag.referenceType, "&"],
  [Tag.rvalueReferenceType, "&&"],
]);
const KEYWORDS = new Map<number, string>([
  [Tag.structureType, "struct"],
  [Tag.classType, "class"],
  [Tag.unionType, "union"],
  [Tag.enumerationType, "enum"],
]);

function typeEntryOf(entry: Entry): Entry | undefined {
  const type = entry.holderOf(At.type)?.reference(At.type);
  return type?.reference(At.signature) ?? type;
}

/** The type of a variable, a member or a function's result. Throws a `FormatError` if it is damaged. */
export function typeOf(holder: Entry, depth = 0): Type {
  if (depth > MAX_DEPTH) throw new FormatError("a type is made of itself");
  const entry = typeEntryOf(holder);
  const name = spell(entry);
  if (!entry) return { kind: "opaque", name };
  const { tag } = entry;
  if (tag === Tag.typedef || QUALIFIERS.has(tag)) return { ...typeOf(entry, depth + 1), name };
  if (POINTERS.has(tag)) return { kind: "pointer", name, size: POINTER_BYTES, target: () => typeOf(entry) };
  if (tag === Tag.arrayType) return arrayType(entry, typeOf(entry, depth + 1));
  const size = entry.number(At.byteSize) ?? -1;
  if (size < 0) return { kind: "opaque", name };
  if (tag !== Tag.enumerationType && KEYWORDS.has(tag)) {
    let members: Member[] | undefined;
    return { kind: "record", name, size, members: () => (members ??= membersOf(entry)) };
  }
  if (size === 0 || size > MAX_SCALAR_BYTES) return { kind: "opaque", name };
  if (tag === Tag.enumerationType) return enumType(entry, name, size);
  const encoding = entry.number(At.encoding);
  if (encoding === Encoding.boolean) return { kind: "boolean", name, size };
  if (encoding === Encoding.float) return { kind: "float", name, size };
  const isCharacter = size === 1 && (encoding === Encoding.signedChar || encoding === Encoding.unsignedChar);
  const isSigned = encoding === Encoding.signed || encoding === Encoding.signedChar;
  return { kind: isCharacter ? "character" : "integer", name, size, isSigned };
}

function enumType(entry: Entry, name: string, size: number): Type {
  const constants = entry.children.flatMap((child) => {
    const value = child.raw(At.constValue);
    const isNumber = typeof value === "number" || typeof value === "bigint";
    return child.tag === Tag.enumerator && isNumber ? [{ value: BigInt(value), name: child.name ?? "" }] : [];
  });
  const isSigned = entry.number(At.encoding) === Encoding.signed || constants.some(({ value }) => value < 0n);
  // Where two names share a value, the first one stays.
  const names = new Map(constants.toReversed().map((each) => [each.value, each.name]));
  return { kind: "enum", name, size, isSigned, names };
}

function lengthsOf(array: Entry): (number | Entry | null)[] {
  const ranges = array.children.filter(({ tag }) => tag === Tag.subrangeType).slice(0, MAX_DEPTH);
  return ranges.map((range) => {
    const bound = range.has(At.count) ? At.count : At.upperBound;
    if (range.block(bound) || range.reference(bound)) return range;
    const value = range.number(bound);
    // An array of no elements may have the upper bound -1, in any width.
    return value === undefined ? null : (value + Number(bound === At.upperBound)) >>> 0;
  });
}

function dimensions(lengths: readonly (number | Entry | null)[]): string {
  return lengths.map((length) => `[${typeof length === "number" ? length : ""}]`).join("");
}

function arrayType(entry: Entry, innermost: Type): Type {
  const lengths = lengthsOf(entry);
  if (lengths.length === 0) lengths.push(null);
  return lengths.reduceRight<Type>(
    (element, length, index) => ({
      kind: "array",
      name: spell(typeEntryOf(entry), dimensions(lengths.slice(index))),
      length,
      element,
    }),
    innermost,
  );
}

function byteOffsetOf(member: Entry): number | undefined {
  const expression = member.block(At.dataMemberLocation);
  if (!expression) return member.number(At.dataMemberLocation) ?? 0;
  // Anything but DWARF 2's plain offset finds a virtual base at run time.
  return expression[0] === PLUS_UCONST ? new Cursor(expression, "a member's offset", 1).uleb() : undefined;
}

function membersOf(record: Entry): Member[] {
  return record.children.flatMap((entry) => {
    const isPart = (entry.tag === Tag.member || entry.tag === Tag.inheritance) && !entry.has(At.declaration);
    const offset = isPart ? byteOffsetOf(entry) : undefined;
    if (offset === undefined) return [];
    const type = typeOf(entry);
    const bitSize = entry.number(At.bitSize) ?? null;
    let bitOffset = entry.number(At.dataBitOffset) ?? 8 * offset;
    const fromTop = entry.number(At.bitOffset);
    if (fromTop !== undefined && bitSize !== null) {
      // Before DWARF 5 a bit-field counts from the most significant bit of the word that holds it.
      const wordBytes = entry.number(At.byteSize) ?? ("size" in type ? type.size : 0);
      bitOffset += 8 * wordBytes - fromTop - bitSize;
    }
    if (bitOffset < 0 || (bitSize !== null && (bitSize <= 0 || bitSize > 8 * MAX_SCALAR_BYTES)))
      throw new FormatError("a member lies outside its struct");
    return [
      { name: entry.tag === Tag.inheritance ? type.name : (entry.name ?? ""), type, bitOffset, bitSize },
    ];
  });
}

/** As C writes it, from the inside out: `int (*)[4]`. A function's parameters are left out. */
function spell(outermost: Entry | undefined, suffix = ""): string {
  let entry = outermost;
  let declarator = suffix;
  let qualifiers = "";
  for (let depth = 0; entry && depth < MAX_DEPTH; depth++, entry = typeEntryOf(entry)) {
    const { tag } = entry;
    const qualifier = QUALIFIERS.get(tag);
    if (qualifier) {
      if (!qualifiers.includes(qualifier)) qualifiers += `${qualifier} `;
    } else if (POINTERS.has(tag)) {
      declarator = `${POINTERS.get(tag)}${qualifiers}${declarator}`.trimEnd();
      qualifiers = "";
    } else if (tag === Tag.arrayType || tag === Tag.subroutineType) {
      if (/^[*&]/.test(declarator)) declarator = `(${declarator})`;
      declarator += tag === Tag.arrayType ? dimensions(lengthsOf(entry)) : "()";
    } else break;
  }
  const keyword = entry && KEYWORDS.get(entry.tag);
  const own = entry ? (entry.name ?? (keyword ? "{...}" : "?")) : "void";
  const gap = declarator === "" || declarator.startsWith("[") ? "" : " ";
  return `${qualifiers}${keyword ? `${keyword} ` : ""}${own}${gap}${declarator}`.slice(0, MAX_TYPE_NAME);
}
