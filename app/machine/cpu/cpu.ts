import type { BreakHost, Core } from "../core/core.ts";
import { Exit, Fault } from "../core/wasm/layout.ts";
import { isJump } from "../core/wasm/opcodes.ts";
import { isCachedSegment } from "../memory.ts";
import type { Observer } from "../observer.ts";
import type { Scheduler } from "../scheduler.ts";
import type { Parts, Stateful } from "../state.ts";
import type { WatchList } from "../watch-list.ts";
import { Cop0, type ExceptionEntry } from "./cop0.ts";
import { Cop0Register, Exception } from "./cop0-registers.ts";
import type { Coprocessor } from "./coprocessor.ts";
import {
  type Executor,
  effectiveAddress,
  executeCoprocessor,
  executeCoprocessorTransfer,
  isGteCommand,
  runGteCommand,
} from "./coprocessor-instructions.ts";

export interface CpuSurroundings {
  readonly core: Core;
  readonly gte: Coprocessor;
  readonly scheduler: Scheduler;
  readonly watchList: WatchList;
  readonly observer: Observer;
  /** Without side effects. Undefined where nothing is mapped. */
  peekWord(address: number): number | undefined;
}

/** The R3000A. It drives the core, and does what that leaves to it: exceptions and the coprocessors. */
export class Cpu implements Executor, BreakHost, Stateful {
  readonly state = { asleep: false };
  readonly cop0 = new Cop0();
  readonly core: Core;
  readonly gte: Coprocessor;
  readonly parts: Parts;
  private stopping = false;

  constructor(private readonly surroundings: CpuSurroundings) {
    this.core = surroundings.core;
    this.gte = surroundings.gte;
    this.core.breakHost = this;
    this.parts = { ...this.core.parts, cop0: this.cop0, gte: this.gte, cpu: this };
    this.modeChanged();
  }

  /** Runs to the first boundary between instructions at or after `until`. False if it was stopped sooner. */
  run(until: number): boolean {
    const { scheduler } = this.surroundings;
    const { core, cop0, state } = this;
    const { wasm } = core;
    const time = core.pipeline.state;
    this.stopping = false;
    for (let isAfresh = true; ; isAfresh = false) {
      core.link.nextDue = scheduler.nextDue;
      wasm.runDueEvents(isAfresh);
      const { cycle } = time;
      scheduler.advanceTo(cycle);
      if (this.stopping) return false;
      if (cycle >= until) return true;
      if (state.asleep && !cop0.interruptAsking) {
        wasm.sleep(until);
        continue;
      }
      state.asleep = false;
      if (cop0.interruptDue) {
        this.takeInterrupt();
        continue;
      }
      let exit = wasm.run(until, false);
      while (exit === Exit.vet && this.vet()) exit = wasm.run(until, true);
      if (exit === Exit.noCode) this.raiseInstead(Exception.fetchBus, 0);
      else if (exit === Exit.execute || exit === Exit.fault) this.finishInstruction(exit);
    }
  }

  /** Whether the instruction at `pc` is the next thing to happen, and not an interrupt or more sleep. */
  get isAboutToFetch(): boolean {
    return !this.cop0.interruptDue && (!this.state.asleep || this.cop0.interruptAsking);
  }

  /** The opcode that would run at this address, which is not memory's if the cache is stale. */
  opcodeAt(address: number): number | undefined {
    const { cache, modes } = this.core;
    const cached = modes.cacheEnabled && isCachedSegment(address) ? cache.peek(address) : undefined;
    return cached ?? this.surroundings.peekWord(address);
  }

  /** Whether the instruction at this address would run unasked from the cache, but for being counted. */
  isOnlyCounted(address: number): boolean {
    const { cop0, core } = this;
    const { watchList } = this.surroundings;
    if (!watchList.counter || watchList.isTrapped(address)) return false;
    if (cop0.userMode || cop0.breaksOnJumps || cop0.breaksOnCode) return false;
    const isCached = core.modes.cacheEnabled && isCachedSegment(address) && (address & 3) === 0;
    return isCached && core.cache.peek(address) !== undefined;
  }

  /** Ends the run after the current instruction. */
  stop(): void {
    this.stopping = true;
    this.core.interrupt();
  }

  sleep(): void {
    this.state.asleep = true;
    this.core.interrupt();
  }

  setHardwareInterrupt(asking: boolean): void {
    this.cop0.setHardwareInterrupt(asking);
    if (asking) this.core.interrupt();
  }

  breaksAt(address: number, isWrite: boolean): boolean {
    return this.cop0.dataBreak(address, isWrite);
  }

  restored(): void {
    this.modeChanged();
  }

