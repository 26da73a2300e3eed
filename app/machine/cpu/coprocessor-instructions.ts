import type { Core } from "../core/core.ts";
import { Fault, Slot } from "../core/wasm/layout.ts";
import type { Unfinished } from "../core/wasm/records.ts";
import type { Cop0 } from "./cop0.ts";
import { Cop0Register, Exception } from "./cop0-registers.ts";
import type { Coprocessor } from "./coprocessor.ts";

/** What these instructions need of the CPU. */
export interface Executor {
  readonly core: Core;
  readonly cop0: Cop0;
  readonly gte: Coprocessor;
  raise(code: number): void;
  raiseFault(): void;
  modeChanged(): void;
}

/** Bits 21-25 of a coprocessor instruction. From 10h up it is a command. */
const Form = { moveFrom: 0, controlFrom: 2, moveTo: 4, controlTo: 6, branch: 8, command: 0x10 } as const;

const GTE_CONTROL = 32;
const RFE = 0x10;
const TLB_COMMANDS = [0x01, 0x02, 0x06, 0x08];

export function effectiveAddress({ opcode, a }: Unfinished): number {
  return (a + ((opcode << 16) >> 16)) | 0;
}

export function isGteCommand(opcode: number): boolean {
  return opcode >>> 25 === 0x25;
}

export function runGteCommand({ core: { wasm }, gte }: Executor, opcode: number): void {
  wasm.awaitGte();
  wasm.startGte(gte.execute(opcode));
}

/** No coprocessor drives its condition line, so bcNf always branches and bcNt never does. */
function branchOnCondition(cpu: Executor, opcode: number): void {
  const { state } = cpu.core.registers;
  const taken = (opcode & 0x10000) === 0;
  state.slot = taken ? Slot.taken : Slot.notTaken;
  if (taken) state.nextPc = (state.pc + ((opcode << 16) >> 14)) | 0;
}

function executeCop0(cpu: Executor, form: number, rt: number, rd: number): void {
  const { cop0 } = cpu;
  const { opcode, b } = cpu.core.unfinished;
  if (form === Form.moveFrom && cop0.exists(rd)) {
    cpu.core.registers.delayLoad(rt, cop0.read(rd), b);
  } else if (form === Form.moveTo) {
    cop0.write(rd, b);
    cpu.modeChanged();
  } else if (form < Form.command || TLB_COMMANDS.includes(opcode & 0x3f)) {
    if (form <= Form.controlTo || form >= Form.command) cpu.raise(Exception.reservedInstruction);
  } else if ((opcode & 0x3f) === RFE) {
    cop0.leave();
    cpu.modeChanged();
  }
}

function executeGte(cpu: Executor, form: number, rt: number, rd: number): void {
  const { opcode, b } = cpu.core.unfinished;
  const register = form & 2 ? GTE_CONTROL + rd : rd;
  if (form >= Form.command) {
    runGteCommand(cpu, opcode);
  } else if (form === Form.moveFrom || form === Form.controlFrom) {
    cpu.core.wasm.awaitGte();
    cpu.core.registers.delayLoad(rt, cpu.gte.read(register) | 0, b);
  } else if (form === Form.moveTo || form === Form.controlTo) {
    cpu.gte.write(register, b);
  }
}

/** Finishes an instruction whose primary opcode is 10h-13h. */
export function executeCoprocessor(cpu: Executor): void {
  const { opcode } = cpu.core.unfinished;
  const unit = (opcode >>> 26) & 3;
  const form = (opcode >> 21) & 31;
  const rt = (opcode >> 16) & 31;
  const rd = (opcode >> 11) & 31;
  const readsGarbage = form === Form.moveFrom && rd > Cop0Register.prid;
  const usable = cpu.cop0.isEnabled(unit) || (unit === 0 && (!cpu.cop0.userMode || readsGarbage));
  if (!usable) cpu.raise(Exception.coprocessorUnusable);
  else if (form === Form.branch) branchOnCondition(cpu, opcode);
  else if (unit === 0) executeCop0(cpu, form, rt, rd);
  else if (unit === 2) executeGte(cpu, form, rt, rd);
}

/** Finishes lwcN or swcN. Only the GTE has registers for them; the others still make the access. */
export function executeCoprocessorTransfer(cpu: Executor): void {
  const { opcode } = cpu.core.unfinished;
  const unit = (opcode >>> 26) & 3;
  const register = (opcode >> 16) & 31;
  const isStore = (opcode & 0x20000000) !== 0;
  if (!cpu.cop0.isEnabled(unit)) {
    cpu.raise(Exception.coprocessorUnusable);
    return;
  }
  const { wasm, unfinished } = cpu.core;
  let value = 0;
  if (isStore) {
    if (unit === 2) wasm.awaitGte();
    wasm.storeWord(effectiveAddress(unfinished), unit === 2 ? cpu.gte.read(register) : 0);
  } else {
    value = wasm.loadWord(effectiveAddress(unfinished));
  }
  if (unfinished.fault !== Fault.none) cpu.raiseFault();
  else if (!isStore && unit === 2) cpu.gte.write(register, value);
}
