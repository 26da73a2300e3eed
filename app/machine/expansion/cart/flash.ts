import { microsecondsToCycles } from "../../clock.ts";
import type { DeviceContext } from "../../device.ts";
import type { Task } from "../../scheduler.ts";
import type { Stateful } from "../../state.ts";
import type { FlashMode, FlashView } from "../view.ts";
import { ERASED } from "./cart.ts";
import type { FlashPart } from "./flash-parts.ts";
import { FlashProblems } from "./flash-problems.ts";

const COMMAND_ADDRESS = 0x5555;
/** The two cycles that come before every command byte. */
const UNLOCK = [
  { address: COMMAND_ADDRESS, byte: 0xaa },
  { address: 0x2aaa, byte: 0x55 },
];
const Command = { write: 0xa0, enterId: 0x90, reset: 0xf0, extended: 0x80 } as const;
/** These follow `Command.extended` and a second unlock. */
const Extended = { eraseChip: 0x10, unprotect: 0x20, eraseSector: 0x30, enterId: 0x60 } as const;

const DATA_POLL = 0x80;
const TOGGLE = 0x40;
const ERASE_BEGUN = 0x08;
const ID_SWITCH_MICROSECONDS = 10;
const NOT_LOADED = -1;

/** A 5 V flash chip with the JEDEC commands. It writes whole pages, or programs bytes and erases sectors. */
export class FlashChip implements Stateful {
  readonly state;
  private readonly timer: Task;
  private readonly problems: FlashProblems;

  /** `number` counts the board's chips from 1. */
  constructor(
    private readonly context: DeviceContext,
    private readonly part: FlashPart,
    number: number,
    image: Uint8Array,
  ) {
    this.state = {
      bytes: context.allocate(part.bytes).fill(ERASED),
      mode: "read" as FlashMode,
      command: [] as number[],
      writeProtected: true,
      /** The page buffer, and where it will go once it has a byte. */
      buffer: new Int16Array(part.pageBytes),
      page: null as number | null,
      /** Where the sectors that are to be erased start. */
      sectors: [] as number[],
      /** What a busy chip reads as. */
      status: 0,
      /** When it last entered or left ID mode, until a read shows that the wait was kept. */
      switchedAt: null as number | null,
      writes: 0,
      erases: 0,
    };
    this.state.bytes.set(image);
    this.timer = context.scheduler.task(`flash${number}`, () => this.change(() => this.step()));
    this.problems = new FlashProblems(context, part, number);
  }

  /** A chip that has had the write command but no data yet still reads normally. */
  private get busy(): boolean {
    const { mode, page, sectors } = this.state;
    return mode === "loading" ? page !== null || sectors.length > 0 : mode !== "read" && mode !== "id";
  }

  /** Whether a read, for now, only gives the byte that is there. */
  get readsAsRom(): boolean {
    return this.state.mode === "read" && this.state.switchedAt === null;
  }

  peek(at: number): number {
    const { state, part } = this;
    if (state.mode !== "id") return this.busy ? state.status : state.bytes[at];
    // With A1 high, the sector parts say whether the sector is protected, and none is.
    if (part.sector && at & 2) return 0;
    return at & 1 ? part.deviceId : part.makerId;
  }

  read(at: number): number {
    const { state } = this;
    const { switchedAt } = state;
    if (switchedAt !== null) this.change(() => this.checkWait(this.context.scheduler.now - switchedAt));
    if (state.mode === "read") return state.bytes[at];
    const byte = this.peek(at);
    if (this.context.access.fetch && (this.busy || state.mode === "id")) {
      this.problems.fetchWhileBusy(at, state.mode);
    }
    if (this.busy) state.status ^= TOGGLE;
    return byte;
  }

  write(at: number, byte: number): void {
    this.change(() => this.take(at, byte));
  }

  /** Whatever may change `readsAsRom` goes through here. */
  private change(apply: () => void): void {
    const { readsAsRom } = this;
    apply();
    if (this.readsAsRom !== readsAsRom) this.context.remap();
  }

  private take(at: number, byte: number): void {
    const { mode, sectors } = this.state;
    if (this.part.needs12Volts) this.problems.needs12Volts(at, byte);
    else if (mode === "read" || mode === "id") this.decode(at, byte);
    else if (mode !== "loading") this.problems.writeWhileBusy(at, byte, mode);
    else if (sectors.length === 0) this.load(at, byte);
    else if (byte === Extended.eraseSector) this.addSector(at);
    else this.finish();
  }

  view(): FlashView {
    const { name, maker, makerId, deviceId, bytes, pageBytes } = this.part;
    const { mode, command, writeProtected, writes, erases } = this.state;
    return {
      part: name,
      maker,
      makerId,
      deviceId,
      bytes,
      pageBytes,
      mode,
      busy: this.busy,
      busyCyclesLeft: this.timer.pending ? this.timer.due - this.context.scheduler.now : 0,
      command: [...command],
      writeProtected,
      writes,
      erases,
    };
  }

  private checkWait(cycles: number): void {
    this.state.switchedAt = null;
    if (cycles < microsecondsToCycles(ID_SWITCH_MICROSECONDS)) {
      this.problems.readTooSoon(cycles, ID_SWITCH_MICROSECONDS);
    }
  }

