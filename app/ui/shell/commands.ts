import {
  ArrowDownToDot,
  ArrowUpFromDot,
  BookOpen,
  Cable,
  FastForward,
  FolderOpen,
  Keyboard,
  Pause,
  Play,
  Redo2,
  Rewind,
  RotateCcw,
  Share2,
  SquareChevronRight,
  Undo2,
} from "lucide-react";

import type { Command } from "../kit/command.ts";
import { BUILD_COMMAND } from "../panels/editor/build-command.ts";
import { stepToAccess } from "../state/bus-step.ts";
import { step, stepBack } from "../state/compiled.ts";
import { pickFiles } from "../state/file-picker.ts";
import { showLayout } from "../state/layouts.ts";
import { worker } from "../state/link/worker.ts";
import { showManual } from "../state/manual.ts";
import {
  closeActivePanel,
  explainActivePanel,
  focusNextPanel,
  toggleMaximised,
} from "./dock/dock-control.ts";

/**
 * Everything that has a key, or a place in the toolbar. The keyboard help lists them all. A command that needs
 * much code loads it as it runs.
 */
export const COMMANDS = {
  run: { title: "Run", group: "Run", keys: ["F5"], icon: Play, run: () => worker.run.resume() },
  pause: { title: "Pause", group: "Run", keys: ["F6"], icon: Pause, run: () => worker.run.pause() },
  step: {
    title: "Step into",
    group: "Run",
    keys: ["F11"],
    icon: ArrowDownToDot,
    run: () => step("into"),
  },
  stepOver: {
    title: "Step over",
    group: "Run",
    keys: ["F10"],
    icon: Redo2,
    run: () => step("over"),
  },
  stepOut: {
    title: "Step out",
    group: "Run",
    keys: ["Shift+F11"],
    icon: ArrowUpFromDot,
    run: () => step("out"),
  },
  stepBus: {
    title: "Step to the next bus access",
    group: "Run",
    keys: ["F7"],
    icon: Cable,
    run: () => stepToAccess(1),
  },
  stepBusBack: {
    title: "Go back to the previous bus access",
    group: "Run",
    keys: ["Ctrl+F7"],
    run: () => stepToAccess(-1),
  },
  stepBack: {
    title: "Step back",
    group: "Run",
    keys: ["Shift+F10"],
    icon: Undo2,
    run: () => stepBack("over"),
  },
  stepBackInto: {
    title: "Step back into a call, in C",
    group: "Run",
    keys: ["Alt+F11"],
    run: () => stepBack("into"),
  },
  stepBackOut: {
    title: "Step back out to the call, in C",
    group: "Run",
    keys: ["Alt+Shift+F11"],
    run: () => stepBack("out"),
  },
  continueBack: {
    title: "Run backwards to a breakpoint",
    group: "Run",
    keys: ["Shift+F6"],
    icon: Rewind,
    run: () => worker.run.continueBack(),
  },
  toEnd: {
    title: "Return to the latest moment",
    group: "Run",
    keys: ["Shift+F7"],
    icon: FastForward,
    run: () => worker.run.travelToEnd(),
  },
  reset: {
    title: "Reset",
    group: "Run",
    keys: ["Ctrl+Shift+F5"],
    icon: RotateCcw,
    run: () => worker.run.reset(true),
  },
  resetPaused: {
    title: "Reset, and wait at the first instruction",
    group: "Run",
    keys: ["Shift+F5"],
    run: () => worker.run.reset(false),
  },
  build: BUILD_COMMAND,
  open: { title: "Open files…", group: "File", keys: ["Ctrl+O"], icon: FolderOpen, run: () => pickFiles() },
  saveWorkspace: {
    title: "Save a workspace file…",
    group: "File",
    keys: ["Ctrl+S"],
    run: async () => (await import("./dialogs/export-dialog.tsx")).showExportDialog(),
  },
  share: {
    title: "Share a link…",
    group: "File",
    keys: ["Alt+L"],
    icon: Share2,
    run: async () => (await import("./dialogs/share-dialog.tsx")).showShareDialog(),
  },
  earlierWork: {
    title: "Earlier work…",
    group: "File",
    keys: ["Alt+U"],
    run: async () => (await import("./dialogs/earlier-work-dialog.tsx")).showEarlierWork(),
  },
  bootLayout: { title: "Boot layout", group: "View", keys: ["Alt+1"], run: () => showLayout("Boot") },
  timingLayout: { title: "Timing layout", group: "View", keys: ["Alt+2"], run: () => showLayout("Timing") },
  codeLayout: { title: "Code layout", group: "View", keys: ["Alt+3"], run: () => showLayout("Code") },
  cLayout: { title: "C layout", group: "View", keys: ["Alt+4"], run: () => showLayout("C") },
  nextPanel: { title: "Go to the next panel", group: "View", keys: ["Ctrl+F6"], run: focusNextPanel },
  maximise: {
    title: "Maximise this panel, or restore it",
    group: "View",
    keys: ["Alt+M"],
    run: toggleMaximised,
  },
  closePanel: { title: "Close this panel", group: "View", keys: ["Alt+W"], run: closeActivePanel },
  manual: { title: "Manual", group: "View", keys: ["Shift+F1"], icon: BookOpen, run: () => showManual() },
  panelManual: {
    title: "This panel in the manual",
    group: "View",
    keys: ["Ctrl+F1"],
    run: explainActivePanel,
  },
  palette: {
    title: "Find a command…",
    group: "View",
    keys: ["Ctrl+K", "Ctrl+Shift+P"],
    icon: SquareChevronRight,
    run: async (): Promise<void> =>
      (await import("./dialogs/palette.tsx")).showPalette(Object.values(COMMANDS)),
  },
  help: {
    title: "Keys",
    group: "View",
    keys: ["F1"],
    icon: Keyboard,
    run: async (): Promise<void> =>
      (await import("./dialogs/keys-dialog.tsx")).showKeys(Object.values(COMMANDS)),
  },
} satisfies Record<string, Command>;
