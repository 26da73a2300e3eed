import { microsecondsToCycles } from "../../clock.ts";
import { ERASED } from "./cart.ts";
import {
  ERASE_SECTOR,
  type FlashAction,
  followCommand,
  IN_BYPASS,
  RESUME,
  SUSPEND,
} from "./flash-commands.ts";
import { FlashControl, Status } from "./flash-control.ts";
import type { SectorPart } from "./flash-parts.ts";

const UNPROTECTED_SECTOR = 0x00;

/** The SST39 and 29F parts: each command programs one byte, which only clears bits, or erases sectors. */
export class SectorControl extends FlashControl<SectorPart> {
  get busy(): boolean {
    const { mode } = this.state;
    return mode === "programming" || mode === "erasing" || this.isGatheringSectors;
  }

  override get readsCells(): boolean {
    return super.readsCells && this.state.eraseLeft === null;
  }

  private get isGatheringSectors(): boolean {
    const { mode, sectors, eraseLeft } = this.state;
    return mode === "loading" && sectors.length > 0 && eraseLeft === null;
  }

  /** The 29F parts have DQ5 and DQ3, and sectors that a programmer can protect. */
  private get is29F(): boolean {
    return this.part.giveUpTime !== undefined;
  }

  override answerAt(at: number): "cells" | "id" | "status" {
    const answer = super.answerAt(at);
    return answer === "cells" && this.isSelected(at) ? "status" : answer;
  }

  override idAt(at: number): number {
    return this.is29F && at & 2 ? UNPROTECTED_SECTOR : super.idAt(at);
  }

  override afterRead(at: number): void {
    super.afterRead(at);
    const { state } = this;
    const isErasedHere = this.isSelected(at) || (state.mode === "erasing" && state.sectors.length === 0);
    if (this.part.hasSecondToggle && isErasedHere) state.status ^= Status.sectorToggle;
  }

  write(at: number, byte: number): void {
    const { mode, status } = this.state;
    if (mode === "read" || mode === "id") this.decode(at, byte);
    else if (this.isGatheringSectors) this.gather(at, byte);
    else if (mode === "loading") this.beginProgram(at, byte);
    else if (mode === "erasing") this.writeWhileErasing(at, byte);
    else if (status & Status.failed) this.writeAfterFailure(at, byte);
    else if (!this.isSuspend(byte)) this.problems.writeWhileBusy(at, byte, mode);
  }

  timeUp(): void {
    const { state } = this;
    if (this.isGatheringSectors) {
      this.erase(this.sectorsTime());
    } else if (state.mode === "erasing" && state.eraseLeft === null) {
      this.wipe();
      this.finish();
    } else if (state.page === null || this.program(state.page)) {
      this.finish();
    } else {
      state.status |= Status.failed;
    }
  }

  protected carryOut(action: FlashAction, at: number): void {
    const { state } = this;
    if (action === "program") this.enter("loading", Number.POSITIVE_INFINITY);
    else if (action === "enterId") this.switchTo("id");
    else if (action === "reset") this.switchTo("read");
    else if (action === "enterBypass" || action === "leaveBypass") this.setBypass(action === "enterBypass");
    // A suspend or a resume does nothing if it finds that the erase has ended.
    else if (action === "resume") this.resume();
    else if (action === "suspend") return;
    else if (state.eraseLeft !== null) this.problems.refusedInSuspend("An erase command");
    else if (action === "eraseSector") this.addSector(at);
    else this.erase(microsecondsToCycles(this.part.chipEraseTime));
  }

  protected beginProgram(at: number, byte: number): void {
    const { state, part } = this;
    if (this.isSelected(at)) {
      this.problems.refusedInSuspend("A byte for one of the sectors being erased");
      this.finish();
      return;
    }
    const setsBits = (byte & ~state.bytes[at]) !== 0;
    if (setsBits) this.problems.notErased(at, byte, state.bytes[at]);
    state.page = at;
    state.buffer[0] = byte;
    this.pollFor(byte);
    this.enter("programming", (setsBits && part.giveUpTime) || part.writeTime);
  }

  /** Whether a reset may end the erase that is under way. */
  protected get canAbort(): boolean {
    return this.part.abortTime !== undefined && this.state.sectors.length > 0;
  }

  protected override finish(): void {
    const { state } = this;
    super.finish();
    if (state.eraseLeft === null) state.sectors = [];
    // What the sectors of a suspended erase read as.
    state.status = (state.status & (Status.toggle | Status.sectorToggle)) | Status.poll;
  }

