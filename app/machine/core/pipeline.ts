import type { Stateful } from "../state.ts";
import { NO_REGISTER } from "./wasm/layout.ts";
import type { Time } from "./wasm/records.ts";

/** Where the cycles since reset went. Every instruction executes for one cycle, and the rest is waiting. */
export interface CycleUse {
  execute: number;
  /** For an instruction to arrive from RAM or ROM. */
  fetch: number;
  /** For a load to get the bus, and the cycles of a load that nothing can overlap. */
  busWait: number;
  /** For room in the write queue, or for it to drain. */
  queue: number;
  /** For a load, a multiply, a divide or a GTE command to deliver its result. */
  interlock: number;
  /** Halted by a device until an interrupt. */
  asleep: number;
}

/** The CPU's place in time, and the results that it may have to wait for. */
export class Pipeline implements Stateful {
  constructor(readonly state: Time) {
    state.awaited = NO_REGISTER;
  }

  get instructions(): number {
    const { cycle, fetch, busWait, queue, interlock, asleep } = this.state;
    return cycle - fetch - busWait - queue - interlock - asleep;
  }

  cycleUse(): CycleUse {
    const { fetch, busWait, queue, interlock, asleep } = this.state;
    return { execute: this.instructions, fetch, busWait, queue, interlock, asleep };
  }
}
