import { createContext, useContext } from "react";

export const PanelVisible = createContext(true);

/** False while the panel is a tab behind another. It stays mounted then, and should do no work. */
export function usePanelVisible(): boolean {
  return useContext(PanelVisible);
}
