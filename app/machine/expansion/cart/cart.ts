import type { BusDevice } from "../../device.ts";
import type { Parts } from "../../state.ts";
import type { LinkInput } from "../input.ts";
import type { CartView } from "../view.ts";

export type CartInput = LinkInput | { kind: "cartSwitch"; on: boolean };

/** A board on EXP1. */
export interface Cart extends BusDevice {
  readonly parts: Parts;
  apply(input: CartInput): void;
  view(): CartView;
  /** A copy of what it holds now, as an image that builds the same cart again. */
  contents(): Uint8Array;
}

/** What an erased flash or EPROM cell reads. */
export const ERASED = 0xff;
