import {
  ChevronLeft,
  ChevronRight,
  Download,
  FileUp,
  Info,
  Maximize2,
  Rows3,
  ZoomIn,
  ZoomOut,
} from "lucide-react";
import { memo, type ReactNode } from "react";
import { INFERRED_EDGES } from "../../../machine/bus/phases.ts";
import { Button } from "../../kit/button.tsx";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { attempt } from "../../kit/notices.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { type Stride, stepCursor } from "../../state/capture/cursor.ts";
import { pickFiles } from "../../state/file-picker.ts";
import { useFocus } from "../../state/focus.ts";
import { CycleLink } from "../../widgets/cycle-link.tsx";
import { cycleCount, duration, grouped } from "../../widgets/units.ts";
import type { ViewControl } from "./use-view.ts";

const STRIDES: readonly Stride[] = ["cycle", "beat", "access"];

type Ranges = Record<string, { from: number; to: number } | null>;

function exportItems(capture: Capture, ranges: Ranges): MenuItem[] {
  return (["vcd", "csv"] as const).flatMap((format) =>
    Object.entries(ranges).map(([what, range]) => ({
      label: `${format.toUpperCase()} of ${what}`,
      disabled: !range,
      run: async () =>
        range &&
        (await import("./export.ts")).exportCapture(
          capture,
          format,
          Math.floor(range.from),
          Math.ceil(range.to),
        ),
    })),
  );
}

const Stepper = memo(function Stepper({ stride }: { stride: Stride }): ReactNode {
  return (
    <span className="row stepper">
      <Button
        icon={ChevronLeft}
        title={`Previous ${stride}`}
        onClick={() => attempt(stepCursor(stride, -1))}
      />
      {stride}
      <Button icon={ChevronRight} title={`Next ${stride}`} onClick={() => attempt(stepCursor(stride, 1))} />
    </span>
  );
});

interface WaveBarProps extends Pick<ViewControl, "zoom" | "fit" | "follow"> {
  capture: Capture;
  /** Cursor A, unless the machine is running away from it, the instruction whose access is there, and B. */
  cursor: number | null;
  pc: number | undefined;
  second: number | null;
  isFollowing: boolean;
  /** What can be exported, by name. */
  ranges(): Ranges;
  laneItems(): MenuItem[];
}

export const WaveBar = memo(function WaveBar(props: WaveBarProps): ReactNode {
  const { capture, cursor, pc, second, isFollowing, zoom, fit, follow, ranges, laneItems } = props;
  return (
    <div className="bar">
      {STRIDES.map((stride) => (
        <Stepper key={stride} stride={stride} />
      ))}
      <Button icon={ZoomIn} title="Zoom in (+)" onClick={() => zoom(0.5)} />
      <Button icon={ZoomOut} title="Zoom out (-)" onClick={() => zoom(2)} />
      <Button icon={Maximize2} title="Show the whole capture (0)" onClick={fit} />
      <Button
        variant="quiet"
        pressed={isFollowing}
        title="Keep the newest cycle in view, and count from reset"
        onClick={() => {
          useFocus.setState({ moment: null });
          follow();
        }}
      >
        Follow
      </Button>
      <Menu icon={Rows3} title="Lanes" items={laneItems} />
      <span
        className="clip"
        style={second === null ? undefined : { flexBasis: "auto" }}
        role="status"
        aria-live="off"
      >
        {cursor !== null && (
          <>
            <span className="muted">A</span>{" "}
            <CycleLink cycle={Math.floor(cursor)} pc={pc}>
              {grouped(Number(cursor.toFixed(1)))}
            </CycleLink>{" "}
          </>
        )}
        {second === null || cursor === null ? (
          <span className="muted">Click for cursor A, Shift-click for B</span>
        ) : (
          <>
            <span className="muted">to B</span> {cycleCount(Math.abs(second - cursor))},{" "}
            {duration(Math.abs(second - cursor))}
          </>
        )}
      </span>
      <span className="row muted" title={INFERRED_EDGES}>
        <Info size={13} aria-hidden /> edges inferred
      </span>
      <Button
        icon={FileUp}
        title="Compare with a real capture: a VCD or a sigrok session"
        onClick={pickFiles}
      />
      <Menu icon={Download} title="Export" items={() => exportItems(capture, ranges())} />
    </div>
  );
});
