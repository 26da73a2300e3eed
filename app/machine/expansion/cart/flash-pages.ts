import { microsecondsToCycles } from "../../clock.ts";
import { ERASED } from "./cart.ts";
import type { FlashAction } from "./flash-commands.ts";
import { FlashControl, NOT_LOADED } from "./flash-control.ts";
import type { PagePart } from "./flash-parts.ts";

const UNLOCKED_BLOCK = 0xfe;
const LOCKED_BLOCK = 0xff;

/** The AT28C, AT29, SST29 and W29 parts: bytes gather in a buffer, and a pause writes the page. */
export class PageControl extends FlashControl<PagePart> {
  get busy(): boolean {
    const { mode, page, commandAddresses } = this.state;
    return mode === "programming" || mode === "erasing" || page !== null || commandAddresses.length > 0;
  }

  /** With A1 high, the parts that have boot blocks say whether the nearer one is locked. */
  override idAt(at: number): number {
    const { bootBlockBytes, bytes } = this.part;
    if (!bootBlockBytes || !(at & 2)) return super.idAt(at);
    return this.isLocked(at < bytes / 2 ? 0 : bytes - 1) ? LOCKED_BLOCK : UNLOCKED_BLOCK;
  }

  write(at: number, byte: number): void {
    const { mode, page } = this.state;
    if (mode === "read" || mode === "id") {
      this.decode(at, byte);
    } else if (mode === "loading") {
      if (page !== null && page !== this.pageOf(at)) this.problems.pageCrossed(page, this.pageOf(at));
      this.load(at, byte);
    } else {
      this.problems.writeWhileBusy(at, byte, mode);
    }
  }

  timeUp(): void {
    const { state, part } = this;
    if (state.command.length > 0) {
      this.abandonCommand();
    } else if (state.mode === "loading") {
      this.enter("programming", part.writeTime);
    } else {
      if (state.mode === "erasing") this.wipe();
      else if (state.page !== null) this.program(state.page);
      this.finish();
    }
  }

  private decode(at: number, byte: number): void {
    const { state } = this;
    const before = state.command;
    const outcome = this.follow(at, byte);
    this.timer.cancel();
    if (outcome === "unfinished") {
      // The cycles of a command must keep the pace of a page's bytes.
      this.timer.after(microsecondsToCycles(this.part.loadWindow));
      if (state.writeProtected) return;
      state.commandAddresses.push(at);
      this.pollFor(byte);
    } else if (outcome !== "unknown") {
      state.commandAddresses = [];
      this.carryOut(outcome);
    } else if (state.writeProtected) {
      this.problems.badCommand(at, byte, before);
      this.refuse(byte);
    } else {
      // AAh at 5555h is as likely to be data as any other byte.
      if (before.length > 1) this.problems.commandStored([...before, byte]);
      this.loadAsData(before);
      this.load(at, byte);
    }
  }

  private abandonCommand(): void {
    const { state } = this;
    const { command } = state;
    state.command = [];
    if (state.writeProtected || command.length > 1) this.problems.commandTooSlow(command);
    if (state.writeProtected) {
      this.refuse(command[command.length - 1]);
    } else {
      this.loadAsData(command);
      this.enter("programming", this.part.writeTime);
    }
  }

  private loadAsData(command: readonly number[]): void {
    const { state } = this;
    for (const [index, at] of state.commandAddresses.entries()) this.load(at, command[index]);
    state.commandAddresses = [];
  }

  private refuse(byte: number): void {
    const { refusalTime } = this.part;
    if (!refusalTime || this.state.mode === "id") return;
    this.pollFor(byte);
    this.enter("programming", refusalTime);
  }

  private carryOut(action: FlashAction): void {
    const { state, part } = this;
    if (action === "program" || action === "unprotect") {
      state.writeProtected = action === "program";
      this.enter("loading", part.loadWindow);
    } else if (action === "enterId" || action === "reset") {
      this.switchTo(action === "enterId" ? "id" : "read");
    } else if (action === "lockFirstBlock" || action === "lockLastBlock") {
      const start = action === "lockFirstBlock" ? 0 : part.bytes - (part.bootBlockBytes ?? 0);
      if (!state.lockedBlocks.includes(start)) state.lockedBlocks.push(start);
      this.enter("programming", part.writeTime);
    } else if (state.lockedBlocks.length > 0) {
      this.problems.eraseLockedOut();
    } else {
      this.pollFor(ERASED);
      this.enter("erasing", part.chipEraseTime);
    }
  }

  private pageOf(at: number): number {
    return at - (at % this.part.pageBytes);
  }

  private isLocked(at: number): boolean {
    const { bootBlockBytes } = this.part;
    return bootBlockBytes !== undefined && this.state.lockedBlocks.includes(at - (at % bootBlockBytes));
  }

  private load(at: number, byte: number): void {
    const { state } = this;
    if (state.page === null) state.buffer.fill(NOT_LOADED);
    state.page = this.pageOf(at);
    state.buffer[at - state.page] = byte;
    this.pollFor(byte);
    this.enter("loading", this.part.loadWindow);
  }

  private wipe(): void {
    this.state.bytes.fill(ERASED);
    this.state.erases++;
  }

  private program(page: number): void {
    const { state, part } = this;
    if (this.isLocked(page)) {
      this.problems.pageLockedOut(page);
      return;
    }
    let wiped = 0;
    for (let index = 0; index < part.pageBytes; index++) {
      const byte = state.buffer[index];
      if (byte !== NOT_LOADED) {
        state.bytes[page + index] = byte;
      } else if (!part.isEeprom && state.bytes[page + index] !== ERASED) {
        state.bytes[page + index] = ERASED;
        wiped++;
      }
    }
    if (wiped > 0) this.problems.partialPage(page, wiped);
    state.writes++;
  }
}
