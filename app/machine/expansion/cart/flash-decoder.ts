/** Says what each of a run of writes asks of a flash part. It sees only the writes, not whether the chip obeyed. */
import { microsecondsToCycles } from "../../clock.ts";
import { hex } from "../../format.ts";
import { ERASE_SECTOR, type FlashAction, followCommand, IN_BYPASS, SST28_RESET } from "./flash-commands.ts";
import type { FlashPart } from "./flash-parts.ts";

export interface FlashWrite {
  /** The chip's own offset. */
  at: number;
  byte: number;
  cycle: number;
}

const ACTIONS: Record<Exclude<FlashAction, "eraseSector">, string> = {
  program: "write command",
  eraseChip: "erase chip",
  enterId: "enter ID mode",
  reset: "reset",
  unprotect: "unprotect",
  lockFirstBlock: "lock first boot block",
  lockLastBlock: "lock last boot block",
  suspend: "suspend erase",
  resume: "resume erase",
  enterBypass: "enter unlock bypass",
  leaveBypass: "leave unlock bypass",
};
const UNLOCK_BYTES = [0xaa, 0x55];

class Decoder {
  private command: number[] = [];
  private awaits: "command" | "data" | "sectors" = "command";
  private inBypass = false;
  private lastCycle = 0;

  constructor(private readonly part: FlashPart) {}

  describe({ at, byte, cycle }: FlashWrite): string | null {
    const { part } = this;
    const isLate = cycle - this.lastCycle > microsecondsToCycles(part.loadWindow);
    this.lastCycle = cycle;
    if (isLate && part.kind === "page") this.command = [];
    if (isLate && (part.kind === "page" || this.awaits === "sectors")) this.awaits = "command";
    if (this.awaits === "data") return this.data(at, byte);
    if (this.awaits === "sectors" && byte === ERASE_SECTOR) return this.sector(at);

    this.awaits = "command";
    const outcome = followCommand(
      this.inBypass ? IN_BYPASS : part.commands,
      part.commandMask,
      this.command,
      at,
      byte,
    );
    this.command = outcome === "unfinished" ? [...this.command, byte] : [];
    if (outcome === "unfinished")
      return UNLOCK_BYTES.includes(byte) ? `unlock ${UNLOCK_BYTES.indexOf(byte) + 1}` : "set-up";
    if (outcome === "unknown") return part.kind === "page" && part.isEeprom ? this.data(at, byte) : null;
    if (outcome === "eraseSector") return this.sector(at);
    if (outcome === "program" || outcome === "unprotect") this.awaits = "data";
    if (outcome === "enterBypass" || outcome === "leaveBypass") this.inBypass = outcome === "enterBypass";
    return ACTIONS[outcome];
  }

  private data(at: number, byte: number): string {
    const { kind, pageBytes } = this.part;
    this.awaits = kind === "page" ? "data" : "command";
    if (kind === "page") return `load page ${Math.floor(at / pageBytes)}`;
    return kind === "sst28" && byte === SST28_RESET ? ACTIONS.reset : `program ${hex(at, 5)}h`;
  }

  private sector(at: number): string | null {
    const { part } = this;
    if (part.kind !== "sector" && part.kind !== "sst28") return null;
    if (part.loadWindow > 0) this.awaits = "sectors";
    return `erase sector ${Math.floor(at / part.sectorBytes)}`;
  }
}

/** For each write, a few words, or null if it is no part of a command. The run must not begin inside one. */
export function describeFlashWrites(part: FlashPart, writes: readonly FlashWrite[]): (string | null)[] {
  const decoder = new Decoder(part);
  return writes.map((write) => decoder.describe(write));
}
