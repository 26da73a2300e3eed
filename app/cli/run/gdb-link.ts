import { type AddressInfo, createServer, type Socket } from "node:net";
import type { GdbDriver, GdbSession, Machine } from "../../index.ts";
import { LOOPBACK, listenOnLoopback } from "../listen.ts";
import { tell } from "../streams.ts";

/** Waiting for GDB is cut short this often, so that Ctrl-C is seen. */
const WAIT_MS = 200;
/** A web page can make a browser send HTTP to a local port, so whoever starts in another way is turned away. */
const GDB_OPENING = /^[+$]/;

/** One GDB at a time, on a socket. */
export class GdbLink implements GdbDriver {
  private stub: GdbSession | null = null;
  private socket: Socket | null = null;
  private heard = (): void => {};
  private readonly server = createServer((socket) => this.greet(socket));

  constructor(private readonly psx: Machine) {}

  /** The machine moves only as GDB says, also while one is awaited. */
  get isInCharge(): boolean {
    return !this.hasKilled && this.stub?.ending !== "detached";
  }

  get hasKilled(): boolean {
    return this.stub?.ending === "killed";
  }

  async listen(port: number): Promise<void> {
    await listenOnLoopback(this.server, port, "Give --gdb another.");
    this.invite();
  }

  /** Does a slice of what GDB has asked for, or waits a little for it to ask. */
  async turn(isAhead: () => boolean): Promise<void> {
    if (this.stub?.isBusy) {
      const began = performance.now();
      do this.stub.work();
      while (this.stub.isBusy && performance.now() - began < 10 && !isAhead());
      return;
    }
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, WAIT_MS);
      this.heard = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  close(): void {
    this.server.close();
    this.socket?.end().unref();
  }

  private invite(): void {
    const address = this.server.address() as AddressInfo | null;
    if (address) tell(`Waiting for GDB on ${LOOPBACK}:${address.port}`);
  }

  private greet(socket: Socket): void {
    socket.setNoDelay().setEncoding("latin1").unref();
    socket.on("error", () => {});
    socket.once("data", (first: string) => {
      const isTaken = this.stub?.ending === null || this.hasKilled;
      if (isTaken || !GDB_OPENING.test(first)) socket.destroy();
      else this.attach(socket, first);
    });
  }

  private attach(socket: Socket, first: string): void {
    const stub = this.psx.attachGdb((text) => socket.write(text, "latin1"), this.stub === null);
    const hear = (text: string): void => {
      stub.receive(text);
      this.heard();
    };
    const hangUp = (): void => {
      if (stub.ending) return;
      stub.hangUp();
      if (!this.hasKilled) this.invite();
      this.heard();
    };
    this.socket?.destroy();
    [this.socket, this.stub] = [socket, stub];
    // GDB may be back before "close" has followed "end".
    socket.on("data", hear).on("end", hangUp).on("close", hangUp);
    hear(first);
  }
}
