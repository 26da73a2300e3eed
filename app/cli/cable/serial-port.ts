import { createServer, type Socket } from "node:net";
import { LOOPBACK, listenOnLoopback } from "../listen.ts";
import { isFromBrowser } from "../requests.ts";
import { tell } from "../streams.ts";
import type { Wiring } from "./options.ts";

/**
 * The most that is held for either direction. A client is read well ahead of the line, since what the system still
 * holds is lost if the client has gone and is sent an answer.
 */
const MAX_HELD_BYTES = 2 ** 24;
const MAX_CLIENTS = 16;
/** One that follows another at once may be here before the other's leaving is. */
const OVERLAP_MS = 1000;
/** At the end, a client has this long to take what is left. */
const PATIENCE_MS = 1000;

export interface FarEnd {
  /** Settles once the bytes are no longer held outside the machine. */
  write(bytes: Uint8Array): Promise<void>;
  /** A client has come, or has stopped sending. */
  clientChanged?(): void;
}

/** One channel as raw bytes on a TCP port, for one client at a time. Others wait their turn. */
export class SerialPort {
  readonly channel: string;
  port: number;
  private client: Socket | null = null;
  private readonly queue: Socket[] = [];
  private held = 0;
  // A client that has said all, such as `nc`, may still want the answer.
  private readonly server = createServer({ allowHalfOpen: true, pauseOnConnect: true }, (socket) =>
    this.greet(socket),
  );

  constructor(
    { channel, port }: Wiring,
    private readonly farEnd: FarEnd,
  ) {
    this.channel = channel;
    this.port = port;
    this.server.maxConnections = MAX_CLIENTS;
  }

  get hasClient(): boolean {
    return this.client?.readable ?? false;
  }

  async listen(): Promise<void> {
    this.port = await listenOnLoopback(this.server, this.port, "Give --serial another.");
  }

  announce(): void {
    tell(`${this.channel} is on ${LOOPBACK}:${this.port}`);
  }

  /** With no client, the bytes are lost, as on a cable that leads nowhere. */
  send(bytes: Uint8Array): void {
    const { client } = this;
    if (!client?.writable) return;
    client.write(bytes);
    if (client.writableLength <= MAX_HELD_BYTES) return;
    tell(`warning: The client on ${this.channel} has left 16 MiB unread, and has been cut off.`);
    client.destroy();
  }

  close(): void {
    const { client } = this;
    this.server.close();
    for (const socket of this.queue.splice(0)) socket.destroy();
    client?.destroySoon();
    if (client) setTimeout(() => client.destroy(), PATIENCE_MS).unref();
  }

  private greet(socket: Socket): void {
    socket.setNoDelay().on("error", () => {});
    this.queue.push(socket);
    this.admitNext();
    setTimeout(() => {
      if (this.queue.includes(socket))
        tell(`${this.channel} has a client already. The new one waits for it to leave.`);
    }, OVERLAP_MS).unref();
  }

  private admitNext(): void {
    const socket = this.hasClient ? undefined : this.queue.shift();
    if (socket) {
      this.client?.destroy();
      this.client = socket;
      let isFirst = true;
      socket.on("data", (bytes: Buffer) => {
        if (isFirst && isFromBrowser(bytes.toString("latin1"))) socket.destroy();
        else void this.pass(socket, bytes);
        isFirst = false;
      });
      socket.on("end", () => setImmediate(() => this.admitNext())).on("close", () => this.admitNext());
      if (this.held < MAX_HELD_BYTES) socket.resume();
    }
    this.farEnd.clientChanged?.();
  }

  private async pass(socket: Socket, bytes: Buffer): Promise<void> {
    this.held += bytes.length;
    if (this.held >= MAX_HELD_BYTES) socket.pause();
    await this.farEnd.write(bytes);
    this.held -= bytes.length;
    if (this.held < MAX_HELD_BYTES) this.client?.resume();
  }
}

/** If one of them cannot be opened, none is left open. */
export async function openPorts(ports: readonly SerialPort[]): Promise<void> {
  try {
    for (const port of ports) await port.listen();
  } catch (error) {
    for (const port of ports) port.close();
    throw error;
  }
}
