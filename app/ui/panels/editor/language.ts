import { MACHINE_INSTRUCTIONS, PSEUDO_INSTRUCTIONS } from "../../../asm/reference.ts";
import { GPR_NAMES } from "../../../machine/cpu/register-names.ts";
import { IO_SYMBOLS } from "../../../machine/io-map.ts";
import { token, useTheme } from "../../state/preferences.ts";
import { editor, languages } from "./monaco.ts";

export const LANGUAGE = "mips";

const TOKEN_COLOURS = {
  comment: "--muted",
  keyword: "--blue",
  directive: "--purple",
  label: "--yellow",
  register: "--cyan",
  hardware: "--red",
  number: "--orange",
  string: "--green",
};

/** The build shortens colours such as #ffffff, and Monaco takes only the long forms. */
function colour(name: string): string {
  const value = token(name);
  return value.length > 5 ? value : value.replace(/\w/g, "$&$&");
}

function applyTheme(): void {
  editor.defineTheme("pioscope", {
    base: useTheme.getState().theme === "dark" ? "vs-dark" : "vs",
    inherit: true,
    rules: Object.entries({ "": "--text", ...TOKEN_COLOURS }).map(([kind, name]) => ({
      token: kind,
      foreground: colour(name),
    })),
    colors: {
      "editor.background": colour("--surface"),
      "editor.foreground": colour("--text"),
      "editorLineNumber.foreground": colour("--muted"),
      "editorLineNumber.activeForeground": colour("--text"),
      "editor.lineHighlightBorder": colour("--border"),
      "editorWidget.background": colour("--raised"),
    },
  });
  editor.setTheme("pioscope");
}

export function registerLanguage(): void {
  languages.register({ id: LANGUAGE });
  languages.setLanguageConfiguration(LANGUAGE, {
    comments: { lineComment: "#", blockComment: ["/*", "*/"] },
    brackets: [["(", ")"]],
    wordPattern: /[$%.\w][\w.$]*/,
  });
  languages.setMonarchTokensProvider(LANGUAGE, {
    ignoreCase: true,
    mnemonics: [...MACHINE_INSTRUCTIONS, ...PSEUDO_INSTRUCTIONS].map(({ name }) => name),
    registers: GPR_NAMES,
    hardware: Object.keys(IO_SYMBOLS),
    tokenizer: {
      root: [
        [/#.*/, "comment"],
        [/\/\*/, "comment", "@comment"],
        [/"(?:[^"\\]|\\.)*"?|'\\?.'?/, "string"],
        [/[\w.$]+:/, "label"],
        [/\$\w+/, "register"],
        [/[.%\\][a-z_]\w*/, "directive"],
        [/\d\w*/, "number"],
        [
          /[a-z_][\w.$]*/,
          {
            cases: {
              "@mnemonics": "keyword",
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
  applyTheme();
  useTheme.subscribe(applyTheme);
}
