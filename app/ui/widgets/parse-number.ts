import { markedHex } from "../../formats/numbers.ts";
import { hex } from "../../machine/format.ts";

/** Throws a RangeError that says what is wrong. `radix` is for digits with no mark of hex. */
export function parseNumber(text: string, radix: 10 | 16, min: number, max: number): number {
  const compact = text.replace(/[\s_,]/g, "");
  const marked = markedHex(compact);
  if (marked === null && !(radix === 16 ? /^[\da-f]+$/i : /^-?\d+$/).test(compact)) {
    const wanted = radix === 16 ? "a hex number" : "a whole number";
    throw new RangeError(compact ? `"${text.trim()}" is not ${wanted}.` : `Type ${wanted}.`);
  }
  const value = marked ?? Number.parseInt(compact, radix);
  if (value >= min && value <= max) return value;
  const show = (limit: number): string =>
    radix === 16 ? `${hex(limit, 1)}h` : limit.toLocaleString("en-US");
  throw new RangeError(`The value must be from ${show(min)} to ${show(max)}.`);
}

/** Pairs of hex digits, or text in double quotes. Throws a RangeError that says what is wrong. */
export function parseBytes(text: string): number[] {
  const quoted = /^"(.+)"$/s.exec(text.trim());
  if (quoted) return [...new TextEncoder().encode(quoted[1])];
  const digits = text.replace(/0x|\$|(?<=[\da-f])h\b|[\s,]/gi, "");
  if (!/^(?:[\da-f]{2})+$/i.test(digits))
    throw new RangeError('Give bytes in hex, such as 3C 1F, or "text" in quotes.');
  return (digits.match(/../g) as string[]).map((pair) => Number.parseInt(pair, 16));
}
