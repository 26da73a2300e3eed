import { type ReactNode, useEffect, useRef, useState } from "react";
import { isDeviceName } from "../../../formats/device-file.ts";
import { useFocus } from "../../state/focus.ts";
import {
  createDebugEditor,
  type Editor,
  useBreakpointMarks,
  useCurrentLineMark,
} from "../../widgets/monaco/debug-editor.ts";
import type { editor } from "../../widgets/monaco/monaco.ts";
import { registerAssistance } from "./assistance.ts";
import { isBuiltIn } from "./build.ts";
import { DEVICE_LANGUAGE, registerDeviceLanguage } from "./device-assistance.ts";
import { registerLanguage } from "./language.ts";
import { followSources, modelOf, nameOf } from "./models.ts";

registerLanguage();
registerAssistance();
registerDeviceLanguage();
followSources();

const viewStates = new WeakMap<editor.ITextModel, editor.ICodeEditorViewState | null>();

function createEditor(host: HTMLElement): Editor {
  const view: Editor = createDebugEditor(host, {
    fileOf: () => nameOf(view.getModel() as editor.ITextModel),
    precondition: `editorLangId != ${DEVICE_LANGUAGE}`,
    options: {
      ariaLabel: "Source",
      wordWrap: "on",
      wrappingIndent: "deepIndent",
      wordBasedSuggestions: "off",
      // A line very often ends in a whole word, and Enter must then start the next.
      acceptSuggestionOnEnter: "off",
      readOnlyMessage: { value: "This source is built in. Copy it to change it." },
    },
  });
  return view;
}

/** `current` is the line that runs next, if it is in this file. */
export function SourceView({ file, current }: { file: string; current: number | null }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<Editor>();
  const focus = useFocus((state) => state.source);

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

  // biome-ignore lint/correctness/useExhaustiveDependencies: another file has another place to scroll to
  useEffect(() => {
    if (current !== null) view?.revealLineInCenterIfOutsideViewport(current);
  }, [view, file, current]);

  useCurrentLineMark(view, file, current);
  useBreakpointMarks(view, file, file);

  return <div ref={host} className="fill" style={{ overflow: "hidden" }} />;
}
