import { laneShift, physical } from "../machine/memory.ts";

const FOR_EVER = Number.POSITIVE_INFINITY;
/** Longer than any frame, character or seek. */
const USUAL_SECONDS = 2;
/** Timer 1 counts 65,536 lines in 4.2 seconds. */
const LINE_TIMER_SECONDS = 5;

/** Bits that a correct program may wait longer for, apart from those that show a typed character. */
const LONG_WAITS: readonly (readonly [address: number, bits: number, seconds: number])[] = [
  // Set from outside the console: I_STAT's serial port and /IRQ10, and SIO_STAT's DSR, CTS and interrupt.
  [0x1f801070, 0x500, FOR_EVER],
  [0x1f801054, 0x380, FOR_EVER],
  // The DUART's full FIFOs, breaks and errors, its input pins, and their bits of ISR.
  [0x1f802021, 0xf2, FOR_EVER],
  [0x1f802029, 0xf2, FOR_EVER],
  [0x1f802024, 0xff, FOR_EVER],
  [0x1f80202d, 0x7f, FOR_EVER],
  [0x1f802025, 0xc4, FOR_EVER],
  // The DTL-H2000's interrupt flags and switch.
  [0x1f802030, 0xff, FOR_EVER],
  [0x1f802040, 0xff, FOR_EVER],
  // A sound may be of any length: ENDX, and the SPU's interrupt.
  [0x1f801d9c, 0xffffff, FOR_EVER],
  [0x1f801070, 0x200, FOR_EVER],
  [0x1f801070, 0x20, LINE_TIMER_SECONDS],
  [0x1f801114, 0x1c00, LINE_TIMER_SECONDS],
];

/** How many seconds a loop may wait on these lanes of the word at this address before it counts as stuck. */
export function patienceFor(address: number, lanes: number): number {
  const word = physical(address) & ~3;
  const waits = LONG_WAITS.filter(([at, bits]) => (at & ~3) === word && (bits << laneShift(at)) & lanes);
  return Math.max(USUAL_SECONDS, ...waits.map(([, , seconds]) => seconds));
}
