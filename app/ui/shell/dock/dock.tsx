import "dockview-react/dist/styles/dockview.css";
import { DockviewReact, type DockviewTheme } from "dockview-react";
import type { ReactNode } from "react";
import { EmptyState } from "../../kit/empty-state.tsx";
import { attachDock } from "./dock-control.ts";
import { PanelHelp } from "./panel-help.tsx";
import { PanelHost } from "./panel-host.tsx";
import { PanelTab } from "./panel-tab.tsx";

const COMPONENTS = { panel: PanelHost };
const THEME: DockviewTheme = { name: "pioscope", className: "dock-theme", dndTabIndicator: "line" };

function NoPanels(): ReactNode {
  return (
    <EmptyState title="Every panel is closed">
      Open one from the Panels menu, or reset the layout there.
    </EmptyState>
  );
}

export function Dock(): ReactNode {
  return (
    <main className="dock">
      <DockviewReact
        components={COMPONENTS}
        defaultTabComponent={PanelTab}
        rightHeaderActionsComponent={PanelHelp}
        watermarkComponent={NoPanels}
        theme={THEME}
        disableFloatingGroups
        onReady={({ api }) => attachDock(api)}
      />
    </main>
  );
}
