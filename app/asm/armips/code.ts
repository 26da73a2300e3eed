import type { Operand } from "../../machine/cpu/instruction-table.ts";
import { hex } from "../../machine/format.ts";
import { type Message, quote } from "../diagnostics.ts";
import { type Emitted, NO_OPERATION, type Operation, operation } from "../emitted.ts";
import { field, JUMP_REGION } from "../encoding.ts";
import { hasDelaySlot } from "../hazards.ts";
import type { Place, Span } from "../place.ts";
import { COPROCESSOR_BANKS } from "../registers.ts";
import type { Outputs } from "./outputs.ts";

/** Where code goes, and who hears of its faults. */
interface CodeSite {
  readonly outputs: Outputs;
  readonly statement: Place;
  error(message: Message, span?: Span): void;
  advise(message: Message, span?: Span): void;
}

export interface Target {
  /** Undefined while it is not known. */
  address?: number;
  span?: Span;
}

const BRANCH_REACH = 0x20000;
/** The bits that differ between a place's addresses in KUSEG, KSEG0 and KSEG1. */
const SEGMENT = 0xe0000000;

/** Puts instructions into the open file just as they are written: it fills no delay slot. */
export class Code {
  readonly emitted: Emitted[] = [];
  /** `.fixloaddelay` has been met. It holds for the whole source, so the next pass starts with it. */
  fixRequested = false;
  /** A register that the statement implies and does not name, for which `.fixloaddelay` does not wait. */
  private implied?: number;
  private last?: Emitted;
  private loading?: number;
  private written = 0;

  constructor(
    private readonly site: CodeSite,
    readonly fixesLoadDelays: boolean,
  ) {}

  /** Runs `expand`, which emits all of one statement's instructions. */
  statement(mnemonic: string, expand: () => void): void {
    const { site } = this;
    if (!site.outputs.isOpen()) return;
    const gap = -site.outputs.address & 3;
    if (gap > 0) {
      site.error(
        `an instruction cannot run at 0x${hex(site.outputs.address >>> 0)}; put '.align 4' before it`,
      );
      site.outputs.write([0], gap);
    }
    const inDelaySlot = hasDelaySlot(this.previous());
    this.written = 0;
    this.implied = undefined;
    expand();
    if (inDelaySlot && this.written > 1)
      this.advise(
        `this ${quote(mnemonic)} becomes ${this.written} instructions, and only the first is in the delay slot`,
      );
  }

  /** Takes fields in the order of the instruction table. */
  emit(mnemonic: string, ...fields: number[]): void {
    const next = operation(mnemonic, fields);
    this.waitForLoad(next);
    this.finish(next);
  }

  /** Emits a branch or jump, whose last operand is the target. */
  emitTo({ address, span }: Target, mnemonic: string, ...registers: number[]): void {
    const { site } = this;
    const draft = operation(mnemonic, registers);
    this.waitForLoad(draft);
    const here = site.outputs.address >>> 0;
    const target = address ?? here;
    const distance = (target - here - 4) | 0;
    const isJump = draft.instruction.trait === "jump";
    const [from, to] = [here, target].map((place) => () => `0x${hex(place)}`);
    if (!isJump && (distance < -BRANCH_REACH || distance >= BRANCH_REACH))
      site.error(() => `the target ${to()} is beyond the 128 KiB that a branch reaches from ${from()}`, span);
    else if (target & 3) site.advise(() => `the target ${to()} is not a multiple of 4`, span);
    else if (isJump && (target ^ (here + 4)) & JUMP_REGION & ~SEGMENT)
      site.advise(
        () => `run at ${from()}, this ${mnemonic} cannot leave its 256 MiB region for ${to()}`,
        span,
      );
    this.finish(operation(mnemonic, [...registers, (isJump ? target : distance) >> 2]));
  }

  /** The statement's instructions have `register` in them, though the source names only `named`. */
  implies(register: number, ...named: number[]): void {
    if (!named.includes(register)) this.implied = register;
  }

  advise(message: string): void {
    this.site.advise(message);
  }

  /** What follows does not run straight after what came before. */
  forgetLoad(): void {
    this.loading = undefined;
    this.last = undefined;
  }

  private previous(): Emitted | undefined {
    return this.last?.address === (this.site.outputs.address >>> 0) - 4 ? this.last : undefined;
  }

  /** armips waits wherever the number is named, for any bank, unless as the result of a load or an immediate. */
  private waitForLoad({ instruction: { operands, mnemonic }, word }: Operation): void {
    const { loading } = this;
    if (!this.fixesLoadDelays || loading === undefined || loading === this.implied) return;
    const isCounted = (operand: Operand): boolean =>
      operand === "rtOut"
        ? /^[mc]fc\d$/.test(mnemonic)
        : /^(?:r[std]|base)$/.test(operand) || operand in COPROCESSOR_BANKS;
    if (operands.some((operand) => isCounted(operand) && field(word, operand) === loading))
      this.put(NO_OPERATION);
  }

  private finish(next: Operation): void {
    this.put(next);
    this.written++;
    const { trait, operands } = next.instruction;
    this.loading = trait === "load" && operands.includes("base") ? field(next.word, "rtOut") : undefined;
  }

  private put({ instruction, word }: Operation): void {
    const { outputs, statement } = this.site;
    const emitted = { instruction, word, address: outputs.address >>> 0, statement, before: this.previous() };
    outputs.write([word, word >>> 8, word >>> 16, word >>> 24]);
    this.emitted.push(emitted);
    this.last = emitted;
  }
}
