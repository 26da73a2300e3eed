import { microsecondsToCycles } from "../../clock.ts";
import type { DeviceContext, PlainMemory } from "../../device.ts";
import type { Task } from "../../scheduler.ts";
import type { Stateful } from "../../state.ts";
import type { FlashView } from "../view.ts";
import { ERASED } from "./cart.ts";
import { FlashControl, type FlashState, type FlashWiring, LARGEST_PAGE, Status } from "./flash-control.ts";
import { PageControl } from "./flash-pages.ts";
import type { FlashPart } from "./flash-parts.ts";
import { FlashProblems } from "./flash-problems.ts";
import { SectorControl } from "./flash-sectors.ts";
import { Sst28Control, WATCHED_PERIOD, WATCHED_WORD } from "./flash-sst28.ts";

class TwelveVoltControl extends FlashControl {
  readonly busy = false;

  write(at: number, byte: number): void {
    this.problems.needs12Volts(at, byte);
  }

  timeUp(): void {}
}

function controlFor(part: FlashPart, wiring: FlashWiring): FlashControl {
  if (part.kind === "page") return new PageControl(part, wiring);
  if (part.kind === "12v") return new TwelveVoltControl(part, wiring);
  return part.kind === "sst28" ? new Sst28Control(part, wiring) : new SectorControl(part, wiring);
}

/**
 * A byte-wide flash chip or EEPROM, as a board sees it. Pins: A18-A0 or fewer, D7-D0, /CE, /OE and /WE.
 * docs/flash.md lists the datasheets.
 */
export class FlashChip implements Stateful {
  readonly state: FlashState;
  private readonly timer: Task;
  private readonly problems: FlashProblems;
  private readonly control: FlashControl;

  /** `number` counts the board's chips from 1. */
  constructor(
    private readonly context: DeviceContext,
    readonly part: FlashPart,
    number: number,
    image: Uint8Array,
  ) {
    this.state = {
      bytes: context.allocate(part.bytes).fill(ERASED),
      mode: "read",
      command: [],
      commandAddresses: [],
      writeProtected: !(part.kind === "page" && part.isEeprom),
      lockedBlocks: [],
      protectionReads: 0,
      inBypass: false,
      buffer: new Int16Array(LARGEST_PAGE),
      page: null,
      sectors: [],
      eraseLeft: null,
      wasResumed: false,
      status: 0,
      switchedAt: null,
      justWritten: false,
      overtaken: [],
      overtakerPc: 0,
      writes: 0,
      erases: 0,
    };
    this.state.bytes.set(image);
    const { scheduler } = context;
    this.timer = scheduler.task(`flash${number}`, () => this.change(() => this.control.timeUp()));
    this.problems = new FlashProblems(context, part, number);
    this.control = controlFor(part, {
      state: this.state,
      scheduler,
      timer: this.timer,
      problems: this.problems,
    });
  }

  /** Nothing is under way that a read could show, or be at fault for. */
  private get isIdle(): boolean {
    return this.control.readsCells && this.state.switchedAt === null && !this.state.justWritten;
  }

  /** Whether a read anywhere, for now, only gives the byte that is there. */
  private get readsAsRom(): boolean {
    return this.isIdle && this.part.kind !== "sst28";
  }

  /**
   * For a board's `memoryAt`: as much of `mapped` as reads as a ROM around `address`, which is the chip's `at`.
   * An idle SST28SF040 must still see the read that begins its protection sequence.
   */
  asMemory(mapped: PlainMemory, address: number, at: number): PlainMemory | null {
    if (this.readsAsRom) return mapped;
    const pastWatched = (at - WATCHED_WORD + WATCHED_PERIOD) % WATCHED_PERIOD;
    if (!this.isIdle || pastWatched < 4) return null;
    const watched = address - pastWatched;
    const start = Math.max(watched + 4, mapped.start);
    const end = Math.min(watched + WATCHED_PERIOD, mapped.start + mapped.length);
    return { ...mapped, start, length: end - start };
  }

  peek(at: number): number {
    const answer = this.control.answerAt(at);
    if (answer === "cells") return this.state.bytes[at];
    return answer === "id" ? this.control.idAt(at) : this.state.status;
  }

  read(at: number): number {
    const byte = this.peek(at);
    const { isIdle } = this;
    this.checkRead(at);
    this.control.afterRead(at);
    if (this.isIdle !== isIdle) this.context.remap();
    return byte;
  }

  write(at: number, byte: number): void {
    const { state, control } = this;
    const answer = control.answerAt(at);
    this.change(() => {
      state.justWritten = true;
      control.write(at, byte);
    });
    const place = state.overtaken.indexOf(this.context.access.virtualAddress);
    if (place < 0) return;
    state.overtaken.splice(0, place + 1);
    if (control.answerAt(at) !== answer) this.problems.overtaken(state.overtakerPc);
  }

  view(): FlashView {
    const { name, maker, makerId, deviceId, bytes, pageBytes } = this.part;
    const { mode, command, writeProtected, writes, erases, eraseLeft, status } = this.state;
    return {
      part: name,
      maker,
      makerId,
      deviceId,
      bytes,
      pageBytes,
      mode,
      busy: this.control.busy,
      busyCyclesLeft:
        this.timer.pending && command.length === 0 ? this.timer.due - this.context.scheduler.now : 0,
      command: [...command],
      writeProtected,
      failed: mode === "programming" && (status & Status.failed) !== 0,
      eraseSuspended: eraseLeft !== null && mode !== "erasing",
      inBypass: this.state.inBypass,
      lockedBlocks: [...this.state.lockedBlocks],
      writes,
      erases,
    };
  }

  /** Whatever may change `isIdle` goes through here, but for a read. */
  private change(apply: () => void): void {
    const { isIdle } = this;
    apply();
    if (this.isIdle !== isIdle) this.context.remap();
  }

  private checkRead(at: number): void {
    const { state, context } = this;
    const { fetch, pc } = context.access;
    if (state.switchedAt !== null) this.checkWait(context.scheduler.now - state.switchedAt);
    if (fetch && this.control.answerAt(at) !== "cells") this.problems.fetchWhileBusy(at, state.mode);
    if (this.isIdle) return;
    const waiting = context.waitingStores();
    if (waiting.length === 0) state.justWritten = false;
    else if (!fetch && !this.isDiscarded()) Object.assign(state, { overtaken: waiting, overtakerPc: pc });
  }

  private checkWait(cycles: number): void {
    const { state } = this;
    const wait = this.part.idWaits?.[state.mode === "id" ? "id" : "read"] ?? 0;
    const isTooSoon = cycles < microsecondsToCycles(wait) && !this.control.busy;
    if (isTooSoon && this.isDiscarded()) return;
    state.switchedAt = null;
    if (isTooSoon) this.problems.readTooSoon(cycles, wait);
  }

  /** A load into $zero is there to empty the write queue or to pass time, and it cannot read the wrong thing. */
  private isDiscarded(): boolean {
    const { fetch, pc } = this.context.access;
    return !fetch && ((this.context.peekByte(pc + 2) ?? 1) & 0x1f) === 0;
  }
}
