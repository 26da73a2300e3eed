import "@xterm/xterm/css/xterm.css";
import { FitAddon } from "@xterm/addon-fit";
import { type IFunctionIdentifier, type ITheme, Terminal } from "@xterm/xterm";
import { token, useTheme } from "../../state/preferences.ts";

/** A terminal answers these by typing. A replay would have it answer again, and so change the past. */
const QUERIES: readonly IFunctionIdentifier[] = [
  ...["c", "n", "t"].map((final) => ({ final })),
  ...["c", "q"].map((final) => ({ prefix: ">", final })),
  { prefix: "?", final: "n" },
  { prefix: "?", final: "u" },
  { intermediates: "$", final: "p" },
  { prefix: "?", intermediates: "$", final: "p" },
];
/** Colour queries, and links: a guest's text stays text. */
const IGNORED_COMMANDS = [4, 8, 10, 11, 12];

function terminalTheme(): ITheme {
  const [background, foreground, cursor] = ["--surface", "--text", "--accent"].map(token);
  return {
    background,
    foreground,
    cursor,
    selectionBackground: `${cursor}55`,
    scrollbarSliderBackground: `${token("--faint")}88`,
  };
}

let shared: { terminal: Terminal; host: HTMLElement } | null = null;

/** The one terminal, moved into this element. It outlives its panel, so that a change of layout is not seen in it. */
export function attachTerminal(parent: HTMLElement): Terminal {
  const host = shared?.host ?? Object.assign(document.createElement("div"), { style: "height: 100%" });
  parent.append(host);
  shared ??= { terminal: createTerminal(host), host };
  return shared.terminal;
}

/** It fills its host, and follows its size. */
function createTerminal(host: HTMLElement): Terminal {
  const terminal = new Terminal({
    fontFamily: token("--mono"),
    fontSize: 12,
    lineHeight: 1.15,
    convertEol: true,
    scrollback: 5000,
    minimumContrastRatio: 4.5,
    allowProposedApi: true,
    theme: terminalTheme(),
  });
  for (const query of QUERIES) terminal.parser.registerCsiHandler(query, () => true);
  terminal.parser.registerDcsHandler({ intermediates: "$", final: "q" }, () => true);
  for (const command of IGNORED_COMMANDS) terminal.parser.registerOscHandler(command, () => true);
  const fit = new FitAddon();
  terminal.loadAddon(fit);
  terminal.open(host);
  fit.fit();
  new ResizeObserver(() => host.clientHeight > 0 && host.clientWidth > 0 && fit.fit()).observe(host);
  useTheme.subscribe(() => {
    terminal.options.theme = terminalTheme();
  });
  return terminal;
}
