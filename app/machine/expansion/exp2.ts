import { type BusDevice, OPEN_BUS, STEADY, UNSTEADY, type WholePort, WR0 } from "../device.ts";
import type { Register } from "../register-table.ts";
import { type ByteDevice, OPEN_HIGH_BYTE } from "./byte-device.ts";
import { busAddress } from "./fields.ts";

const BASE = busAddress({ address: 0x1f802000 });
/** Every port lies in the first 256 bytes, and has no mirrors. */
const DECODED_BYTES = 0x100;

/** The address decoder of EXP2, which has no chip select of its own. */
export class Exp2Decoder implements BusDevice {
  private readonly devices: (ByteDevice | undefined)[] = Array.from({ length: DECODED_BYTES });
  private readonly wholePorts: (WholePort | undefined)[] = Array.from({ length: DECODED_BYTES });

  attach(device: ByteDevice, registers: readonly Register[]): void {
    for (const register of registers) this.devices[busAddress(register) - BASE] = device;
  }

  attachWhole(port: WholePort, registers: readonly Register[]): void {
    for (const register of registers) {
      const offset = busAddress(register) - BASE;
      this.wholePorts.fill(port, offset, offset + register.bytes);
    }
  }

  read(address: number): number {
    const device = this.devices[address - BASE];
    return device ? OPEN_HIGH_BYTE | device.read(address) : OPEN_BUS;
  }

  peek(address: number): number {
    const device = this.devices[address - BASE];
    return device ? OPEN_HIGH_BYTE | device.peek(address) : OPEN_BUS;
  }

  write(address: number, data: number, strobes: number): void {
    if (strobes & WR0) this.devices[address - BASE]?.write(address, data & 0xff);
  }

  steadyUntil(address: number): number {
    const device = this.devices[address - BASE];
    return device ? (device.steadyUntil?.(address) ?? UNSTEADY) : STEADY;
  }

  wholePort(address: number): WholePort | undefined {
    return this.wholePorts[address - BASE];
  }
}
