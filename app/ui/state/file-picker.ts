import { createRef } from "react";

/** The page's one file input, which the shell draws. */
export const filePicker = createRef<HTMLInputElement>();

export function pickFiles(): void {
  filePicker.current?.click();
}
