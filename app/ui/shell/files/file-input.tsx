import type { ReactNode } from "react";
import { attempt } from "../../kit/notices.ts";
import { filePicker } from "../../state/file-picker.ts";

/** Opens files by their content, as a drop does. */
export function openUserFiles(files: readonly File[]): Promise<boolean> {
  return attempt(import("./open-drop.tsx").then(({ openDrop }) => openDrop(files)));
}

export function FileInput(): ReactNode {
  return (
    <input
      ref={filePicker}
      type="file"
      multiple
      hidden
      data-testid="open-file"
      onChange={({ target }) => {
        void openUserFiles([...(target.files ?? [])]);
        target.value = "";
      }}
    />
  );
}
