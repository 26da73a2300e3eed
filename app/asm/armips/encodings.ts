import { Fault, quote } from "../diagnostics.ts";

/** armips's names for a file's encoding, and the web's. */
const ENCODINGS = new Map([
  ["sjis", "shift_jis"],
  ["shiftjis", "shift_jis"],
  ["utf8", "utf-8"],
  ["utf16", "utf-16le"],
  ["utf16be", "utf-16be"],
  ["ascii", "latin1"],
]);

export function encodingNamed(name: string): string {
  const encoding = ENCODINGS.get(name.toLowerCase().replaceAll("-", ""));
  if (encoding) return encoding;
  throw new Fault(`unknown encoding ${quote(name)}; there are SJIS, UTF8, UTF16, UTF16-BE and ASCII`);
}

/** Turns text into bytes by the longest entry that matches. */
export class TextTable {
  private readonly longest: number;

  constructor(
    private readonly name: string,
    private readonly entries: ReadonlyMap<string, readonly number[]>,
    readonly terminator: readonly number[] = [0],
  ) {
    this.longest = Array.from(entries.keys()).reduce((most, { length }) => Math.max(most, length), 0);
  }

  /** `spend` hears of the characters that are compared. */
  encode(text: string, spend: (characters: number) => void): number[] {
    const bytes: number[] = [];
    for (let at = 0; at < text.length; ) {
      let length = Math.min(this.longest, text.length - at);
      for (; length > 0 && !this.entries.has(text.slice(at, at + length)); length--) spend(length);
      const entry = this.entries.get(text.slice(at, at + length));
      if (!entry)
        throw new Fault(`${this.name} has no ${quote(String.fromCodePoint(text.codePointAt(at) ?? 0))}`);
      spend(entry.length);
      for (const byte of entry) bytes.push(byte);
      at += length;
    }
    return bytes;
  }
}

function bytesOfHex(digits: string): number[] {
  return Array.from(digits.matchAll(/../g), ([pair]) => Number.parseInt(pair, 16));
}

/** Lines of `hex=text`, and one of `/hex` for what ends a string. Other lines are passed over. */
export function parseTable(name: string, source: string): TextTable {
  const entries = new Map<string, number[]>();
  let terminator: number[] | undefined;
  for (const [, end, code, text] of source.matchAll(/^(?:\/([\da-f]{2,})|([\da-f]{2,})=(.+))/gim)) {
    if (end) terminator = bytesOfHex(end);
    else entries.set(text, bytesOfHex(code));
  }
  return new TextTable(`the table ${quote(name)}`, entries, terminator);
}

let shiftJisTable: TextTable | undefined;

/** The platform has only a decoder, so every code is put through that. */
export function shiftJis(): TextTable {
  if (shiftJisTable) return shiftJisTable;
  const decoder = new TextDecoder("shift_jis");
  const entries = new Map<string, number[]>();
  const add = (...bytes: number[]): void => {
    const character =
      bytes[0] < 0x80 ? String.fromCharCode(bytes[0]) : decoder.decode(Uint8Array.from(bytes));
    if (character.length === 1 && character !== "\uFFFD" && !entries.has(character))
      entries.set(character, bytes);
  };
  for (let first = 0; first < 0xf0; first++) {
    if (first <= 0x80 || (first >= 0xa0 && first < 0xe0)) add(first);
    else for (let second = 0x40; second <= 0xfc; second++) add(first, second);
  }
  shiftJisTable = new TextTable("Shift-JIS", entries);
  return shiftJisTable;
}
