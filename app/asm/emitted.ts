import type { Instruction } from "../machine/cpu/instruction-table.ts";
import type { SourceLine } from "./assembly.ts";
import { INSTRUCTION_BY_MNEMONIC, withField } from "./encoding.ts";
import { outermost, type Place } from "./place.ts";

export interface Operation {
  readonly instruction: Instruction;
  readonly word: number;
}

export interface Emitted extends Operation {
  readonly address: number;
  readonly statement: Place;
  /** Assembled under `.set reorder`. */
  readonly managed?: boolean;
  /** The instruction stored just before this one, unless data or padding lies between. */
  readonly before?: Emitted;
}

/** Takes fields in the order of the instruction table. */
export function operation(mnemonic: string, fields: readonly number[]): Operation {
  const instruction = INSTRUCTION_BY_MNEMONIC.get(mnemonic);
  if (!instruction) throw new Error(`no instruction ${mnemonic}`);
  let word = instruction.encoding;
  for (let i = 0; i < fields.length; i++) word = withField(word, instruction.operands[i], fields[i]);
  return { instruction, word };
}

export const NO_OPERATION = operation("sll", []);

export function linesOf(code: readonly Emitted[]): SourceLine[] {
  const lines: SourceLine[] = [];
  for (const { address, statement } of code) {
    const { file, line } = outermost(statement);
    const last = lines.at(-1);
    if (last?.line === line && last.file === file && last.address + last.size === address) last.size += 4;
    else lines.push({ address, size: 4, file, line });
  }
  return lines;
}
