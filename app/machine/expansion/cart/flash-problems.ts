import { cyclesToNs } from "../../clock.ts";
import type { DeviceContext } from "../../device.ts";
import { count, hex } from "../../format.ts";
import type { FlashMode } from "../view.ts";
import { ERASE_SECTOR } from "./flash-commands.ts";
import type { FlashPart } from "./flash-parts.ts";

const KSEG1 = 0xa0000000;
const PHYSICAL = 0x1fffffff;
const FOR_GOOD = "On a real chip nothing undoes that lock.";
const UNLOCK = "AAh to 5555h, 55h to 2AAAh";

const DOING: Record<FlashMode, string> = {
  read: "holding a suspended erase of that sector",
  id: "in ID mode",
  loading: "in the middle of a write or erase command",
  programming: "programming",
  erasing: "erasing",
};

function offset(address: number): string {
  return `${hex(address, 5)}h`;
}

function listed(values: readonly number[], digits = 2): string {
  return values.map((each) => `${hex(each, digits)}h`).join(", ");
}

/** What a program can get wrong with one flash chip, in words. Offsets are the chip's own. */
export class FlashProblems {
  private readonly chip: string;

  constructor(
    private readonly context: DeviceContext,
    private readonly part: FlashPart,
    number: number,
  ) {
    this.chip = `flash chip ${number} (${part.name})`;
  }

  /** Called as the store arrives. */
  overtaken(loadPc: number): void {
    const address = this.context.access.virtualAddress >>> 0;
    this.report(
      "flash-cached-command",
      () =>
        `The load at ${hex(loadPc)}h read ${this.chip} while the store to ${hex(address)}h was still in the ` +
        "write queue, so it got what the chip held before that command. Through KUSEG and KSEG0, loads " +
        `overtake stores. Use KSEG1: ${hex(KSEG1 | (address & PHYSICAL))}h.`,
    );
  }

  fetchWhileBusy(at: number, mode: FlashMode): void {
    this.reportOnce(
      "flash-busy-fetch",
      () =>
        `The CPU fetched an instruction from ${offset(at)} of ${this.chip} while it was ${DOING[mode]}, and ` +
        `got ${mode === "id" ? "ID" : "status"} bytes instead of code. Copy the flash routine to RAM, and ` +
        "keep interrupts off until the chip reads normally again.",
    );
  }

  writeWhileBusy(at: number, byte: number, mode: FlashMode): void {
    const { kind, loadWindow } = this.part;
    const isLateSector = kind === "sector" && loadWindow > 0 && mode === "erasing" && byte === ERASE_SECTOR;
    const sectorPace = isLateSector
      ? ` The sectors of one erase must come less than ${loadWindow} µs apart.`
      : "";
    const pace = kind === "page" ? ` The bytes of one page must come ${this.pace}.` : sectorPace;
    this.report(
      "flash-busy-write",
      () =>
        `${this.written(at, byte)} while it was ${DOING[mode]}, and was ignored. ` +
        `Wait until two reads in a row are equal, and then for the data.${pace}`,
    );
  }

  writeAfterFailure(at: number, byte: number): void {
    this.report(
      "flash-busy-write",
      () =>
        `${this.written(at, byte)} while DQ5 showed that a byte had failed to program, and was ignored. ` +
        "Write F0h first, to reset the chip.",
    );
  }

  badCommand(at: number, byte: number, command: readonly number[]): void {
    const after = command.length > 0 ? ` after ${listed(command)}` : "";
    const advice =
      this.part.kind === "sst28"
        ? "It has no unlock cycles: write 90h for its ID, FFh to read again, 10h and the data to program, " +
          "20h and D0h to erase a sector, or 30h twice to erase it all."
        : `Each write must come straight after ${UNLOCK} and A0h to 5555h.`;
    this.report(
      "flash-bad-command",
      () =>
        `${this.written(at, byte)}${after}, which is no command of that part, so nothing was stored. ${advice}`,
    );
  }

  commandStored(command: readonly number[]): void {
    const noId = this.part.makerId === null ? " It has no ID that a program can read." : "";
    this.report(
      "flash-bad-command",
      () =>
        `${listed(command)} is no command of ${this.chip}. Its protection is off, so it took the bytes for ` +
        `data, and writes them.${noId}`,
    );
  }

