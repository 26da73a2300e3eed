import { physical } from "../machine/memory.ts";
import { Group } from "./group.ts";

/** In place of a byte where a load would be a bus error. */
export const UNMAPPED = -1;
/** In place of a byte that its device cannot show without being disturbed. */
export const UNTOLD = -2;

export class MemoryApi extends Group {
  /** Without side effects. */
  read(address: number, length: number): Int16Array {
    const { machine } = this;
    const absent = (at: number): number =>
      machine.control.decoder.decode(at).kind === "systemBus" ? UNTOLD : UNMAPPED;
    return Int16Array.from(
      { length },
      (_, offset) => machine.peekByte(address + offset) ?? absent(address + offset),
    );
  }

  /** The next match from `address` on, going round within the memory that holds that address. */
  find(address: number, pattern: readonly number[]): { found: number | null; within: string } {
    const { control, core, ramBytes, config } = this.machine;
    const region = control.decoder.decode(address);
    const isCart = region.kind === "systemBus" && region.device === "exp1";
    const mirrored = region.kind === "ram" ? ramBytes : isCart && !config.cart ? 0 : region.bytes;
    const length = Math.min(region.bytes, mirrored);
    const offset = (physical(address) - region.start) % length;
    const start = (address - offset) >>> 0;
    const bytes = region.kind === "ram" ? core.memory.bytes.subarray(0, length) : this.read(start, length);
    for (let step = 0; step < length; step++) {
      const at = (offset + step) % length;
      if (bytes[at] === pattern[0] && pattern.every((byte, index) => bytes[at + index] === byte)) {
        return { found: start + at, within: region.title };
      }
    }
    return { found: null, within: region.title };
  }
}
