import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Debugger } from "../../debug/debugger.ts";
import type { InputChannel } from "../../machine/probe.ts";
import { tell } from "../streams.ts";
import { INPUT_CHANNELS, type RunOptions } from "./options.ts";

const CTRL_C = 0x03;
/** Long enough for `echo help | pioscope run` to arrive before the first cycle, and so to repeat exactly. */
const PIPE_WAIT_MS = 100;
/** An endless pipe must not fill memory. This much takes five hours to type at 9600 baud. */
const MAX_STDIN_BYTES = 2 ** 24;

/** Types `--input`, or stdin, into the channel that the program speaks on. */
export class Keyboard {
  private channel: InputChannel;
  private isSettled: boolean;
  private arrived: Uint8Array[] = [];
  /** What went to a channel that may yet turn out to be the wrong one. */
  private unconfirmed: Uint8Array[] = [];
  private bytesRead = 0;

  constructor(
    private readonly target: Debugger,
    private readonly options: RunOptions,
  ) {
    this.channel =
      options.inputChannel ?? (target.setup.expansion.board === "dtl-h2000" ? "atcons" : "duartA");
    this.isSettled = options.inputChannel !== undefined;
  }

  async start(): Promise<void> {
    const { input } = this.options;
    if (input) {
      this.arrived.push(input);
      return;
    }
    const { stdin } = process;
    if (stdin.isTTY) stdin.setRawMode(true);
    stdin.on("data", this.read).on("error", () => {});
    if (!stdin.isTTY)
      await Promise.race([once(stdin, "end").catch(() => {}), sleep(PIPE_WAIT_MS, 0, { ref: false })]);
  }

  stop(): void {
    if (this.options.input) return;
    if (process.stdin.isTTY) process.stdin.setRawMode(false);
    process.stdin.off("data", this.read).destroy();
  }

  /** Call between runs. */
  deliver(): void {
    if (!this.isSettled) this.followProgram();
    for (const bytes of this.arrived.splice(0)) {
      if (!this.isSettled) this.unconfirmed.push(bytes);
      this.target.input({ kind: "type", channel: this.channel, bytes: [...bytes] });
    }
  }

  private followProgram(): void {
    const { target, channel } = this;
    const speaking = [channel, ...INPUT_CHANNELS].find((candidate) => target.logs.tty[candidate].end > 0);
    if (!speaking) return;
    if (speaking !== channel) {
      if (channel !== "sio1") target.input({ kind: "cancelTyping", channel });
      this.arrived.unshift(...this.unconfirmed);
    }
    this.channel = speaking;
    this.isSettled = true;
    this.unconfirmed = [];
  }

  private readonly read = (bytes: Buffer): void => {
    if (process.stdin.isTTY && bytes.includes(CTRL_C)) process.emit("SIGINT", "SIGINT");
    else this.arrived.push(bytes);
    this.bytesRead += bytes.length;
    if (this.bytesRead < MAX_STDIN_BYTES) return;
    process.stdin.pause();
    tell("warning: Only the first 16 MiB of stdin are typed.");
  };
}
