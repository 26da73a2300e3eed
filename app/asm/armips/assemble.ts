import { hex } from "../../machine/format.ts";
import { type AssembleOptions, type Assembly, type AssemblySymbol, DEFAULT_BASE } from "../assembly.ts";
import { checkAnotherPass } from "../budget.ts";
import { Fatal, Fault, quote } from "../diagnostics.ts";
import { linesOf } from "../emitted.ts";
import { Files, textFile } from "../files.ts";
import { warnOfHazards } from "../hazards.ts";
import { topOf } from "../place.ts";
import { evaluate, type Scope } from "./expression.ts";
import { imageOf } from "./image.ts";
import { symbolOf } from "./names.ts";
import { NOTHING_LEARNT, Pass } from "./pass.ts";
import { Reader } from "./reader.ts";
import { statementsOf, type Token } from "./tokens.ts";

/** Assembles armips source. Whatever goes wrong is a diagnostic: it never throws. */
export function assembleArmips(
  source: string,
  options: AssembleOptions = {},
  files = new Files(options.readFile),
): Assembly {
  const { fileName = "source.asm", predefined = {} } = options;
  const top = topOf(fileName);
  let pass = new Pass(top, files, predefined, NOTHING_LEARNT);
  let image: Pick<Assembly, "bytes" | "base"> = { bytes: new Uint8Array(0), base: DEFAULT_BASE };
  try {
    const main = textFile(source, fileName);
    for (let passes = 1, work = 0; ; passes++) {
      defineGivenNames(pass, options);
      new Reader(pass).readFile(main);
      work += pass.budget.used;
      const learnt = pass.forNextPass();
      const moved = pass.unsettled(learnt);
      if (!moved) break;
      pass.statement = moved.user;
      checkAnotherPass(passes, work, moved.what);
      pass = new Pass(top, files, predefined, learnt);
    }
    reportUnclosed(pass);
    if (!pass.report.failed) {
      warnOfHazards(pass.code.emitted, pass.report);
      image = placedImage(pass, options.base);
    }
  } catch (error) {
    pass.report.abandon(error, pass.statement);
  }

  const { report, names, code, outputs } = pass;
  const made = report.failed ? [] : [...outputs.files.values()];
  return {
    ok: !report.failed,
    dialect: "armips",
    ...image,
    outputs: made.map(({ name, base, bytes }) => ({ name, base: base >>> 0, bytes: bytes.slice() })),
    symbols: [...names.list(), ...numericEqus(pass)],
    lines: linesOf(code.emitted),
    diagnostics: report.diagnostics(),
  };
}

/** What armips takes as `-definelabel` and `-equ`. */
function defineGivenNames({ names, top }: Pass, { define = {}, equ = {} }: AssembleOptions): void {
  const place = { ...top, line: 0 };
  const nameOf = (text: string): Token => ({ kind: "name", text, key: text.toLowerCase(), start: 0, end: 0 });
  for (const [name, value] of Object.entries(define))
    names.defineLabel(nameOf(name), { place, value: BigInt(Math.trunc(value)), listed: false });
  for (const [name, text] of Object.entries(equ)) {
    const statements = statementsOf(textFile(text, name));
    if (statements.length !== 1)
      throw new Fatal(`the text given for ${quote(name)} must be one line, and not blank`);
    names.defineEqu(nameOf(name), statements[0].tokens, place);
  }
}

function reportUnclosed(pass: Pass): void {
  const { file } = pass.outputs.position;
  pass.areas.reportUnclosed(pass.report);
  if (!file) return;
  pass.statement = file.place;
  pass.warn(`${quote(file.name)} has no '.close'`);
}

function placedImage(pass: Pass, wanted: number | undefined): Pick<Assembly, "bytes" | "base"> {
  const image = imageOf(pass.outputs.files.values(), pass.report);
  if (wanted === undefined || wanted === image.base || image.bytes.length === 0) return image;
  pass.statement = pass.top;
  throw new Fatal(
    `armips source gives its own address, here 0x${hex(image.base)}, so it takes no other base`,
  );
}

const NO_NAMES: Scope = { lookUp: () => undefined, call: () => undefined, made: () => {}, warn: () => {} };

/** An `equ` is only text, but one that reads as a number is worth showing. */
function numericEqus({ names }: Pass): AssemblySymbol[] {
  return [...names.equs.values()].flatMap(({ name, place, tokens }) => {
    if (tokens.some(({ kind }) => kind === "name" || kind === "string")) return [];
    try {
      const value = evaluate(tokens, NO_NAMES);
      return typeof value === "bigint" ? symbolOf(name, place, value, "constant") : [];
    } catch (error) {
      if (error instanceof Fault) return [];
      throw error;
    }
  });
}
