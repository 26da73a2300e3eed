import { cyclesToNs } from "../../../machine/clock.ts";
import { grouped } from "../units.ts";
import type { View } from "./scene.ts";
import { CHARACTER_WIDTH } from "./surface.ts";

export interface Tick {
  cycle: number;
  text: string;
}

const NS_PER_CYCLE = cyclesToNs(1);
const PIXELS_BETWEEN_TEXTS = 26;
const TIME_UNITS = [
  ["s", 9],
  ["ms", 6],
  ["µs", 3],
  ["ns", 0],
] as const;

/** The least of 1, 2, 5, 10, 20 and so on that is at least `least`. */
function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return ([1, 2, 5, 10].find((factor) => factor * decade >= least) as number) * decade;
}

/** `write` is given a round number of units, the step between two ticks, and the largest number in view. */
function ticks(
  { left, scale }: View,
  width: number,
  origin: number | null,
  unitsPerCycle: number,
  write: (amount: number, step: number, most: number) => string,
): Tick[] {
  const zero = origin ?? 0;
  const [from, to] = [left, left + width * scale].map((cycle) => (cycle - zero) * unitsPerCycle);
  const most = Math.max(Math.abs(from), Math.abs(to));
  const stepFor = (characters: number): number =>
    roundStep((characters * CHARACTER_WIDTH + PIXELS_BETWEEN_TEXTS) * scale * unitsPerCycle);
  const step = stepFor(write(Math.ceil(most), stepFor(1), most).length + 1);
  const found: Tick[] = [];
  for (let count = Math.ceil(from / step); count * step < to; count++) {
    if (origin === null && count < 0) continue;
    const sign = origin === null || count === 0 ? "" : count > 0 ? "+" : "−";
    const text = sign + write(Math.abs(count) * step, step, most);
    found.push({ cycle: zero + (count * step) / unitsPerCycle, text });
  }
  return found;
}

/** Round numbers of cycles since `origin`, or since reset if that is null. */
export function cycleTicks(view: View, width: number, origin: number | null): Tick[] {
  return ticks(view, width, origin, 1, grouped);
}

/** Round times, all in one unit, with just the digits that tell one from the next. */
export function timeTicks(view: View, width: number, origin: number | null): Tick[] {
  return ticks(view, width, origin, NS_PER_CYCLE, (ns, step, most) => {
    const [unit, power] = TIME_UNITS.find(([, power]) => most >= 10 ** power) ?? TIME_UNITS[3];
    const decimals = Math.max(power - Math.floor(Math.log10(step) + 1e-9), 0);
    return `${(ns / 10 ** power).toFixed(decimals)} ${unit}`;
  });
}
