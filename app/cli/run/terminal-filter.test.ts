import fc from "fast-check";
import { expect, it } from "vitest";
import { TerminalFilter } from "./terminal-filter.ts";

function shown(bytes: Uint8Array, pieceLength = bytes.length) {
  const filter = new TerminalFilter();
  let text = "";
  for (let at = 0; at < bytes.length; at += pieceLength)
    text += filter.pass(bytes.subarray(at, at + pieceLength));
  return text + filter.end();
}

const wholeAndByBytes = (text: string) => [shown(Buffer.from(text)), shown(Buffer.from(text), 1)];

it.each([
  "plain é ‾\t\b\r\n",
  "\x1b[1;31mred\x1b[38:2::1:2:3m\x1b[0m",
  "\x1b[2J\x1b[H\x1b[10;20H\x1b[3A\x1b[D\x1b[K\x1b7\x1b8\x1b[?25l\x1b[?25h",
])("lets %j through", (text) => {
  expect(wholeAndByBytes(text)).toEqual([text, text]);
});

it.each([
  ["a title", "\x1b]0;title\x07"],
  ["screen's title", "\x1bktitle\x1b\\"],
  ["the clipboard", `\x1b]52;c;${"QUJD".repeat(500)}\x1b\\`],
  ["a link", "\x1b]8;;file:///\x1b\\"],
  ["replies", "\x1b[6n\x1b[c\x1b[>c\x1bZ\x05\x1b[21t\x1b[?1$p\x1bP$qm\x1b\\\x1b[?u"],
  ["modes", "\x1b[?1049h\x1b[?1000h\x1b[?2004l\x1b[>4;2m\x1b(0\x0e\x1bc\x1b[3J\x1b[5i"],
  ["C1 controls", "\x9d0;title\x9c\x9b6n\x90q\x9c\x9a"],
  ["other strings", "\x1b_G\x1b\\\x1b^x\x1b\\\x1bXx\x18"],
  ["an endless parameter", `\x1b[${"1;".repeat(500)}m`],
])("drops %s", (_, sequence) => {
  expect(wholeAndByBytes(`a${sequence}b`)).toEqual(["ab", "ab"]);
});

it("shows the lines after a string that is never closed", () => {
  expect(wholeAndByBytes("a\x1b]0;title\nb")).toEqual(["a\nb", "a\nb"]);
});

it("puts back the colour and the cursor, and drops a sequence that is cut short", () => {
  expect(shown(Buffer.from("\x1b[31m\x1b[?25l\x1b[6"))).toBe("\x1b[31m\x1b[?25l\x1b[0m\x1b[?25h");
});

it("lets no piece of one sequence join another, however the bytes arrive", () => {
  const byte = fc.constantFrom(...Buffer.from("\x1b\x1b[[]6;0nmc\\\x07\0\n\xc2\x9b\x9d", "latin1"));
  fc.assert(
    fc.property(
      fc.array(byte, { minLength: 1, maxLength: 30 }),
      fc.integer({ min: 1, max: 5 }),
      (list, n) => {
        const text = shown(Uint8Array.from(list), n);
        expect(text).toBe(shown(Uint8Array.from(list)));
        expect(text.replaceAll("\x1b", "<").replace(/<\[[\d;]*m|\n/g, "")).not.toMatch(/<|\p{Cc}/u);
      },
    ),
    { numRuns: 2000 },
  );
});
