import { blankCart } from "../../debug/setup.ts";
import { BARE_FLASH_CART, cartBoard, choosing } from "../../machine/expansion/settings.ts";
import { changeSetup, useSetup } from "./setup.ts";

/** On the board that is chosen if that has flash, and otherwise as one bare chip. */
export function insertBlankCart(): Promise<boolean> {
  const chosen = useSetup.getState().setup?.expansion.cartType;
  const hasFlash = chosen !== undefined && cartBoard(chosen).holds === "flash";
  return changeSetup({ cart: blankCart(), expansion: hasFlash ? {} : choosing("cartType", BARE_FLASH_CART) });
}
