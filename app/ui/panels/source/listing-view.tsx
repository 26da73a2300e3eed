import "monaco-editor/languages/definitions/cpp/register";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { sumOf } from "../../../debug/profile/figures.ts";
import type { ProfileView } from "../../../worker/source.ts";
import { useSourceView } from "../../state/compiled.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import {
  createDebugEditor,
  type Editor,
  useBreakpointMarks,
  useCurrentLineMark,
} from "../../widgets/monaco/debug-editor.ts";
import { editor, languages, Range } from "../../widgets/monaco/monaco.ts";
import { grouped, percent } from "../../widgets/units.ts";
import type { Listing } from "./listing.ts";

/** A variable, with the members and elements that lead up to the end of the text. */
const ACCESS_PATH = /[A-Za-z_]\w*(?:\.\w+|->\w+|\[\d+\])*$/;

/** What the one view shows, for its actions and for hovers. */
const shown = { path: "", depth: 0 };

languages.registerHoverProvider("cpp", {
  async provideHover(model, position): Promise<languages.Hover | null> {
    const word = model.getWordAtPosition(position);
    const before = word
      ? model
          .getLineContent(position.lineNumber)
          .slice(0, word.endColumn - 1)
          .slice(-200)
      : "";
    const path = ACCESS_PATH.exec(before)?.[0];
    // A member of something that is not understood must not be taken for a variable of the same name.
    if (!path || /(?:\.|->)\s*$/.test(before.slice(0, -path.length)) || useStatus.getState().running)
      return null;
    const found = await worker.source.variables(shown.depth, { kind: "named", path }, [], 1);
    if (!Array.isArray(found)) return null;
    const [{ type, text }] = found;
    // Indented, it is code to Markdown, whatever a guest's string holds.
    return { contents: [{ value: `    ${`${type} ${path} = ${text}`.replace(/\s/g, " ")}` }] };
  },
});

/** After each line with code: how often it ran, and what it cost. */
function profileMarks(
  model: editor.ITextModel,
  path: string,
  profile: ProfileView,
): editor.IModelDeltaDecoration[] {
  const costs = new Map(
    profile.lines.filter(({ file }) => file === path).map(({ line, own }) => [line, own]),
  );
  const lines = profile.coverage.find((file) => file.path === path)?.lines ?? [];
  return lines
    .filter(({ line }) => line <= model.getLineCount())
    .map(({ line, runs }) => {
      const own = costs.get(line);
      const cost = own
        ? `, ${grouped(sumOf(own))} cycles, ${percent(own.fetch + own.data, sumOf(own))} bus`
        : "";
      const hasRun = runs > 0;
      const after = {
        content: `   ${hasRun ? `${grouped(runs)}×${cost}` : "did not run"}`,
        inlineClassName: hasRun ? "source-cost" : "source-unrun",
      };
      const end = model.getLineMaxColumn(line);
      return { range: new Range(line, end, line, end), options: { after, showIfCollapsed: true } };
    });
}

export function ListingView({ path, text, target, current, depth }: Listing): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<Editor>();
  const [model, setModel] = useState<editor.ITextModel | null>(null);
  const profile = useSourceView((state) => state.profile);

  useEffect(() => void Object.assign(shown, { path, depth }), [path, depth]);

  useEffect(() => {
    const created = createDebugEditor(host.current as HTMLElement, {
      fileOf: () => shown.path,
      lineWithCode: (file, line) => worker.source.lineWithCode(file, line),
      options: {
        ariaLabel: "Compiled source",
        readOnly: true,
        readOnlyMessage: { value: "This is a copy. Change your own file, build, and drop both again." },
      },
    });
    setView(created);
    return () => created.dispose();
  }, []);

  useEffect(() => {
    const made =
      view && text !== null
        ? editor.createModel(text, /\.(?:s|asm|inc)$/i.test(path) ? "plaintext" : "cpp")
        : null;
    view?.setModel(made);
    setModel(made);
    return () => made?.dispose();
  }, [view, path, text]);

  useEffect(() => {
    if (!view || !model || target.line === null) return;
    view.setPosition({ lineNumber: target.line, column: 1 });
    view.revealLineInCenterIfOutsideViewport(target.line, editor.ScrollType.Immediate);
  }, [view, model, target]);

  useCurrentLineMark(view, model, current, depth > 0);
  useBreakpointMarks(view, model, path);

  useEffect(() => {
    const marks =
      model && !model.isDisposed() && profile
        ? view?.createDecorationsCollection(profileMarks(model, path, profile))
        : null;
    return () => marks?.clear();
  }, [view, model, path, profile]);

  return <div ref={host} className="fill" style={{ overflow: "hidden" }} />;
}