  /** Tells the core of a change to COP0, or to what is trapped. */
  modeChanged(): void {
    const { cop0 } = this;
    const { modes, wasm } = this.core;
    const { watchList } = this.surroundings;
    const vetsAll = cop0.userMode || cop0.breaksOnJumps || watchList.trapsAll || watchList.counter !== null;
    // The cache does not tell KUSEG from KSEG0, so bit 31 is left to `vet`.
    const mask = cop0.breaksOnCode && !vetsAll ? cop0.registers[Cop0Register.bpcm] & 0x7fffffff : 0;
    modes.vetMask = mask;
    modes.vetBits = vetsAll || cop0.breaksOnCode ? cop0.registers[Cop0Register.bpc] & mask : 1;
    modes.vetsUnseen = watchList.trapsUnseen;
    modes.userMode = cop0.userMode;
    modes.cacheIsolated = cop0.cacheIsolated;
    modes.breaksOnData = cop0.breaksOnData;
    wasm.applyModes();
  }

  /** Abandons the instruction that the core left unfinished. */
  raise(code: number, debug = false): void {
    const { pc, opcode, slot } = this.core.unfinished;
    this.enter({ code, pc, opcode, slot, nextPc: this.core.registers.state.pc, debug });
  }

  /** The same, for a load or store that has failed. */
  raiseFault(): void {
    const { unfinished } = this.core;
    const { fault } = unfinished;
    if (fault === Fault.bus) this.raise(Exception.dataBus);
    else if (fault === Fault.breakpoint) this.raise(Exception.breakpoint, true);
    else {
      this.cop0.setBadAddress(effectiveAddress(unfinished));
      this.raise(fault === Fault.loadAddress ? Exception.loadAddress : Exception.storeAddress);
    }
  }

  /** Abandons the instruction at `pc` before it has begun, which still takes its cycle. */
  private raiseInstead(code: number, opcode: number, debug = false): void {
    const { registers, wasm } = this.core;
    const { pc, nextPc, slot } = registers.state;
    registers.completeLoad();
    this.enter({ code, pc, opcode, slot, nextPc, debug });
    wasm.retire();
  }

  private enter(entry: ExceptionEntry): void {
    this.core.registers.jump(this.cop0.enter(entry));
    this.core.cache.discardPrefetched();
    this.modeChanged();
    this.surroundings.watchList.counter?.exception(entry);
    this.surroundings.observer.exception(entry);
  }

  private takeInterrupt(): void {
    const opcode = this.opcodeAt(this.core.registers.state.pc & ~3) ?? 0;
    // A GTE command has already left for the coprocessor. Kernels know that, and step over it.
    if (isGteCommand(opcode) && this.cop0.isEnabled(2)) runGteCommand(this, opcode);
    this.raiseInstead(Exception.interrupt, opcode);
  }

  /** Whether the instruction at `pc` may go ahead. If not, the run has stopped or gone elsewhere. */
  private vet(): boolean {
    const { core, cop0 } = this;
    const { watchList, observer, scheduler } = this.surroundings;
    const { pc } = core.registers.state;
    if (watchList.isTrapped(pc)) {
      scheduler.advanceTo(core.pipeline.state.cycle);
      observer.trap(pc >>> 0);
      if (this.stopping || core.registers.state.pc !== pc) return false;
    }
    if (cop0.codeBreak(pc)) {
      this.raiseInstead(Exception.breakpoint, 0, true);
      return false;
    }
    if ((pc & 3) !== 0 || (pc < 0 && cop0.userMode)) {
      cop0.setBadAddress(pc);
      this.raiseInstead(Exception.loadAddress, 0);
      return false;
    }
    const opcode = cop0.breaksOnJumps ? (this.opcodeAt(pc) ?? 0) : 0;
    const breaks = isJump(opcode) && cop0.jumpBreak(pc);
    if (breaks) this.raiseInstead(Exception.breakpoint, opcode, true);
    else watchList.counter?.instruction(pc >>> 0);
    return !breaks;
  }

  private finishInstruction(exit: Exit): void {
    const { opcode } = this.core.unfinished;
    const primary = opcode >>> 26;
    if (exit === Exit.fault) this.raiseFault();
    else if (primary >> 2 === 4) executeCoprocessor(this);
    else if (primary >> 4 === 3 && (primary & 4) === 0) executeCoprocessorTransfer(this);
    else this.raise(trapOf(opcode));
    this.core.wasm.retire();
  }
}

/** The run loop passes on add, addi and sub only when they overflow. */
function trapOf(opcode: number): number {
  const primary = opcode >>> 26;
  if (primary !== 0) return primary === 0x08 ? Exception.overflow : Exception.reservedInstruction;
  switch (opcode & 0x3f) {
    case 0x0c:
      return Exception.syscall;
    case 0x0d:
      return Exception.breakpoint;
    case 0x20:
    case 0x22:
      return Exception.overflow;
    default:
      return Exception.reservedInstruction;
  }
}
