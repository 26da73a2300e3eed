import type { TraceMark } from "../../machine/bus/trace.ts";
import type { MachineInput } from "../../machine/input.ts";
import type { Machine } from "../../machine/machine.ts";
import { restoreSnapshot, type Snapshot, takeSnapshot } from "../../machine/state.ts";
import type { Recording } from "../recording.ts";
import { lastAtOrBelow } from "../sorted.ts";
import { type Holding, PageStore } from "./page-store.ts";

export interface HistoryLimits {
  bytes: number;
  checkpoints: number;
  /** The host's time between checkpoints, and so about the longest that a step back has to replay. */
  intervalMs: number;
}

export const DEFAULT_LIMITS: Readonly<HistoryLimits> = { bytes: 256e6, checkpoints: 400, intervalMs: 22 };

/** How often the clock is read, or a fifth as often while the guest only waits. */
const CHUNK_CYCLES = 100_000;
/** While the guest only waits, the engine may drop its optimised code, and a replay then takes this much longer. */
const COLD_REPLAY = 3;
/** A generous guess at the plain objects of one snapshot, and of one input. */
const [OBJECT_BYTES, INPUT_BYTES] = [48_000, 128];
/**
 * Fresh memory costs more than the copy that fills it. So beyond a few checkpoints, history starts with this many
 * bytes, and may take so many more for each checkpoint that it makes, up to its limit.
 */
const GROWTH = { checkpoints: 32, firstBytes: 16e6, bytesEach: 64_000 };

export interface Checkpoint {
  readonly cycle: number;
  readonly instructions: number;
  /** The number of the first input that it has not had. */
  readonly nextInput: number;
  readonly snapshot: Snapshot;
  readonly trace: TraceMark;
  readonly holding: Holding;
}

interface LoggedInput {
  cycle: number;
  input: MachineInput;
}

function sizeOf({ input }: LoggedInput): number {
  return INPUT_BYTES + ("bytes" in input ? input.bytes.length * 8 : 0);
}

/**
 * Checkpoints and a log of inputs, from which any moment of a recording can be had again. What lies ahead
 * after going back is kept, and is replayed by running on, until a new input changes it.
 */
export class History {
  /** The furthest that this run has been. */
  end: number;
  private readonly machine: Machine;
  private readonly store: PageStore;
  private readonly checkpoints: Checkpoint[] = [];
  private readonly inputs: LoggedInput[] = [];
  private inputBytes = 0;
  /** Inputs are numbered from reset: these are of `inputs[0]`, and of the first that is still to be applied. */
  private firstInput = 0;
  private nextInput = 0;
  private msSinceCheckpoint = 0;
  private allowance = GROWTH.firstBytes;

  constructor(
    private readonly recording: Recording,
    private readonly limits: HistoryLimits = DEFAULT_LIMITS,
  ) {
    this.machine = recording.machine;
    this.store = new PageStore(this.machine.core);
    this.end = this.machine.cycle;
    this.mark();
  }

  get first(): Checkpoint {
    return this.checkpoints[0];
  }

  get bytes(): number {
    return this.store.bytes + this.inputBytes;
  }

  /** As `Recording.run`, but it may return early with true, and the caller goes round. */
  advance(until: number): boolean {
    const { machine, recording } = this;
    const began = performance.now();
    const due = this.upcoming?.cycle ?? until;
    const reached = recording.run(
      Math.min(until, due, machine.cycle + CHUNK_CYCLES * (machine.idleLoops.isIdle ? 5 : 1)),
    );
    for (let next = this.upcoming; next && next.cycle <= machine.cycle; next = this.upcoming) {
      this.nextInput++;
      recording.apply(next.input);
    }
    this.end = Math.max(this.end, machine.cycle);
    this.msSinceCheckpoint += (performance.now() - began) * (machine.idleLoops.isIdle ? COLD_REPLAY : 1);
    if (this.msSinceCheckpoint >= this.limits.intervalMs) this.mark();
    return reached;
  }

