import type { Stop } from "../debug/debugger.ts";
import type { FittedDevice } from "../machine/expansion/plan.ts";
import type { PortableSetup } from "./portable-setup.ts";

/** What the worker tells the page unasked. Never one for each instruction or character. */
export type WorkerEvent =
  | CableEvent
  /** The status block has changed, other than by running on. */
  | { kind: "changed" }
  /** A run or a step has ended. Null: as asked, with nothing to report. */
  | { kind: "stopped"; stop: Stop | null }
  | { kind: "setup"; setup: PortableSetup; devices: readonly FittedDevice[]; replaced?: ReplacedSetup };

/** What a cable's channel has printed during a slice, or the ticket of a write that the machine has now had. */
export interface CableEvent {
  kind: "cable";
  id: number;
  printed?: Uint8Array;
  taken?: number;
}

/** What was plugged in until a change, with all that the guest had written up to that moment. */
export interface ReplacedSetup {
  setup: PortableSetup;
  /** As the page gave it with the change. */
  ticket: string | null;
}

/** The memory that the worker writes and the page reads. */
export interface SharedBuffers {
  status: SharedArrayBuffer;
  /** Main RAM, then the scratchpad at `SCRATCHPAD_OFFSET`. */
  memory: SharedArrayBuffer;
  trace: SharedArrayBuffer;
}
