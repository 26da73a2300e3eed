/** Checks what a user's definition says of itself, and turns its registers into a table like ours. */
import * as v from "valibot";
import type { Field, Register } from "../machine/register-table.ts";
import type { Outline } from "./driver/outline.ts";

export interface Description {
  name: string;
  /** Physical. */
  address: number;
  size: number;
  width: 8 | 16;
  registers: Register[];
  /** Each handler that it has, with its line or 0. */
  lines: Outline["lines"];
}

const PHYSICAL = 0x1fffffff;
const REGIONS = [
  { name: "EXP1", start: 0x1f000000, end: 0x1f800000 },
  { name: "EXP2", start: 0x1f802000, end: 0x1f804000 },
  { name: "EXP3", start: 0x1fa00000, end: 0x1fc00000 },
];

const hex = (value: number): string => `0x${value.toString(16).toUpperCase()}`;

function whole(least: number, wanted: string): v.GenericSchema<number> {
  return v.pipe(
    v.number(wanted),
    v.integer(wanted),
    v.minValue(least, wanted),
    v.maxValue(0xffffffff, wanted),
  );
}

function matching(pattern: RegExp, wanted: string): v.GenericSchema<string> {
  return v.pipe(v.string(wanted), v.regex(pattern, wanted));
}

function listOf<Item extends v.GenericSchema>(
  item: Item,
): v.GenericSchema<v.InferOutput<Item>[] | undefined> {
  return v.optional(v.pipe(v.array(item, "a list"), v.maxLength(256, "a list of 256 at most")));
}

const text = matching(/^.{1,300}$/s, "text of 300 characters at most");
const BITS = 'a bit, or a range such as "7-0"';

const FIELD = v.object(
  {
    name: text,
    bits: v.union([whole(0, BITS), matching(/^\d\d?( ?[-:] ?\d\d?)?$/, BITS)], BITS),
    meaning: v.optional(text),
    values: listOf(text),
  },
  "an object",
);

const REGISTER = v.object(
  {
    offset: whole(0, "a count of bytes"),
    name: matching(/^\w{1,32}$/, "up to 32 letters, digits and underscores"),
    title: v.optional(text),
    bytes: v.optional(v.picklist([1, 2, 4], "1, 2 or 4")),
    access: v.optional(v.picklist(["read", "write", "read-write"], '"read", "write" or "read-write"')),
    fields: listOf(FIELD),
  },
  "an object",
);

const DEVICE = v.object({
  name: matching(
    /^[\p{L}\p{N}][^\p{C}=]{0,39}$/u,
    "up to 40 characters that start with a letter or a digit, with no =",
  ),
  address: whole(0, "a number, such as 0x1f802050"),
  size: whole(1, "a count of bytes, 1 or more"),
  width: v.optional(v.picklist([8, 16], "8 or 16"), 8),
  registers: listOf(REGISTER),
});

function refusal({ path, input, message, received }: v.BaseIssue<unknown>): RangeError {
  const name = (path ?? [])
    .map(({ key }) => (typeof key === "number" ? `[${key}]` : `.${key}`))
    .join("")
    .slice(1);
  if (input === undefined) return new RangeError(`${name} is missing`);
  return new RangeError(`${name} must be ${message}, not ${received.slice(0, 50)}`);
}

function checkPlace(address: number, size: number, width: number): void {
  const region = REGIONS.find(({ start, end }) => address >= start && address < end);
  if (!region) {
    const places = REGIONS.map(({ name, start, end }) => `${name} (${hex(start)}-${hex(end - 1)})`);
    throw new RangeError(
      `address must be in ${places[0]}, ${places[1]} or ${places[2]}, not ${hex(address)}`,
    );
  }
  if (address + size > region.end)
    throw new RangeError(`size ${hex(size)} takes it past the end of ${region.name}, ${hex(region.end - 1)}`);
  if (width === 16 && (address | size) & 1)
    throw new RangeError("address and size must be even when width is 16");
}

function fieldOf({ name, bits, meaning = "", values }: v.InferOutput<typeof FIELD>): Field {
  const ends = `${bits}`.split(/[-:]/).map(Number);
  const low = Math.min(...ends);
  return { name, short: name, low, bits: Math.max(...ends) - low + 1, meaning, ...(values && { values }) };
}

function checkFields(fields: readonly Field[], bytes: number, path: string): void {
  for (const [index, { low, bits }] of fields.entries()) {
    const subject = `${path}.fields[${index}].bits`;
    if (low + bits > bytes * 8) throw new RangeError(`${subject} go past the register's ${bytes * 8} bits`);
    const other = fields
      .slice(0, index)
      .find((field) => field.low < low + bits && low < field.low + field.bits);
    if (other) throw new RangeError(`${subject} overlap those of ${other.name}`);
  }
}

/** Registers are the assembler's names too, so each starts with its device's: COUNTER_COUNT. */
function symbolOf(device: string, register: string): string {
  const prefix = `${device}_`
    .toUpperCase()
    .replace(/[\W_]+/g, "_")
    .replace(/^(?=\d)/, "_");
  const name = register.toUpperCase();
  return name.startsWith(prefix) ? name : prefix + name;
}

function registersOf({
  name,
  address,
  size,
  width,
  registers = [],
}: v.InferOutput<typeof DEVICE>): Register[] {
  const names = registers.map((register) => symbolOf(name, register.name));
  return registers.map(
    ({ offset, title, bytes = width === 16 ? 2 : 1, access = "read-write", ...rest }, index) => {
      const path = `registers[${index}]`;
      const fields = (rest.fields ?? []).map(fieldOf);
      if (offset + bytes > size)
        throw new RangeError(`${path}.offset puts it outside the device's ${size} bytes`);
      if (names.indexOf(names[index]) < index)
        throw new RangeError(`${path}.name, ${rest.name}, is used twice`);
      checkFields(fields, bytes, path);
      fields.sort((one, other) => one.low - other.low);
      return {
        name: names[index],
        title: title ?? rest.name,
        address: address + offset,
        bytes,
        access,
        fields,
      };
    },
  );
}

/** Throws a RangeError that starts with the name of the field at fault. */
export function descriptionOf({ fields, lines, fault }: Outline): Description {
  if (fault) throw new RangeError(`${fault}`);
  const parsed = v.safeParse(DEVICE, fields, { abortEarly: true });
  if (!parsed.success) throw refusal(parsed.issues[0]);
  const { name, size, width } = parsed.output;
  const written = parsed.output.address;
  // KSEG0 and KSEG1 are other names for the same place.
  const address = written >= 0x80000000 && written < 0xc0000000 ? written & PHYSICAL : written;
  checkPlace(address, size, width);
  if (!("read" in lines || "write" in lines))
    throw new RangeError("read or write is missing: it needs one at least");
  return { name, address, size, width, registers: registersOf({ ...parsed.output, address }), lines };
}
