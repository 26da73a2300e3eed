import type { SerializedDockview } from "dockview-react";
import { create } from "zustand";
import { remember } from "./undo.ts";

export const LAYOUT_NAMES = ["Boot", "Timing", "Code", "C"] as const;
export type LayoutName = (typeof LAYOUT_NAMES)[number];

/** Plain data. The dock keeps it up to date, and follows it when it is set from outside. */
export interface Layouts {
  current: LayoutName;
  /** The layouts as the user has left them. One that is missing, or damaged, is the ready one. */
  arranged: Partial<Record<LayoutName, SerializedDockview>>;
}

export const useLayouts = create<Layouts>(() => ({ current: "Boot", arranged: {} }));

export function showLayout(current: LayoutName): void {
  useLayouts.setState({ current });
}

export function resetLayout(): void {
  remember("Reset", { layouts: useLayouts.getState() });
  useLayouts.setState(({ current, arranged }) => ({ arranged: { ...arranged, [current]: undefined } }));
}
