/**
 * A register is described once, in a table of this shape. The device, the decode panels, hover text, the
 * assembler's built-in names and the command line all read it.
 */
export interface Register {
  /** Upper-case, unique, and a valid assembler symbol: "EXP1_DELAY". */
  readonly name: string;
  readonly title: string;
  /** Physical. */
  readonly address: number;
  readonly bytes: 1 | 2 | 4;
  readonly access: "read" | "write" | "read-write";
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  /** A word or two, for a bit-field strip. */
  readonly short: string;
  /** The number of the lowest bit. */
  readonly low: number;
  readonly bits: number;
  /** What the field does, in a sentence. */
  readonly meaning: string;
  /** What each value means: a list, or a function for wide fields. */
  readonly values?: readonly string[] | ((value: number) => string);
  /** `unknown` bits are kept and shown as unknown; `fixed` bits ignore writes. */
  readonly kind?: "unknown" | "fixed";
}

type Bits = Pick<Field, "low" | "bits">;

export function fieldMask({ low, bits }: Bits): number {
  return ((-1 >>> (32 - bits)) << low) >>> 0;
}

export function getField(field: Bits, register: number): number {
  return (register >>> field.low) & (-1 >>> (32 - field.bits));
}

export function setField(field: Bits, register: number, value: number): number {
  const mask = fieldMask(field);
  return ((register & ~mask) | ((value << field.low) & mask)) >>> 0;
}

/** The bits that a write changes. */
export function writableMask(fields: readonly Field[]): number {
  return fields.reduce((mask, field) => (field.kind === "fixed" ? mask : mask | fieldMask(field)), 0) >>> 0;
}

/** "4-7", or "12" for a single bit. */
export function bitRange({ low, bits }: Bits): string {
  return bits === 1 ? `${low}` : `${low}-${low + bits - 1}`;
}

/** What the field's value in this register means. */
export function describeField(field: Field, register: number): string {
  const value = getField(field, register);
  if (typeof field.values === "function") return field.values(value);
  return field.values?.[value] ?? `${value}`;
}

export function unknownBits(
  low: number,
  bits: number,
  meaning = "Kept as written; its use is unknown.",
): Field {
  return { name: "Unknown", short: "unknown", low, bits, meaning, kind: "unknown" };
}

export function zeroBits(low: number, bits: number): Field {
  return { name: "Always zero", short: "zero", low, bits, meaning: "Reads as zero.", kind: "fixed" };
}
