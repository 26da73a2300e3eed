/// <reference types="w3c-web-serial" />
import type { TtyChannel } from "../../../machine/probe.ts";
import { messageOf, notify } from "../../kit/notices.ts";
import { useCables, type WiredPort } from "./cables.ts";
import { PageCable } from "./page-cable.ts";

export type LineFormat = Required<Omit<SerialOptions, "bufferSize">>;

/** The most that is held for either direction. */
const MAX_HELD_BYTES = 2 ** 20;
const PORT_BUFFER_BYTES = 2 ** 16;

export function hasWebSerial(): boolean {
  return "serial" in navigator;
}

function describe({ baudRate, dataBits, parity, stopBits, flowControl }: LineFormat): string {
  const flow = flowControl === "hardware" ? ", RTS/CTS" : "";
  return `${baudRate} ${dataBits}${parity[0].toUpperCase()}${stopBits}${flow}`;
}

/** An open port, joined to a channel until either is taken away. */
class Wire implements WiredPort {
  private readonly cable: PageCable;
  private readonly writer: WritableStreamDefaultWriter<Uint8Array>;
  private readonly reading: Promise<void>;
  private reader: ReadableStreamDefaultReader<Uint8Array> | null = null;
  private ending: Promise<void> | null = null;
  private unsent = 0;
  private untaken = 0;

  constructor(
    private readonly channel: TtyChannel,
    private readonly port: SerialPort,
    readonly format: string,
  ) {
    this.writer = (port.writable as WritableStream<Uint8Array>).getWriter();
    this.cable = new PageCable(channel, (bytes) => void this.send(bytes));
    useCables.setState(({ wired }) => ({ wired: new Map(wired).set(channel, this) }));
    this.reading = this.receive();
  }

  unwire(): Promise<void> {
    this.ending ??= this.close();
    return this.ending;
  }

  private async close(): Promise<void> {
    this.cable.unplug();
    useCables.setState(({ wired }) => ({ wired: new Map([...wired].filter(([, wire]) => wire !== this)) }));
    // Each of these fails on a port that has been pulled out, which leaves nothing to do.
    await Promise.allSettled([this.reader?.cancel(), this.writer.abort(), this.reading]);
    this.writer.releaseLock();
    await this.port.close().catch(() => {});
  }

  private fail(cause: string): void {
    if (this.ending) return;
    notify({ kind: "error", text: `${this.channel} is no longer wired to its port. ${cause}` });
    void this.unwire();
  }

  private async send(bytes: Uint8Array): Promise<void> {
    this.unsent += bytes.length;
    if (this.unsent > MAX_HELD_BYTES)
      this.fail("The port has fallen 1 MiB behind. Run in real time, and give it the program's baud rate.");
    await this.writer.write(bytes).catch((error) => this.fail(messageOf(error)));
    this.unsent -= bytes.length;
  }

  /** A break, a bad character or an overrun ends one stream, and the port gives another. One that has gone gives none. */
  private async receive(): Promise<void> {
    let cause = "The port has closed.";
    while (this.port.readable && !this.ending) {
      const reader = this.port.readable.getReader();
      this.reader = reader;
      try {
        for (let read = await reader.read(); !read.done; read = await reader.read())
          await this.pass(read.value);
        break;
      } catch (error) {
        cause = messageOf(error);
        if (this.port.readable) notify({ kind: "warning", text: `On the port of ${this.channel}: ${cause}` });
      } finally {
        this.reader = null;
        reader.releaseLock();
      }
    }
    this.fail(cause);
  }

  /** While too much waits for the machine the port is not read, so that its own flow control stops the sender. */
  private async pass(bytes: Uint8Array): Promise<void> {
    this.untaken += bytes.length;
    const taken = this.cable.write(bytes).then(() => {
      this.untaken -= bytes.length;
    });
    if (this.untaken > MAX_HELD_BYTES) await taken;
  }
}

/** Lets the user choose a port, and wires the channel to it. False if the user gives up. */
export async function wireToPort(channel: TtyChannel, format: LineFormat): Promise<boolean> {
  const port = await navigator.serial.requestPort().catch((error: Error) => {
    if (error.name === "NotFoundError") return null;
    throw error;
  });
  if (!port) return false;
  await port.open({ ...format, bufferSize: PORT_BUFFER_BYTES }).catch((error) => {
    throw new Error(`The port cannot be opened. Another program or channel may have it. ${messageOf(error)}`);
  });
  new Wire(channel, port, describe(format));
  return true;
}
