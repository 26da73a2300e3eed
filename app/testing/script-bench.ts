import { loadDeviceFile } from "../script/load.ts";
import { TestMachine } from "./test-machine.ts";

export const DEVICE_ADDRESS = 0x1f802050;

/** A device "Probe" of 8 bytes in probe.ts. Its members start on line 3, after `prelude` on line 1. */
export function probe(members: string, prelude = "", name = "probe.ts") {
  const source = `${prelude}\nexport default { name: "Probe", address: ${DEVICE_ADDRESS}, size: 8,\n${members}\n};\n`;
  return loadDeviceFile({ name, source });
}

let machine: TestMachine | undefined;

/** A bare program, with the device's address in a0. Every call resets one machine. */
export function guest(source: string, ...devices) {
  const program = `li a0, ${DEVICE_ADDRESS + 0xa0000000}\n${source}`;
  machine = machine?.load(program, { devices, cart: null }) ?? TestMachine.bare(program, { devices });
  return machine;
}
