import {
  ADDRESS_LINES,
  type BusDevice,
  type DeviceContext,
  OPEN_BUS,
  type PlainMemory,
  WR0,
  WR1,
} from "../device.ts";
import type { Stateful } from "../state.ts";
import { busAddress } from "./fields.ts";
import { POST_REGISTERS, type PostLatch } from "./post.ts";

const RAM_BYTES = 1024 * 1024;
const HALFWORD_ADDRESS = RAM_BYTES - 2;

/** The DTL-H2000's 512K x 16 SRAM: A19-A1, D15-D0, and a write strobe for each byte lane. */
export class Exp3Ram implements BusDevice, Stateful {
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

/** EXP3 without RAM: only the display that a PS2 BIOS writes to. */
export class Exp3Post implements BusDevice {
  constructor(private readonly post3: PostLatch) {}

  read(): number {
    return OPEN_BUS;
  }

  peek(): number {
    return OPEN_BUS;
  }

  write(address: number, data: number, strobes: number): void {
    if (address === busAddress(POST_REGISTERS.post3) && strobes & WR0) this.post3.write(address, data & 0xff);
  }
}
