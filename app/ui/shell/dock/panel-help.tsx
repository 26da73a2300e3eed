import type { IDockviewHeaderActionsProps } from "dockview-react";
import { CircleHelp } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../kit/button.tsx";
import { showManual } from "../../state/manual.ts";
import { PANELS } from "../panels.ts";

/** At the end of each strip of tabs. The keyboard has a command for it, so it is no tab stop. */
export function PanelHelp({ activePanel }: IDockviewHeaderActionsProps): ReactNode {
  const panel = activePanel && PANELS[activePanel.id]?.title;
  if (!panel) return null;
  return (
    <Button
      className="muted panel-help"
      icon={CircleHelp}
      title={`${panel} in the manual`}
      tabIndex={-1}
      onClick={() => showManual({ panel })}
    />
  );
}
