import { type AccessSize, ADDRESS_LINES, type BusDevice, UNSTEADY, WR0, WR1 } from "../device.ts";
import { laneMask, laneShift } from "../memory.ts";
import { type BusTiming, beatAddress, beatCount, beatShift, writeStrobes } from "./timing.ts";

/** Cuts an access into the beats that a chip on the system bus sees. `device` is a place in `BUS_DEVICES`. */
export class Beats {
  constructor(readonly devices: readonly BusDevice[]) {}

  /** What the device promises of such a read. A wider one would take in the registers beside it. */
  steadyUntil(device: number, address: number, size: number, timing: BusTiming): number {
    const chip = this.devices[device];
    if (size > timing.width || chip.wholePort?.(address & ADDRESS_LINES)) return UNSTEADY;
    return chip.steadyUntil?.(beatAddress(timing, address, 0)) ?? UNSTEADY;
  }

  /** Gathers the beats into the lanes of a word. With `peek`, no device notices, and one may be unable to tell. */
  read(device: number, address: number, size: number, timing: BusTiming, peek: false): number;
  read(device: number, address: number, size: number, timing: BusTiming, peek: true): number | undefined;
  read(device: number, address: number, size: number, timing: BusTiming, peek: boolean): number | undefined {
    const chip = this.devices[device];
    const lines = address & ADDRESS_LINES;
    const port = chip.wholePort?.(lines);
    if (port) {
      const whole = wholeSize(size);
      return (peek ? port.peek(lines, whole) : port.read(lines, whole)) << laneShift(address);
    }
    const carriers = chipTiming(timing);
    const bits = carriers.width * 8;
    const step = carriers.autoIncrement ? carriers.width : 0;
    let at = beatAddress(carriers, address, 0);
    let shift = beatShift(carriers, address, 0);
    let word = 0;
    for (let beats = beatCount(carriers, size, false); beats > 0; beats--) {
      const data = peek ? chip.peek(at) : chip.read(at);
      if (data === undefined) return undefined;
      word |= (data & ((1 << bits) - 1)) << shift;
      at = (at + step) & ADDRESS_LINES;
      shift += bits;
    }
    return word & laneMask(address, size);
  }

  write(device: number, address: number, size: number, timing: BusTiming, word: number): void {
    const chip = this.devices[device];
    const lines = address & ADDRESS_LINES;
    const port = chip.wholePort?.(lines);
    if (port) {
      port.write(lines, word >>> laneShift(address), wholeSize(size));
      return;
    }
    const carriers = chipTiming(timing);
    const strobes = timing.width === 4 ? WR0 | WR1 : writeStrobes(carriers, address, size);
    for (let beat = 0, beats = beatCount(carriers, size, true); beat < beats; beat++) {
      const data = (word >>> beatShift(carriers, address, beat)) & 0xffff;
      chip.write(beatAddress(carriers, address, beat), data, strobes);
    }
  }
}

/** A register takes the three bytes of lwl and its kin as a word. */
export function wholeSize(size: number): AccessSize {
  return size === 3 ? 4 : (size as AccessSize);
}

/** No emulated chip uses A15-A0 as data, so the two halves of a wide DMA beat reach it as 16-bit beats. */
function chipTiming(timing: BusTiming): BusTiming {
  return timing.width === 4 ? { ...timing, width: 2 } : timing;
}
