/** What a user can do to a cheat cart's switch and link port. */
import type { InputChecks } from "../definition.ts";
import { alwaysGood, checkBytes, checkWhole } from "../input-checks.ts";

/** The Xplorer's three ways of sending to the PC: psx-spx's Rx, RxFast and RxFaster. */
export type LinkTransfer = "normal" | "fast" | "faster";

/** The PC on a cart's DB25 connector. Sends and receives are carried out in the order given. */
export type LinkInput =
  /** The PC sends these bytes with the board's handshake. A Datel link answers each with one of its own. */
  | { kind: "linkSend"; bytes: number[] }
  /** The PC waits for this many bytes before its next send. On a Datel link it sends zeros to get them. */
  | { kind: "linkReceive"; count: number; transfer?: LinkTransfer }
  /** Drives DATA0-7 and the handshake pin (STB, or /SEL on an Xplorer) directly, dropping what was queued. */
  | { kind: "linkPins"; data: number; handshake: 0 | 1 }
  /** Pulls the cable, dropping what was queued. */
  | { kind: "linkUnplug" };

export type CartInput = LinkInput | { kind: "cartSwitch"; on: boolean };

const MAX_LINK_RECEIVE = 2 ** 24;

export const CART_INPUTS: InputChecks<CartInput> = {
  cartSwitch: alwaysGood,
  linkSend: checkBytes,
  linkReceive: ({ count }) => checkWhole("The number of bytes to receive", count, 0, MAX_LINK_RECEIVE),
  linkPins: ({ data }) => checkWhole("The value on the data pins", data, 0, 0xff),
  linkUnplug: alwaysGood,
};