  commandTooSlow(command: readonly number[]): void {
    this.reportOnce(
      "flash-bad-command",
      () =>
        `A command for ${this.chip} timed out after ${listed(command)}. Its bytes must come ${this.pace}, ` +
        "like those of a page. Keep interrupts off meanwhile.",
    );
  }

  eraseAbandoned(at: number, byte: number): void {
    this.report(
      "flash-bad-command",
      () =>
        `${this.written(at, byte)} while it waited for more sectors to erase, so it gave up the erase. ` +
        "Wait until two reads in a row are equal before the next command.",
    );
  }

  refusedInSuspend(what: string): void {
    this.report(
      "flash-bad-command",
      () =>
        `${what} reached ${this.chip} while an erase was suspended, and was ignored. ` +
        "Write 30h to resume the erase, and wait for it to end.",
    );
  }

  stillProtected(what: string, reads: readonly number[]): void {
    this.report(
      "flash-protected",
      () =>
        `${what} was refused by ${this.chip}, which is protected, as it is from power-on. First read ` +
        `${listed(reads, 4)}, from code in RAM and with no other access to the chip between them.`,
    );
  }

  pageLockedOut(page: number): void {
    this.reportOnce(
      "flash-protected",
      () =>
        `The page at ${offset(page)} of ${this.chip} was not written, since its boot block is locked. ${FOR_GOOD}`,
    );
  }

  eraseLockedOut(): void {
    this.report(
      "flash-protected",
      () => `A chip erase was refused by ${this.chip}, since a boot block is locked. ${FOR_GOOD}`,
    );
  }

  pageCrossed(from: number, to: number): void {
    this.report(
      "flash-page-crossed",
      () =>
        `One write to ${this.chip} began in the page at ${offset(from)} and went on into the page at ` +
        `${offset(to)}, where all of it lands. Write ${this.part.pageBytes} aligned bytes at a time, ` +
        "and wait for each page to finish.",
    );
  }

  partialPage(page: number, wiped: number): void {
    this.reportOnce(
      "flash-partial-page",
      () =>
        `A write to the page at ${offset(page)} of ${this.chip} erased ${count(wiped, "byte")} that it did not ` +
        `load, since the chip rewrites whole pages. Load all ${this.part.pageBytes} bytes, ${this.pace}.`,
    );
  }

  notErased(at: number, byte: number, old: number): void {
    const { part } = this;
    const halts =
      part.kind === "sector" && part.giveUpTime ? ", and the chip shows DQ5 until it is reset" : "";
    this.report(
      "flash-not-erased",
      () =>
        `${this.written(at, byte)}, which held ${hex(old, 2)}h. Programming only clears bits, so it becomes ` +
        `${hex(old & byte, 2)}h${halts}. Erase the sector or the chip first.`,
    );
  }

  readTooSoon(cycles: number, microseconds: number): void {
    this.reportOnce(
      "flash-id-too-soon",
      () =>
        `A read reached ${this.chip} ${(cyclesToNs(cycles) / 1000).toFixed(1)} µs after it was told to enter ` +
        `or leave ID mode, when a real chip may not have switched yet. Wait at least ${microseconds} µs.`,
    );
  }

  needs12Volts(at: number, byte: number): void {
    this.reportOnce(
      "flash-needs-12v",
      () =>
        `${this.written(at, byte)}, which takes commands only with 12 V on its VPP pin. The port has no ` +
        "such supply: use a chip programmer, or fit a 5 V part.",
    );
  }

  private get pace(): string {
    const { part } = this;
    return `less than ${(part.kind === "page" && part.longestGap) || part.loadWindow} µs apart`;
  }

  private written(at: number, byte: number): string {
    return `${hex(byte, 2)}h was written to ${offset(at)} of ${this.chip}`;
  }

  private report(code: string, explain: () => string): void {
    this.context.probe.problem({ code, explain });
  }

  /** For faults that no one instruction is to blame for. */
  private reportOnce(code: string, explain: () => string): void {
    this.context.probe.problem({ code, explain, subject: this.chip });
  }
}
