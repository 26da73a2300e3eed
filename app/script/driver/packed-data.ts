/**
 * A device's plain data as JSON, with its typed arrays apart. Workspaces hold this form, so it never changes.
 * What JSON cannot say is a list that starts with its kind.
 */
export type Packed = null | boolean | number | string | [kind: string, contents?: unknown];

const ARRAYS: Readonly<Record<string, new (length: number) => ArrayBufferView & { length: number }>> = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};

const MAX_DEPTH = 32;

type Tree = Record<string, unknown>;

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function kindOf(value: unknown): string {
  return typeof value === "object" ? (value?.constructor?.name ?? "Object") : typeof value;
}

/** Adds the bytes of each typed array to `arrays`, uncopied. Throws a TypeError that names what is not plain data. */
export function pack(value: unknown, arrays: Uint8Array[], path: string, depth = 0): Packed {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (value === undefined) return ["undefined"];
  if (typeof value === "number") return Number.isFinite(value) ? value : ["number", `${value}`];
  if (typeof value === "bigint") return ["bigint", `${value}`];
  if (depth === MAX_DEPTH)
    throw new TypeError("state must be plain data, and it holds itself or is nested too deeply");
  const inner = (item: unknown, key: string | number): Packed =>
    pack(item, arrays, `${path}.${key}`, depth + 1);
  if (Array.isArray(value)) return ["list", Array.from(value, inner)];
  const kind = kindOf(value);
  if (kind === "Object")
    return ["object", Object.entries(value).map(([key, item]) => [key, inner(item, key)])];
  const known = Object.keys(ARRAYS).find((name) => value instanceof ARRAYS[name]);
  if (!known) throw new TypeError(`${path} must be plain data, and a ${kind} is not`);
  arrays.push(bytesOf(value as ArrayBufferView));
  return [known, (value as Uint8Array).length];
}

/**
 * The value, made of the objects of `old` where they fit, since the script may hold references to them. Its typed
 * arrays are added to `arrays` in the order of `pack`, for the caller to fill.
 */
export function unpack(packed: Packed, old: unknown, arrays: Uint8Array[]): unknown {
  if (!Array.isArray(packed)) return packed;
  const [kind, contents] = packed;
  if (kind === "undefined") return undefined;
  if (kind === "number") return Number(contents);
  if (kind === "bigint") return BigInt(contents as string);
  if (kind === "list") {
    const list: unknown[] = Array.isArray(old) ? old : [];
    list.length = (contents as Packed[]).length;
    for (const [index, item] of (contents as Packed[]).entries())
      list[index] = unpack(item, list[index], arrays);
    return list;
  }
  if (kind === "object") {
    const tree = (old !== null && kindOf(old) === "Object" ? old : {}) as Tree;
    const before = new Map(Object.entries(tree));
    for (const key of before.keys()) delete tree[key];
    for (const [key, item] of contents as [string, Packed][]) {
      if (key !== "__proto__") tree[key] = unpack(item, before.get(key), arrays);
    }
    return tree;
  }
  if (!Object.hasOwn(ARRAYS, kind)) throw new TypeError(`${kind} is no kind of data`);
  const array =
    old instanceof ARRAYS[kind] && old.length === contents ? old : new ARRAYS[kind](contents as number);
  arrays.push(bytesOf(array));
  return array;
}
