// The arithmetic of addresses and byte lanes. Both compilers read this file.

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
