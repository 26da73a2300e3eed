/** Which flash chips go on a board, and the settings that choose them. */
import { formatSize } from "../../format.ts";
import type { Setting } from "../setting.ts";
import { FLASH_PARTS, type FlashPart, findFlashPart } from "./flash-parts.ts";

export interface FlashChoice {
  /** A part name; null for the board's usual part. */
  flash: string | null;
  /** Null for as many as the image needs. */
  flashChips: 1 | 2 | null;
}

export interface FlashSockets {
  /** The board's. */
  name: string;
  /** All the flash that the board can address. */
  capacity: number;
  /** The usual part when there is one chip. */
  single: string;
  /** The usual part when there are two, if the board takes two. Each is half the capacity. */
  pair: string | null;
}

export interface FlashFit {
  part: FlashPart;
  chips: number;
}

export const FLASH_PART_NAMES: readonly string[] = FLASH_PARTS.map((part) => part.name);

export const FLASH_PART: Setting<FlashChoice["flash"]> = {
  title: "Flash part",
  flag: "--flash <chip>",
  help: "the cart's flash part, such as SST29EE020",
  default: null,
  choices: [null, ...FLASH_PART_NAMES],
  describe: (part) => part ?? "Usual flash",
  hasOtherSpellings: true,
  clears: ["flashChips"],
  implies: { cartType: "datel" },
};

export const FLASH_CHIPS: Setting<FlashChoice["flashChips"]> = {
  title: "Flash chips",
  flag: "--flash-chips <n>",
  help: "how many the cart has; by default, as many as the image needs",
  default: null,
  choices: [null, 1, 2],
  describe: (chips) => ["Chips as needed", "One chip", "Two chips"][chips ?? 0],
};

export const FLASH_PROBLEMS: readonly string[] = [
  "flash-cached-command",
  "flash-busy-fetch",
  "flash-busy-write",
  "flash-bad-command",
  "flash-page-crossed",
  "flash-partial-page",
  "flash-not-erased",
  "flash-id-too-soon",
  "flash-needs-12v",
  "flash-protected",
];

function unknownPart(name: string): string {
  return `There is no flash part named "${name}". The known parts are ${FLASH_PART_NAMES.join(", ")}.`;
}

export function checkPartName(name: string): string | null {
  return findFlashPart(name) ? null : unknownPart(name);
}

function chooseChips(
  { name: boardName, capacity, single, pair }: FlashSockets,
  { flash, flashChips }: FlashChoice,
  imageLength: number,
): FlashFit | string {
  const board = `The ${boardName} board`;
  const image = `the image is ${formatSize(imageLength)}`;
  const name = flash ?? (flashChips === 2 && pair ? pair : single);
  const part = findFlashPart(name);
  if (!part) return unknownPart(name);

  const chip = `the ${part.name} is ${formatSize(part.bytes)}`;
  if (part.bytes > capacity) return `${board} takes at most ${formatSize(capacity)} of flash, and ${chip}.`;
  if (imageLength > capacity) return `${board} holds at most ${formatSize(capacity)}, and ${image}.`;

  const pairs = pair !== null && part.bytes * 2 === capacity;
  const chips = flashChips ?? (pairs && imageLength > part.bytes ? 2 : 1);
  if (chips === 2 && pair === null) return `${board} takes one flash chip, not two.`;
  if (chips === 2 && !pairs) {
    return `${board} takes two chips only if each is ${formatSize(capacity / 2)}, and ${chip}.`;
  }
  if (imageLength > part.bytes * chips) {
    const remedy = pairs ? "Fit two chips, or a larger part." : "Choose a larger part.";
    return `One ${part.name} holds ${formatSize(part.bytes)}, and ${image}. ${remedy}`;
  }
  return { part, chips };
}

/** Why this choice of chips cannot hold an image of this length on the board, or null if it can. */
export function checkFlash(sockets: FlashSockets, choice: FlashChoice, imageLength: number): string | null {
  const fit = chooseChips(sockets, choice, imageLength);
  return typeof fit === "string" ? fit : null;
}

/** Throws what `checkFlash` says. */
export function fitFlash(sockets: FlashSockets, choice: FlashChoice, imageLength: number): FlashFit {
  const fit = chooseChips(sockets, choice, imageLength);
  if (typeof fit === "string") throw new RangeError(fit);
  return fit;
}
