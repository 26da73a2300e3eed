import { decode, field, signExtend16, targetOf } from "../asm/encoding.ts";
import { Slot } from "../machine/core/registers.ts";
import { Cop0Register } from "../machine/cpu/cop0-registers.ts";
import type { Machine } from "../machine/machine.ts";
import { FP, RA, SP } from "./registers.ts";
import { callerByRules } from "./source/frame-rules.ts";
import type { Symbols } from "./symbols.ts";

export interface Frame {
  /** The next instruction of the innermost frame, and for the others where they will resume. */
  pc: number;
  sp: number;
}

export interface UnwoundFrame extends Frame {
  /** An address in the instruction that the frame is at: for a caller, the last byte of its call. */
  at: number;
  /** Those whose values in this frame are known, with HI and LO in the innermost. */
  registers: readonly (number | undefined)[];
}

const MAX_FRAMES = 100;
const VECTORS = [0x80000040, 0x80000080, 0xbfc00140, 0xbfc00180];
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

/** A load that is under way counts as done. */
export function presentFrame({ core, pc }: Machine): UnwoundFrame {
  const { values, loadRegister, loadValue } = core.registers.state;
  const registers: number[] = [];
  for (const value of values) registers.push(value >>> 0);
  if (loadRegister !== 0) registers[loadRegister] = loadValue >>> 0;
  return { pc, at: pc, sp: values[SP] >>> 0, registers };
}

function pathFrom({ pc, registers }: UnwoundFrame): Path {
  return { pc, registers: registers.slice(0, 32), stored: new Map() };
}

/** In a delay slot, the path starts after it. */
function presentPath(machine: Machine, frame: UnwoundFrame): Path {
  const { slot, nextPc } = machine.core.registers.state;
  const path = pathFrom(frame);
  if (slot === Slot.none || isCall(opcodeAt(machine, path.pc - 4))) {
    if (slot !== Slot.none) path.registers[RA] = undefined;
    return path;
  }
  apply(machine, path, opcodeAt(machine, path.pc));
  return { ...path, pc: nextPc >>> 0 };
}

function callerByInference(machine: Machine, from: Path, isReturning: boolean): Path | null {
  const path = isReturning
    ? from
    : (followToReturn(machine, { ...from, registers: [...from.registers] }) ?? undoPrologue(machine, from));
  if (!path) return null;
  return {
    ...path,
    registers: path.registers.map((value, number) => (survivesCall(number) ? value : undefined)),
  };
}

/**
 * The innermost frame first. MIPS code keeps no chain of frames: a compiler's call frame information finds the
 * caller, and without that it is inferred from the code.
 */
export function* unwind(machine: Machine, symbols?: Symbols): Generator<UnwoundFrame> {
  let frame = presentFrame(machine);
  yield frame;
  let path = presentPath(machine, frame);
  let isReturning =
    machine.core.registers.state.slot !== Slot.none && opcodeAt(machine, frame.pc - 4) === RETURN;
  if (VECTORS.includes(frame.pc)) {
    const pc = machine.cpu.cop0.registers[Cop0Register.epc] >>> 0;
    frame = { ...frame, pc, at: pc };
    path = pathFrom(frame);
    yield frame;
  }
  const seen = new Set([`${frame.pc} ${frame.sp}`]);
  while (seen.size < MAX_FRAMES) {
    const described = callerByRules(machine, symbols?.codeAt(frame.at), frame.registers);
    const caller = described
      ? { ...described, stored: new Map() }
      : callerByInference(machine, path, isReturning);
    const sp = caller?.registers[SP];
    if (!caller || sp === undefined || seen.has(`${caller.pc} ${sp}`)) return;
    if (described && !isCall(opcodeAt(machine, caller.pc - 8))) return;
    seen.add(`${caller.pc} ${sp}`);
    frame = { pc: caller.pc, at: (caller.pc - 1) >>> 0, sp, registers: caller.registers };
    [path, isReturning] = [caller, false];
    yield frame;
  }
}

export function callStack(machine: Machine, symbols?: Symbols): Frame[] {
  return Array.from(unwind(machine, symbols), ({ pc, sp }) => ({ pc, sp }));
}
