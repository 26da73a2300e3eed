/**
 * What `pioscope serve --serial` and its page say to each other on a WebSocket. A binary message is the number of a
 * line, and then raw bytes. A text message is one of the types below, as JSON.
 */

/** Relative to the page. */
export const RELAY_PATH = "relay";
/** The name of the <meta> by which a page knows that its server has a relay. */
export const RELAY_META = "pioscope-relay";

export interface RelayLine {
  channel: string;
  port: number;
  hasClient: boolean;
}

/** From the server, whenever it changes. */
export interface RelayState {
  lines: RelayLine[];
  /** Of all the pages that are open, this one has the lines. */
  isYours: boolean;
}

export type PageMessage =
  /** The user is looking at this page. */
  | { kind: "claim" }
  /** The machine has had the oldest binary message for this line. */
  | { kind: "taken"; line: number };

export function packBytes(line: number, bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const message = new Uint8Array(bytes.length + 1);
  message[0] = line;
  message.set(bytes, 1);
  return message;
}

export function unpackBytes(message: Uint8Array): { line: number; bytes: Uint8Array } {
  return { line: message[0], bytes: message.subarray(1) };
}
