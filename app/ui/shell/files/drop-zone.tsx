import { type ReactNode, useEffect, useState } from "react";
import { openUserFiles } from "./file-input.tsx";

/** A drop's items can only be had during its event, so that comes before any waiting. */
async function filesOf({ items }: DataTransfer): Promise<File[]> {
  const dropped = [...items].map((item) => ({ file: item.getAsFile(), entry: item.webkitGetAsEntry() }));
  const files: File[] = [];
  for (const { file, entry } of dropped) {
    if (entry?.isDirectory)
      files.push(...(await (await import("./folders.ts")).takeDropped(entry as FileSystemDirectoryEntry)));
    else if (file) files.push(file);
  }
  return files;
}

/** Takes files and folders dropped anywhere on the page, ahead of the dock and the editor. */
export function DropZone(): ReactNode {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: "dragenter" | "dragover" | "dragleave" | "drop",
      act: (data: DataTransfer) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        act(event.dataTransfer);
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    on("dragenter", () => setDepth((before) => before + 1));
    on("dragleave", () => setDepth((before) => Math.max(before - 1, 0)));
    on("dragover", () => {});
    on("drop", (data) => {
      setDepth(0);
      void openUserFiles(filesOf(data));
    });
    return () => listening.abort();
  }, []);
  if (depth === 0) return null;
  return (
    <div className="drop-zone">
      <p>
        <strong>Drop to open</strong>
        <br />A BIOS, cart, program, disc, source, symbols or workspace, zipped or not, or a C project's
        folder
      </p>
    </div>
  );
}
