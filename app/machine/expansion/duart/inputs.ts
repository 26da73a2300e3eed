/** What a user can do to the DUART's serial lines and input pins. */
import type { InputChecks } from "../definition.ts";
import { checkBytes, checkWhole } from "../input-checks.ts";

export type DuartChannelName = "duartA" | "duartB";

/** What the terminal at the far end of a DUART channel can put on RxD. It follows the channel's own format. */
export type SerialInput =
  /** Back to back whether or not the program keeps up, so it can overrun; `obeyRts` waits for OP0 or OP1. */
  | { kind: "send"; channel: DuartChannelName; bytes: number[]; obeyRts?: boolean }
  /** Holds the line low for this many character times, by default two. */
  | { kind: "break"; channel: DuartChannelName; characters?: number }
  /** A byte with its parity bit inverted. */
  | { kind: "badParity"; channel: DuartChannelName; byte: number }
  /** A byte whose stop bit is low. */
  | { kind: "badFraming"; channel: DuartChannelName; byte: number }
  /** A byte with the multidrop address bit set. */
  | { kind: "multidropAddress"; channel: DuartChannelName; byte: number };

export type DuartPinInput =
  /** Holds one of IP0-IP6 at a level, ending any clock on it. */
  | { kind: "duartPin"; pin: number; level: 0 | 1 }
  /** Puts a square wave on one of IP0-IP6; 0 Hz takes it off. */
  | { kind: "duartClock"; pin: number; hz: number };

/** The fastest clock that the SCN2681 takes on any input. */
export const MAX_PIN_HZ = 4_000_000;
export const MAX_BREAK_CHARACTERS = 0xffff;

function checkByte({ byte }: { byte: number }): string | null {
  return checkWhole("A byte", byte, 0, 0xff);
}

function checkPin({ pin }: { pin: number }): string | null {
  return checkWhole("An input pin", pin, 0, 6);
}

export const DUART_INPUTS: InputChecks<SerialInput | DuartPinInput> = {
  send: checkBytes,
  break: ({ characters = 1 }) => checkWhole("The length of a break", characters, 1, MAX_BREAK_CHARACTERS),
  badParity: checkByte,
  badFraming: checkByte,
  multidropAddress: checkByte,
  duartPin: checkPin,
  duartClock: (input) =>
    input.hz >= 0 && input.hz <= MAX_PIN_HZ
      ? checkPin(input)
      : `A clock on an input pin must be from 0 to ${MAX_PIN_HZ} Hz, not ${input.hz}.`,
};
