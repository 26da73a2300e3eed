import type { Diagnostic } from "./diagnostics.ts";
import { linesOfGnu, withoutBlockComments } from "./dialects.ts";
import type { TextFile } from "./files.ts";

interface Foreign {
  /** Each matches a line, without its indentation, that neither GNU as nor we would take. */
  readonly signs: readonly RegExp[];
  readonly message: string;
  /** Its sources have GNU's directives too, so those do not speak against it. */
  readonly mixesWithGnu?: boolean;
}

function lacking(dialect: string, ...signs: RegExp[]): Foreign {
  const message = `this looks like source for ${dialect}, and pioscope assembles only GNU as and armips source; build it with its own assembler, and open the result`;
  return { signs, message };
}

function otherCpu(cpu: string, ...signs: RegExp[]): Foreign {
  const message = `this looks like source for ${cpu}, and the PlayStation's CPU is a MIPS R3000`;
  return { signs, message, mixesWithGnu: true };
}

const EQU = /^[\w@.]+:?\s+equ\s/;
const BARE_DATA = /^(?:[\w@.]+:?\s+)?d[bhw]\s+\S/;

/** The one with the most signs wins, and of those the first. */
const FOREIGN: readonly Foreign[] = [
  {
    signs: [EQU, BARE_DATA, /^@@?\w+:/, /^\.(?:d[bhw]|endmacro|definelabel|area|orga|headersize|close)\b/],
    message: `this looks like armips source, but has no '.psx' or '.create'; build the file that includes it, or start it with '.psx' and '.create "cart.rom", 0x1F000000'`,
  },
  lacking(
    "asmpsx or spASM",
    EQU,
    BARE_DATA,
    /^@\w+:?(?:\s|$)/,
    /^org\s+\$/,
    /^(?:opt\s+\w+[+-]|(?:xdef|xref|section|incbin|include|cnop|rsreset|rsset|dcb|dsb)(?:\s|$)|endm$|endc$)/,
    /^\w+:?\s+(?:macro|equr|equs|r[bhw])(?:\s|$)/,
    /^\w+\s+\$?\w+\s*,(?:\s*\w+\s*,)?\s*\$[\da-f]{4,8}\b/,
  ),
  lacking(
    "bass",
    /^(?:arch(?:itecture)?\s+[\w.]+|endian\s+[lm]sb|output\s+"|(?:origin|base)\s+[$\d]|insert\s+[\w"])/,
    /^(?:constant|variable|define|evaluate)\s+\w+\s*[(=]/,
    /^(?:macro|scope|namespace|function|inline)\s.*\{$/,
    /^include\s+"/,
  ),
  lacking(
    "no$psx's assembler",
    /^\.(?:mips|nocash)$/,
    /^mov[bhs]*\s+(?:\w+\s*,\s*\[(?:r\d|sp|[astv]\d)|\[(?:r\d|sp|[astv]\d))/,
  ),
  otherCpu(
    "x86",
    /^(?:mov|add|xor|cmp|push|pop|lea)[lq]?\s.*\b[er](?:[a-d]x|[sd]i|[sb]p)\b/,
    /^(?:bits\s+\d\d|int\s+(?:0x)?\d\dh?$)/,
    /^mov\s+[a-d][xlh]\s*,/,
  ),
  otherCpu(
    "ARM",
    /^(?:(?:ldr|str)[bh]?\s+[rwx]\d|bx\s+lr|(?:push|pop)\s+\{|movs?\s+[rwx]\d+\s*,\s*#|\.(?:thumb|arm)$)/,
  ),
  otherCpu("the 68000", /^(?:\w+:?\s+)?(?:(?:move[aqm]?|dc|ds|clr|tst|addq)\.[bwl]\s|moveq\s)/),
  otherCpu("the 6502", /^(?:\w+:?\s+)?(?:(?:ld[axy]|st[axy])\s+[#$(\w]|rts$|\.segment\s)/),
  otherCpu("the Z80", /^(?:\w+:?\s+)?(?:ld\s+\(?(?:[a-ehl]|hl|bc|de|ix|iy)\)?\s*,|djnz\s)/),
  {
    signs: [
      /^#\s*include\s*["<]/,
      /^(?:static\s+|unsigned\s+|extern\s+)*(?:void|int|char|short|long|u?int\d+_t)\s+\**\w+\s*[(=;[]/,
      /^(?:return\b.*;|\}|typedef\s.*)$/,
    ],
    message:
      "this looks like C; compile it with mipsel-linux-gnu-gcc, and open the ELF or assemble what -S makes",
  },
];

const PREPROCESSOR = /^#\s?(?:include\s*["<]|define\s+[A-Z_]|ifn?def\s+\w+\s*$)/;
const NEEDS_PREPROCESSOR =
  "this source needs the C preprocessor, which pioscope lacks; assemble what 'mipsel-linux-gnu-gcc -E -x assembler-with-cpp' makes of it";

const LINES_READ = 2000;
const LONGEST_LINE = 200;
/** One such line is more likely a slip in GNU source, which has its own message. */
const FEWEST_SIGNS = 2;

/** For a source that GNU's syntax has failed on: the one error that names its dialect, if it shows one. */
export function foreignDialect({ text, path }: TextFile): Diagnostic | undefined {
  const code = withoutBlockComments(text);
  const lines = code.split("\n", LINES_READ).map((line) => line.trim().slice(0, LONGEST_LINE));
  const statements = lines.map((line) => line.replace(/\s*(?:;.|\/\/).*/, "").toLowerCase());
  const gnu = linesOfGnu(code);
  const at = (index: number, message: string): Diagnostic => {
    return {
      severity: "error",
      message,
      file: path,
      line: index + 1,
      column: 1,
      endColumn: lines[index].length + 1,
    };
  };
  const [best] = FOREIGN.map(({ signs, message, mixesWithGnu }) => {
    const shown = statements.flatMap((line, index) => (signs.some((sign) => sign.test(line)) ? index : []));
    return { message, shown: mixesWithGnu || shown.length > gnu ? shown : [] };
  }).sort((a, b) => b.shown.length - a.shown.length);
  const directive = lines.findIndex((line) => PREPROCESSOR.test(line));
  const onlyIncludes = best.shown.every((index) => PREPROCESSOR.test(lines[index]));
  if (best.shown.length >= FEWEST_SIGNS && !onlyIncludes) return at(best.shown[0], best.message);
  return directive < 0 ? undefined : at(directive, NEEDS_PREPROCESSOR);
}
