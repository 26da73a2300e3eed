/** What both the menus and the command palette offer. */
import type { MenuAction } from "../../kit/menu-items.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { THEME_CHOICES, usePreferences } from "../../state/preferences.ts";
import { isPanelVisible } from "../dock/dock-control.ts";
import { PANELS } from "../panels.ts";

const THEME_TITLES = { system: "System theme", dark: "Dark theme", light: "Light theme" };

export function panelChoices(): MenuAction[] {
  return Object.entries(PANELS)
    .map(([id, { title }]) => ({ label: title, checked: isPanelVisible(id), run: () => showPanel(id) }))
    .sort((a, b) => a.label.localeCompare(b.label));
}

export function themeChoices(): MenuAction[] {
  const { theme: chosen } = usePreferences.getState();
  return THEME_CHOICES.map((theme) => ({
    label: THEME_TITLES[theme],
    checked: theme === chosen,
    run: () => usePreferences.setState({ theme }),
  }));
}
