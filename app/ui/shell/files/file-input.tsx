import type { ReactNode } from "react";
import { attempt } from "../../kit/notices.ts";
import { filePicker, folderPicker } from "../../state/file-picker.ts";

/** Opens files by their content, as a drop does. */
export function openUserFiles(files: readonly File[] | Promise<File[]>): Promise<boolean> {
  return attempt(
    Promise.all([import("./open-drop.tsx"), files]).then(([{ openDrop }, all]) => openDrop(all)),
  );
}

export function FileInput(): ReactNode {
  return (
    <>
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
      <input
        ref={folderPicker}
        type="file"
        {...{ webkitdirectory: "" }}
        hidden
        data-testid="open-folder"
        onChange={({ target }) => {
          const picked = [...(target.files ?? [])];
          void openUserFiles(import("./folders.ts").then(({ takePicked }) => takePicked(picked)));
          target.value = "";
        }}
      />
    </>
  );
}
