import { INSTRUCTIONS } from "../machine/cpu/instruction-table.ts";
import { firstLines } from "./text.ts";

const PSEUDO_INSTRUCTIONS = "nop li la move b bal beqz bnez blt ble bgt bge bltu bleu bgtu bgeu neg negu not";
const ARMIPS_WORDS = "db dh dw dd defs org orga subi subiu";
const MNEMONICS = new Set([
  ...INSTRUCTIONS.map(({ mnemonic }) => mnemonic),
  ...`${PSEUDO_INSTRUCTIONS} ${ARMIPS_WORDS}`.split(" "),
]);

const COMMENTS = /\/\*[\s\S]*?(?:\*\/|$)|(?:[#;]|\/\/).*/g;
const LABELS = /^(?:[\w.$@]+:\s*)+/;
const DIRECTIVE_OR_CONSTANT = /^(?:\.[a-z]\w*(?:\s|$)|[\w.$@]+(?:\s+\.?equ\s|\s*=\s*[\w$(~-][^"]*$))/i;
/** Some mnemonics are English words, so prose is told apart by what follows: one operand, or a comma after it. */
const INSTRUCTION = /^([a-z]\w*)(?:\s+[^\s,]+\s*(?:,.*)?)?$/i;

/** Whether enough of the text is MIPS instructions, directives and constants. The rest may be macros. */
export function looksLikeSource(text: string): boolean {
  const statements = firstLines(text.replace(COMMENTS, ""))
    .map((line) => line.replace(LABELS, ""))
    .filter((line) => line !== "");
  if (statements.some((line) => /^\.psx\b/i.test(line))) return true;
  const known = statements.filter(
    (line) =>
      DIRECTIVE_OR_CONSTANT.test(line) || MNEMONICS.has(INSTRUCTION.exec(line)?.[1].toLowerCase() ?? ""),
  );
  return known.length > 0 && known.length >= statements.length / 3;
}
