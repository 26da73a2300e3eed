import { Cable } from "../debug/cable.ts";
import type { Debugger } from "../debug/debugger.ts";
import { ofType, oneOf, textBytes } from "./option-checks.ts";

/** The far end of a cable. */
export interface Connection {
  /** In its usual spelling. */
  readonly channel: string;
  /** The bytes go down the line as the machine runs. Settles once its device holds the last of them. */
  write(bytes: string | Uint8Array): Promise<void>;
  /** Drops what the device does not hold yet. */
  close(): void;
}

/** @internal */
export function connect(target: Debugger, name: string, onData: (bytes: Uint8Array) => void): Connection {
  const channel = oneOf(target.machine.channels.map((each) => each.name))(name, "On this machine, a channel");
  ofType("function")(onData, "onData");
  const cable = new Cable(channel, onData);
  target.cables.add(cable);
  return {
    channel,
    write: (bytes) => {
      if (!target.cables.has(cable)) throw new Error(`The connection to ${channel} is closed.`);
      return cable.write(textBytes(bytes, "The bytes"));
    },
    close: () => {
      target.cables.delete(cable);
      cable.drop();
    },
  };
}
