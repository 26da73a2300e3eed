import type { Disc } from "../machine/chips/disc.ts";
import type { LogicCapture } from "./capture/logic-capture.ts";
import type { Program } from "./program.ts";
import type { SymbolTable } from "./symbols.ts";

export interface InputFile {
  name: string;
  bytes: Uint8Array;
  /** The dropped folder that it is in. Its name is then its path, which starts with that. */
  folder?: string;
}

export type Content =
  | { kind: "bios"; image: Uint8Array }
  | { kind: "cart"; image: Uint8Array; suggestedType?: string }
  | { kind: "program"; program: Program }
  /** `files` open as the same disc again: the image alone, or a cue sheet and then its tracks. */
  | { kind: "disc"; disc: Disc; files: InputFile[] }
  | ({ kind: "symbols" } & SymbolTable)
  /** A file that a source takes in as bytes, as with `.incbin`, has `data` and no text. */
  | { kind: "source"; text: string; data?: Uint8Array }
  | { kind: "device"; text: string }
  /** Of a program that was compiled elsewhere, to be read beside it. */
  | { kind: "compiledSource"; text: string }
  | { kind: "memoryCard"; image: Uint8Array }
  | { kind: "capture"; capture: LogicCapture }
  | { kind: "workspace"; bytes: Uint8Array };

export type FileKind = Content["kind"];

export type OpenedItem = Content & {
  /** For an entry of a .zip, its path in the archive. */
  name: string;
  /** What it was stored as, such as "Intel HEX". */
  format?: string;
};

export interface Question {
  /** The key for the answer. A choice between files lists their names. */
  fileName: string;
  text: string;
  choices: { id: string; label: string }[];
}

export interface Opened {
  /** At most one each of BIOS, cart, program, disc and workspace. */
  items: OpenedItem[];
  /** What was converted or skipped. Like the warnings and errors, each is one line that starts with a name. */
  notes: string[];
  warnings: string[];
  errors: string[];
  /** Open the same files again with the answers so far. An answer can lead to another question. */
  questions: Question[];
}

export interface OpenOptions {
  /** What the first file is, or holds. The others can add only symbols and disc tracks. */
  as?: FileKind;
  /** The id of the chosen answer, by the question's `fileName`. */
  answers?: Record<string, string>;
}

export const KIND_TITLES: Readonly<Record<FileKind, string>> = {
  bios: "a BIOS",
  cart: "a cart ROM",
  program: "a program",
  disc: "a disc",
  symbols: "a symbol file",
  source: "assembly source",
  device: "a device",
  compiledSource: "a program's source",
  memoryCard: "a memory card",
  capture: "a logic capture",
  workspace: "a pioscope workspace",
};
