import type { SourceLine } from "./code.ts";
import { type Diagnostic, Fatal, Fault, quote } from "./diagnostics.ts";
import type { Value } from "./expression.ts";
import { Files, parseSource, type ReadFile } from "./files.ts";
import { warnOfHazards } from "./hazards.ts";
import { Image } from "./image.ts";
import { LIMITS } from "./limits.ts";
import { Pass } from "./pass.ts";
import { Reader } from "./reader.ts";
import { parseStatement } from "./source.ts";
import { type AssemblySymbol, Symbols } from "./symbols.ts";

export { formatDiagnostic } from "./diagnostics.ts";
export { resolvePath } from "./files.ts";
export type { AssemblySymbol, Diagnostic, ReadFile, SourceLine };

/** The start of the expansion port's ROM. */
export const DEFAULT_BASE = 0x1f000000;

/** All passes together may do this many times the work that one is allowed. */
const TOTAL_WORK = 4;

export interface AssembleOptions {
  /** The first byte's address. It wins over the source's opening `.org`. */
  base?: number;
  fileName?: string;
  /** Supplies `.include` and `.incbin`. */
  readFile?: ReadFile;
  /** Names that the source may use, and may define afresh. */
  predefined?: Readonly<Record<string, number>>;
}

export interface Assembly {
  /** There is no error, though there may be warnings. */
  ok: boolean;
  /** Empty unless `ok`. */
  bytes: Uint8Array;
  base: number;
  symbols: AssemblySymbol[];
  /** The code that each line made, in source order. A macro's code belongs to the line that called it. */
  lines: SourceLine[];
  diagnostics: Diagnostic[];
}

/** Assembles GNU as source into a raw image. Whatever goes wrong is a diagnostic: it never throws. */
export function assemble(source: string, options: AssembleOptions = {}): Assembly {
  const { base, fileName = "source.s", predefined = {} } = options;
  const files = new Files(options.readFile);
  const top = parseStatement("", { file: fileName, line: 1, column: 1, width: 0 });
  const newPass = (values: Map<string, Value>, offsets: Map<string, number>): Pass =>
    new Pass(top, files, new Symbols(predefined, values), new Image(base ?? DEFAULT_BASE, offsets), base);

  let pass = newPass(new Map(), new Map());
  let bytes: Uint8Array = new Uint8Array(0);
  try {
    if (base !== undefined && base !== base >>> 0)
      throw new Fatal(`the base ${base} is not a 32-bit address`);
    const main = parseSource(source, fileName);
    for (let passes = 1, work = 0; ; passes++) {
      new Reader(pass).readFile(main);
      work += pass.budget.used;
      const { offsets, settled } = pass.image.layOut();
      const moved = pass.symbols.unsettled();
      if (settled && !moved) break;
      if (passes === LIMITS.passes || work > TOTAL_WORK) {
        pass.statement = moved?.user ?? top;
        const what = moved ? `the value of ${quote(moved.name)}` : "the layout of the sections";
        throw new Fatal(
          `${what} has not settled after ${passes} passes; does it decide the size of code before it?`,
        );
      }
      pass = newPass(pass.symbols.forNextPass(), offsets);
    }
    if (!pass.report.failed) {
      // A faulty line leaves a gap in the code, which would raise false alarms.
      warnOfHazards(pass.code.emitted, pass.report);
      bytes = pass.image.link();
    }
  } catch (error) {
    const fault = error instanceof Fault ? error : new Fault(`the assembler failed here: ${error}`);
    pass.report.abandon(fault.message, pass.statement, fault.span);
  }

  const { report, image, symbols, code } = pass;
  return {
    ok: !report.failed,
    bytes,
    base: image.base,
    symbols: symbols.list(),
    lines: code.lines(),
    diagnostics: report.diagnostics(),
  };
}
