/** Finds the numbers that no run leaves behind. The machine trusts its state, and these would stall it for good. */
import { CPU_HZ } from "../machine/clock.ts";
import { BUILT_INS } from "../machine/expansion/catalog.ts";
import type { Bound } from "../machine/expansion/definition.ts";
import type { Scheduler } from "../machine/scheduler.ts";
import type { Snapshot } from "../machine/state.ts";
import { misfit } from "./restore-by-name.ts";

const WORD = 2 ** 32;
/** Past this, a count of the faster video clock is no longer exact. */
const LAST_CYCLE = 2 ** 52;
/** How far apart the CPU's clock and the scheduler's can be, and much more. */
export const CLOCK_SLACK = CPU_HZ;

/** Any number is a word, a count, or a cycle that is past or near, unless its path has other bounds here. */
export const BOUNDS: readonly Bound[] = [
  [/^scheduler\.tasks\./, (now) => [now - CLOCK_SLACK, Number.POSITIVE_INFINITY]],
  // A device may be busy for hours, and the CPU does not wait for it.
  [/^spu\.(voiceEnds|captureAt)/, () => [0, Number.POSITIVE_INFINITY]],
  [/^gpu\.\w+Until$/, () => [0, Number.POSITIVE_INFINITY]],
  ...BUILT_INS.flatMap(({ bounds = [] }) => bounds),
  // In ticks of the video clock, which is 1.57 or 1.59 times the CPU's.
  [/^video\.fieldStart$/, (now) => [1.57 * now - 2 * CLOCK_SLACK, 1.59 * now + CLOCK_SLACK]],
  [/^kernelCallLog\.newest\.id$/, () => [0, LAST_CYCLE]],
  // Lengths that a loop counts down, or that index an array.
  [/^cpuBus\.(head|waiting|forDevices)$/, () => [0, 4]],
  [/\.(fifoCount|resultLeft)$/, () => [0, 16]],
  [/^dma\d\.\w*[wW]ordsLeft$/, () => [0, 0x10000]],
  [/^store\d\.size$/, () => [0, 4]],
  [/^store\d\.(cycles|tailCycles)$/, () => [0, 0x400]],
  [/Log\.end$/, (now) => [0, now + WORD]],
];

function checkNumbers(value: unknown, reset: unknown, path: string, now: number): void {
  if (typeof value === "number") {
    const bounds = BOUNDS.find(([pattern]) => pattern.test(path));
    if (value === reset && !bounds) return;
    const [least, most] = bounds?.[1](now) ?? [-WORD, now + WORD];
    if (!(value >= least && value <= most))
      throw misfit(path, `is ${value}, which is impossible at cycle ${now}`);
  } else if (typeof value === "object" && value !== null) {
    // An array of integers cannot hold what is out of bounds.
    if (ArrayBuffer.isView(value) && !(value instanceof Float64Array)) return;
    for (const [key, field] of Object.entries(value))
      checkNumbers(field, (reset as Record<string, unknown> | null)?.[key], `${path}.${key}`, now);
  }
}

/** Throws a RangeError that names the first impossible number. The snapshots have one shape. */
export function checkPossible(snapshot: Snapshot, atReset: Snapshot): void {
  const { now } = snapshot.scheduler as Scheduler["state"];
  if (typeof now !== "number" || !(now >= 0 && now <= LAST_CYCLE))
    throw misfit("scheduler.now", `is ${now}, which is an impossible cycle count`);
  for (const [name, state] of Object.entries(snapshot)) checkNumbers(state, atReset[name], name, now);
}
