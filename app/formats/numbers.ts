/** How people write a number, on the command line and on the page. Each gives null for what is not one. */

/** `0x1F`, `1Fh` or `$1F`. */
export function markedHex(text: string): number | null {
  const match = /^(?:(?:0x|\$)([\da-f]+)|([\da-f]+)h)$/i.exec(text);
  return match && Number.parseInt(match[1] ?? match[2], 16);
}

/** Decimal, or marked hex. */
export function wholeNumber(text: string): number | null {
  return /^\d+$/.test(text) ? Number(text) : markedHex(text);
}

/** An address or a register's value may also be bare hex, as the page prints it, where that cannot be decimal. */
export function machineWord(text: string): number | null {
  const isBareHex = /^[\da-f]+$/i.test(text) && /^0\d{7}$|\D/.test(text);
  return isBareHex ? Number.parseInt(text, 16) : wholeNumber(text);
}

/** `machineWord` reads this as decimal, though the page could have printed it. */
export function mayMeanHex(text: string): boolean {
  return /^[1-9]\d{7}$/.test(text);
}

/** A datasheet's figure, with or without its unit. Throws a RangeError that says what is wanted. */
export function nanoseconds(text: string): number {
  const digits = text.trim().replace(/\s*ns$/i, "");
  const value = /^\d+\.\d+$/.test(digits) ? Number(digits) : wholeNumber(digits);
  if (value === null || value >= 1e6) throw new RangeError("Give a time in ns, such as 90 or 12.5.");
  return value;
}
