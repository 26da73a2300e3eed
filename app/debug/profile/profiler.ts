import { Slot } from "../../machine/core/registers.ts";
import type { ExceptionEntry } from "../../machine/cpu/cop0.ts";
import { Exception } from "../../machine/cpu/cop0-registers.ts";
import type { Machine } from "../../machine/machine.ts";
import type { InstructionCounter } from "../../machine/observer.ts";
import { callStack } from "../call-stack.ts";
import type { Replay } from "../history/replay.ts";
import type { Journey } from "../history/travel.ts";
import type { Recording } from "../recording.ts";
import { RA, SP } from "../registers.ts";
import type { Symbols } from "../symbols.ts";

/** One chain of calls. */
export interface Context {
  kind: "root" | "boot" | "call" | "interrupt" | "exception";
  parent: Context | null;
  /** The instruction in the parent that led here, and where it went. */
  site: number;
  target: number;
  depth: number;
  children: Map<number, Context>;
  cells: Map<number, Cell>;
}

/** What one instruction cost in one context. The cycles are those of `CycleUse`. */
export interface Cell {
  context: Context;
  pc: number;
  opcode: number;
  runs: number;
  cycles: number;
  fetch: number;
  /** For the bus, and for the write queue. */
  data: number;
  interlock: number;
  asleep: number;
  /** The one that followed it last time, which spares most instructions a look-up. */
  next: Cell | null;
}

/** A call or an exception that has not returned. */
interface Open {
  caller: Context;
  returnsTo: number;
  /** Infinite for an exception, whose handler may have a stack of its own. */
  sp: number;
}

const RFE = 0x42000010;
/** Deeper calls, and new ones once there are this many cells, are counted in their caller's context. */
const [MAX_DEPTH, MAX_CELLS] = [128, 1_000_000];
const MAX_OPEN = 20_000;

function newContext(kind: Context["kind"], parent: Context | null, site = 0, target = 0): Context {
  return {
    kind,
    parent,
    site,
    target,
    depth: (parent?.depth ?? 0) + 1,
    children: new Map(),
    cells: new Map(),
  };
}

function isLinking(opcode: number): boolean {
  const primary = opcode >>> 26;
  if (primary === 0) return (opcode & 0x3f) === 0x09 && ((opcode >> 11) & 31) !== 0;
  return primary === 3 || (primary === 1 && ((opcode >> 16) & 0x1e) === 0x10);
}

/** Counts every cycle to an instruction and its chain of calls, from now until `stop`. It only listens. */
export class Profiler implements InstructionCounter {
  readonly cells: Cell[] = [];
  /** Where it began, and how far it has counted. */
  readonly from: number;
  until: number;
  /** Where the boot ended, if the program was started meanwhile. */
  program: { cycle: number; firstCell: number } | null = null;
  private readonly machine: Machine;
  private root: Context;
  private context: Context;
  private open: Open[] = [];
  /** The instruction that is under way, and the cycle at which it began. */
  private cell: Cell | null = null;
  private begunAt: number;
  private readonly last = { fetch: 0, data: 0, interlock: 0, asleep: 0 };
  /** The opcode and the address of the jump whose delay slot is under way. The opcode is 0 if there is none. */
  private jump = 0;
  private jumpPc = 0;
  /** The program's entry, until it has been reached. Code before that may have had the same addresses. */
  private entry = -1;
  /** One turn of an idle loop stands for those that were skipped. */
  private weight = 1;
  private weightEnds = 0;

  constructor({ machine, setup, boot }: Recording, symbols: Symbols) {
    if (machine.watchList.counter) throw new Error("A profile is being recorded already.");
    this.machine = machine;
    if (setup.program && !boot.state.shellReached) this.entry = setup.program.program.entry;
    this.root = this.context = newContext(this.entry < 0 ? "root" : "boot", null);
    const calls = callStack(machine, symbols).slice(1).reverse();
    for (const [index, { pc, sp }] of calls.entries())
      this.enter("call", pc - 8, (calls[index + 1]?.pc ?? machine.pc + 8) - 8, pc, sp);
    this.from = this.until = machine.cycle;
    this.begunAt = machine.cycle - 1;
    this.cell = this.newCell(machine.pc);
    this.settle();
    machine.watchList.setCounter(this);
  }

  stop(): void {
    this.settle();
    if (this.machine.watchList.counter === this) this.machine.watchList.setCounter(null);
  }

  instruction(pc: number): void {
    const { core, cpu } = this.machine;
    const { cycle } = core.pipeline.state;
    // What is run again after going back has been counted.
    if (cycle <= this.begunAt) return;
    this.begunAt = cycle;
    this.settle();
    if (this.jump !== 0) this.land(pc);
    if (pc === this.entry) this.startProgram();
    const previous = this.cell;
    let cell = previous?.next;
    if (!cell || cell.pc !== pc || cell.context !== this.context) {
      cell = this.context.cells.get(pc) ?? this.newCell(pc);
      if (previous) previous.next = cell;
    }
    cell.runs += this.weight;
    this.cell = cell;
    if (core.registers.state.slot === Slot.taken) {
      this.jumpPc = pc - 4;
      this.jump = cpu.opcodeAt(pc - 4) ?? 0;
    }
  }

