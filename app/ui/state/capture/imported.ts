import { create } from "zustand";
import type { LogicCapture } from "../../../formats/capture/logic-capture.ts";
import { showPanel } from "../panel-requests.ts";
import { forgetTimingEdit } from "./timing-edit.ts";

/** A capture of a real console, to hold against the emulated one. It is not stored. */
export interface Imported {
  file: { name: string; capture: LogicCapture } | null;
  /** By the file's wire, the one of ours that the user has said it is, or null for none. The rest go by name. */
  chosen: ReadonlyMap<string, string | null>;
  /** Null until the user sets one. */
  toleranceNs: number | null;
}

export const useImported = create<Imported>(() => ({ file: null, chosen: new Map(), toleranceNs: null }));

/** What the user has said of wires stays, since the next capture is likely to be from the same probes. */
export function showImported(name: string, capture: LogicCapture): void {
  useImported.setState({ file: { name, capture }, toleranceNs: null });
  forgetTimingEdit();
  showPanel("waveform");
}
