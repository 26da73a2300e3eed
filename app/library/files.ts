import type { DebugInfo } from "../debug/symbols.ts";
import type { Remarks } from "../formats/format-error.ts";
import { listNames, openFiles, SKIP } from "../formats/open-files.ts";
import type { FileKind, InputFile, OpenedItem } from "../formats/opened.ts";
import type { Assembled } from "./assemble.ts";
import { type Check, isBytes, mustBe, OptionError } from "./option-checks.ts";
import type { NamedFile } from "./options.ts";

/** A file option in one spelling: the file itself, then what came with it. */
export type GivenFiles = readonly NamedFile[] | Assembled;

export function isAssembled(value: unknown): value is Assembled {
  return isBytes((value as Assembled | null)?.image) && "debugInfo" in (value as object);
}

/** The caller may go on to change its bytes, and a Buffer's `slice` is not a copy, so the machine has its own. */
export const fileOption: Check<GivenFiles> = (value, name) => {
  if (isAssembled(value)) return { ...value, image: new Uint8Array(value.image) };
  const files = isBytes(value) ? [{ name, bytes: value }] : ([value].flat() as NamedFile[]);
  if (files.length === 0 || !files.every((file) => typeof file?.name === "string" && isBytes(file.bytes)))
    throw mustBe(name, "the bytes of a file, as a Uint8Array or as { name, bytes }", value);
  // A disc is only read, and may be too large to have twice.
  const own = (bytes: Uint8Array): Uint8Array =>
    name === "disc" ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length) : new Uint8Array(bytes);
  return files.map((file) => ({ ...file, bytes: own(file.bytes) }));
};

export const symbolsOption: Check<GivenFiles> = (value, name) => {
  if (isAssembled(value)) throw mustBe(name, "the bytes of an ELF, .sym or .map file", value);
  return fileOption(value, name);
};

export type ItemOf<Kind extends FileKind> = Extract<OpenedItem, { kind: Kind }> & { debugInfo?: DebugInfo };

/** Opens files as the page would open them dropped together. Nobody can be asked, so a question is an error. */
export function openAs<Kind extends FileKind>(
  kind: Kind,
  files: readonly InputFile[],
  remarks: Remarks,
  /** Gets the symbols that came with it. */
  symbols: ItemOf<"symbols">[] = [],
): ItemOf<Kind> {
  const { items, notes, warnings, errors, questions } = openFiles(files, { as: kind });
  if (errors.length > 0) throw new OptionError(errors[0]);
  for (const { text, choices } of questions) {
    const names = choices.filter(({ id }) => id !== SKIP.id).map(({ label }) => label);
    throw new OptionError(`${text} Unpack one and give it by itself: ${listNames(names)}.`);
  }
  remarks.notes.push(...notes);
  remarks.warnings.push(...warnings);
  symbols.push(...items.filter((item) => item.kind === "symbols"));
  return items.find((item) => item.kind === kind) as ItemOf<Kind>;
}
