import type { Diagnostic } from "./diagnostics.ts";
import type { ReadFile } from "./files.ts";

/** The start of the expansion port's ROM. */
export const DEFAULT_BASE = 0x1f000000;

export const DIALECTS = ["gnu", "armips"] as const;
export type Dialect = (typeof DIALECTS)[number];

export interface AssembleOptions {
  /** Without it, the source's own directives tell. */
  dialect?: Dialect;
  /** The first byte's address. It wins over the source's opening `.org`. armips source gives its own. */
  base?: number;
  fileName?: string;
  /** Supplies `.include` and `.incbin`. */
  readFile?: ReadFile;
  /** Names that the source may use, and may define afresh. */
  predefined?: Readonly<Record<string, number>>;
  /** Constants that count as the source's own, so that `.ifdef` sees them in either dialect. */
  define?: Readonly<Record<string, number>>;
  /** For armips source: names, and the text that each stands for. */
  equ?: Readonly<Record<string, string>>;
}

/** A file that armips source makes. */
export interface Output {
  /** As the source writes it. */
  name: string;
  base: number;
  bytes: Uint8Array;
}

export interface AssemblySymbol {
  name: string;
  /** The low 32 bits, unsigned. */
  value: number;
  kind: "label" | "constant";
  file: string;
  line: number;
}

export interface SourceLine {
  /** Where the code runs, which under `.phase` is not where it is stored. */
  address: number;
  size: number;
  file: string;
  line: number;
}

export interface Assembly {
  /** There is no error, though there may be warnings. */
  ok: boolean;
  /** Empty unless `ok`. */
  bytes: Uint8Array;
  base: number;
  dialect: Dialect;
  /** Each `.create` and `.open` of armips source. `bytes` is made of these. */
  outputs: Output[];
  symbols: AssemblySymbol[];
  /** The code that each line made, in source order. A macro's code belongs to the line that called it. */
  lines: SourceLine[];
  diagnostics: Diagnostic[];
}
