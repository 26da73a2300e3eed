import { type Instruction, OPERAND_FIELDS } from "../../machine/cpu/instruction-table.ts";
import { syntaxOf } from "../encoding.ts";
import { COPROCESSOR_BANKS } from "../registers.ts";
import type { Code } from "./code.ts";
import { low32 } from "./expression.ts";
import { access } from "./loads.ts";
import type { Operands } from "./operands.ts";

/** Assembles an instruction in the form that the instruction table gives. */
export function assembleInstruction(code: Code, operands: Operands, instruction: Instruction): void {
  const { mnemonic, operands: kinds, trait } = instruction;
  const most = kinds.length - (kinds.includes("base") ? 1 : 0);
  // As in GNU as, `addiu t0, 1` is `addiu t0, t0, 1`.
  const mayRepeat = most === 3 && (kinds[0] === "rd" || kinds[0] === "rtOut");
  const least = trait === "optionalOperands" ? 0 : most - (mayRepeat ? 1 : 0);
  if (operands.length < least || operands.length > most) operands.expect(least, most, syntaxOf(instruction));
  const skipped = mayRepeat ? most - operands.length : 0;

  const fields: number[] = [];
  for (let place = 0; place < operands.length + skipped; place++) {
    const kind = kinds[place];
    const index = Math.max(place - skipped, 0);
    const bank = COPROCESSOR_BANKS[kind];
    if (kind === "offset") {
      access(code, mnemonic, fields[0], operands.address(index));
      return;
    }
    if (kind === "branch" || kind === "jump") {
      code.emitTo(operands.target(index), mnemonic, ...fields);
      return;
    }
    if (bank) fields.push(operands.coprocessorRegister(index, bank));
    else if (kind === "rd" || kind === "rtOut") fields.push(operands.destination(index));
    else if (kind === "rs" || kind === "rt") fields.push(operands.register(index));
    else if (kind === "signed" || kind === "unsigned") fields.push(immediate(operands, index, instruction));
    else fields.push(operands.within(index, 0, 2 ** OPERAND_FIELDS[kind].width - 1));
  }
  code.emit(mnemonic, ...fields);
}

/** GNU as lets a signed field be written as its 16 bits, so `addiu t0, t0, 0xFFFF` subtracts one. */
function immediate(operands: Operands, index: number, { mnemonic, operands: kinds }: Instruction): number {
  const value = operands.word(index);
  if (value.kind === "half") return low32(value);
  const wider = mnemonic === "lui" ? "li" : mnemonic.replace("i", "");
  return operands.within(
    index,
    kinds.includes("signed") ? -0x8000 : 0,
    0xffff,
    value,
    `; '${wider}' takes any 32 bits`,
  );
}