  /** Throws a RangeError that names the cause, having changed nothing, if it is refused. */
  input(input: MachineInput): void {
    const { cycle } = this.machine;
    // The logs must not mistake what this input adds to them for a replay.
    this.machine.check(input);
    this.forgetFuture();
    this.recording.apply(input);
    const logged = { cycle, input };
    this.inputs.push(logged);
    this.inputBytes += sizeOf(logged);
    this.nextInput++;
    this.keepWithinLimits();
  }

  /** Makes a checkpoint of the present. */
  mark(): void {
    const { machine, store, checkpoints } = this;
    const { cycle, instructions } = machine;
    this.msSinceCheckpoint = 0;
    const place = lastAtOrBelow(checkpoints, cycle, (checkpoint) => checkpoint.cycle);
    if (checkpoints[place]?.cycle === cycle) return;
    const holding: Holding = { pages: [], ownBytes: 0 };
    this.allowance += GROWTH.bytesEach;
    store.charge(holding, OBJECT_BYTES);
    const snapshot = takeSnapshot(this.recording.parts, (array) => store.keep(array, holding));
    const { nextInput } = this;
    checkpoints.splice(place + 1, 0, {
      cycle,
      instructions,
      nextInput,
      snapshot,
      holding,
      trace: machine.trace.mark(),
    });
    this.keepWithinLimits();
  }

  /** The last checkpoint at or before a cycle or a count of instructions, or else the first. */
  before(limit: number, key: "cycle" | "instructions"): Checkpoint {
    return (
      this.checkpoints[lastAtOrBelow(this.checkpoints, limit, (checkpoint) => checkpoint[key])] ?? this.first
    );
  }

  /** The inputs of the checkpoint's own cycle are applied too. */
  restore(checkpoint: Checkpoint): void {
    restoreSnapshot(this.recording.parts, checkpoint.snapshot);
    this.machine.trace.rewind(checkpoint.trace);
    this.nextInput = checkpoint.nextInput;
    this.msSinceCheckpoint = 0;
    if (this.upcoming?.cycle === checkpoint.cycle) this.advance(checkpoint.cycle);
  }

  private get upcoming(): LoggedInput | undefined {
    return this.inputs[this.nextInput - this.firstInput];
  }

  private forgetFuture(): void {
    const { cycle } = this.machine;
    if (this.end === cycle) return;
    this.end = cycle;
    for (const logged of this.inputs.splice(this.nextInput - this.firstInput))
      this.inputBytes -= sizeOf(logged);
    while ((this.checkpoints.at(-1) as Checkpoint).cycle > cycle) this.drop(this.checkpoints.length - 1);
    for (const log of Object.values(this.recording.logs.all)) log.forgetFuture();
  }

  private keepWithinLimits(): void {
    const { checkpoints, limits } = this;
    while ((checkpoints.length > limits.checkpoints || this.bytes > limits.bytes) && checkpoints.length > 2) {
      const inputsWeighMost = this.inputBytes > limits.bytes / 2;
      if (inputsWeighMost && checkpoints[1].cycle <= this.machine.cycle) this.forgetOldest();
      else this.drop(this.leastMissed());
    }
    while (checkpoints.length > GROWTH.checkpoints && this.store.bytes > this.allowance)
      this.drop(this.leastMissed());
  }

  /** The checkpoint that leaves the smallest gap for its distance from the present. Never the first or last. */
  private leastMissed(): number {
    const { checkpoints } = this;
    const now = this.machine.cycle;
    let [choice, least] = [1, Number.POSITIVE_INFINITY];
    for (let index = 1; index < checkpoints.length - 1; index++) {
      const gap = checkpoints[index + 1].cycle - checkpoints[index - 1].cycle;
      const loss = gap / (Math.abs(now - checkpoints[index].cycle) + 1);
      if (loss < least) [choice, least] = [index, loss];
    }
    return choice;
  }

  private forgetOldest(): void {
    this.drop(0);
    const { nextInput } = this.first;
    for (const logged of this.inputs.splice(0, nextInput - this.firstInput))
      this.inputBytes -= sizeOf(logged);
    this.firstInput = nextInput;
  }

  private drop(index: number): void {
    this.store.release(this.checkpoints.splice(index, 1)[0].holding);
  }
}
