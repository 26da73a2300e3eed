import type { Debugger } from "../debug/debugger.ts";
import { INPUT_CHANNELS } from "../machine/channels.ts";
import type { InputChannel } from "../machine/probe.ts";
import { oneOf } from "./option-checks.ts";

/** Those that are fitted, with the likeliest console first. */
function typable({ machine }: Debugger): InputChannel[] {
  return machine.channels.filter(({ takesInput }) => takesInput).map(({ name }) => name);
}

/** Any built-in channel that takes input, fitted or not, or one of a user's device. */
export function inputChannel(target: Debugger, value: unknown, name: string): InputChannel {
  return oneOf([...new Set([...typable(target), ...INPUT_CHANNELS])])(value, name);
}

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
    this.channel = chosen === undefined ? typable(target)[0] : inputChannel(target, chosen, "inputChannel");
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
    const speaking = [channel, ...typable(target)].find((candidate) => target.logs.tty[candidate].end > 0);
    if (!speaking) return;
    this.channel = speaking;
    this.isSettled = true;
    this.unconfirmed = [];
    if (speaking === channel || unconfirmed.length === 0) return;
    if (channel !== "sio1") target.input({ kind: "cancelTyping", channel });
    for (const bytes of unconfirmed) this.type(bytes);
  }
}