  private decode(at: number, byte: number): void {
    const { state } = this;
    const before = state.command;
    const outcome = this.follow(at, byte, state.inBypass ? IN_BYPASS : undefined);
    if (outcome === "unknown") {
      this.problems.badCommand(at, byte, before);
      this.finish();
    } else if (outcome !== "unfinished") {
      this.carryOut(outcome, at);
    }
  }

  private setBypass(on: boolean): void {
    this.state.inBypass = on;
    this.switchTo("read");
  }

  private isSuspend(byte: number): boolean {
    return byte === SUSPEND && this.part.suspendTime !== undefined;
  }

  private sectorOf(at: number): number {
    return at - (at % this.part.sectorBytes);
  }

  private isSelected(at: number): boolean {
    return this.state.sectors.includes(this.sectorOf(at));
  }

  private addSector(at: number): void {
    const { state, part } = this;
    if (!this.isSelected(at)) state.sectors.push(this.sectorOf(at));
    state.status &= Status.toggle | Status.sectorToggle;
    state.wasResumed = false;
    if (part.loadWindow > 0) this.enter("loading", part.loadWindow);
    else this.erase(this.sectorsTime());
  }

  private gather(at: number, byte: number): void {
    const { state, part } = this;
    if (byte === ERASE_SECTOR) {
      this.addSector(at);
      return;
    }
    if (this.isSuspend(byte)) state.eraseLeft = this.sectorsTime();
    else if (followCommand(part.commands, part.commandMask, [], at, byte) !== "reset")
      this.problems.eraseAbandoned(at, byte);
    this.finish();
  }

  /** In cycles. No choice of sectors takes longer than all of them. */
  private sectorsTime(): number {
    const { sectorEraseTime, chipEraseTime } = this.part;
    return microsecondsToCycles(Math.min(this.state.sectors.length * sectorEraseTime, chipEraseTime));
  }

  /** Erases `state.sectors`, or the whole chip if there are none. */
  private erase(cycles: number): void {
    const { state } = this;
    state.status &= Status.toggle | Status.sectorToggle;
    if (this.is29F) state.status |= Status.eraseBegun;
    state.mode = "erasing";
    this.timer.after(cycles);
  }

  private writeWhileErasing(at: number, byte: number): void {
    const { state } = this;
    if (this.isSuspend(byte)) {
      this.suspend();
    } else if (byte === RESUME && this.is29F && (state.wasResumed || this.isSelected(at))) {
      // A second resume, or a sector named twice, loses nothing.
    } else if (!this.canAbort || !this.followReset(at, byte, () => this.abort())) {
      this.problems.writeWhileBusy(at, byte, "erasing");
    }
  }

  private writeAfterFailure(at: number, byte: number): void {
    if (!this.followReset(at, byte, () => this.finish())) this.problems.writeAfterFailure(at, byte);
  }

  /** False if the write is no part of a reset command. */
  private followReset(at: number, byte: number, reset: () => void): boolean {
    const resets = this.part.commands.filter(({ action }) => action === "reset");
    const outcome = this.follow(at, byte, resets);
    if (outcome === "reset") reset();
    return outcome !== "unknown";
  }

  /** The datasheets promise nothing of the sectors then. Here they keep their bytes. */
  private abort(): void {
    this.state.eraseLeft = null;
    this.enter("programming", this.part.abortTime ?? 0);
  }

  private suspend(): void {
    const { state, timer } = this;
    const latency = microsecondsToCycles(this.part.suspendTime ?? 0);
    const left = timer.due - this.scheduler.now - latency;
    if (state.sectors.length === 0 || state.eraseLeft !== null || left <= 0) return;
    state.eraseLeft = left;
    timer.after(latency);
  }

  private resume(): void {
    const { state } = this;
    if (state.eraseLeft === null) return;
    this.erase(state.eraseLeft);
    state.eraseLeft = null;
    state.wasResumed = true;
  }

  private wipe(): void {
    const { state } = this;
    if (state.sectors.length === 0) state.bytes.fill(ERASED);
    for (const start of state.sectors) state.bytes.fill(ERASED, start, start + this.part.sectorBytes);
    state.erases++;
  }

  /** False if the chip sees that the byte is not what was asked for. */
  private program(at: number): boolean {
    const { state } = this;
    state.bytes[at] &= state.buffer[0];
    state.writes++;
    return !this.is29F || state.bytes[at] === state.buffer[0];
  }
}
