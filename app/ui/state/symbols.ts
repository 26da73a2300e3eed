import { create } from "zustand";
import type { SymbolFile } from "../../formats/symbols.ts";
import { sameData } from "./link/same-data.ts";
import { remember } from "./undo.ts";

/** The symbols that the user has opened. Those of an ELF program or an assembled cart come with it. */
export const useSymbolFile = create<{ file: SymbolFile | null }>(() => ({ file: null }));

export function replaceSymbolFile(file: SymbolFile | null): void {
  const old = useSymbolFile.getState().file;
  if (old && !sameData(old, file)) remember(file ? "Replaced" : "Removed", { symbols: old });
  useSymbolFile.setState({ file });
}
