import type { IDockviewPanelHeaderProps } from "dockview-react";
import { X } from "lucide-react";
import type { ReactNode } from "react";
import { useStatus } from "../../state/status.ts";
import { PANELS } from "../panels.ts";

export function PanelTab({ api }: IDockviewPanelHeaderProps): ReactNode {
  const problems = useStatus(({ problemCount }) => (api.id === "problems" ? problemCount : 0));
  const isDrawing = useStatus(({ showsPicture }) => api.id === "screen" && showsPicture);
  return (
    <span className="panel-tab">
      {PANELS[api.id]?.title}
      {problems > 0 && <span className="badge warning">{problems}</span>}
      {isDrawing && <span className="lamp lamp-on" title="The display is on" />}
      {/* A tab may hold no button. The keyboard closes panels from the Panels menu. */}
      <span
        className="panel-tab-close"
        title="Close"
        aria-hidden
        onPointerDown={(event) => event.preventDefault()}
        onClick={() => api.close()}
      >
        <X size={11} />
      </span>
    </span>
  );
}
