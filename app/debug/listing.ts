import { disassemble } from "../asm/disassemble.ts";
import { decode, field, signExtend16 } from "../asm/encoding.ts";
import type { Machine } from "../machine/machine.ts";
import type { Symbols } from "./symbols.ts";

export interface ListingLine {
  address: number;
  /** Null where nothing is mapped. */
  word: number | null;
  label: string | null;
  mnemonic: string;
  operands: string;
  /** Where a branch or jump goes. */
  target: number | null;
  /** The address that a load or store reaches or that a pair of instructions builds, if that can be told. */
  reaches: { address: number; name: string | null } | null;
  inDelaySlot: boolean;
  /** The cache holds this word, and memory holds another. */
  stale: boolean;
}

/** How far back the listing looks for the `lui` that an address began with. */
const LEAD_IN = 24;

/** The registers whose values follow from the code alone. */
class Constants {
  private values = new Map<number, number>([[0, 0]]);

  /** Takes in the next instruction, and returns the address that it reaches or builds. */
  pass(word: number): number | undefined {
    const instruction = decode(word);
    const base = this.values.get(field(word, "rs"));
    const written = instruction?.operands.find((operand) => operand === "rd" || operand === "rtOut");
    const sum = base === undefined ? undefined : (base + signExtend16(word)) >>> 0;
    let result: number | undefined;
    if (instruction?.mnemonic === "lui") result = (word << 16) >>> 0;
    else if (instruction?.mnemonic === "addiu") result = sum;
    else if (instruction?.mnemonic === "ori" && base !== undefined) result = (base | (word & 0xffff)) >>> 0;
    if (written && field(word, written) !== 0) {
      if (result === undefined) this.values.delete(field(word, written));
      else this.values.set(field(word, written), result);
    }
    if (instruction?.operands.includes("base")) return sum;
    return base && instruction?.mnemonic !== "lui" ? result : undefined;
  }

  forget(): void {
    this.values = new Map([[0, 0]]);
  }
}

/** The instructions that would run from `start` on, with names for what they touch. */
export function listCode(machine: Machine, symbols: Symbols, start: number, count: number): ListingLine[] {
  const constants = new Constants();
  const lines: ListingLine[] = [];
  let previous: ReturnType<typeof decode>;
  for (let index = -LEAD_IN; index < count; index++) {
    const address = (start + 4 * index) >>> 0;
    const peeked = machine.cpu.opcodeAt(address | 0);
    const word = peeked === undefined ? null : peeked >>> 0;
    const instruction = word === null ? undefined : decode(word);
    let reached = word === null ? undefined : constants.pass(word);
    if (word !== null && address === machine.pc && instruction?.operands.includes("base")) {
      reached = (machine.core.registers.state.values[field(word, "rs")] + signExtend16(word)) >>> 0;
    }
    const inDelaySlot = previous?.trait === "branch" || previous?.trait === "jump";
    if (previous?.trait === "jump") constants.forget();
    previous = instruction;
    if (index < 0) continue;
    const text = word === null ? null : disassemble(word, address, { symbolAt: (at) => symbols.nameAt(at) });
    const isStore = word !== null && word >>> 29 === 5;
    const nameOf = (at: number): string | null =>
      machine.ioMap.at(at, isStore ? "write" : "read")?.name ?? symbols.describe(at) ?? null;
    lines.push({
      address,
      word,
      label: symbols.nameAt(address) ?? null,
      mnemonic: text?.mnemonic ?? "",
      operands: text?.operands ?? "",
      target: text?.target ?? null,
      reaches: reached === undefined ? null : { address: reached, name: nameOf(reached) },
      inDelaySlot,
      stale: word !== null && word !== machine.peekWord(address | 0),
    });
  }
  return lines;
}
