import {
  INSTRUCTIONS,
  type Instruction,
  OPERAND_FIELDS,
  type Operand,
} from "../machine/cpu/instruction-table.ts";

export const ZERO = 0;
export const AT = 1;
export const RA = 31;
export const NOP = 0;

const OPCODE_SHIFT = 26;
/** The address bits that `j` and `jal` keep from their delay slot's address. */
export const JUMP_REGION = 0xf0000000;

export const INSTRUCTION_BY_MNEMONIC: ReadonlyMap<string, Instruction> = new Map(
  INSTRUCTIONS.map((instruction) => [instruction.mnemonic, instruction]),
);

const BY_OPCODE = Array.from({ length: 64 }, (_, opcode) =>
  INSTRUCTIONS.filter(({ encoding }) => encoding >>> OPCODE_SHIFT === opcode).map((instruction) => ({
    instruction,
    fixedBits: instruction.operands.reduce((bits, operand) => withField(bits, operand, 0), -1),
  })),
);

export function field(word: number, operand: Operand): number {
  const { low, width } = OPERAND_FIELDS[operand];
  return (word >>> low) & ((1 << width) - 1);
}

export function withField(word: number, operand: Operand, value: number): number {
  const { low, width } = OPERAND_FIELDS[operand];
  const mask = ((1 << width) - 1) << low;
  return ((word & ~mask) | ((value << low) & mask)) >>> 0;
}

export function signExtend16(value: number): number {
  return (value << 16) >> 16;
}

export function isSigned16(n: number): boolean {
  return n === signExtend16(n);
}

export function isUnsigned16(n: number): boolean {
  return n >= 0 && n <= 0xffff;
}

/** The upper half, raised by one where the lower half will be taken as negative. */
export function highHalf(address: number): number {
  return ((address + 0x8000) >>> 16) & 0xffff;
}

/** The table's row for a word, if its unused bits are as an assembler leaves them. */
export function decode(word: number): Instruction | undefined {
  for (const { instruction, fixedBits } of BY_OPCODE[word >>> OPCODE_SHIFT]) {
    if (((word ^ instruction.encoding) & fixedBits) === 0) return instruction;
  }
  return undefined;
}

/** Where the branch or jump `word` at `address` goes, if the word alone says so. */
export function targetOf(instruction: Instruction, word: number, address: number): number | undefined {
  const slot = address + 4;
  switch (instruction.operands.at(-1)) {
    case "branch":
      return (slot + signExtend16(word) * 4) >>> 0;
    case "jump":
      return ((slot & JUMP_REGION) | (field(word, "jump") << 2)) >>> 0;
    default:
      return undefined;
  }
}

/** An instruction's operand form, for hover text and messages: "lw rt, offset(base)". */
export function syntaxOf({ mnemonic, operands }: Instruction): string {
  const form = operands.map((operand) => OPERAND_FIELDS[operand].syntax).join(", ");
  return `${mnemonic} ${form.replace(", (", "(")}`.trim();
}
