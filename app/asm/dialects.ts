import type { Dialect } from "./assembly.ts";
import { Fault } from "./diagnostics.ts";
import type { Files, TextFile } from "./files.ts";
import { LIMITS } from "./limits.ts";

/** Matches a line whose first word is one of `words`. */
function lineStarting(words: string, flags = ""): RegExp {
  return new RegExp(String.raw`^[^\S\n]*(?:${words})(?![\w.$:])`, `im${flags}`);
}

/** Every armips source names a machine and opens a file. GNU as has none of these words. */
const ARMIPS = lineStarting(
  String.raw`\.(?:psx|ps2|psp|n64|rsp|gba|nds|3ds|saturn|32x|arm\.big|arm\.little|create|createfile|open|openfile)`,
  "g",
);
const GNU = lineStarting(String.raw`\.(?:set|equ|text|section|globl|global|endm|balign|asciz|rept)`, "g");
const INCLUDE = /^[^\S\n]*\.include[^\S\n]+"([^"\n]+)"/gim;

/** Blanks out block comments and keeps the lines. A `/*` in a string or a line comment opens none. */
export function withoutBlockComments(text: string): string {
  return text.replace(/"[^"\n]*"|(?:[;#]|\/\/)[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g, (match) =>
    match.startsWith("/*") ? match.replace(/[^\n]+/g, "") : match,
  );
}

export function linesOfGnu(code: string): number {
  return code.match(GNU)?.length ?? 0;
}

function isArmips(code: string): boolean {
  const macros = new Set(
    Array.from(code.matchAll(/\.macro[^\S\n]+(\.\w+)/gi), ([, name]) => name.toLowerCase()),
  );
  return Array.from(code.matchAll(ARMIPS)).some(([word]) => !macros.has(word.trim().toLowerCase()));
}

/** The first file to show its dialect decides, starting with `main` and going on to what it includes. */
export function dialectOf(main: TextFile, files: Files): Dialect {
  const queue = new Set([main]);
  let looked = 0;
  for (const { text, path } of queue) {
    const code = withoutBlockComments(text);
    if (isArmips(code)) return "armips";
    if (linesOfGnu(code) > 0) break;
    for (const [, name] of code.matchAll(INCLUDE)) {
      if (++looked > LIMITS.includeDepth) break;
      try {
        queue.add(files.text(name, path));
      } catch (error) {
        // The assembler reports a file that it cannot read, if it comes to need it.
        if (!(error instanceof Fault)) throw error;
      }
    }
  }
  return "gnu";
}
