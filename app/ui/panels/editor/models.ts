import { FIRMWARE_SOURCES } from "../../../firmware/sources.ts";
import { isDeviceName, isTypeScriptName } from "../../../formats/device-file.ts";
import { attempt } from "../../kit/notices.ts";
import { useBreakpoints } from "../../state/breakpoints.ts";
import { useSources } from "../../state/sources.ts";
import { putTyped } from "../../state/work/last-keys.ts";
import { editor, MarkerSeverity, Uri } from "../../widgets/monaco/monaco.ts";
import { assembleNow, isBuiltIn, useAssembly } from "./build.ts";
import { DEVICE_LANGUAGE } from "./device-assistance.ts";
import { LANGUAGES } from "./language.ts";
import type { Files } from "./project.ts";

const CHECK_DELAY_MS = 250;

const MARKERS = { error: MarkerSeverity.Error, warning: MarkerSeverity.Warning, note: MarkerSeverity.Info };

const models = new Map<string, editor.ITextModel>();
let devicesMade = 0;

export function allFiles(): Files {
  return { ...FIRMWARE_SOURCES, ...useSources.getState().files };
}

export function nameOf(model: editor.ITextModel): string {
  return [...models].find(([, each]) => each === model)?.[0] ?? "";
}

/** Where a line is after an edit. One that was deleted goes to where the deletion ends. */
function lineAfter(line: number, { range, text }: editor.IModelContentChange): number {
  const added = text.split("\n").length - 1;
  const pushesDown = line === range.endLineNumber && (range.endColumn === 1 || line > range.startLineNumber);
  if (line > range.endLineNumber || pushesDown)
    return line + added - (range.endLineNumber - range.startLineNumber);
  return Math.min(line, range.startLineNumber + added);
}

function moveBreakpoints(file: string, changes: readonly editor.IModelContentChange[]): void {
  const { breakpoints } = useBreakpoints.getState();
  const moved = breakpoints.map((breakpoint) => {
    const { trigger } = breakpoint;
    if (trigger.kind !== "line" || trigger.file !== file) return breakpoint;
    const line = changes.reduce(lineAfter, trigger.line);
    return line === trigger.line ? breakpoint : { ...breakpoint, trigger: { ...trigger, line } };
  });
  if (moved.some((each, index) => each !== breakpoints[index]))
    useBreakpoints.setState({ breakpoints: moved });
}

/** The user's files all take the dialect of the one that a build starts from. */
function showAssembly(): void {
  const { diagnostics = [], dialect = "gnu" } = useAssembly.getState().assembly ?? {};
  for (const [name, model] of models) {
    if (isDeviceName(name)) continue;
    editor.setModelLanguage(model, LANGUAGES[isBuiltIn(name) ? "gnu" : dialect].id);
    const markers = diagnostics
      .filter(({ file }) => file === name)
      .map(({ severity, message, line, column, endColumn }) => ({
        severity: MARKERS[severity],
        message,
        startLineNumber: line,
        endLineNumber: line,
        startColumn: column,
        endColumn,
      }));
    editor.setModelMarkers(model, "assembler", markers);
  }
}

/** The language service tells TypeScript from JavaScript by the extension. */
function deviceUri(name: string): Uri {
  return Uri.file(`device-${++devicesMade}.${isTypeScriptName(name) ? "ts" : "js"}`);
}

/** Null for a file that does not exist, or is not text. */
export function modelOf(name: string): editor.ITextModel | null {
  const text = allFiles()[name];
  if (typeof text !== "string") return null;
  const known = models.get(name);
  if (known) return known;
  const model = isDeviceName(name)
    ? editor.createModel(text, DEVICE_LANGUAGE, deviceUri(name))
    : editor.createModel(text, LANGUAGES.gnu.id);
  model.updateOptions({ tabSize: isDeviceName(name) ? 2 : 8, insertSpaces: true });
  model.onDidChangeContent(({ changes, isFlush }) => {
    if (isFlush) return;
    putTyped(name, model.getValue());
    moveBreakpoints(name, changes);
  });
  models.set(name, model);
  showAssembly();
  return model;
}

/** Keeps the models in step with the store, which another tab may change too, and checks the source as it changes. */
export function followSources(): void {
  let timer = 0;
  useSources.subscribe(({ files, main }, before) => {
    if (files === before.files && main === before.main) return;
    const all = allFiles();
    for (const [name, model] of models) {
      const text = all[name];
      if (typeof text !== "string") {
        models.delete(name);
        model.dispose();
      } else if (files[name] !== before.files[name] && text !== model.getValue()) model.setValue(text);
    }
    clearTimeout(timer);
    timer = window.setTimeout(() => attempt(assembleNow()), CHECK_DELAY_MS);
  });
  useAssembly.subscribe(showAssembly);
  void attempt(assembleNow());
}
