/** What D7-D0 read when nothing drives them. */
export const OPEN_BYTE = 0xff;

/** D15-D8, which an 8-bit chip leaves open. */
export const OPEN_HIGH_BYTE = 0xff00;

/** A chip on D7-D0 of EXP2. It is given A23-A0, and only the addresses of its own registers. */
export interface ByteDevice {
  read(address: number): number;
  write(address: number, byte: number): void;
  peek(address: number): number;
  /** As in `BusDevice`. */
  steadyUntil?(address: number): number;
}
