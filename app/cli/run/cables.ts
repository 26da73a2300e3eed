import { type Machine, OptionError } from "../../index.ts";
import type { Wiring } from "../cable/options.ts";
import { openPorts, SerialPort } from "../cable/serial-port.ts";
import { Refusal } from "../refusal.ts";

function portFor(psx: Machine, wiring: Wiring): SerialPort {
  try {
    const connection = psx.connect(wiring.channel, (bytes) => port.send(bytes));
    const port: SerialPort = new SerialPort(wiring, connection);
    return port;
  } catch (error) {
    throw error instanceof OptionError ? new Refusal(`--serial: ${error.message}`) : error;
  }
}

/** The ports of `run --serial`, listening. */
export async function plugInCables(psx: Machine, wirings: readonly Wiring[] = []): Promise<SerialPort[]> {
  const ports = wirings.map((wiring) => portFor(psx, wiring));
  await openPorts(ports);
  return ports;
}
