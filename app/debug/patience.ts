import type { FittedDevice } from "../machine/expansion/plan.ts";
import { laneShift, physical } from "../machine/memory.ts";

const FOR_EVER = Number.POSITIVE_INFINITY;
/** Longer than any frame, character or seek. */
const USUAL_SECONDS = 2;
/** Timer 1 counts 65,536 lines in 4.2 seconds. */
const LINE_TIMER_SECONDS = 5;

type Wait = readonly [address: number, bits: number, seconds: number];

/** Bits that a correct program may wait longer for, apart from those that show a typed character. */
const LONG_WAITS: readonly Wait[] = [
  // Set from outside the console: I_STAT's serial port and /IRQ10, and SIO_STAT's DSR, CTS and interrupt.
  [0x1f801070, 0x500, FOR_EVER],
  [0x1f801054, 0x380, FOR_EVER],
  // A sound may be of any length: ENDX, and the SPU's interrupt.
  [0x1f801d9c, 0xffffff, FOR_EVER],
  [0x1f801070, 0x200, FOR_EVER],
  [0x1f801070, 0x20, LINE_TIMER_SECONDS],
  [0x1f801114, 0x1c00, LINE_TIMER_SECONDS],
];

/** A device that takes input, and does not say which bits show it, is given the benefit of the doubt. */
function waitsOn({ registers = [], channels = [], outsideBits = {} }: FittedDevice): Wait[] {
  const isVague = channels.some(({ takesInput, arrivalBits }) => takesInput && !arrivalBits);
  return registers.map(({ name, address, bytes }) => [
    address,
    isVague ? 256 ** bytes - 1 : (outsideBits[name] ?? 0),
    FOR_EVER,
  ]);
}

/** How many seconds a loop may wait on these lanes of the word at this address before it counts as stuck. */
export function patienceFor(address: number, lanes: number, devices: readonly FittedDevice[]): number {
  const word = physical(address) & ~3;
  const waits = [...LONG_WAITS, ...devices.flatMap(waitsOn)].filter(
    ([at, bits]) => (at & ~3) === word && (bits << laneShift(at)) & lanes,
  );
  return Math.max(USUAL_SECONDS, ...waits.map(([, , seconds]) => seconds));
}
