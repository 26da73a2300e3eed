import { hex } from "../../machine/format.ts";
import { Fault, type Message, quote } from "../diagnostics.ts";
import { type Emitted, NO_OPERATION, type Operation, operation } from "../emitted.ts";
import { AT, JUMP_REGION } from "../encoding.ts";
import { hasDelaySlot, nopsNeeded } from "../hazards.ts";
import type { Place, Span } from "../place.ts";
import type { Image, Section } from "./image.ts";
import type { Statement } from "./source.ts";

/** What `.set` controls. */
export interface Modes {
  reorder: boolean;
  macro: boolean;
  /** The register that pseudo-instructions may use. */
  at?: number;
}

export interface Target {
  address: number;
  span?: Span;
}

/** Where code goes, and who hears of its faults. */
interface CodeSite {
  readonly image: Image;
  readonly statement: Statement;
  error(message: Message, span?: Span): void;
  warn(message: Message, span?: Span): void;
}

/** Thrown when nops go in before a statement, whose operands may name its own address and must be read again. */
const MOVED = Symbol("moved");

/** Puts instructions into the image, with the nops that `.set reorder` calls for. */
export class Code {
  modes: Modes = { reorder: true, macro: true, at: AT };
  readonly savedModes: Modes[] = [];
  readonly emitted: Emitted[] = [];
  /** The registers that the current statement reads, which its expansion must not overwrite. */
  sources: number[] = [];
  /** The current statement uses a value that may move between passes, so its size should not hang on it. */
  provisional = false;
  private readonly lastIn = new Map<Section, Emitted>();
  private written = 0;
  private slotsAreFilled = false;

  constructor(private readonly pass: CodeSite) {}

  /** Runs `expand`, which emits all of one statement's instructions. */
  statement(expand: () => void): void {
    const { pass } = this;
    const gap = pass.image.gapTo(4);
    if (gap > 0) {
      pass.error(`an instruction cannot run at 0x${hex(pass.image.address)}; put '.align 2' before it`);
      pass.image.padBeforeLabels(gap);
    }
    const inDelaySlot = hasDelaySlot(this.previous());
    while (!this.attempt(expand));
    if (this.written < 2 || (this.modes.macro && !inDelaySlot)) return;
    const problem = inDelaySlot ? "and only the first is in the delay slot" : "under '.set nomacro'";
    pass.warn(`this ${quote(pass.statement.keyword)} becomes ${this.written} instructions, ${problem}`);
  }

  private attempt(expand: () => void): boolean {
    this.written = 0;
    this.slotsAreFilled = false;
    this.sources = [];
    this.provisional = false;
    try {
      expand();
      return true;
    } catch (thrown) {
      if (thrown !== MOVED) throw thrown;
      return false;
    }
  }

  /** Takes fields in the order of the instruction table. */
  emit(mnemonic: string, ...fields: number[]): void {
    const next = operation(mnemonic, fields);
    this.makeRoom(next);
    this.finish(next);
  }

  /** Emits a branch or jump, whose last operand is `target`. */
  emitTo(target: Target, mnemonic: string, ...registers: number[]): void {
    const draft = operation(mnemonic, registers);
    this.makeRoom(draft);
    const slot = this.pass.image.address + 4;
    const { address, span } = target;
    const distance = (address - slot) | 0;
    const isJump = draft.instruction.trait === "jump";
    let problem: string | undefined;
    if (address & 3) problem = "is not a multiple of 4";
    else if (isJump && (address ^ slot) & JUMP_REGION) {
      problem = `is outside the 256 MiB region that ${mnemonic} reaches from 0x${hex(slot - 4)}; load it with la and use ${mnemonic}r`;
    } else if (!isJump && (distance < -0x20000 || distance >= 0x20000)) {
      problem = `is beyond the 128 KiB that a branch reaches from 0x${hex(slot - 4)}`;
    }
    if (problem) this.pass.error(() => `the target 0x${hex(address)} ${problem}`, span);
    this.finish(operation(mnemonic, [...registers, (isJump ? address : distance) >> 2]));
  }

  warn(message: string): void {
    this.pass.warn(message);
  }

  nop(): void {
    this.emit("sll");
  }

  /** For an expansion that branches within itself, and so fills its own delay slots. */
  fillingSlots(expand: () => void): void {
    this.slotsAreFilled = true;
    expand();
    this.slotsAreFilled = false;
  }

  /** The assembler's temporary register. `result` is a register that is written while it is still in use. */
  at(result?: number): number {
    const { at } = this.modes;
    const what = `this ${quote(this.pass.statement.keyword)}`;
    if (at === undefined) this.pass.error(`${what} needs the at register, which '.set noat' has taken away`);
    else if (at === result || this.sources.includes(at))
      this.pass.warn(`${what} uses its own operand, register ${at === AT ? "at" : at}, as a temporary`);
    return at ?? AT;
  }

  /** Pays for hazards now, where a branch within an expansion would miscount nops that came later. */
  prepareFor(mnemonic: string, ...fields: number[]): void {
    this.makeRoom(operation(mnemonic, fields), 1);
  }

  private previous(): Emitted | undefined {
    const { section, address } = this.pass.image;
    const last = this.lastIn.get(section);
    return last?.address === address - 4 ? last : undefined;
  }

  private makeRoom(next: Operation, instructionsBefore = 0): void {
    const previous = this.previous();
    if (!previous || hasDelaySlot(previous)) return;
    const { image } = this.pass;
    const labels = image.looseLabels;
    let nops = nopsNeeded(previous, next, this.modes.reorder) - instructionsBefore;
    if (nops <= 0) return;
    // The nops belong to the line that caused them, so a breakpoint on this line is met by a jump to its label.
    for (; nops > 0; nops--) this.put(NO_OPERATION, previous.statement);
    image.moveLabels(labels);
    if (this.written === 0) throw MOVED;
  }

  private finish(next: Operation): void {
    this.put(next);
    this.written++;
    if (this.modes.reorder && !this.slotsAreFilled && hasDelaySlot(next)) this.put(NO_OPERATION);
  }

  private put({ instruction, word }: Operation, statement: Place = this.pass.statement): void {
    const { image } = this.pass;
    const { section, address } = image;
    if (!section.stored || section.dropped)
      throw new Fault(`section ${quote(section.name)} is not in the image, so it cannot hold code`);
    const emitted = {
      instruction,
      word,
      address,
      statement,
      managed: this.modes.reorder,
      before: this.previous(),
    };
    const offset = image.reserve(4);
    for (let i = 0; i < 4; i++) section.bytes[offset + i] = word >>> (8 * i);
    this.emitted.push(emitted);
    this.lastIn.set(section, emitted);
  }
}
