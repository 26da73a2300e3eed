/**
 * The DTL-H2000's 1 MiB on EXP3, taken to be a 512K x 16 SRAM.
 *
 * Pins: A19-A1, D15-D0, /RD, and /WR0 and /WR1 for the two byte lanes. It repeats through a larger window.
 * Follows: psx-spx, "Memory Control" and "Expansion Port (PIO)".
 */
import { ADDRESS_LINES, type DeviceContext, type PlainMemory, WR0, WR1 } from "../device.ts";
import type { Device, DeviceDefinition } from "./definition.ts";

const BASE = 0x1fa00000;
const RAM_BYTES = 1024 * 1024;
const HALFWORD_ADDRESS = RAM_BYTES - 2;

class Exp3Ram implements Device {
  readonly state: { bytes: Uint8Array };

  constructor(context: DeviceContext) {
    this.state = { bytes: context.allocate(RAM_BYTES) };
  }

  memoryAt(): PlainMemory {
    return { start: 0, length: ADDRESS_LINES + 1, bytes: this.state.bytes, width: 2, isWritable: true };
  }

  read(address: number): number {
    const at = address & HALFWORD_ADDRESS;
    return this.state.bytes[at] | (this.state.bytes[at + 1] << 8);
  }

  peek(address: number): number {
    return this.read(address);
  }

  write(address: number, data: number, strobes: number): void {
    const at = address & HALFWORD_ADDRESS;
    if (strobes & WR0) this.state.bytes[at] = data;
    if (strobes & WR1) this.state.bytes[at + 1] = data >> 8;
  }

  poke(address: number, byte: number): void {
    this.state.bytes[address & (RAM_BYTES - 1)] = byte;
  }
}

export const EXP3_RAM: DeviceDefinition<unknown, never> = {
  id: "exp3Ram",
  name: "EXP3 RAM",
  summary: "The DTL-H2000's 1 MiB of RAM on EXP3.",
  width: 16,
  claims: ({ board }) => (board === "dtl-h2000" ? [{ address: BASE, size: 2 * RAM_BYTES }] : []),
  build: (port) => new Exp3Ram(port),
};
