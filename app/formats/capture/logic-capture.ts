import { FormatError } from "../format-error.ts";
import { MAX_CAPTURE_CHANGES, MAX_CAPTURE_WIRES } from "../limits.ts";

/** A level that is neither 0 nor 1: a VCD's x or z. */
export const UNKNOWN_LEVEL = 2;

/** Each level holds from its time, in ns, until the next. The first is the level at the start, and no edge. */
export interface Wire {
  name: string;
  times: Float64Array;
  levels: Uint8Array;
}

/** What a logic analyser or a simulator recorded. The wires' names are unique. */
export interface LogicCapture {
  wires: Wire[];
  startNs: number;
  endNs: number;
  /** The time between two samples, as far as the file tells. */
  stepNs: number;
}

const MAX_NAME = 80;
const RATE_UNITS: Readonly<Record<string, number>> = { "": 1, k: 1e3, m: 1e6, g: 1e9 };

/** The period in ns of a rate as sigrok writes it, such as "24 MHz", or null if it is none. */
export function periodOf(rate: string): number | null {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([kMG]?)(?:Hz)?$/i.exec(rate.trim()) ?? [];
  const period = 1e9 / (Number(amount) * RATE_UNITS[unit?.toLowerCase()]);
  return Number.isFinite(period) && period > 0 ? period : null;
}

/** Collects the wires' changes, in order of time, and holds them to the limits. */
export class CaptureBuilder {
  private readonly wires: { name: string; times: number[]; levels: number[] }[] = [];
  private readonly names = new Set<string>();
  private changes = 0;

  has(name: string): boolean {
    return this.names.has(name);
  }

  /** Gives the number by which to set it. */
  addWire(wanted: string): number {
    if (this.wires.length === MAX_CAPTURE_WIRES)
      throw new FormatError(
        `The capture has more wires than the limit of ${MAX_CAPTURE_WIRES}. Export only those of the bus.`,
      );
    const short = wanted.slice(-MAX_NAME);
    let name = short;
    for (let twin = 2; this.names.has(name); twin++) name = `${short} (${twin})`;
    this.names.add(name);
    return this.wires.push({ name, times: [], levels: [] }) - 1;
  }

  set(wire: number, ns: number, level: number): void {
    const { times, levels } = this.wires[wire];
    // Of several values at one time, the last stands.
    if (times.at(-1) === ns) {
      times.pop();
      levels.pop();
    }
    if (levels.at(-1) === level) return;
    if (++this.changes > MAX_CAPTURE_CHANGES) {
      const limit = MAX_CAPTURE_CHANGES.toLocaleString("en-US");
      throw new FormatError(
        `The capture has more edges than the limit of ${limit}. Save a shorter stretch, or leave out the clock.`,
      );
    }
    times.push(ns);
    levels.push(level);
  }

  finish(startNs: number, endNs: number, stepNs: number): LogicCapture {
    if (this.wires.length === 0) throw new FormatError("The capture has no logic channel.");
    if (this.changes === 0) throw new FormatError("The capture names its wires, but holds no samples.");
    const wires = this.wires.map(({ name, times, levels }) => {
      const isLate = times[0] !== startNs;
      return {
        name,
        times: Float64Array.from(isLate ? [startNs].concat(times) : times),
        levels: Uint8Array.from(isLate ? [UNKNOWN_LEVEL].concat(levels) : levels),
      };
    });
    return { wires, startNs, endNs, stepNs };
  }
}
