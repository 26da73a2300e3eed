import { InvalidArgumentError, Option } from "commander";
import { machineWord, mayMeanHex, wholeNumber } from "../formats/numbers.ts";
import { hex } from "../machine/format.ts";

type Parser = (text: string) => number;

/** Lines about how the arguments were read, to be told once the call is known to be sound. */
export const argumentNotes = new Set<string>();

function within(value: number | null, lowest: number, highest: number): number {
  if (value === null)
    throw new InvalidArgumentError("Give a whole number, in decimal or in hex as 0x1F, 1Fh or $1F.");
  if (value >= lowest && value <= highest) return value;
  const limit = highest > 0xffff ? `0x${highest.toString(16).toUpperCase()}` : highest;
  throw new InvalidArgumentError(`It must be from ${lowest} to ${limit}.`);
}

/** A parser of counts in a range. */
export function integer(lowest: number, highest: number): Parser {
  return (text) => within(wholeNumber(text), lowest, highest);
}

function bitPattern(highest: number): Parser {
  return (text) => {
    const value = within(machineWord(text), 0, highest);
    if (mayMeanHex(text))
      argumentNotes.add(`note: ${text} is read as decimal (0x${hex(value)}). For hex, write 0x${text}.`);
    return value;
  };
}

/** Parsers of addresses and registers' values. */
export const word = bitPattern(0xffffffff);
export const byte = bitPattern(0xff);

/** An option that takes one of these names in any letter case, or one of these numbers in any spelling. */
export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser((text) => {
    const spellings = [text.toLowerCase(), `${wholeNumber(text)}`];
    const chosen = choices.find((name) => spellings.includes(name.toLowerCase()));
    if (chosen === undefined) throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
    return chosen;
  });
}

const ESCAPES: Readonly<Record<string, string>> = { r: "\r", n: "\n", t: "\t", e: "\x1b", "\\": "\\" };

/** UTF-8, but for `\r`, `\n`, `\t`, `\e`, `\\` and `\xNN`. Any other backslash stands for itself. */
export function escapedBytes(text: string): Uint8Array {
  const pieces = text.split(/(\\x[\da-fA-F]{2}|\\[rnte\\])/).map((piece, index) => {
    if (index % 2 === 1)
      return piece[1] === "x" ? Buffer.from(piece.slice(2), "hex") : Buffer.from(ESCAPES[piece[1]]);
    if (piece.includes("\\x")) throw new InvalidArgumentError("\\x must be followed by two hex digits.");
    return Buffer.from(piece);
  });
  return new Uint8Array(Buffer.concat(pieces));
}
