import { INSTRUCTIONS } from "../../machine/cpu/instruction-table.ts";
import { RA, ZERO } from "../encoding.ts";
import { ORDERINGS } from "../orderings.ts";
import type { Code } from "./code.ts";
import { low32 } from "./expression.ts";
import { assembleInstruction } from "./instructions.ts";
import {
  accessPair,
  loadAddress,
  loadNumber,
  loadUnalignedHalf,
  loadUnalignedWord,
  storeUnalignedHalf,
  storeUnalignedWord,
} from "./loads.ts";
import type { Address, Operands } from "./operands.ts";
import {
  ALU_MNEMONICS,
  absolute,
  calculate,
  divide,
  multiply,
  rotate,
  type Sum,
  setOnEquality,
  setOnOrder,
  sumOf,
} from "./pseudo-arithmetic.ts";
import { branchOnEquality, branchOnOrder } from "./pseudo-branches.ts";

type Assembler = (code: Code, operands: Operands) => void;

const mnemonics = new Map<string, Assembler>(
  INSTRUCTIONS.map((instruction) => [
    instruction.mnemonic,
    (code, operands) => assembleInstruction(code, operands, instruction),
  ]),
);

/** How to assemble each instruction and pseudo-instruction. */
export const MNEMONICS: ReadonlyMap<string, Assembler> = mnemonics;

/** Gives a real instruction a further form, used where `applies`. */
function widen(mnemonic: string, applies: (operands: Operands) => boolean, form: Assembler): void {
  const plain = mnemonics.get(mnemonic);
  mnemonics.set(mnemonic, (code, operands) => (applies(operands) ? form : plain)?.(code, operands));
}

function withSum(mnemonic: string, expand: (code: Code, sum: Sum) => void): void {
  mnemonics.set(mnemonic, (code, operands) => expand(code, sumOf(operands)));
}

function withSource(
  mnemonic: string,
  least: number,
  expand: (code: Code, rd: number, rs: number) => void,
): void {
  mnemonics.set(mnemonic, (code, operands) => {
    operands.expect(least, 2, `${mnemonic} rd, rs`);
    expand(code, operands.destination(0), operands.register(operands.length - 1));
  });
}

function withAddress(
  mnemonic: string,
  expand: (code: Code, register: number, address: Address) => void,
): void {
  mnemonics.set(mnemonic, (code, operands) => {
    operands.expect(2, 2, `${mnemonic} rt, address`);
    expand(code, mnemonic === "la" ? operands.destination(0) : operands.register(0), operands.address(1));
  });
}

mnemonics.set("nop", (code, operands) => {
  operands.expect(0);
  code.nop();
});
mnemonics.set("li", (code, operands) => {
  operands.expect(2, 2, "li rt, number");
  const register = operands.destination(0);
  const value = operands.word(1);
  if (value.kind === "half") code.emit("addiu", register, ZERO, low32(value));
  else loadNumber(code, register, low32(value));
});

withSource("move", 2, (code, rd, rs) => code.emit("or", rd, rs, ZERO));
withSource("not", 1, (code, rd, rs) => code.emit("nor", rd, rs, ZERO));
withSource("neg", 1, (code, rd, rs) => code.emit("sub", rd, ZERO, rs));
withSource("negu", 1, (code, rd, rs) => code.emit("subu", rd, ZERO, rs));
withSource("abs", 1, absolute);

withAddress("la", loadAddress);
withAddress("ulw", loadUnalignedWord);
withAddress("usw", storeUnalignedWord);
withAddress("ulh", (code, register, address) => loadUnalignedHalf(code, "lb", register, address));
withAddress("ulhu", (code, register, address) => loadUnalignedHalf(code, "lbu", register, address));
withAddress("ush", storeUnalignedHalf);
withAddress("ld", (code, register, address) => accessPair(code, "lw", register, address));
withAddress("sd", (code, register, address) => accessPair(code, "sw", register, address));

for (const mnemonic of ALU_MNEMONICS) withSum(mnemonic, (code, sum) => calculate(code, sum, mnemonic));
for (const mnemonic of ["mul", "mulo", "mulou"])
  withSum(mnemonic, (code, sum) => multiply(code, sum, mnemonic));
for (const u of ["", "u"]) {
  mnemonics.set(`div${u}`, (code, operands) => {
    const sum = sumOf(operands);
    if (sum.isShort && sum.rd !== ZERO && sum.rt !== undefined) {
      // Other assemblers, and the CPU's manuals, mean the bare instruction by this.
      const [a, b] = [operands.text(0), operands.text(1)];
      code.warn(
        `as in GNU as, this checks the divisor and overwrites ${a}; write 'div${u} zero, ${a}, ${b}' for the bare instruction, or 'div${u} ${a}, ${a}, ${b}' for this`,
      );
    }
    divide(code, sum, `div${u}`, "mflo");
  });
  withSum(`rem${u}`, (code, sum) => divide(code, sum, `div${u}`, "mfhi"));
}
withSum("rol", (code, sum) => rotate(code, sum, "sll", "srl"));
withSum("ror", (code, sum) => rotate(code, sum, "srl", "sll"));
withSum("seq", (code, sum) => setOnEquality(code, sum, true));
withSum("sne", (code, sum) => setOnEquality(code, sum, false));

for (const [suffix, ordering] of ORDERINGS) {
  mnemonics.set(`b${suffix}`, (code, operands) => branchOnOrder(code, operands, ordering));
  if (!mnemonics.has(`s${suffix}`)) withSum(`s${suffix}`, (code, sum) => setOnOrder(code, sum, ordering));
}

for (const branch of ["beq", "bne"]) {
  mnemonics.set(branch, (code, operands) => branchOnEquality(code, operands, branch));
  mnemonics.set(`${branch}z`, (code, operands) => {
    operands.expect(2, 2, `${branch}z rs, target`);
    const rs = operands.register(0);
    code.emitTo(operands.target(1), branch, rs, ZERO);
  });
}

for (const [mnemonic, branch] of [
  ["b", "beq"],
  ["bal", "bgezal"],
]) {
  mnemonics.set(mnemonic, (code, operands) => {
    operands.expect(1, 1, `${mnemonic} target`);
    code.emitTo(operands.target(0), branch, ...(branch === "beq" ? [ZERO, ZERO] : [ZERO]));
  });
}

for (const shift of ["sll", "srl", "sra"]) {
  widen(
    shift,
    (operands) => operands.isRegister(operands.length - 1),
    (code, operands) => mnemonics.get(`${shift}v`)?.(code, operands),
  );
}

function callRegister(code: Code, operands: Operands): void {
  operands.expect(1, 2, "jalr rd, rs");
  const rd = operands.length === 2 ? operands.destination(0) : RA;
  code.emit("jalr", rd, operands.register(operands.length - 1));
}

mnemonics.set("jalr", callRegister);
widen("jal", (operands) => operands.isRegister(operands.length - 1), callRegister);
widen(
  "j",
  (operands) => operands.length === 1 && operands.isRegister(0),
  (code, operands) => code.emit("jr", operands.register(0)),
);
for (const n of [0, 1, 2, 3])
  mnemonics.set(`c${n}`, (code, operands) => mnemonics.get(`cop${n}`)?.(code, operands));
