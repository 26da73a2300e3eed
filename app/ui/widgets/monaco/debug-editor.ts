/** What the Editor and the Source panel share: breakpoints in the margin, and the line that runs next. */
import "./debug-editor.css";
import "./theme.ts";
import { useEffect } from "react";
import type { Breakpoint } from "../../../debug/breakpoints/breakpoint.ts";
import { attempt } from "../../kit/notices.ts";
import { newBreakpoint, toggleBreakpoint, useBreakpoints } from "../../state/breakpoints.ts";
import { showCode } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { token } from "../../state/preferences.ts";
import { editBreakpoint } from "../breakpoints/breakpoint-dialog.tsx";
import { editor, KeyCode, KeyMod, Range } from "./monaco.ts";

export type Editor = editor.IStandaloneCodeEditor;

interface Debugging {
  /** The file in view, as a breakpoint names it. */
  fileOf(): string;
  /** When the actions are offered, as Monaco writes it. */
  precondition?: string;
  /** Moves a new breakpoint to where it will stop. */
  lineWithCode?(file: string, line: number): Promise<number | null>;
}

function breakpointAt(file: string, line: number): Breakpoint | undefined {
  const { breakpoints } = useBreakpoints.getState();
  return breakpoints.find(
    ({ trigger }) => trigger.kind === "line" && trigger.file === file && trigger.line === line,
  );
}

function addDebugActions(view: Editor, { fileOf, lineWithCode, precondition }: Debugging): void {
  const toggle = async (file: string, asked: number): Promise<void> => {
    const line =
      breakpointAt(file, asked) || !lineWithCode ? asked : ((await lineWithCode(file, asked)) ?? asked);
    if (line === asked || !breakpointAt(file, line)) toggleBreakpoint({ kind: "line", file, line });
  };
  const add = (label: string, keybindings: number[], act: (file: string, line: number) => unknown): unknown =>
    view.addAction({
      id: label,
      label,
      keybindings,
      contextMenuGroupId: "debug",
      precondition,
      run: () => void attempt((async () => act(fileOf(), view.getPosition()?.lineNumber ?? 1))()),
    });
  add("Set or clear a breakpoint", [KeyCode.F9], toggle);
  add("Edit the breakpoint…", [KeyMod.Shift | KeyCode.F9], (file, line) =>
    editBreakpoint(breakpointAt(file, line) ?? newBreakpoint({ kind: "line", file, line })),
  );
  add("Run to the cursor", [KeyMod.CtrlCmd | KeyCode.F10], async (file, line) =>
    worker.run.runTo(await worker.cpu.addressOfLine(file, line)),
  );
  add("Show in Disassembly", [], async (file, line) => showCode(await worker.cpu.addressOfLine(file, line)));
  view.onMouseDown(({ target, event }) => {
    if (target.type !== editor.MouseTargetType.GUTTER_GLYPH_MARGIN || !event.leftButton) return;
    void attempt(toggle(fileOf(), target.position.lineNumber));
  });
}

export function createDebugEditor(
  host: HTMLElement,
  { options, ...debugging }: Debugging & { options: editor.IStandaloneEditorConstructionOptions },
): Editor {
  const view = editor.create(host, {
    model: null,
    automaticLayout: true,
    fixedOverflowWidgets: true,
    fontFamily: token("--mono"),
    fontSize: 12,
    glyphMargin: true,
    lineNumbersMinChars: 3,
    lineDecorationsWidth: 6,
    minimap: { enabled: false },
    scrollBeyondLastLine: false,
    guides: { indentation: false },
    ...options,
  });
  addDebugActions(view, debugging);
  return view;
}

/** Marks go with a model, so `shown` is anything that changes when that does. A caller's line has an open arrow. */
export function useCurrentLineMark(
  view: Editor | undefined,
  shown: unknown,
  line: number | null,
  isCaller = false,
): void {
  // biome-ignore lint/correctness/useExhaustiveDependencies: see above
  useEffect(() => {
    if (!view || line === null) return undefined;
    const options = {
      isWholeLine: true,
      className: isCaller ? "source-caller" : "source-current",
      linesDecorationsClassName: isCaller ? "source-open-arrow" : "source-arrow",
    };
    const marks = view.createDecorationsCollection([{ range: new Range(line, 1, line, 1), options }]);
    return () => marks.clear();
  }, [view, shown, line, isCaller]);
}

export function useBreakpointMarks(view: Editor | undefined, shown: unknown, file: string): void {
  const breakpoints = useBreakpoints((state) => state.breakpoints);
  const statuses = useLive(() => worker.breakpoints.statuses(), [breakpoints]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: as above
  useEffect(() => {
    const marks = view?.createDecorationsCollection(
      breakpoints.flatMap(({ id, trigger, enabled, condition, log }) => {
        if (trigger.kind !== "line" || trigger.file !== file) return [];
        const isArmed = enabled && !statuses?.[id]?.error;
        const look = `source-breakpoint ${isArmed ? "" : "source-unarmed"} ${condition || log ? "source-conditional" : ""}`;
        return {
          range: new Range(trigger.line, 1, trigger.line, 1),
          options: { glyphMarginClassName: look },
        };
      }),
    );
    return () => marks?.clear();
  }, [view, shown, file, breakpoints, statuses]);
}
