import type { BusDevice } from "../device.ts";
import { PatchableRom } from "../patchable-rom.ts";

/** The 8-bit ROM on /CS2. */
export class BiosRom extends PatchableRom implements BusDevice {
  read(address: number): number {
    return this.peek(address);
  }

  peek(address: number): number {
    return 0xff00 | this.bytes[address & this.mask];
  }
}
