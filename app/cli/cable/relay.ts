import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { type WebSocket, WebSocketServer } from "ws";
import {
  type PageMessage,
  packBytes,
  RELAY_PATH,
  type RelayState,
  unpackBytes,
} from "../../formats/relay.ts";
import { isFromOwnPage } from "../requests.ts";
import { tell } from "../streams.ts";
import type { Wiring } from "./options.ts";
import { SerialPort } from "./serial-port.ts";

const MAX_MESSAGE_BYTES = 2 ** 24;

interface Page {
  socket: WebSocket;
  /** By line, what to call as the page reports each message taken. */
  untaken: (() => void)[][];
}

function readMessage(text: string): Partial<PageMessage & { line: number }> {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    return {};
  }
}

/** Joins TCP ports to the channels of the page that the user looked at last. */
export class Relay {
  readonly ports: readonly SerialPort[];
  /** The last has the lines. */
  private pages: Page[] = [];
  /** By line, what a client has sent while no page was open. */
  private readonly early: { bytes: Uint8Array; taken(): void }[][];
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  constructor(wirings: readonly Wiring[]) {
    this.early = wirings.map(() => []);
    this.ports = wirings.map(
      (wiring, line) =>
        new SerialPort(wiring, {
          write: (bytes) => new Promise((taken) => this.pass(line, bytes, taken)),
          clientChanged: () => this.clientChanged(line),
        }),
    );
  }

  /** For the HTTP server's "upgrade". */
  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const refusal = !isFromOwnPage(request.headers)
      ? "403 Forbidden"
      : request.url !== `/${RELAY_PATH}` && "404 Not Found";
    if (refusal) {
      socket
        .on("error", () => {})
        .end(`HTTP/1.1 ${refusal}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
    } else {
      this.server.handleUpgrade(request, socket, head, (opened) => this.greet(opened));
    }
  }

  private greet(socket: WebSocket): void {
    const page: Page = { socket, untaken: this.ports.map(() => []) };
    socket.on("error", () => {});
    socket.on("message", (message: Buffer, isBinary) => this.hear(page, message, isBinary));
    socket.on("close", () => {
      this.pages = this.pages.filter((other) => other !== page);
      for (const taken of page.untaken.flat()) taken();
      this.tellPages();
    });
    this.pages.unshift(page);
    this.tellPages();
    for (const [line, parcels] of this.early.entries())
      for (const { bytes, taken } of parcels.splice(0)) this.pass(line, bytes, taken);
  }

  private hear(page: Page, message: Buffer, isBinary: boolean): void {
    if (isBinary) {
      const { line, bytes } = unpackBytes(message);
      if (page === this.pages.at(-1)) this.ports[line]?.send(bytes);
      return;
    }
    const { kind, line } = readMessage(message.toString());
    if (kind === "taken" && typeof line === "number") page.untaken[line]?.shift()?.();
    if (kind !== "claim") return;
    this.pages = [...this.pages.filter((other) => other !== page), page];
    this.tellPages();
  }

  private pass(line: number, bytes: Uint8Array, taken: () => void): void {
    const page = this.pages.at(-1);
    if (page) {
      page.untaken[line].push(taken);
      page.socket.send(packBytes(line, bytes));
    } else if (this.early[line].push({ bytes, taken }) === 1) {
      tell(
        `No page is open. What comes for ${this.ports[line].channel} waits for one, until its client leaves.`,
      );
    }
  }

  /** The start of an upload that was given up must not meet a page that is opened later. */
  private clientChanged(line: number): void {
    if (!this.ports[line].hasClient) for (const { taken } of this.early[line].splice(0)) taken();
    this.tellPages();
  }

  private tellPages(): void {
    const lines = this.ports.map(({ channel, port, hasClient }) => ({ channel, port, hasClient }));
    for (const page of this.pages) {
      const state: RelayState = { lines, isYours: page === this.pages.at(-1) };
      page.socket.send(JSON.stringify(state));
    }
  }
}
