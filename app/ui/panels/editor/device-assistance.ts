/**
 * Types, completion and hover text for devices' files, from TypeScript's own language service. Monaco's client for
 * that service is not used, since it brings every feature of the editor with it.
 */
import { conf, language } from "monaco-editor/languages/definitions/typescript/typescript";
import TypeScriptWorker from "monaco-editor/languages/features/typescript/ts.worker?worker";
import DEVICE_TYPES from "../../../script/device-types.ts?raw";
import { attempt } from "../../kit/notices.ts";
import { editor, languages, MarkerSeverity, type Position, Range } from "../../widgets/monaco/monaco.ts";

export const DEVICE_LANGUAGE = "device";
const CHECK_DELAY_MS = 300;
const MARKER_OWNER = "typescript";

type Parts = { text: string }[];
interface Span {
  start: number;
  length: number;
}
interface Explanation {
  displayParts?: Parts;
  documentation?: Parts;
}
type MessageChain = string | { messageText: string; next?: MessageChain[] };
type Diagnostic = Span & { messageText: MessageChain };

/** What is used here of Monaco's worker. */
interface Service {
  getSyntacticDiagnostics(file: string): Promise<Diagnostic[]>;
  getSemanticDiagnostics(file: string): Promise<Diagnostic[]>;
  getCompletionsAtPosition(
    file: string,
    offset: number,
  ): Promise<{ entries: { name: string; kind: string; sortText: string }[] } | undefined>;
  getCompletionEntryDetails(file: string, offset: number, name: string): Promise<Explanation | undefined>;
  getQuickInfoAtPosition(
    file: string,
    offset: number,
  ): Promise<(Explanation & { textSpan: Span }) | undefined>;
}

const ES_NEXT = 99;
const SERVICE_SETTINGS = {
  // Only the language's own library: the sandbox has no console, timers or DOM.
  compilerOptions: {
    target: ES_NEXT,
    module: ES_NEXT,
    lib: ["lib.es2023.d.ts"],
    allowJs: true,
    checkJs: true,
    strictNullChecks: true,
    allowNonTsExtensions: true,
  },
  extraLibs: {
    "pioscope.d.ts": { content: `declare module "pioscope" {\n${DEVICE_TYPES}\nexport {};\n}`, version: 1 },
  },
};

const { CompletionItemKind: Kind } = languages;
const KINDS: Readonly<Record<string, languages.CompletionItemKind>> = {
  keyword: Kind.Keyword,
  method: Kind.Method,
  function: Kind.Function,
  property: Kind.Field,
  interface: Kind.Interface,
};

let proxy: editor.MonacoWebWorker<Service> | undefined;

/** The worker is large, and is fetched when a device's file is first shown. */
function serviceFor(model: editor.ITextModel): Promise<Service> {
  if (!proxy) {
    const worker = new TypeScriptWorker();
    // It takes its settings from the second message.
    worker.postMessage(null);
    worker.postMessage(SERVICE_SETTINGS);
    proxy = editor.createWebWorker<Service>({ worker, keepIdleModels: true });
  }
  return proxy.withSyncedResources([model.uri]);
}

function textOf(parts: Parts = []): string {
  return parts.map(({ text }) => text).join("");
}

function flatten(message: MessageChain): string {
  return typeof message === "string"
    ? message
    : [message.messageText, ...(message.next ?? []).map(flatten)].join("\n");
}

function rangeOf(model: editor.ITextModel, { start, length }: Span): Range {
  return Range.fromPositions(model.getPositionAt(start), model.getPositionAt(start + length));
}

async function check(model: editor.ITextModel): Promise<void> {
  if (model.isDisposed()) return;
  const [file, version] = [model.uri.toString(), model.getVersionId()];
  const service = await serviceFor(model);
  const found = await Promise.all([
    service.getSyntacticDiagnostics(file),
    service.getSemanticDiagnostics(file),
  ]);
  if (model.isDisposed() || model.getVersionId() !== version) return;
  // A wrong type does not keep a device from running.
  const markers = [MarkerSeverity.Error, MarkerSeverity.Warning].flatMap((severity, index) =>
    found[index].map((each) => ({ ...rangeOf(model, each), severity, message: flatten(each.messageText) })),
  );
  editor.setModelMarkers(model, MARKER_OWNER, markers);
}

function keepChecked(model: editor.ITextModel): void {
  let timer = 0;
  const checkSoon = (): void => {
    clearTimeout(timer);
    timer = window.setTimeout(() => attempt(check(model).catch(ignoreIfDeleted)), CHECK_DELAY_MS);
  };
  const ignoreIfDeleted = (error: unknown): void => {
    if (!model.isDisposed()) throw error;
  };
  model.onDidChangeContent(checkSoon);
  checkSoon();
}

type Suggestion = languages.CompletionItem & { explain(): Promise<Explanation | undefined> };

async function complete(model: editor.ITextModel, position: Position): Promise<languages.CompletionList> {
  const [file, offset] = [model.uri.toString(), model.getOffsetAt(position)];
  const { startColumn } = model.getWordUntilPosition(position);
  const range = new Range(position.lineNumber, startColumn, position.lineNumber, position.column);
  const service = await serviceFor(model);
  const { entries = [] } = (await service.getCompletionsAtPosition(file, offset)) ?? {};
  const suggestions = entries.map(
    ({ name, kind, sortText }): Suggestion => ({
      label: name,
      insertText: name,
      kind: KINDS[kind] ?? Kind.Variable,
      sortText,
      range,
      explain: () => service.getCompletionEntryDetails(file, offset, name),
    }),
  );
  return { suggestions };
}

async function explainSuggestion(item: languages.CompletionItem): Promise<languages.CompletionItem> {
  const { displayParts, documentation } = (await (item as Suggestion).explain()) ?? {};
  return { ...item, detail: textOf(displayParts), documentation: { value: textOf(documentation) } };
}

async function hover(model: editor.ITextModel, position: Position): Promise<languages.Hover | null> {
  const service = await serviceFor(model);
  const info = await service.getQuickInfoAtPosition(model.uri.toString(), model.getOffsetAt(position));
  if (!info) return null;
  const signature = `\`\`\`${DEVICE_LANGUAGE}\n${textOf(info.displayParts)}\n\`\`\``;
  return {
    range: rangeOf(model, info.textSpan),
    contents: [{ value: signature }, { value: textOf(info.documentation) }],
  };
}

export function registerDeviceLanguage(): void {
  languages.register({ id: DEVICE_LANGUAGE });
  languages.setLanguageConfiguration(DEVICE_LANGUAGE, conf);
  languages.setMonarchTokensProvider(DEVICE_LANGUAGE, language);
  languages.registerCompletionItemProvider(DEVICE_LANGUAGE, {
    triggerCharacters: ["."],
    provideCompletionItems: complete,
    resolveCompletionItem: explainSuggestion,
  });
  languages.registerHoverProvider(DEVICE_LANGUAGE, { provideHover: hover });
  editor.onDidCreateModel((model) => model.getLanguageId() === DEVICE_LANGUAGE && keepChecked(model));
}
