import { INSTRUCTIONS, type Instruction, OPERAND_FIELDS } from "../../machine/cpu/instruction-table.ts";
import { Fault } from "../diagnostics.ts";
import { RA, syntaxOf, ZERO } from "../encoding.ts";
import { BANKS, type Handler, type Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";

/** The operand `offset(base)`, where nothing else will do. */
export function indexedOperand(operands: Operands, index: number): { offset: number; base: number } {
  const indexed = operands.indexed(index);
  if (indexed) return indexed;
  throw new Fault(`${operands.keyword} takes its address as offset(base)`, operands.span(index));
}

/** Assembles an instruction in the form that the instruction table gives. */
export function assembleInstruction({ code }: Pass, operands: Operands, instruction: Instruction): void {
  const { mnemonic, operands: kinds, trait } = instruction;
  const most = kinds.filter((kind) => kind !== "base").length;
  // `addiu t0, 1` is `addiu t0, t0, 1`.
  const shortfall = most === 3 && (kinds[0] === "rd" || kinds[0] === "rtOut") ? 1 : 0;
  operands.expect(trait === "optionalOperands" ? 0 : most - shortfall, most, syntaxOf(instruction));
  const repeats = shortfall > 0 && operands.length < most ? 1 : 0;
  const fields = kinds.slice(0, operands.length + repeats).flatMap((kind, place) => {
    const index = Math.max(place - repeats, 0);
    if (kind === "branch" || kind === "jump") return [];
    if (kind === "offset") return Object.values(indexedOperand(operands, index));
    if (BANKS[kind] || /^r[std]/.test(kind)) return operands.register(index, BANKS[kind]);
    return operands.field(index, OPERAND_FIELDS[kind].width);
  });
  const last = kinds.at(-1);
  if (last === "branch" || last === "jump") code.emitTo(operands.target(most - 1), mnemonic, ...fields);
  else code.emit(mnemonic, ...fields);
}

export const PLAIN: Readonly<Record<string, Handler>> = Object.fromEntries(
  INSTRUCTIONS.map((instruction): [string, Handler] => [
    instruction.mnemonic,
    (pass, operands) => assembleInstruction(pass, operands, instruction),
  ]),
);

function registersOf(operands: Operands, count: number): number[] {
  return Array.from({ length: count }, (_, index) => operands.register(index));
}

/** Another name for an instruction with `zero` in some of its fields. */
function alias(syntax: string, mnemonic: string, arrange: (...registers: number[]) => number[]): Handler {
  const names = syntax.match(/\w+/g) ?? [];
  const branches = names.at(-1) === "target";
  return (pass, operands) => {
    operands.expect(names.length, names.length, `${operands.keyword} ${syntax}`.trim());
    const named = registersOf(operands, names.length - (branches ? 1 : 0));
    const fields = arrange(...named);
    pass.code.implies(ZERO, ...named);
    if (branches) pass.code.emitTo(operands.target(names.length - 1), mnemonic, ...fields);
    else pass.code.emit(mnemonic, ...fields);
  };
}

function subtracting(addition: string): Handler {
  return ({ code }, operands) => {
    operands.expect(2, 3, `${operands.keyword} rt, rs, imm`);
    const last = operands.length - 1;
    code.emit(addition, operands.register(0), operands.register(last - 1), -operands.field(last, 16));
  };
}

/** These leave their result in HI and LO, and may name `zero` before their operands. */
function intoHiLo(mnemonic: string): Handler {
  return (pass, operands) => {
    if (operands.length !== 3) PLAIN[mnemonic](pass, operands);
    else if (operands.register(0) === ZERO)
      pass.code.emit(mnemonic, operands.register(1), operands.register(2));
    else throw new Fault(`${mnemonic} leaves its result in HI and LO; write '${mnemonic} rs, rt', then mflo`);
  };
}

/** armips names the target first, unlike every manual. */
const callRegister: Handler = (pass, operands) => {
  operands.expect(1, 2, "jalr rs, rd");
  const named = registersOf(operands, operands.length);
  const [rs, rd = RA] = named;
  pass.code.implies(RA, ...named);
  if (rs === RA && rd !== RA)
    pass.advise("in armips, jalr names the target first, so this jumps to the address in ra");
  pass.code.emit("jalr", rd, rs);
};

/** The statements that are one instruction, whatever their operands. */
export const SINGLE_INSTRUCTIONS: Readonly<Record<string, Handler>> = {
  ...PLAIN,
  ...Object.fromEntries(["mult", "multu", "div", "divu"].map((mnemonic) => [mnemonic, intoHiLo(mnemonic)])),
  nop: alias("", "sll", () => []),
  move: alias("rd, rs", "addu", (rd, rs) => [rd, rs, ZERO]),
  clear: alias("rd", "addu", (rd) => [rd, ZERO, ZERO]),
  not: alias("rd, rs", "nor", (rd, rs) => [rd, rs, ZERO]),
  neg: alias("rd, rs", "sub", (rd, rs) => [rd, ZERO, rs]),
  negu: alias("rd, rs", "subu", (rd, rs) => [rd, ZERO, rs]),
  b: alias("target", "beq", () => [ZERO, ZERO]),
  bal: alias("target", "bgezal", () => [ZERO]),
  beqz: alias("rs, target", "beq", (rs) => [rs, ZERO]),
  bnez: alias("rs, target", "bne", (rs) => [rs, ZERO]),
  eor: PLAIN.xor,
  subi: subtracting("addi"),
  subiu: subtracting("addiu"),
  jalr: callRegister,
  // One code of 20 bits, where GNU as has two of 10.
  break: ({ code }, operands) => {
    operands.expect(0, 1, "break code");
    const n = operands.length > 0 ? operands.field(0, OPERAND_FIELDS.code.width) : 0;
    code.emit("break", n >> OPERAND_FIELDS.codeLow.width, n);
  },
};
