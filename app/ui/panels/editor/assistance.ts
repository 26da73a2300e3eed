import type { AssemblySymbol } from "../../../asm/assemble.ts";
import { registerNumber } from "../../../debug/registers.ts";
import { GPR_NAMES } from "../../../machine/cpu/register-names.ts";
import { hex } from "../../../machine/format.ts";
import { bitRange, type Register } from "../../../machine/register-table.ts";
import { showSource } from "../../state/focus.ts";
import { useIoMap } from "../../state/io-map.ts";
import { worker } from "../../state/link/worker.ts";
import { useSetup } from "../../state/setup.ts";
import { useStatus } from "../../state/status.ts";
import { editor, languages, type Position, Range } from "../../widgets/monaco/monaco.ts";
import { isBuiltIn, useAssembly } from "./build.ts";
import { LANGUAGES, type Language } from "./language.ts";
import { allFiles, modelOf, nameOf } from "./models.ts";
import { findIncluded } from "./project.ts";

const { CompletionItemKind: Kind } = languages;

function languageOf(model: editor.ITextModel): Language {
  return Object.values(LANGUAGES).find(({ id }) => id === model.getLanguageId()) ?? LANGUAGES.gnu;
}

async function symbolsFor(model: editor.ITextModel): Promise<AssemblySymbol[]> {
  const name = nameOf(model);
  if (!isBuiltIn(name)) return useAssembly.getState().assembly?.symbols ?? [];
  if (name.startsWith("bios/")) return (await import("virtual:bios-debug-info")).BIOS_DEBUG_INFO.symbols;
  return useSetup.getState().setup?.cart?.debugInfo?.symbols ?? [];
}

/** armips may use an `@name` many times. The one that is meant shares the file and the label before it. */
async function symbolNamed(
  model: editor.ITextModel,
  word: string,
  line: number,
): Promise<AssemblySymbol | undefined> {
  const fold = (name: string): string => (languageOf(model).ignoresCase ? name.toLowerCase() : name);
  const here = nameOf(model);
  const symbols = await symbolsFor(model);
  const bounds = symbols.filter(
    ({ name, kind, file }) => file === here && kind === "label" && !name.startsWith("@@"),
  );
  const scopeOf = (at: number): number => bounds.filter((label) => label.line <= at).length;
  const namesakes = symbols.filter(({ name }) => fold(name) === fold(word));
  const inFile = namesakes.filter(({ file }) => file === here);
  return inFile.find((symbol) => scopeOf(symbol.line) === scopeOf(line)) ?? inFile[0] ?? namesakes[0];
}

function describeRegister({ name, title, address, access, bytes, fields }: Register): string {
  const rows = fields
    .filter(({ kind }) => !kind)
    .map((field) => `| ${bitRange(field)} | ${field.name} | ${field.meaning} |`);
  return [
    `**${name}** at ${hex(address)}h: ${title}. ${bytes * 8} bits, ${access}.`,
    "",
    "| Bits | Field | |",
    "|--:|--|--|",
    ...rows,
  ].join("\n");
}

async function explain(model: editor.ITextModel, word: string, line: number): Promise<string[]> {
  const symbol = await symbolNamed(model, word, line);
  if (symbol)
    return [`${symbol.kind} \`${hex(symbol.value, symbol.kind === "label" ? 8 : 2)}h\`, or ${symbol.value}`];
  const hardware = useIoMap.getState().registers.find(({ name }) => name === word.toUpperCase());
  if (hardware) return [describeRegister(hardware)];
  const register = /^\d/.test(word) ? undefined : registerNumber(word.replace("$", "").toLowerCase());
  if (register !== undefined && register < GPR_NAMES.length) {
    const value = useStatus.getState().running
      ? ""
      : ` holds \`${hex((await worker.cpu.registers()).values[register])}h\``;
    return [`Register ${register}, ${GPR_NAMES[register]}${value}`];
  }
  const { mnemonics, directives, functions } = languageOf(model);
  return [...mnemonics, ...directives, ...functions]
    .filter(({ name }) => name === word.toLowerCase())
    .map(({ syntax, description }) => `\`${syntax}\`\n\n${description}`);
}

async function complete(model: editor.ITextModel, position: Position): Promise<languages.CompletionList> {
  const { lineNumber, column } = position;
  const { startColumn } = model.getWordUntilPosition(position);
  const range = new Range(lineNumber, startColumn, lineNumber, column);
  const before = model.getLineContent(lineNumber).slice(0, startColumn - 1);
  const item = (
    label: string,
    kind: languages.CompletionItemKind,
    detail: string,
    documentation = "",
  ): languages.CompletionItem => ({
    label,
    kind,
    detail,
    documentation,
    range,
    insertText: label,
  });
  const { comment, statementStart, mnemonics, directives, functions, registerPrefix } = languageOf(model);
  if (comment.test(before) || before.includes('"')) return { suggestions: [] };
  if (statementStart.test(before)) {
    const unique = new Map([...mnemonics, ...directives].toReversed().map((entry) => [entry.name, entry]));
    return {
      suggestions: [...unique.values()].map(({ name, syntax, description }) =>
        item(name, Kind.Keyword, syntax, description),
      ),
    };
  }
  const symbols = [...new Map((await symbolsFor(model)).map((symbol) => [symbol.name, symbol])).values()];
  return {
    suggestions: [
      ...GPR_NAMES.map((name, number) => item(registerPrefix + name, Kind.Variable, `register ${number}`)),
      ...symbols.map(({ name, kind, value }) =>
        item(name, kind === "label" ? Kind.Function : Kind.Constant, `${hex(value, 2)}h`),
      ),
      ...functions.map(({ name, syntax, description }) => item(name, Kind.Function, syntax, description)),
      ...useIoMap
        .getState()
        .registers.map(({ name, address, title }) => item(name, Kind.Field, `${hex(address)}h`, title)),
    ],
  };
}

async function define(model: editor.ITextModel, position: Position): Promise<languages.Location | null> {
  const included = /^\s*\.include\s+"(.+?)"/i.exec(model.getLineContent(position.lineNumber))?.[1];
  const word = model.getWordAtPosition(position)?.word;
  const place = included
    ? { file: findIncluded(allFiles(), included, nameOf(model)), line: 1 }
    : await symbolNamed(model, word ?? "", position.lineNumber);
  const target = place?.file === undefined ? null : modelOf(place.file);
  return place && target ? { uri: target.uri, range: new Range(place.line, 1, place.line, 1) } : null;
}

/** Completion, hover text and go to definition. */
export function registerAssistance(): void {
  const ids = Object.values(LANGUAGES).map(({ id }) => id);
  languages.registerCompletionItemProvider(ids, {
    triggerCharacters: ["$", "."],
    provideCompletionItems: complete,
  });
  languages.registerDefinitionProvider(ids, { provideDefinition: define });
  languages.registerHoverProvider(ids, {
    provideHover: async (model, position) => {
      const word = model.getWordAtPosition(position);
      const inComment =
        word &&
        languageOf(model).comment.test(model.getLineContent(position.lineNumber).slice(0, word.startColumn));
      return {
        contents:
          word && !inComment
            ? (await explain(model, word.word, position.lineNumber)).map((value) => ({ value }))
            : [],
      };
    },
  });
  editor.registerEditorOpener({
    openCodeEditor: (_, uri, place) => {
      const model = editor.getModel(uri);
      if (model && place)
        showSource(nameOf(model), "lineNumber" in place ? place.lineNumber : place.startLineNumber);
      return model !== null;
    },
  });
}
