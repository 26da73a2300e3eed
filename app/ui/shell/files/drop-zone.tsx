import { type ReactNode, useEffect, useState } from "react";
import { openUserFiles } from "./file-input.tsx";

/** Takes files dropped anywhere on the page, ahead of the dock and the editor. */
export function DropZone(): ReactNode {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: "dragenter" | "dragover" | "dragleave" | "drop",
      act: (files: File[]) => void,
    ): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        act([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { capture: true, signal: listening.signal });
    };
    on("dragenter", () => setDepth((before) => before + 1));
    on("dragleave", () => setDepth((before) => Math.max(before - 1, 0)));
    on("dragover", () => {});
    on("drop", (files) => {
      setDepth(0);
      void openUserFiles(files);
    });
    return () => listening.abort();
  }, []);
  if (depth === 0) return null;
  return (
    <div className="drop-zone">
      <p>
        <strong>Drop to open</strong>
        <br />A BIOS, cart, program, disc, source, symbols or workspace, zipped or not
      </p>
    </div>
  );
}
