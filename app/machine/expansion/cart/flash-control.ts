import { microsecondsToCycles } from "../../clock.ts";
import type { Scheduler, Task } from "../../scheduler.ts";
import type { FlashMode } from "../view.ts";
import { type FlashCommand, followCommand, type Outcome } from "./flash-commands.ts";
import type { FlashPart } from "./flash-parts.ts";
import type { FlashProblems } from "./flash-problems.ts";

/** What a busy chip reads as: DQ7, DQ6, DQ5, DQ3 and DQ2. */
export const Status = {
  poll: 0x80,
  toggle: 0x40,
  failed: 0x20,
  eraseBegun: 0x08,
  sectorToggle: 0x04,
} as const;
export const NOT_LOADED = -1;
export const LARGEST_PAGE = 256;

export interface FlashState {
  bytes: Uint8Array;
  mode: FlashMode;
  /** The bytes of a command that is under way. */
  command: number[];
  /** On an unprotected chip, the addresses of those bytes, which are data if no command comes of them. */
  commandAddresses: number[];
  writeProtected: boolean;
  /** Where the locked boot blocks start. */
  lockedBlocks: number[];
  /** How many reads of the SST28SF040's protection sequence have come. */
  protectionReads: number;
  inBypass: boolean;
  /** The page buffer, and where it will go once it has a byte. */
  buffer: Int16Array;
  page: number | null;
  /** Where the sectors that are to be erased start. */
  sectors: number[];
  /** From the command that suspends an erase to the one that resumes it, the cycles that it still needs. */
  eraseLeft: number | null;
  wasResumed: boolean;
  status: number;
  /** When it last entered or left ID mode, until a read shows that the wait was kept. */
  switchedAt: number | null;
  /** From a write until a read that no queued store waits behind. */
  justWritten: boolean;
  /** The addresses of the queued stores that the last read went ahead of, and that read's instruction. */
  overtaken: number[];
  overtakerPc: number;
  writes: number;
  erases: number;
}

export interface FlashWiring {
  state: FlashState;
  scheduler: Scheduler;
  timer: Task;
  problems: FlashProblems;
}

/** A chip's command register and its write controller. Each kind of part has its own. */
export abstract class FlashControl<Part extends FlashPart = FlashPart> {
  protected readonly state: FlashState;
  protected readonly scheduler: Scheduler;
  protected readonly timer: Task;
  protected readonly problems: FlashProblems;

  constructor(
    protected readonly part: Part,
    wiring: FlashWiring,
  ) {
    this.state = wiring.state;
    this.scheduler = wiring.scheduler;
    this.timer = wiring.timer;
    this.problems = wiring.problems;
  }

  /** Every address gives status bits. A chip that has had the write command but no data still reads normally. */
  abstract get busy(): boolean;
  abstract write(at: number, byte: number): void;
  abstract timeUp(): void;

  /** Whether a read anywhere, for now, gives the byte that is there. */
  get readsCells(): boolean {
    return this.state.mode === "read" && !this.busy;
  }

  /** What a read here gives. */
  answerAt(_at: number): "cells" | "id" | "status" {
    return this.busy ? "status" : this.state.mode === "id" ? "id" : "cells";
  }

  idAt(at: number): number {
    return (at & 1 ? this.part.deviceId : this.part.makerId) ?? this.state.bytes[at];
  }

  /** The side effects of a read. */
  afterRead(_at: number): void {
    if (this.busy) this.state.status ^= Status.toggle;
  }

  protected follow(
    at: number,
    byte: number,
    commands: readonly FlashCommand[] = this.part.commands,
  ): Outcome {
    const { state } = this;
    const outcome = followCommand(commands, this.part.commandMask, state.command, at, byte);
    state.command = outcome === "unfinished" ? [...state.command, byte] : [];
    return outcome;
  }

  protected switchTo(mode: "read" | "id"): void {
    const { state } = this;
    if (mode !== state.mode && this.part.idWaits?.[mode]) state.switchedAt = this.scheduler.now;
    state.mode = mode;
  }

  protected enter(mode: FlashMode, microseconds: number): void {
    this.state.mode = mode;
    this.timer.after(microsecondsToCycles(microseconds));
  }

  /** DQ7 is the complement of what is being written, until it has been. */
  protected pollFor(byte: number): void {
    this.state.status = ~byte & Status.poll;
  }

  protected finish(): void {
    this.timer.cancel();
    this.state.mode = "read";
    this.state.page = null;
  }
}
