import type { ReactNode } from "react";
import { create } from "zustand";

export const useDialog = create<{ dialog: ReactNode }>(() => ({ dialog: null }));

/** Shows a `Dialog` that belongs to no panel. It should call `closeDialog` when it is done. */
export function openDialog(dialog: ReactNode): void {
  useDialog.setState({ dialog });
}

export function closeDialog(): void {
  useDialog.setState({ dialog: null });
}
