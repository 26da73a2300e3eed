import { type AssembleOptions, type Assembly, DEFAULT_BASE } from "../assembly.ts";
import { checkAnotherPass } from "../budget.ts";
import { Fatal, quote } from "../diagnostics.ts";
import { linesOf } from "../emitted.ts";
import { Files, textFile } from "../files.ts";
import { warnOfHazards } from "../hazards.ts";
import { topOf } from "../place.ts";
import { Image } from "./image.ts";
import { Pass } from "./pass.ts";
import { Reader } from "./reader.ts";
import { parseSource, parseStatement } from "./source.ts";
import { type Learnt, NOTHING_LEARNT, Symbols } from "./symbols.ts";

/** Assembles GNU as source into a raw image. Whatever goes wrong is a diagnostic: it never throws. */
export function assembleGnu(
  source: string,
  options: AssembleOptions = {},
  files = new Files(options.readFile),
): Assembly {
  const { base, fileName = "source.s", equ = {} } = options;
  const predefined = { ...options.predefined, ...options.define };
  const top = parseStatement("", topOf(fileName));
  const newPass = (learnt: Learnt, offsets: Map<string, number>): Pass =>
    new Pass(top, files, new Symbols(predefined, learnt), new Image(base ?? DEFAULT_BASE, offsets), base);

  let pass = newPass(NOTHING_LEARNT, new Map());
  let bytes: Uint8Array = new Uint8Array(0);
  try {
    if (base !== undefined && base !== base >>> 0)
      throw new Fatal(`the base ${base} is not a 32-bit address`);
    const [textual] = Object.keys(equ);
    if (textual)
      throw new Fatal(`${quote(textual)} is given as text, which only armips source takes; give it a number`);
    const main = parseSource(textFile(source, fileName));
    for (let passes = 1, work = 0; ; passes++) {
      new Reader(pass).readFile(main);
      work += pass.budget.used;
      const { offsets, gp, settled } = pass.image.layOut();
      pass.symbols.provideGlobalPointer(gp);
      const moved = pass.symbols.unsettled();
      if (settled && !moved) break;
      pass.statement = moved?.user ?? top;
      checkAnotherPass(
        passes,
        work,
        moved ? `the value of ${quote(moved.name)}` : "the layout of the sections",
      );
      pass = newPass(pass.symbols.forNextPass(), offsets);
    }
    if (!pass.report.failed) {
      // A faulty line leaves a gap in the code, which would raise false alarms.
      warnOfHazards(pass.code.emitted, pass.report);
      bytes = pass.image.link();
    }
  } catch (error) {
    pass.report.abandon(error, pass.statement);
  }

  const { report, image, symbols, code } = pass;
  return {
    ok: !report.failed,
    bytes,
    base: image.base,
    dialect: "gnu",
    outputs: [],
    symbols: symbols.list(),
    lines: linesOf(code.emitted),
    diagnostics: report.diagnostics(),
  };
}
