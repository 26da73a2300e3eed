import { decode, field, signExtend16, targetOf } from "../asm/encoding.ts";
import { Slot } from "../machine/core/registers.ts";
import { Cop0Register } from "../machine/cpu/cop0-registers.ts";
import type { Machine } from "../machine/machine.ts";
import { FP, RA, SP } from "./registers.ts";

export interface Frame {
  /** The next instruction of the innermost frame, and for the others where they will resume. */
  pc: number;
  sp: number;
}

const MAX_FRAMES = 32;
const MAX_EXPLORED = 3000;
const MAX_PROLOGUE_DISTANCE = 400;
const RETURN = 0x03e00008;
const [S0, S7] = [16, 23];

/** A point in the code, with those registers and stack words whose values there are known. */
interface Path {
  pc: number;
  registers: (number | undefined)[];
  stored: Map<number, number | undefined>;
}

export function isCall(opcode: number): boolean {
  return /al$|^jalr$/.test(decode(opcode >>> 0)?.mnemonic ?? "");
}

function survivesCall(register: number): boolean {
  return register === 0 || register === SP || register === FP || (register >= S0 && register <= S7);
}

function opcodeAt({ cpu }: Machine, address: number): number {
  return ((address & 3) === 0 ? (cpu.opcodeAt(address) ?? -1) : -1) >>> 0;
}

/** Follows what moves a return address or a stack pointer about, and forgets whatever else is written. */
function apply(machine: Machine, { registers, stored }: Path, word: number): void {
  const instruction = decode(word);
  if (!instruction) return;
  const { mnemonic, operands } = instruction;
  const [a, b] = [registers[field(word, "rs")], registers[field(word, "rt")]];
  const sum = a === undefined ? undefined : (a + signExtend16(word)) >>> 0;
  let result: number | undefined;
  if (mnemonic === "sw" && sum !== undefined) stored.set(sum, b);
  else if (mnemonic === "lw" && sum !== undefined)
    result = stored.has(sum) ? stored.get(sum) : machine.peekWord(sum);
  else if (mnemonic === "addiu" || mnemonic === "addi") result = sum;
  else if (mnemonic === "lui") result = (word << 16) >>> 0;
  else if (a !== undefined && b !== undefined && (mnemonic === "addu" || mnemonic === "or")) {
    result = (mnemonic === "or" ? a | b : a + b) >>> 0;
  }
  const written = operands.find((operand) => operand === "rd" || operand === "rtOut");
  if (written && field(word, written) !== 0) registers[field(word, written)] = result;
}

/** Runs the rest of a function in the abstract, down both sides of each branch, until it returns. */
function followToReturn(machine: Machine, start: Path): Path | null {
  const paths = [start];
  const seen = new Set<number>();
  for (const path of paths) {
    while (!seen.has(path.pc) && seen.size < MAX_EXPLORED) {
      const { pc } = path;
      seen.add(pc);
      const word = opcodeAt(machine, pc);
      const instruction = decode(word);
      if (!instruction) break;
      const hasSlot = instruction.trait === "branch" || instruction.trait === "jump";
      const through = path.registers[field(word, "rs")];
      apply(machine, path, hasSlot ? opcodeAt(machine, pc + 4) : word);
      path.pc = (pc + (hasSlot ? 8 : 4)) >>> 0;
      const target = targetOf(instruction, word, pc);
      if (isCall(word)) {
        path.registers = path.registers.map((value, register) =>
          survivesCall(register) ? value : undefined,
        );
      } else if (instruction.mnemonic === "jr") {
        if (through === undefined) break;
        path.pc = through;
        if (isCall(opcodeAt(machine, through - 8))) return path;
      } else if (target !== undefined) {
        const isAlways = instruction.trait === "jump" || word >>> 16 === 0x1000;
        if (isAlways) path.pc = target;
        else paths.push({ pc: target, registers: [...path.registers], stored: new Map(path.stored) });
      }
    }
  }
  return null;
}

/** For a function that never returns: undoes the prologue that lies before the place. */
function undoPrologue(machine: Machine, { pc, registers }: Path): Path | null {
  const sp = registers[SP];
  let returnsTo = registers[RA];
  let frameBytes = 0;
  for (
    let at = pc - 4;
    sp !== undefined && at > pc - 4 * MAX_PROLOGUE_DISTANCE && frameBytes === 0;
    at -= 4
  ) {
    const word = opcodeAt(machine, at);
    if (word === RETURN) break;
    if (word >>> 16 === 0xafbf) returnsTo = machine.peekWord(sp + signExtend16(word));
    else if (word >>> 16 === 0x27bd && signExtend16(word) < 0) frameBytes = -signExtend16(word);
    // ra is then left over from that call, unless the search finds where it was saved.
    else if (isCall(word) && returnsTo === at + 8) returnsTo = undefined;
  }
  if (sp === undefined || returnsTo === undefined || !isCall(opcodeAt(machine, returnsTo - 8))) return null;
  return { pc: returnsTo, registers: registers.with(SP, sp + frameBytes), stored: new Map() };
}

function presentPath(machine: Machine): Path {
  const { values, slot, nextPc, loadRegister, loadValue } = machine.core.registers.state;
  const registers = Array.from(values.subarray(0, 32), (value) => value >>> 0);
  if (loadRegister !== 0) registers[loadRegister] = loadValue >>> 0;
  const path: Path = { pc: machine.pc, registers, stored: new Map() };
  if (slot === Slot.none || isCall(opcodeAt(machine, path.pc - 4))) {
    if (slot !== Slot.none) path.registers[RA] = undefined;
    return path;
  }
  apply(machine, path, opcodeAt(machine, path.pc));
  return { ...path, pc: nextPc >>> 0 };
}

/** The innermost frame first. MIPS code keeps no chain of frames, so the rest is inferred from the code. */
export function callStack(machine: Machine): Frame[] {
  const { values, slot } = machine.core.registers.state;
  const frames: Frame[] = [{ pc: machine.pc, sp: values[SP] >>> 0 }];
  const isAtVector = [0x80000040, 0x80000080, 0xbfc00140, 0xbfc00180].includes(machine.pc);
  let path: Path | null = presentPath(machine);
  if (isAtVector) path.pc = machine.cpu.cop0.registers[Cop0Register.epc] >>> 0;
  const isReturning = slot !== Slot.none && opcodeAt(machine, machine.pc - 4) === RETURN;
  if (isAtVector || isReturning) frames.push({ pc: path.pc, sp: path.registers[SP] ?? 0 });
  while (frames.length < MAX_FRAMES) {
    const from: Path = path;
    path =
      followToReturn(machine, { ...from, registers: [...from.registers] }) ?? undoPrologue(machine, from);
    const sp = path?.registers[SP];
    if (!path || sp === undefined) break;
    const { pc } = path;
    if (frames.some((frame) => frame.pc === pc && frame.sp === sp)) break;
    frames.push({ pc, sp });
    path.registers = path.registers.map((value, register) => (survivesCall(register) ? value : undefined));
  }
  return frames;
}
