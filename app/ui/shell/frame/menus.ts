import { commandItem } from "../../kit/command.ts";
import type { MenuItem } from "../../kit/menu-items.ts";
import { resetLayout } from "../../state/layouts.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { COMMANDS } from "../commands.ts";
import { panelChoices, themeChoices } from "./choices.ts";

export function panelItems(): MenuItem[] {
  return [
    ...panelChoices(),
    "separator",
    ...[COMMANDS.maximise, COMMANDS.closePanel].map(commandItem),
    { label: "Reset this layout", run: resetLayout },
  ];
}

export function settingItems(): MenuItem[] {
  return [
    ...themeChoices(),
    "separator",
    { label: "Board and files…", run: () => showPanel("board") },
    ...[COMMANDS.resetPaused, COMMANDS.saveWorkspace, COMMANDS.earlierWork, COMMANDS.help].map(commandItem),
  ];
}
