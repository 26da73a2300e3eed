import type { Dialect } from "../../../asm/assembly.ts";
import {
  ARMIPS_DIRECTIVES,
  ARMIPS_FUNCTIONS,
  ARMIPS_MNEMONICS,
  DIRECTIVES,
  MACHINE_INSTRUCTIONS,
  PSEUDO_INSTRUCTIONS,
  type ReferenceEntry,
} from "../../../asm/reference.ts";
import { GPR_NAMES } from "../../../machine/cpu/register-names.ts";
import { IO_SYMBOLS } from "../../../machine/io-map.ts";
import { languages } from "../../widgets/monaco/monaco.ts";

export interface Language {
  readonly id: string;
  readonly mnemonics: readonly ReferenceEntry[];
  readonly directives: readonly ReferenceEntry[];
  readonly functions: readonly ReferenceEntry[];
  readonly lineComment: string;
  /** What starts a comment that runs to the end of its line. */
  readonly comment: RegExp;
  /** Matches the text before a place where a statement starts. */
  readonly statementStart: RegExp;
  readonly word: RegExp;
  readonly registerPrefix: string;
  readonly ignoresCase: boolean;
  /** Colouring rules for what the dialects write differently. */
  readonly rules: languages.IMonarchLanguageRule[];
}

export const LANGUAGES: Readonly<Record<Dialect, Language>> = {
  gnu: {
    id: "mips",
    mnemonics: [...MACHINE_INSTRUCTIONS, ...PSEUDO_INSTRUCTIONS],
    directives: DIRECTIVES,
    functions: [],
    lineComment: "#",
    comment: /#.*/,
    statementStart: /(^|[:;])\s*$/,
    word: /[$%.\w][\w.$]*/,
    registerPrefix: "$",
    ignoresCase: false,
    rules: [[/[\w.$]+:/, "label"]],
  },
  armips: {
    id: "armips",
    mnemonics: ARMIPS_MNEMONICS,
    directives: ARMIPS_DIRECTIVES,
    functions: ARMIPS_FUNCTIONS,
    lineComment: ";",
    comment: /(?:;|\/\/).*/,
    statementStart: /(^|:)\s*$/,
    word: /[$.\w@][\w.@]*/,
    registerPrefix: "",
    ignoresCase: true,
    rules: [
      [/[\w.@]+:(?!:)|[@]+\w+/, "label"],
      [/r(?:[12]?\d|3[01])\b/, "register"],
    ],
  },
};

function register({ id, mnemonics, directives, lineComment, comment, word, rules }: Language): void {
  languages.register({ id });
  languages.setLanguageConfiguration(id, {
    comments: { lineComment, blockComment: ["/*", "*/"] },
    brackets: [["(", ")"]],
    wordPattern: word,
  });
  languages.setMonarchTokensProvider(id, {
    ignoreCase: true,
    mnemonics: mnemonics.map(({ name }) => name),
    directives: directives.map(({ name }) => name),
    registers: GPR_NAMES,
    hardware: Object.keys(IO_SYMBOLS),
    tokenizer: {
      root: [
        [comment, "comment"],
        [/\/\*/, "comment", "@comment"],
        [/"(?:[^"\\]|\\.)*"?|'\\?.'?/, "string"],
        ...rules,
        [/\$\w+/, "register"],
        [/[.%\\][a-z_]\w*/, "directive"],
        [/\d\w*/, "number"],
        [
          /[a-z_][\w.$]*/,
          {
            cases: {
              "@mnemonics": "keyword",
              "@directives": "directive",
              "@registers": "register",
              "@hardware": "hardware",
              "@default": "",
            },
          },
        ],
      ],
      comment: [
        [/\*\//, "comment", "@pop"],
        [/[^*]+|\*/, "comment"],
      ],
    },
  });
}

export function registerLanguage(): void {
  for (const language of Object.values(LANGUAGES)) register(language);
}