  private matches(at: number, address: number): boolean {
    return ((at ^ address) & this.part.commandMask) === 0;
  }

  private decode(at: number, byte: number): void {
    const { state, part } = this;
    const before = state.command;
    const unlock = UNLOCK[before.length % (UNLOCK.length + 1)];
    const first = before.length === UNLOCK.length;
    const continues = unlock
      ? byte === unlock.byte && this.matches(at, unlock.address)
      : first && byte === Command.extended && this.matches(at, COMMAND_ADDRESS);
    state.command = continues ? [...before, byte] : [];
    if (continues) {
      if (before.length === 0) this.problems.checkSegment();
    } else if (part.sector && byte === Command.reset) {
      this.finish();
    } else if (unlock || !(first ? this.carryOut(at, byte) : this.carryOutExtended(at, byte))) {
      this.writeWithoutCommand(at, byte, before);
    }
  }

  private carryOut(at: number, byte: number): boolean {
    if (!this.matches(at, COMMAND_ADDRESS)) return false;
    if (byte === Command.write) this.awaitData(true);
    else if (byte === Command.enterId) this.switchTo("id");
    else if (byte === Command.reset) this.switchTo("read");
    else return false;
    return true;
  }

  private carryOutExtended(at: number, byte: number): boolean {
    const { part } = this;
    if (byte === Extended.eraseSector && part.sector) this.addSector(at);
    else if (!this.matches(at, COMMAND_ADDRESS)) return false;
    else if (byte === Extended.eraseChip) this.erase(part.chipEraseTime);
    else if (byte === Extended.unprotect && part.canUnprotect) this.awaitData(false);
    else if (byte === Extended.enterId && part.hasLongIdCommand) this.switchTo("id");
    else return false;
    return true;
  }

  private writeWithoutCommand(at: number, byte: number, command: readonly number[]): void {
    const { state, part } = this;
    if (!state.writeProtected) {
      this.load(at, byte);
      return;
    }
    this.problems.locked(at, byte, command);
    if (part.sector) this.finish();
    if (!part.busyAfterRefusal) return;
    state.status = ~byte & DATA_POLL;
    this.enter("programming", part.writeTime);
  }

  private switchTo(mode: "read" | "id"): void {
    const { state } = this;
    if (mode !== state.mode && !this.part.sector) state.switchedAt = this.context.scheduler.now;
    state.mode = mode;
  }

  private enter(mode: FlashMode, microseconds: number): void {
    this.state.mode = mode;
    this.timer.after(microsecondsToCycles(microseconds));
  }

  private awaitData(writeProtected: boolean): void {
    const { part } = this;
    this.state.writeProtected = writeProtected;
    this.enter("loading", part.sector ? Number.POSITIVE_INFINITY : part.loadWindow);
  }

  private load(at: number, byte: number): void {
    const { state, part } = this;
    const page = at - (at % part.pageBytes);
    if (state.page === null) state.buffer.fill(NOT_LOADED);
    else if (state.page !== page) this.problems.pageCrossed(state.page, page);
    state.page = page;
    state.buffer[at - page] = byte;
    state.status = ~byte & DATA_POLL;
    if (part.sector) {
      if (byte & ~state.bytes[at]) this.problems.notErased(at, byte, state.bytes[at]);
      this.enter("programming", part.writeTime);
    } else {
      this.enter("loading", part.loadWindow);
    }
  }

  private get sectorBytes(): number {
    return this.part.sector?.bytes ?? this.part.bytes;
  }

  private addSector(at: number): void {
    const { state } = this;
    const start = at - (at % this.sectorBytes);
    if (!state.sectors.includes(start)) state.sectors.push(start);
    state.status = 0;
    this.enter("loading", this.part.loadWindow);
  }

  /** Erases `state.sectors`, or the whole chip if there are none. */
  private erase(microseconds: number): void {
    const { state, part } = this;
    state.status = (state.status & TOGGLE) | (part.sector ? ERASE_BEGUN : 0);
    this.enter("erasing", microseconds);
  }

  private step(): void {
    const { state, part } = this;
    const { mode, page, sectors } = state;
    if (mode === "loading" && page !== null) {
      this.enter("programming", part.writeTime);
    } else if (mode === "loading" && part.sector) {
      this.erase(sectors.length * part.sector.eraseTime);
    } else {
      if (mode === "erasing") this.wipe();
      else if (page !== null) this.program(page);
      this.finish();
    }
  }

  private wipe(): void {
    const { state } = this;
    if (state.sectors.length === 0) state.bytes.fill(ERASED);
    for (const start of state.sectors) state.bytes.fill(ERASED, start, start + this.sectorBytes);
    state.erases++;
  }

  private program(page: number): void {
    const { bytes, buffer } = this.state;
    let wiped = 0;
    for (const [index, byte] of buffer.entries()) {
      const old = bytes[page + index];
      if (byte === NOT_LOADED && old !== ERASED) wiped++;
      bytes[page + index] = this.part.sector ? old & byte : byte === NOT_LOADED ? ERASED : byte;
    }
    if (wiped > 0) this.problems.partialPage(page, wiped);
    this.state.writes++;
  }

  private finish(): void {
    const { state } = this;
    this.timer.cancel();
    state.mode = "read";
    state.page = null;
    state.sectors = [];
  }
}
