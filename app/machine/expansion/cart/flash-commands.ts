/** The command sequences of the flash parts, as their datasheets tabulate them. */

export type FlashAction =
  | "program"
  | "eraseSector"
  | "eraseChip"
  | "enterId"
  | "reset"
  | "unprotect"
  | "lockFirstBlock"
  | "lockLastBlock"
  | "suspend"
  | "resume"
  | "enterBypass"
  | "leaveBypass";

/** One write. A null address is any. */
type Cycle = readonly [byte: number, address: number | null];

export interface FlashCommand {
  readonly action: FlashAction;
  /** A program command's data comes after these. */
  readonly cycles: readonly Cycle[];
}

export const ERASE_SECTOR = 0x30;
export const SUSPEND = 0xb0;
export const RESUME = 0x30;
export const SST28_RESET = 0xff;

function command(action: FlashAction, ...cycles: Cycle[]): FlashCommand {
  return { action, cycles };
}

function unlocked(byte: number, address: number | null = 0x5555): Cycle[] {
  return [
    [0xaa, 0x5555],
    [0x55, 0x2aaa],
    [byte, address],
  ];
}

export function isUnlockCycle(at: number, byte: number): boolean {
  return unlocked(0).some((cycle, index) => index < 2 && cycle[0] === byte && cycle[1] === (at & 0x7fff));
}

function extended(byte: number, address?: null): Cycle[] {
  return [...unlocked(0x80), ...unlocked(byte, address)];
}

export const WRITE_AND_ERASE = [
  command("program", ...unlocked(0xa0)),
  command("eraseChip", ...extended(0x10)),
];
export const JEDEC = [
  ...WRITE_AND_ERASE,
  command("enterId", ...unlocked(0x90)),
  command("reset", ...unlocked(0xf0)),
];
export const JEDEC_WITH_SECTORS = [
  ...JEDEC,
  command("eraseSector", ...extended(ERASE_SECTOR, null)),
  command("reset", [0xf0, null]),
];
export const UNPROTECT = command("unprotect", ...extended(0x20));
export const LONG_ID = command("enterId", ...extended(0x60));
export const BOOT_BLOCK_LOCKS = [
  command("lockFirstBlock", ...extended(0x40), [0x00, 0x0000]),
  command("lockLastBlock", ...extended(0x40), [0xff, 0x7fff]),
];
export const SUSPEND_AND_RESUME = [command("suspend", [SUSPEND, null]), command("resume", [RESUME, null])];
export const ENTER_BYPASS = command("enterBypass", ...unlocked(0x20));
/** All that a chip takes once it is in unlock bypass. */
export const IN_BYPASS = [
  command("program", [0xa0, null]),
  command("leaveBypass", [0x90, null], [0x00, null]),
  command("reset", [0xf0, null]),
];
export const SST28 = [
  command("program", [0x10, null]),
  command("eraseSector", [0x20, null], [0xd0, null]),
  command("eraseChip", [0x30, null], [0x30, null]),
  command("enterId", [0x90, null]),
  command("reset", [SST28_RESET, null]),
];

/** What a write does to a command: completes it, leaves it unfinished, or is no part of one. */
export type Outcome = FlashAction | "unfinished" | "unknown";

/** `before` holds the bytes of the command so far. Only the address lines in `mask` are compared. */
export function followCommand(
  commands: readonly FlashCommand[],
  mask: number,
  before: readonly number[],
  at: number,
  byte: number,
): Outcome {
  const continued = commands.find(({ cycles }) => {
    if (cycles.length <= before.length) return false;
    const [wanted, address] = cycles[before.length];
    const fits = wanted === byte && (address === null || ((at ^ address) & mask) === 0);
    return fits && before.every((earlier, index) => cycles[index][0] === earlier);
  });
  if (continued) return continued.cycles.length === before.length + 1 ? continued.action : "unfinished";
  // A reset of one cycle may come between the cycles of any command.
  return before.length > 0 && followCommand(commands, mask, [], at, byte) === "reset" ? "reset" : "unknown";
}
