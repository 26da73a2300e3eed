import {
  type PageMessage,
  packBytes,
  RELAY_PATH,
  type RelayState,
  unpackBytes,
} from "../../../formats/relay.ts";
import { dismissKey, notify } from "../../kit/notices.ts";
import { useCables } from "./cables.ts";
import { PageCable } from "./page-cable.ts";

const NOTICE = "relay";
const RETRY_MS = 2000;

let socket: WebSocket;

function say(to: WebSocket, message: PageMessage | Uint8Array<ArrayBuffer>): void {
  if (to.readyState === WebSocket.OPEN)
    to.send(message instanceof Uint8Array ? message : JSON.stringify(message));
}

/** Takes the lines from any other tab. */
export function claimRelay(): void {
  say(socket, { kind: "claim" });
}

function open(): void {
  const own = new WebSocket(new URL(RELAY_PATH, location.href).href.replace(/^http/, "ws"));
  let cables: PageCable[] | null = null;
  socket = own;
  own.binaryType = "arraybuffer";
  own.onopen = (): void => {
    dismissKey(NOTICE);
    if (!document.hidden) claimRelay();
  };
  own.onmessage = async ({ data }: MessageEvent<string | ArrayBuffer>): Promise<void> => {
    if (typeof data === "string") {
      const relay: RelayState = JSON.parse(data);
      cables ??= relay.lines.map(
        ({ channel }, line) => new PageCable(channel, (bytes) => say(own, packBytes(line, bytes))),
      );
      useCables.setState({ relay });
      return;
    }
    const { line, bytes } = unpackBytes(new Uint8Array(data));
    await cables?.[line].write(bytes);
    say(own, { kind: "taken", line });
  };
  own.onclose = (): void => {
    for (const cable of cables ?? []) cable.unplug();
    if (cables) {
      const text = "The serial relay has gone. It comes back when pioscope serve --serial runs again.";
      notify({ kind: "warning", key: NOTICE, text });
    }
    useCables.setState({ relay: null });
    setTimeout(open, RETRY_MS);
  };
}

/** Joins the channels that `pioscope serve --serial` names to its ports, for as long as the page is open. */
export function joinRelay(): void {
  open();
  addEventListener("focus", claimRelay);
}
