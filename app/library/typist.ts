import type { Debugger } from "../debug/debugger.ts";
import type { InputChannel } from "../machine/probe.ts";

export const INPUT_CHANNELS: readonly InputChannel[] = ["duartA", "duartB", "atcons", "sio1"];

/** Types into the channel that the program speaks on, even if it has not spoken yet. */
export class Typist {
  private channel: InputChannel;
  private isSettled: boolean;
  /** What went to a channel that may yet turn out to be the wrong one. */
  private unconfirmed: Uint8Array[] = [];

  constructor(
    private readonly target: Debugger,
    chosen: InputChannel | undefined,
  ) {
    this.channel = chosen ?? (target.setup.expansion.board === "dtl-h2000" ? "atcons" : "duartA");
    this.isSettled = chosen !== undefined;
  }

  type(bytes: Uint8Array): void {
    this.followProgram();
    if (!this.isSettled) this.unconfirmed.push(bytes);
    this.target.input({ kind: "type", channel: this.channel, bytes: [...bytes] });
  }

  /** Call between runs. */
  followProgram(): void {
    const { target, channel, unconfirmed } = this;
    if (this.isSettled) return;
    const speaking = [channel, ...INPUT_CHANNELS].find((candidate) => target.logs.tty[candidate].end > 0);
    if (!speaking) return;
    this.channel = speaking;
    this.isSettled = true;
    this.unconfirmed = [];
    if (speaking === channel || unconfirmed.length === 0) return;
    if (channel !== "sio1") target.input({ kind: "cancelTyping", channel });
    for (const bytes of unconfirmed) this.type(bytes);
  }
}
