import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Machine } from "../../index.ts";
import { tell } from "../streams.ts";

const CTRL_C = 0x03;
/** Long enough for `echo help | pioscope run` to arrive before the first cycle, and so to repeat exactly. */
const PIPE_WAIT_MS = 100;
/** An endless pipe must not fill memory. This much takes five hours to type at 9600 baud. */
const MAX_STDIN_BYTES = 2 ** 24;

/** Types stdin into the machine. */
export class Keyboard {
  private bytesRead = 0;

  constructor(private readonly psx: Machine) {}

  async start(): Promise<void> {
    const { stdin } = process;
    if (stdin.isTTY) stdin.setRawMode(true);
    stdin.on("data", this.read).on("error", () => {});
    if (!stdin.isTTY)
      await Promise.race([once(stdin, "end").catch(() => {}), sleep(PIPE_WAIT_MS, 0, { ref: false })]);
  }

  stop(): void {
    if (process.stdin.isTTY) process.stdin.setRawMode(false);
    process.stdin.off("data", this.read).destroy();
  }

  private readonly read = (bytes: Buffer): void => {
    if (process.stdin.isTTY && bytes.includes(CTRL_C)) process.emit("SIGINT", "SIGINT");
    else this.psx.type(bytes);
    this.bytesRead += bytes.length;
    if (this.bytesRead < MAX_STDIN_BYTES) return;
    process.stdin.pause();
    tell("warning: Only the first 16 MiB of stdin are typed.");
  };
}
