import { CPU_HZ } from "../machine/clock.ts";

/** Time lost beyond this is written off, so that a stall is not followed by a sprint. */
const MAX_LAG_MS = 250;

/** Holds a run to a multiple of a console's speed. */
export class Pace {
  private readonly cyclesPerMs: number;
  /** When cycle 0 was due. */
  private origin: number;

  constructor(speed: number, cycle: number, now: number) {
    this.cyclesPerMs = (speed * CPU_HZ) / 1000;
    this.origin = now - cycle / this.cyclesPerMs;
  }

  /** How many milliseconds the run is ahead. */
  lead(cycle: number, now: number): number {
    const lead = this.origin + cycle / this.cyclesPerMs - now;
    if (lead < -MAX_LAG_MS) this.origin -= lead + MAX_LAG_MS;
    return Math.max(lead, 0);
  }
}
