import { createRef } from "react";

/** The page's file inputs, which the shell draws. */
export const filePicker = createRef<HTMLInputElement>();
export const folderPicker = createRef<HTMLInputElement>();

export function pickFolder(): void {
  folderPicker.current?.click();
}

export function pickFiles(): void {
  filePicker.current?.click();
}
