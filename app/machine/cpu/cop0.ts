import { Slot } from "../core/wasm/layout.ts";
import { fieldMask, setField, writableMask } from "../register-table.ts";
import type { Stateful } from "../state.ts";
import { CAUSE_FIELDS, Cop0Register, DCIC_FIELDS, SR_FIELDS } from "./cop0-registers.ts";

const { bpc, bda, tar, dcic, badVaddr, bdam, bpcm, sr, cause, epc, prid } = Cop0Register;

function masks<Name extends string>(
  fields: Record<Name, { low: number; bits: number }>,
): Record<Name, number> {
  const entries = Object.entries<{ low: number; bits: number }>(fields);
  return Object.fromEntries(entries.map(([name, field]) => [name, fieldMask(field) | 0])) as Record<
    Name,
    number
  >;
}

const SR = masks(SR_FIELDS);
const CAUSE = masks(CAUSE_FIELDS);
const DCIC = masks(DCIC_FIELDS);

const MODE_STACK = 0x3f;
const PROCESSOR_REVISION = 2;
/** What r16-r31 most often read on a console. */
const GARBAGE = 0x20;

const WRITABLE: Readonly<Partial<Record<number, number>>> = {
  [bpc]: -1,
  [bda]: -1,
  [dcic]: writableMask(Object.values(DCIC_FIELDS)),
  [bdam]: -1,
  [bpcm]: -1,
  [sr]: writableMask(Object.values(SR_FIELDS)),
  [cause]: CAUSE.software,
};

export interface ExceptionEntry {
  code: number;
  /** The instruction that did not complete, its opcode, and its `Slot`. */
  pc: number;
  opcode: number;
  slot: number;
  /** Where the CPU would have gone after it. */
  nextPc: number;
  /** A hardware breakpoint, which has a vector of its own. */
  debug: boolean;
}

/** The system control coprocessor: modes, exceptions and the hardware breakpoints. */
export class Cop0 implements Stateful {
  readonly state = { registers: new Int32Array(16) };
  readonly registers = this.state.registers;

  constructor() {
    this.registers[sr] = SR.bootVectors;
    this.registers[prid] = PROCESSOR_REVISION;
  }

  get userMode(): boolean {
    return (this.registers[sr] & SR.userMode) !== 0;
  }

  get cacheIsolated(): boolean {
    return (this.registers[sr] & SR.isolate) !== 0;
  }

  /** An unmasked interrupt is asking, whether or not interrupts are on. */
  get interruptAsking(): boolean {
    return (this.registers[sr] & this.registers[cause] & SR.mask) !== 0;
  }

  get interruptDue(): boolean {
    return (this.registers[sr] & SR.interruptsOn) !== 0 && this.interruptAsking;
  }

  /** These three say whether a break can come, at some address. */

  get breaksOnCode(): boolean {
    return this.armed(DCIC.code, 0);
  }

  get breaksOnData(): boolean {
    return this.armed(DCIC.data, 0);
  }

  get breaksOnJumps(): boolean {
    return this.armed(DCIC.trace, 0);
  }

  isEnabled(coprocessor: number): boolean {
    return (this.registers[sr] & (SR.cop0 << coprocessor)) !== 0;
  }

  /** Reading a register that does not exist is a reserved instruction. */
  exists(register: number): boolean {
    return register > prid || Object.values<number>(Cop0Register).includes(register);
  }

  read(register: number): number {
    return register > prid ? GARBAGE : this.registers[register];
  }

  write(register: number, value: number): void {
    const mask = WRITABLE[register];
    if (mask !== undefined) this.registers[register] = (this.registers[register] & ~mask) | (value & mask);
  }

  setHardwareInterrupt(asking: boolean): void {
    this.registers[cause] = (this.registers[cause] & ~CAUSE.hardware) | (asking ? CAUSE.hardware : 0);
  }

  setBadAddress(address: number): void {
    this.registers[badVaddr] = address;
  }

  /** Records the exception, and returns its vector. */
  enter({ code, pc, opcode, slot, nextPc, debug }: ExceptionEntry): number {
    const { registers } = this;
    let why = registers[cause] & SR.mask;
    why = setField(CAUSE_FIELDS.code, why, code);
    // CE is loaded from the opcode by every exception, not only by those of coprocessors.
    why = setField(CAUSE_FIELDS.coprocessor, why, opcode >>> 26);
    if (slot !== Slot.none) {
      why |= CAUSE.branchDelay | (slot === Slot.taken ? CAUSE.branchTaken : 0);
      registers[tar] = nextPc;
    }
    registers[cause] = why;
    registers[epc] = slot === Slot.none ? pc : pc - 4;
    registers[sr] = (registers[sr] & ~MODE_STACK) | ((registers[sr] << 2) & MODE_STACK);
    return (registers[sr] & SR.bootVectors ? 0xbfc00100 : 0x80000000) | (debug ? 0x40 : 0x80);
  }

  /** rfe: the oldest pair of mode bits stays as it is. */
  leave(): void {
    this.registers[sr] = (this.registers[sr] & ~0xf) | ((this.registers[sr] >> 2) & 0xf);
  }

  private codeMatches(address: number): boolean {
    return ((address ^ this.registers[bpc]) & this.registers[bpcm]) === 0;
  }

  /** Each of these records a match in DCIC, and says whether it traps. */

  codeBreak(address: number): boolean {
    return this.armed(DCIC.code, address) && this.codeMatches(address) && this.record(DCIC.codeHit);
  }

  dataBreak(address: number, write: boolean): boolean {
    if (!this.armed(DCIC.data | (write ? DCIC.write : DCIC.read), address)) return false;
    if (((address ^ this.registers[bda]) & this.registers[bdam]) !== 0) return false;
    return this.record(DCIC.dataHit | (write ? DCIC.writeHit : DCIC.readHit));
  }

  jumpBreak(address: number): boolean {
    return this.armed(DCIC.trace, address) && this.record(DCIC.traceHit);
  }

  /** psx-spx ties KD and UD to the mode, but on a console UD alone also breaks on KUSEG in kernel mode. */
  private armed(conditions: number, address: number): boolean {
    const control = this.registers[dcic];
    const needed = conditions | DCIC.enable;
    const scopes = (this.userMode ? DCIC.user : DCIC.kernel) | ((address | 0) >= 0 ? DCIC.user : 0);
    return (control & needed) === needed && (control & scopes) !== 0;
  }

  private record(hit: number): boolean {
    this.registers[dcic] |= DCIC.hit | hit;
    return (this.registers[dcic] & DCIC.trap) !== 0;
  }
}