  exception({ code, pc }: ExceptionEntry): void {
    if (this.machine.cycle < this.until) return;
    // If it came in a delay slot, the branch runs again.
    if (this.jump !== 0 && pc >>> 0 !== this.jumpPc + 4) this.land(pc >>> 0);
    this.jump = 0;
    this.enter(
      code === Exception.interrupt ? "interrupt" : "exception",
      pc >>> 0,
      this.machine.pc,
      pc >>> 0,
      Number.POSITIVE_INFINITY,
    );
  }

  skipping(period: number, skip: () => void): void {
    this.settle();
    skip();
    // A replay may skip from what has been counted to beyond it. What is short of a turn goes to one instruction.
    const uncounted = Math.floor((this.machine.cycle - this.until) / period);
    if (uncounted <= 0) return;
    const { cell } = this;
    if (cell) cell.cycles += (this.machine.cycle - this.until) % period;
    this.cell = null;
    this.settle();
    this.cell = cell;
    this.weight = 1 + uncounted;
    this.weightEnds = this.until + period;
  }

  /** Charges the cycles since the last call to the instruction that was under way. */
  private settle(): void {
    const { cycle, fetch, busWait, queue, interlock, asleep } = this.machine.core.pipeline.state;
    const { cell, last, weight } = this;
    if (cycle < this.until) return;
    if (cell) {
      cell.cycles += (cycle - this.until) * weight;
      cell.fetch += (fetch - last.fetch) * weight;
      cell.data += (busWait + queue - last.data) * weight;
      cell.interlock += (interlock - last.interlock) * weight;
      cell.asleep += (asleep - last.asleep) * weight;
    }
    this.until = cycle;
    last.fetch = fetch;
    last.data = busWait + queue;
    last.interlock = interlock;
    last.asleep = asleep;
    if (cycle >= this.weightEnds) this.weight = 1;
  }

  /** A jump has been taken to here. */
  private land(pc: number): void {
    const { jump, jumpPc } = this;
    this.jump = 0;
    const isIndirect = (jump & 0xfc00003f) === 0x08;
    if (!isIndirect && !isLinking(jump)) return;
    const sp = this.machine.core.registers.state.values[SP] >>> 0;
    if (this.cell?.opcode === RFE)
      this.closeFrom(this.open.findLastIndex((each) => each.sp === Number.POSITIVE_INFINITY));
    else if (isIndirect && this.open.at(-1)?.returnsTo === pc) this.closeFrom(this.open.length - 1);
    else {
      // A longjmp leaves calls that never return. The stack pointer has gone back past them.
      const hasLeft = isIndirect && ((jump >> 21) & 31) === RA ? 1 : 0;
      while ((this.open.at(-1)?.sp ?? Number.POSITIVE_INFINITY) < sp + hasLeft)
        this.closeFrom(this.open.length - 1);
      // `bal` to the next instruction only reads the program counter.
      if (!isIndirect && pc !== jumpPc + 8) this.enter("call", jumpPc, pc, jumpPc + 8, sp);
    }
  }

  private enter(kind: Context["kind"], site: number, target: number, returnsTo: number, sp: number): void {
    if (this.open.push({ caller: this.context, returnsTo, sp }) > MAX_OPEN) this.open.splice(0, MAX_OPEN / 2);
    // An interrupt is nobody's call, so all of them are counted together.
    const parent = kind === "interrupt" ? this.root : this.context;
    const key =
      kind === "call"
        ? (site >>> 2) * 2 ** 22 + ((target >>> 2) & 0x3fffff)
        : kind === "interrupt"
          ? -1
          : -2 - site;
    let child = parent.children.get(key);
    if (!child && parent.depth < MAX_DEPTH && this.cells.length < MAX_CELLS) {
      child = newContext(kind, parent, site, target);
      parent.children.set(key, child);
    }
    this.context = child ?? parent;
  }

  private closeFrom(index: number): void {
    if (index < 0) return;
    this.context = this.open[index].caller;
    this.open.length = index;
  }

  private startProgram(): void {
    this.program = { cycle: this.until, firstCell: this.cells.length };
    this.entry = -1;
    this.open = [];
    this.root = this.context = newContext("root", null);
  }

  private newCell(pc: number): Cell {
    const context = this.cells.length < MAX_CELLS ? this.context : this.root;
    const known = context.cells.get(pc);
    if (known) return known;
    const opcode = (this.machine.cpu.opcodeAt(pc) ?? 0) >>> 0;
    const cell = {
      context,
      pc,
      opcode,
      runs: 0,
      cycles: 0,
      fetch: 0,
      data: 0,
      interlock: 0,
      asleep: 0,
      next: null,
    };
    context.cells.set(pc, cell);
    this.cells.push(cell);
    return cell;
  }
}

/** Replays the cycles that led up to the present, as far back as history goes, and counts them. */
export function* profileThePast(
  { recording, travel }: Replay,
  symbols: Symbols,
  cycles: number,
): Journey<Profiler> {
  const { machine } = recording;
  const end = machine.cycle;
  yield* travel.toCycle(Math.max(end - cycles, 0));
  const profiler = new Profiler(recording, symbols);
  try {
    while (machine.cycle < end && travel.advance(end)) yield;
  } finally {
    profiler.stop();
  }
  return profiler;
}
