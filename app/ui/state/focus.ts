import { create } from "zustand";
import { showPanel } from "./panel-requests.ts";

/** Where panels have been asked to look. Each request is a new object, even for the same place. */
export interface Focus {
  code: { address: number } | null;
  memory: { address: number } | null;
  /**
   * A moment to show on the logic analyser and in lists, without moving the machine. With `until`, the analyser
   * zooms to that stretch.
   */
  moment: { cycle: number; until?: number } | null;
  source: { file: string; line: number } | null;
}

export const useFocus = create<Focus>(() => ({ code: null, memory: null, moment: null, source: null }));

export function showCode(address: number): void {
  useFocus.setState({ code: { address: address >>> 0 } });
  showPanel("disassembly");
}

export function showMemory(address: number): void {
  useFocus.setState({ memory: { address: address >>> 0 } });
  showPanel("memory");
}

export function showMoment(cycle: number): void {
  useFocus.setState({ moment: { cycle } });
}

export function showSource(file: string, line: number): void {
  useFocus.setState({ source: { file, line } });
  showPanel("editor");
}
