import { create } from "zustand";
import type { Stop } from "../../debug/debugger.ts";
import type { Trace } from "../../machine/bus/trace.ts";
import { BLANK_STATUS, type Status } from "../../worker/status.ts";

export interface PageStatus extends Status {
  /** Why the machine is paused. Null while it runs, and after a plain step or pause. */
  stop: Stop | null;
  /** Grows each time a run or a step ends, for panels that follow the PC. */
  stops: number;
}

/**
 * The worker's status block. While the machine runs, `cycle`, `pc`, `instructions` and `revision` change ten
 * times a second and the rest once a frame. Select only what you need: `useStatus((s) => s.running)`.
 */
export const useStatus = create<PageStatus>(() => ({ ...BLANK_STATUS, stop: null, stops: 0 }));

/** A view of the worker's bus trace, to be read only. Null until the worker is up; a restart brings a new one. */
export const useTrace = create<{ trace: Trace | null }>(() => ({ trace: null }));
