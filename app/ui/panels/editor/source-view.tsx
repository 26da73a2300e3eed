import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Breakpoint } from "../../../debug/breakpoints/breakpoint.ts";
import { isDeviceName } from "../../../formats/device-file.ts";
import { attempt } from "../../kit/notices.ts";
import { newBreakpoint, toggleBreakpoint, useBreakpoints } from "../../state/breakpoints.ts";
import { showCode, useFocus } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { token } from "../../state/preferences.ts";
import { editBreakpoint } from "../../widgets/breakpoints/breakpoint-dialog.tsx";
import { registerAssistance } from "./assistance.ts";
import { isBuiltIn } from "./build.ts";
import { DEVICE_LANGUAGE, registerDeviceLanguage } from "./device-assistance.ts";
import { registerLanguage } from "./language.ts";
import { followSources, modelOf, nameOf } from "./models.ts";
import { editor, KeyCode, KeyMod, Range } from "./monaco.ts";

type Editor = editor.IStandaloneCodeEditor;

registerLanguage();
registerAssistance();
registerDeviceLanguage();
followSources();

const viewStates = new WeakMap<editor.ITextModel, editor.ICodeEditorViewState | null>();

function breakpointAt(file: string, line: number): Breakpoint | undefined {
  const { breakpoints } = useBreakpoints.getState();
  return breakpoints.find(
    ({ trigger }) => trigger.kind === "line" && trigger.file === file && trigger.line === line,
  );
}

function addDebugActions(view: Editor): void {
  const fileOf = (): string => nameOf(view.getModel() as editor.ITextModel);
  const add = (label: string, keybindings: number[], act: (file: string, line: number) => unknown): unknown =>
    view.addAction({
      id: label,
      label,
      keybindings,
      contextMenuGroupId: "debug",
      precondition: `editorLangId != ${DEVICE_LANGUAGE}`,
      run: () => void attempt((async () => act(fileOf(), view.getPosition()?.lineNumber ?? 1))()),
    });
  add("Set or clear a breakpoint", [KeyCode.F9], (file, line) =>
    toggleBreakpoint({ kind: "line", file, line }),
  );
  add("Edit the breakpoint…", [KeyMod.Shift | KeyCode.F9], (file, line) =>
    editBreakpoint(breakpointAt(file, line) ?? newBreakpoint({ kind: "line", file, line })),
  );
  add("Run to the cursor", [KeyMod.CtrlCmd | KeyCode.F10], async (file, line) =>
    worker.run.runTo(await worker.cpu.addressOfLine(file, line)),
  );
  add("Show in Disassembly", [], async (file, line) => showCode(await worker.cpu.addressOfLine(file, line)));
  view.onMouseDown(({ target, event }) => {
    if (target.type !== editor.MouseTargetType.GUTTER_GLYPH_MARGIN || !event.leftButton) return;
    toggleBreakpoint({ kind: "line", file: fileOf(), line: target.position.lineNumber });
  });
}

function createEditor(host: HTMLElement): Editor {
  const view = editor.create(host, {
    model: null,
    ariaLabel: "Source",
    automaticLayout: true,
    fixedOverflowWidgets: true,
    fontFamily: token("--mono"),
    fontSize: 12,
    glyphMargin: true,
    lineNumbersMinChars: 3,
    lineDecorationsWidth: 6,
    minimap: { enabled: false },
    wordWrap: "on",
    wrappingIndent: "deepIndent",
    scrollBeyondLastLine: false,
    guides: { indentation: false },
    wordBasedSuggestions: "off",
    // A line very often ends in a whole word, and Enter must then start the next.
    acceptSuggestionOnEnter: "off",
    readOnlyMessage: { value: "This source is built in. Copy it to change it." },
  });
  addDebugActions(view);
  return view;
}

/** `current` is the line that runs next, if it is in this file. */
export function SourceView({ file, current }: { file: string; current: number | null }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<Editor>();
  const focus = useFocus((state) => state.source);
  const breakpoints = useBreakpoints((state) => state.breakpoints);
  const statuses = useLive(() => worker.breakpoints.statuses(), [breakpoints]);

  useEffect(() => {
    const created = createEditor(host.current as HTMLElement);
    setView(created);
    return () => created.dispose();
  }, []);

  useEffect(() => {
    const model = modelOf(file);
    if (!view || !model) return undefined;
    view.setModel(model);
    view.updateOptions({ readOnly: isBuiltIn(file), glyphMargin: !isDeviceName(file) });
    view.restoreViewState(viewStates.get(model) ?? null);
    return () => void viewStates.set(model, view.saveViewState());
  }, [view, file]);

  useEffect(() => {
    if (!view || focus?.file !== file) return;
    view.setPosition({
      lineNumber: focus.line,
      column:
        view
          .getModel()
          ?.getLineFirstNonWhitespaceColumn(Math.min(focus.line, view.getModel()?.getLineCount() ?? 1)) || 1,
    });
    view.revealLineInCenterIfOutsideViewport(focus.line);
    useFocus.setState({ source: null });
  }, [view, file, focus]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: decorations go with the model
  useEffect(() => {
    if (!view || current === null) return undefined;
    view.revealLineInCenterIfOutsideViewport(current);
    const options = {
      isWholeLine: true,
      className: "source-current",
      linesDecorationsClassName: "source-arrow",
    };
    const marks = view.createDecorationsCollection([{ range: new Range(current, 1, current, 1), options }]);
    return () => marks.clear();
  }, [view, file, current]);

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
  }, [view, file, breakpoints, statuses]);

  return <div ref={host} className="fill" style={{ overflow: "hidden" }} />;
}
