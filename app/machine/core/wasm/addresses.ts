// The arithmetic of addresses and byte lanes. Both compilers read this file.
import { MAX_RAM_BYTES } from "./layout.ts";

/** The bits of the 32-bit bus that carry `size` bytes at this address. */
export function laneMask(address: i32, size: i32): i32 {
  return (-1 >>> (32 - size * 8)) << laneShift(address);
}

export function laneShift(address: i32): i32 {
  return (address & 3) * 8;
}

export function physical(address: i32): i32 {
  return address & 0x1fffffff;
}

/** KUSEG and KSEG0 go through the instruction cache, and let loads pass queued stores. */
export function isCachedSegment(address: i32): boolean {
  return address >>> 29 < 5;
}

/** The number of an instruction's bit in the map of those that have run. Its mirrors in RAM share it. */
export function seenBitOf(address: i32, ramMask: i32): i32 {
  const isInRam = physical(address) < MAX_RAM_BYTES;
  return (isInRam ? address & ramMask : MAX_RAM_BYTES + (address & 0xffffff)) >> 2;
}
