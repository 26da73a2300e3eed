import type { ComponentType } from "react";
import { ConsolePanel } from "../panels/console/console-panel.tsx";

export interface PanelInfo {
  title: string;
  load(): Promise<ComponentType>;
}

/**
 * Adding a panel: give it a folder in ui/panels, and a line below. It is loaded when it is first seen. Its place in
 * each layout is in dock/layouts.ts, and the Panels menu lists it by itself. Name it in the table of
 * docs/page.md, which is where its "?" leads.
 *
 * A panel takes no props and fills its tab, which scrolls. It gets data with `useLive` (state/link/use-live.ts) from
 * a group of its own in worker/api.ts, and acts with `attempt(worker.group.method())`. The machine's status, its
 * setup and requests to show an address are in state/. Build it from kit/, widgets/ and the classes in
 * kit/styles/base.css, put the rest in a style sheet in its folder, and take every colour from kit/styles/tokens.css.
 * It imports no other panel: what two share goes in widgets/ or state/. Keys and toolbar actions go in commands.ts.
 */
export const PANELS: Readonly<Record<string, PanelInfo>> = {
  console: { title: "Console", load: async () => ConsolePanel },
  screen: {
    title: "Screen",
    load: async () => (await import("../panels/screen/screen-panel.tsx")).ScreenPanel,
  },
  post: { title: "POST", load: async () => (await import("../panels/post/post-panel.tsx")).PostPanel },
  cart: { title: "Cart", load: async () => (await import("../panels/cart/cart-panel.tsx")).CartPanel },
  problems: {
    title: "Problems",
    load: async () => (await import("../panels/problems/problems-panel.tsx")).ProblemsPanel,
  },
  "kernel-calls": {
    title: "Kernel calls",
    load: async () => (await import("../panels/kernel-calls/kernel-calls-panel.tsx")).KernelCallsPanel,
  },
  "memory-control": {
    title: "Memory control",
    load: async () => (await import("../panels/memory-control/memory-control-panel.tsx")).MemoryControlPanel,
  },
  "address-map": {
    title: "Address map",
    load: async () => (await import("../panels/address-map/address-map-panel.tsx")).AddressMapPanel,
  },
  devices: {
    title: "Devices",
    load: async () => (await import("../panels/devices/devices-panel.tsx")).DevicesPanel,
  },
  duart: { title: "DUART", load: async () => (await import("../panels/duart/duart-panel.tsx")).DuartPanel },
  board: { title: "Board", load: async () => (await import("../panels/board/board-panel.tsx")).BoardPanel },
  waveform: {
    title: "Waveform",
    load: async () => (await import("../panels/analyser/waveform-panel.tsx")).WaveformPanel,
  },
  transactions: {
    title: "Transactions",
    load: async () => (await import("../panels/analyser/transactions-panel.tsx")).TransactionsPanel,
  },
  cycles: {
    title: "Cycles",
    load: async () => (await import("../panels/cycles/cycles-panel.tsx")).CyclesPanel,
  },
  workbench: {
    title: "Workbench",
    load: async () => (await import("../panels/workbench/workbench-panel.tsx")).WorkbenchPanel,
  },
  editor: {
    title: "Editor",
    load: async () => (await import("../panels/editor/editor-panel.tsx")).EditorPanel,
  },
  source: {
    title: "Source",
    load: async () => (await import("../panels/source/source-panel.tsx")).SourcePanel,
  },
  variables: {
    title: "Variables",
    load: async () => (await import("../panels/variables/variables-panel.tsx")).VariablesPanel,
  },
  profile: {
    title: "Profile",
    load: async () => (await import("../panels/profile/profile-panel.tsx")).ProfilePanel,
  },
  disassembly: {
    title: "Disassembly",
    load: async () => (await import("../panels/disassembly/disassembly-panel.tsx")).DisassemblyPanel,
  },
  registers: {
    title: "Registers",
    load: async () => (await import("../panels/registers/registers-panel.tsx")).RegistersPanel,
  },
  memory: {
    title: "Memory",
    load: async () => (await import("../panels/memory/memory-panel.tsx")).MemoryPanel,
  },
  cache: { title: "Cache", load: async () => (await import("../panels/cache/cache-panel.tsx")).CachePanel },
  breakpoints: {
    title: "Breakpoints",
    load: async () => (await import("../panels/breakpoints/breakpoints-panel.tsx")).BreakpointsPanel,
  },
  "call-stack": {
    title: "Call stack",
    load: async () => (await import("../panels/call-stack/call-stack-panel.tsx")).CallStackPanel,
  },
};
