import { cyclesToNs } from "../../machine/clock.ts";

/** Made once: `toLocaleString` may make one at each call, and a ruler has dozens of numbers in every frame. */
const GROUPED = new Intl.NumberFormat("en-US");
const TO_TENTHS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 1 });

/** "1,204,331". */
export function grouped(amount: number): string {
  return GROUPED.format(amount);
}

const TIME_UNITS = [
  ["s", 1e9],
  ["ms", 1e6],
  ["µs", 1e3],
] as const;

/** "1 cycle", "12.5 cycles". A serial line's edges fall anywhere, so there may be a fraction. */
export function cycleCount(cycles: number): string {
  return `${TO_TENTHS.format(cycles)} ${cycles === 1 ? "cycle" : "cycles"}`;
}

/** Cycles as nanoseconds, for a measurement: "118.1 ns". A long one is given in a larger unit too. */
export function exactDuration(cycles: number): string {
  const ns = cyclesToNs(cycles);
  return ns < 10_000
    ? `${grouped(Number(ns.toFixed(1)))} ns`
    : `${grouped(Math.round(ns))} ns (${duration(cycles)})`;
}

/** Cycles as time, in the unit that suits: "118 ns", "35.6 ms". */
export function duration(cycles: number): string {
  const ns = cyclesToNs(cycles);
  const [unit, size] = TIME_UNITS.find(([, size]) => Math.abs(ns) >= size * 0.9995) ?? ["ns", 1];
  const amount = ns / size;
  return `${Math.abs(amount) >= 100 || amount === 0 ? grouped(Math.round(amount)) : amount.toPrecision(3)} ${unit}`;
}

/** "37%", or for what is nearly nothing "<1%". */
export function percent(part: number, whole: number): string {
  const share = (100 * part) / (whole || 1);
  return share > 0 && share < 0.5 ? "<1%" : `${Math.round(share)}%`;
}
