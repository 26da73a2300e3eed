import { BIOS_POST_CODES } from "../firmware/post-codes.ts";
import { hex } from "../machine/format.ts";
import { physical } from "../machine/memory.ts";
import type { PostEntry } from "./logs.ts";
import type { Setup } from "./setup.ts";
import type { Symbols } from "./symbols.ts";

const [KERNEL_END, BIOS_ROM] = [0x10000, 0x1fc00000];

/** Only the built-in BIOS's codes are known. Of another's, the best to be said is what wrote it. */
export function postMeaning(
  { setup, symbols }: { setup: Setup; symbols: Symbols },
  { port, value, pc }: PostEntry,
): string {
  const isOurs = !setup.bios && port === "post" && (physical(pc) < KERNEL_END || physical(pc) >= BIOS_ROM);
  return (isOurs && BIOS_POST_CODES[value]) || `From ${symbols.describe(pc) ?? `${hex(pc)}h`}`;
}
