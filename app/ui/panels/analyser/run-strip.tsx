import { type KeyboardEvent, type PointerEvent, type ReactNode, useMemo, useState } from "react";
import type { Landmark } from "../../../debug/landmarks.ts";
import { BUS_DEVICE_INFO, BUS_DEVICES } from "../../../machine/bus/control-registers.ts";
import { useSize } from "../../kit/use-size.ts";
import { busyColumns } from "../../state/capture/busy-columns.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { showMoment } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useTheme } from "../../state/preferences.ts";
import { travelTo } from "../../widgets/cycle-link.tsx";
import { duration, grouped } from "../../widgets/units.ts";
import { LABEL_WIDTH } from "../../widgets/waveform/placement.ts";
import { Surface } from "../../widgets/waveform/surface.ts";
import { WaveCanvas } from "../../widgets/waveform/wave-canvas.tsx";
import { PointerTip, type TipPlace } from "./pointer-tip.tsx";
import { landmarkNear, paintStrip, paintViewBox, STRIP_MARGIN, type Strip } from "./strip-painter.ts";

const NONE: readonly Landmark[] = [];
const NEAR_PIXELS = 4;
/** Page Up and Page Down cross the run in this many presses. */
const PAGES = 20;

/** The box of the view is drawn too: moving an element would have the whole page painted again in each frame. */
function StripCanvas({ strip, box }: { strip: Strip; box: [left: number, right: number] }): ReactNode {
  const { capture, landmarks, width, scale } = strip;
  const { theme } = useTheme();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a surface keeps the colours that it was made in
  const backdrop = useMemo(() => new Surface(document.createElement("canvas")), [theme]);
  const painted = useMemo(() => {
    paintStrip(backdrop, { capture, landmarks, width, scale });
    return backdrop.canvas;
  }, [backdrop, capture, landmarks, width, scale]);
  return (
    <WaveCanvas
      label="Landmarks, and activity by device"
      paint={(surface) => paintViewBox(surface, painted, width, ...box)}
    />
  );
}

interface RunStripProps {
  capture: Capture;
  end: number;
  cursor: number;
  /** The stretch that the waveform shows. */
  shown: { from: number; to: number };
  onCentre(cycle: number): void;
}

/** The whole run from reset, and where the view lies in it. */
export function RunStrip({ capture, end, cursor, shown, onCentre }: RunStripProps): ReactNode {
  const landmarks = useLive(() => worker.logs.landmarks(), []) ?? NONE;
  const [measure, size] = useSize();
  const [pointer, setPointer] = useState<(TipPlace & { cycle: number }) | null>(null);
  const scale = Math.max(end, 1) / Math.max(size.width - LABEL_WIDTH - STRIP_MARGIN, 1);
  const xOf = (cycle: number): number => LABEL_WIDTH + Math.min(Math.max(cycle, 0), end) / scale;
  const near = (cycle: number): Landmark | undefined => landmarkNear(landmarks, cycle, NEAR_PIXELS * scale);

  const goTo = (cycle: number): void => {
    onCentre(cycle);
    if (cycle < capture.start) void travelTo(cycle);
    else showMoment(cycle);
  };
  const cycleOf = ({ clientX, currentTarget }: PointerEvent): number => {
    const x = clientX - currentTarget.getBoundingClientRect().left - LABEL_WIDTH;
    return Math.floor(Math.min(Math.max(x * scale, 0), end));
  };
  const busyAt = (cycle: number): number =>
    busyColumns(capture, { left: cycle - scale, scale: 2 * scale }, 1)[0]?.seen ?? 0;
  /** A pixel is thousands of cycles, so a click means the access in it, rather than the idle bus beside that. */
  const meantBy = (cycle: number): number => {
    const { trace } = capture;
    const index = trace.indexAt(cycle + scale);
    const isBusy = index >= trace.first && busyAt(cycle) !== 0;
    return near(cycle)?.cycle ?? (isBusy ? capture.turn(index, cycle).start : cycle);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const targets: Record<string, number | undefined> = {
      ArrowLeft: landmarks.findLast(({ cycle }) => cycle < cursor)?.cycle,
      ArrowRight: landmarks.find(({ cycle }) => cycle > cursor)?.cycle,
      PageUp: Math.max(Math.floor(cursor - end / PAGES), capture.start),
      PageDown: Math.min(Math.floor(cursor + end / PAGES), end),
      Home: capture.start,
      End: end,
    };
    if (!(event.key in targets)) return;
    event.preventDefault();
    const target = targets[event.key];
    if (target !== undefined) goTo(target);
  };
  const describe = (cycle: number): string => `${duration(cycle)}, cycle ${grouped(Math.floor(cycle))}`;
  const tip = (place: TipPlace, at: number): ReactNode => {
    const landmark = near(at);
    const cycle = landmark?.cycle ?? at;
    const busy = busyAt(at);
    const devices = BUS_DEVICES.filter((_, bit) => (busy >> bit) & 1).map(
      (each) => BUS_DEVICE_INFO[each].title,
    );
    return (
      <PointerTip place={place}>
        {landmark && <strong>{landmark.text}</strong>}
        <div>{describe(cycle)}</div>
        <div className="muted">
          {cycle < capture.start
            ? "No longer in the capture. A click takes the machine back there."
            : devices.join(", ") || "The bus is idle"}
        </div>
      </PointerTip>
    );
  };
  const here = landmarks.find(({ cycle }) => cycle === cursor);

  return (
    <div
      ref={measure}
      className="run-strip"
      role="slider"
      aria-label="The whole run. Left and right go from landmark to landmark."
      aria-valuemin={0}
      aria-valuemax={end}
      aria-valuenow={Math.min(cursor, end)}
      aria-valuetext={`${here ? `${here.text}, ` : ""}${describe(cursor)}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        goTo(meantBy(cycleOf(event)));
      }}
      onPointerMove={(event) => {
        const { top, bottom } = event.currentTarget.getBoundingClientRect();
        const cycle = cycleOf(event);
        setPointer({ x: event.clientX, top, bottom, cycle });
        const isDragged = event.currentTarget.hasPointerCapture(event.pointerId) && cycle !== pointer?.cycle;
        if (isDragged && cycle >= capture.start) onCentre(cycle);
      }}
      onPointerLeave={() => setPointer(null)}
    >
      {size.width > 0 && (
        <StripCanvas
          strip={{ capture, landmarks, width: size.width, scale }}
          box={[xOf(shown.from) - 2, xOf(shown.to) + 2]}
        />
      )}
      {pointer && tip(pointer, pointer.cycle)}
    </div>
  );
}
