import { decode, field, targetOf } from "../asm/encoding.ts";
import type { Machine } from "../machine/machine.ts";

const MAX_INSTRUCTIONS = 10;
const LONGEST_PLAIN_LOOP = 64;
const LOAD_MASKS: Readonly<Record<string, number>> = { lb: 0xff, lbu: 0xff, lh: 0xffff, lhu: 0xffff, lw: -1 };

export interface PollingLoop {
  /** The bits of the loaded value that decide whether it goes round again. */
  bits: number;
  /** Its first instruction, and the delay slot of its branch. */
  first: number;
  last: number;
}

/**
 * The short loop around the load at `pc`, read from its code. Null if no branch back is found, or the value
 * reaches it in some other way.
 */
export function pollingLoop({ cpu, core }: Machine, pc: number): PollingLoop | null {
  const load = (cpu.opcodeAt(pc) ?? 0) >>> 0;
  let mask = LOAD_MASKS[decode(load)?.mnemonic ?? ""];
  if (mask === undefined) return null;
  let holder = field(load, "rt");
  /** How far the value has been shifted left. */
  let shift = 0;
  const unshifted = (bits: number): number => (shift < 0 ? bits << -shift : bits >>> shift);
  const known = Int32Array.from(core.registers.state.values);

  for (let address = pc + 4; address < pc + 4 * MAX_INSTRUCTIONS; address += 4) {
    const word = (cpu.opcodeAt(address) ?? 0) >>> 0;
    const instruction = decode(word);
    if (!instruction) return null;
    const { mnemonic, trait } = instruction;
    const [rs, rt, rd] = [field(word, "rs"), field(word, "rt"), field(word, "rd")];
    const readsRt = instruction.operands.includes("rt");
    if (trait === "branch" && (rs === holder || (readsRt && rt === holder))) {
      const first = targetOf(instruction, word, address) as number;
      if (first > pc) return null;
      const bits = mnemonic === "bltz" || mnemonic === "bgez" ? mask & unshifted(1 << 31) : mask;
      return { bits, first, last: address + 4 };
    }
    if (mnemonic === "lui") known[rt] = word << 16;
    else if (mnemonic === "andi" && rs === holder) [mask, holder] = [mask & unshifted(word & 0xffff), rt];
    else if (mnemonic === "and" && (rs === holder || rt === holder)) {
      [mask, holder] = [mask & unshifted(known[rs === holder ? rt : rs]), rd];
    } else if (["sll", "srl", "sra"].includes(mnemonic) && rt === holder && word !== 0) {
      shift += (mnemonic === "sll" ? 1 : -1) * field(word, "shift");
      [mask, holder] = [mask & unshifted(-1), rd];
    } else if (trait === "jump") return null;
  }
  return null;
}

/** Whether the loop around this load can end in some other way, as one with a time-out does, or has other work. */
export function hasOtherExit(machine: Machine, pc: number): boolean {
  const loop = pollingLoop(machine, pc);
  if (!loop || loop.last - loop.first > 4 * LONGEST_PLAIN_LOOP) return true;
  for (let address = loop.first; address < loop.last - 4; address += 4) {
    const word = (machine.cpu.opcodeAt(address) ?? 0) >>> 0;
    const instruction = decode(word);
    if (instruction?.trait !== "branch" && instruction?.trait !== "jump") continue;
    const target = targetOf(instruction, word, address);
    if (typeof target !== "number" || target < loop.first || target > loop.last) return true;
  }
  return false;
}
