/** The sources of compiled programs, and where in them the user is looking. */
import { create } from "zustand";
import type { StepKind } from "../../debug/source/step-plan.ts";
import type { FrameView, LineLink, NamedText, ProfileView } from "../../worker/source.ts";
import { showSource } from "./focus.ts";
import { useLive } from "./link/use-live.ts";
import { worker } from "./link/worker.ts";
import { showPanel } from "./panel-requests.ts";
import { useSetup } from "./setup.ts";
import { useStatus } from "./status.ts";
import { useSymbolFile } from "./symbols.ts";
import { remember } from "./undo.ts";

/** Copies of the user's files, by the names that they were dropped under. They are only read. */
export const useCompiledSources = create<{ files: Readonly<Record<string, string>> }>(() => ({ files: {} }));

interface SourceView {
  /** The Source panel is in sight. Only then do the steps go by line. */
  isVisible: boolean;
  stepsBy: "line" | "instruction";
  /** Each request is a new object, even for the same place. */
  focus: LineLink | null;
  /** The frame that the user has picked, and the stop at which they did. */
  picked: { depth: number; stops: number } | null;
  profile: ProfileView | null;
}

export const useSourceView = create<SourceView>(() => ({
  isVisible: false,
  stepsBy: "line",
  focus: null,
  picked: null,
  profile: null,
}));

// A profile's lines are of the program that it was taken from.
useStatus.subscribe(
  (now, before) => now.resets !== before.resets && useSourceView.setState({ profile: null }),
);

/** Null removes a file. Undo brings back what was there. */
export function changeCompiledSources(changes: Readonly<Record<string, string | null>>): void {
  const { files } = useCompiledSources.getState();
  const lost = Object.keys(changes).filter(
    (name) => Object.hasOwn(files, name) && files[name] !== changes[name],
  );
  const verb = Object.values(changes).includes(null) ? "Removed" : "Replaced";
  if (lost.length > 0)
    remember(verb, Object.fromEntries(lost.map((name) => [`compiledSource:${name}`, files[name]])));
  const kept = Object.entries({ ...files, ...changes }).filter(
    (entry): entry is [string, string] => entry[1] !== null,
  );
  useCompiledSources.setState({ files: Object.fromEntries(kept) });
}

export function putCompiledSources(sources: readonly NamedText[]): void {
  changeCompiledSources(Object.fromEntries(sources.map(({ name, text }) => [name, text])));
}

/** In the Source panel, or in the Editor if it was assembled here. */
export function showLine(link: LineLink): void {
  if (!link.isCompiled) {
    showSource(link.file, link.line);
    return;
  }
  useSourceView.setState({ focus: { ...link } });
  showPanel("source");
}

function stepsByLine(): boolean {
  const { isVisible, stepsBy } = useSourceView.getState();
  return isVisible && stepsBy === "line";
}

export function step(kind: StepKind): Promise<void> {
  if (stepsByLine()) return worker.source.step(kind);
  return worker.run[({ into: "step", over: "stepOver", out: "stepOut" } as const)[kind]]();
}

export function stepBack(kind: StepKind): Promise<void> {
  return stepsByLine() || kind === "out" ? worker.source.stepBack(kind) : worker.run.stepBack();
}

export function pickFrame(depth: number): void {
  useSourceView.setState({ picked: { depth, stops: useStatus.getState().stops } });
}

/** What `useLive` should depend on, for anything that follows from the debug information. */
export function useProgramVersion(): unknown[] {
  return [useSetup(({ setup }) => setup?.program), useSymbolFile(({ file }) => file)];
}

/** The call stack while paused. The frame in view is the one picked, or else the innermost that is compiled. */
export function useFrames(): { frames: FrameView[]; depth: number; stops: number } | null {
  const running = useStatus((status) => status.running);
  const stops = useStatus((status) => status.stops);
  const picked = useSourceView((view) => view.picked);
  const found = useLive(
    async () => (running ? null : { stops, frames: await worker.source.frames() }),
    [running, stops],
  );
  if (!found) return null;
  const compiled = Math.max(
    found.frames.findIndex(({ isCompiled }) => isCompiled),
    0,
  );
  const isPicked = picked?.stops === found.stops && picked.depth < found.frames.length;
  return { ...found, depth: isPicked ? picked.depth : compiled };
}
