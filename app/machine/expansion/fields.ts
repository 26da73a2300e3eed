import type { Field, Register } from "../register-table.ts";

/** Shorthand for the port's register tables, which are nearly all bytes of single-bit flags. */

export function flag(name: string, short: string, low: number, meaning: string): Field {
  return { name, short, low, bits: 1, meaning, values: ["no", "yes"] };
}

export function byteField(name: string, meaning: string): Field {
  return { name, short: name.toLowerCase(), low: 0, bits: 8, meaning };
}

export function unusedBits(low: number, bits: number): Field {
  return { name: "Not used", short: "-", low, bits, meaning: "Should be written as zero." };
}

export function byteRegister(
  name: string,
  title: string,
  address: number,
  access: Register["access"],
  fields: readonly Field[],
): Register {
  return { name, title, address, bytes: 1, access, fields };
}

/** A23-A0, as a device sees the register's address. */
export function busAddress({ address }: Pick<Register, "address">): number {
  return address & 0xffffff;
}
