/** Plain data in a .zip: JSON, with the large arrays and the files as entries beside it. */
import { zipSync } from "fflate";
import { FormatError, messageOf } from "./format-error.ts";
import { checkSize, MAX_UNZIPPED_BYTES } from "./limits.ts";
import { isTree, type Tree } from "./migrations/step.ts";

const ARRAY_TYPES = { Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float64Array };
/** Smaller arrays are written into the JSON, which keeps the archive's entries few. */
const LEAST_ENTRY_BYTES = 1024;
/** Far deeper than anything that is written, and far from the end of the stack. */
const MAX_DEPTH = 100;

/** What JSON cannot hold is written as an object with a `$` field. */
type Tagged =
  | { $: "number"; text: string }
  | { $: "File"; entry: string; name: string }
  | { $: keyof typeof ARRAY_TYPES; entry?: string; items?: unknown };

export async function pack(
  jsonEntry: string,
  data: unknown,
  leastEntryBytes: number = LEAST_ENTRY_BYTES,
): Promise<Uint8Array> {
  const attachments: (Uint8Array | Blob)[] = [];
  const attach = (contents: Uint8Array | Blob): string => `data/${attachments.push(contents) - 1}`;
  const tag = (_: string, value: unknown): unknown => {
    if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)))
      return { $: "number", text: `${value}` };
    if (value instanceof Blob) return { $: "File", name: (value as File).name, entry: attach(value) };
    const view = value instanceof ArrayBuffer ? new Uint8Array(value) : value;
    if (!ArrayBuffer.isView(view)) return value instanceof Map || value instanceof Set ? [...value] : value;
    const { buffer, byteOffset, byteLength, constructor: type } = view;
    if (byteLength < leastEntryBytes) return { $: type.name, items: [...(view as Uint8Array)] };
    return { $: type.name, entry: attach(new Uint8Array(buffer, byteOffset, byteLength)) };
  };
  const json = new TextEncoder().encode(JSON.stringify(data, tag));
  const size = attachments.reduce(
    (sum, each) => sum + (each instanceof Blob ? each.size : each.length),
    json.length,
  );
  checkSize("The workspace", size, MAX_UNZIPPED_BYTES);
  const entries: Record<string, Uint8Array> = { [jsonEntry]: json };
  for (const [index, each] of attachments.entries()) {
    entries[`data/${index}`] = each instanceof Blob ? new Uint8Array(await each.arrayBuffer()) : each;
  }
  return zipSync(entries);
}

/** Gives an entry's bytes, or throws the reason why it cannot. */
export type TakeEntry = (name: string) => Uint8Array<ArrayBuffer>;

function untag(tagged: Tagged, take: TakeEntry): unknown {
  if (tagged.$ === "number") return Number(tagged.text);
  if (tagged.$ === "File") return new File([take(tagged.entry)], tagged.name);
  if (!Object.hasOwn(ARRAY_TYPES, tagged.$)) throw new FormatError("It is data of an unknown kind.");
  const Type = ARRAY_TYPES[tagged.$] as typeof Uint8Array;
  if (tagged.entry) {
    const { buffer } = take(tagged.entry);
    if (buffer.byteLength % Type.BYTES_PER_ELEMENT !== 0) throw new FormatError("Its length is impossible.");
    return new Type(buffer);
  }
  if (!Array.isArray(tagged.items)) throw new FormatError("It has no items.");
  return new Type(tagged.items.map((item) => (isTree(item) ? Number(item.text) : item)));
}

/** Parsed JSON as it was packed. What cannot be had stays as it is written, and `fault` names the first of it. */
export function unpack(json: unknown, take: TakeEntry): { value: unknown; fault: string | null } {
  let fault: string | null = null;
  const revive = (value: unknown, path: readonly string[]): unknown => {
    if (typeof value !== "object" || value === null) return value;
    try {
      if (path.length > MAX_DEPTH) throw new FormatError("It is nested too deeply.");
      if (Array.isArray(value)) return value.map((item, index) => revive(item, [...path, `${index}`]));
      if ("$" in value) return untag(value as Tagged, take);
      const fields = Object.entries(value as Tree).filter(([key]) => key !== "__proto__");
      return Object.fromEntries(fields.map(([key, field]) => [key, revive(field, [...path, key])]));
    } catch (error) {
      const subject = path.length > 0 ? `Its ${path.slice(0, 6).join(".")}` : "It";
      fault ??= `${subject} cannot be read. ${messageOf(error)}`;
      return path.length > MAX_DEPTH ? null : value;
    }
  };
  return { value: revive(json, []), fault };
}
