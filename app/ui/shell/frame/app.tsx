import "./frame.css";
import type { ReactNode } from "react";
import { useDialog } from "../../kit/dialogs.ts";
import { DockLoader } from "../dock/dock-loader.tsx";
import { DropZone } from "../files/drop-zone.tsx";
import { FileInput } from "../files/file-input.tsx";
import { ManualHost } from "../manual/manual-host.tsx";
import { WalkHost } from "../walks/walk-offer.tsx";
import { Notices } from "./notices.tsx";
import { StatusBar } from "./status-bar.tsx";
import { Toolbar } from "./toolbar.tsx";

function OpenDialog(): ReactNode {
  return useDialog((state) => state.dialog);
}

export function App({ isFirstVisit }: { isFirstVisit: boolean }): ReactNode {
  return (
    <>
      <Toolbar />
      <WalkHost />
      <DockLoader consoleFirst={isFirstVisit} />
      <Notices />
      <StatusBar />
      <DropZone />
      <FileInput />
      <OpenDialog />
      <ManualHost />
    </>
  );
}
