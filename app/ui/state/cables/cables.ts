import { create } from "zustand";
import type { RelayState } from "../../../formats/relay.ts";
import type { TtyChannel } from "../../../machine/probe.ts";

/** A real serial port that a channel is wired to. */
export interface WiredPort {
  /** "115200 8N1". */
  format: string;
  unwire(): Promise<void>;
}

/** What leads out of the page. None of it is stored. */
export interface Cables {
  /** Null unless the page came from `pioscope serve --serial`, and that still runs. */
  relay: RelayState | null;
  wired: ReadonlyMap<TtyChannel, WiredPort>;
}

export const useCables = create<Cables>(() => ({ relay: null, wired: new Map() }));
