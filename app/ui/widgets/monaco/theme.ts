import { token, useTheme } from "../../state/preferences.ts";
import { editor } from "./monaco.ts";

const TOKEN_COLOURS = {
  comment: "--muted",
  keyword: "--blue",
  directive: "--purple",
  label: "--yellow",
  register: "--cyan",
  hardware: "--red",
  number: "--orange",
  string: "--green",
  // For C and devices' files, whose tokens the base theme would colour otherwise.
  "keyword.directive": "--purple",
  "number.hex": "--orange",
  type: "--cyan",
  delimiter: "--text",
  regexp: "--red",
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

applyTheme();
useTheme.subscribe(applyTheme);
