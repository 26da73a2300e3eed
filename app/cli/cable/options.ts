import { InvalidArgumentError } from "commander";
import { TTY_CHANNELS } from "../../machine/channels.ts";
import { integer } from "../arguments.ts";

/** One `--serial`. */
export interface Wiring {
  channel: string;
  port: number;
}

/** Marks the channel of a user's device, which no list here can hold. */
const OF_DEVICE = /^device:(.+)$/i;

function channelOf(text: string): string {
  const channel =
    OF_DEVICE.exec(text)?.[1] ?? TTY_CHANNELS.find((name) => name.toLowerCase() === text.toLowerCase());
  if (channel) return channel;
  throw new InvalidArgumentError(
    `The channels are ${TTY_CHANNELS.join(", ")}, and device:NAME for a device of yours.`,
  );
}

export function wiring(text: string, earlier: Wiring[] = []): Wiring[] {
  const [, name, digits] = /^(.+)=([^=]+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as CHANNEL=PORT, such as sio1=2323.");
  const [channel, port] = [channelOf(name), integer(0, 65535)(digits)];
  if (earlier.some((other) => other.channel === channel))
    throw new InvalidArgumentError(`${channel} has a port already.`);
  if (port !== 0 && earlier.some((other) => other.port === port))
    throw new InvalidArgumentError("Another channel has that port already.");
  return [...earlier, { channel, port }];
}
