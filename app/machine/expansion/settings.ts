/** What is fitted to the port: the console, the cart's board, and the settings of every built-in device. */
import { formatSize, listed } from "../format.ts";
import { BOARD_FACTS, BOARDS, type Board } from "./boards.ts";
import { BARE_FLASH } from "./cart/bare-flash.ts";
import { checkPartName } from "./cart/flash-sockets.ts";
import { PLAIN_ROM } from "./cart/plain-rom.ts";
import { BUILT_INS, type BuiltInSettings, CARTS } from "./catalog.ts";
import type { CartDefinition, DeviceDefinition } from "./definition.ts";
import type { Setting } from "./setting.ts";

export type ExpansionSettings = BuiltInSettings & {
  board: Board;
  /** The `id` of a cart board. */
  cartType: string;
};

export const [PLAIN_CART, BARE_FLASH_CART] = [PLAIN_ROM.id, BARE_FLASH.id];
export const CART_TYPES: readonly string[] = [...new Set([PLAIN_CART, ...CARTS.map(({ id }) => id)])];

/** Throws a RangeError if there is no such board. */
export function cartBoard(cartType: string): CartDefinition {
  const board = CARTS.find(({ id }) => id === cartType);
  if (board) return board;
  throw new RangeError(`There is no cart type "${cartType}". Choose ${listed(CART_TYPES, "or")}.`);
}

export function settingsOf({ settings }: DeviceDefinition | CartDefinition): Record<string, Setting> {
  return (settings ?? {}) as Record<string, Setting>;
}

const BOARD: Setting<Board> = {
  title: "Console",
  flag: "--board <board>",
  help: "the console, retail by default",
  default: "retail",
  choices: BOARDS,
  describe: (board) => `${BOARD_FACTS[board].name}, ${formatSize(BOARD_FACTS[board].ramBytes)}`,
};

const CART_TYPE: Setting<string> = {
  title: "Cart board",
  flag: "--cart-type <type>",
  help: "the cart's board; the default, rom, is a plain mirrored ROM",
  default: PLAIN_CART,
  choices: CART_TYPES,
  describe: (type) => cartBoard(type).name,
  clears: ["flash", "flashChips"],
};

/** Every setting, by its key. */
export const SETTINGS: Readonly<Record<keyof ExpansionSettings, Setting>> = Object.assign(
  { board: BOARD, cartType: CART_TYPE },
  ...BUILT_INS.map(settingsOf),
);

export const DEFAULT_EXPANSION_SETTINGS = Object.fromEntries(
  Object.entries(SETTINGS).map(([key, setting]) => [key, setting.default]),
) as Readonly<ExpansionSettings>;

/** The changes that choosing this value in the page makes. */
export function choosing(key: string, value: unknown): Partial<ExpansionSettings> {
  const table: Readonly<Record<string, Setting>> = SETTINGS;
  const cleared = (table[key].clears ?? []).map((other) => [other, table[other].default]);
  return { ...Object.fromEntries(cleared), [key]: value };
}

/** Why an image of this length cannot go on the cart that the settings describe, or null if it can. */
export function checkCartFit(settings: ExpansionSettings, imageLength: number): string | null {
  const board = cartBoard(settings.cartType);
  const { flash } = settings;
  if (flash === null || board.holds === "flash") return board.checkImage(settings, imageLength);
  const others = CARTS.filter(({ holds }) => holds === "flash").map(({ id }) => id);
  return (
    checkPartName(flash) ??
    `The ${board.name} board has no flash chip. For the ${flash}, choose the cart type ${listed(others, "or")}.`
  );
}
