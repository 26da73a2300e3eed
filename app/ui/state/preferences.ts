import { create } from "zustand";
import type { Pace } from "../../worker/runner.ts";

export const THEME_CHOICES = ["system", "dark", "light"] as const;
export type Theme = "dark" | "light";

/** What the user has done to the analyser's lanes, by their ids. What is not named is left to the analyser. */
export interface LaneChoices {
  order: string[];
  shown: Record<string, boolean>;
  heights: Record<string, number>;
  showsIdle: boolean;
}

/** The page's own settings, as plain data. Setting them is all it takes to apply them. */
export interface Preferences {
  theme: (typeof THEME_CHOICES)[number];
  pace: Pace;
  lanes?: LaneChoices;
}

export const usePreferences = create<Preferences>(() => ({ theme: "system", pace: "real-time" }));

/** The theme in force. It changes after the CSS tokens have, so a canvas can read them again with `token`. */
export const useTheme = create<{ theme: Theme }>(() => ({ theme: "dark" }));

/** The present value of a token in tokens.css: `token("--accent")`. */
export function token(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
}

export function followTheme(): void {
  const light = matchMedia("(prefers-color-scheme: light)");
  const apply = (): void => {
    const choice = usePreferences.getState().theme;
    const theme = choice === "system" ? (light.matches ? "light" : "dark") : choice;
    document.documentElement.dataset.theme = theme;
    useTheme.setState({ theme });
  };
  light.addEventListener("change", apply);
  usePreferences.subscribe(apply);
  apply();
}
