import "./analyser.css";
import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useMemo, useState } from "react";
import { attempt } from "../../kit/notices.ts";
import { useSize } from "../../kit/use-size.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { restingCycle, type Stride, stepCursor } from "../../state/capture/cursor.ts";
import { useTimingEdit } from "../../state/capture/timing-edit.ts";
import { useCapture } from "../../state/capture/use-capture.ts";
import { useFocus } from "../../state/focus.ts";
import { useIoMap } from "../../state/io-map.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { usePreferences } from "../../state/preferences.ts";
import { useStatus } from "../../state/status.ts";
import { decodedRows } from "../../widgets/waveform/decoded.ts";
import { allLanes, busyLanes } from "../../widgets/waveform/lanes.ts";
import { LABEL_WIDTH } from "../../widgets/waveform/placement.ts";
import { RULER_HEIGHT } from "../../widgets/waveform/ruler.ts";
import { buildScene } from "../../widgets/waveform/scene.ts";
import { compareEdit } from "./comparison.ts";
import { ComparisonPane } from "./comparison-pane.tsx";
import { Explanation } from "./explanation.tsx";
import { ImportedPane } from "./imported/imported-pane.tsx";
import { differenceNotes, fileScenes, withFileLanes } from "./imported/overlay.ts";
import { useLinedUp } from "./imported/use-lined-up.ts";
import { layOut, NO_CHOICES } from "./lane-choices.ts";
import { laneMenu } from "./lane-list.tsx";
import { RunStrip } from "./run-strip.tsx";
import { useView } from "./use-view.ts";
import { WaveArea } from "./wave-area.tsx";
import { WaveBar } from "./wave-bar.tsx";

/** `live` is a new object whenever the capture has more in it. */
function Analyser({ live }: { live: { capture: Capture; now: number } }): ReactNode {
  const { capture, now } = live;
  const moment = useFocus((state) => state.moment);
  const running = useStatus((status) => status.running);
  const choices = usePreferences(({ lanes }) => lanes ?? NO_CHOICES);
  const ioMap = useIoMap();
  const cart = useLive(async () => (await worker.devices.cart())?.board ?? null, []) ?? null;
  const [second, setSecond] = useState<number | null>(null);
  const [area, setArea] = useState<HTMLElement | null>(null);
  const [measure, size] = useSize();
  const width = Math.max(size.width - LABEL_WIDTH, 1);
  const known = { from: capture.start, to: Math.max(now, capture.busEnd) };
  const cursor = moment?.cycle ?? restingCycle(capture, now);
  const control = useView(width, moment ? cursor : known.to, known);
  const { view, zoom, pan } = control;

  const resets = useStatus((status) => status.resets);
  const startAgain = useEffectEvent(() => {
    setSecond(null);
    control.start();
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: a reset is a new capture
  useEffect(() => startAgain(), [resets]);

  const track = useEffectEvent(() => {
    if (!moment) control.follow();
    else if (moment.until === undefined) control.reveal(moment.cycle);
    else control.frame(moment.cycle, moment.until);
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: each new request moves the view, once it has a width
  useEffect(() => (size.width > 0 ? track() : undefined), [moment, size.width > 0]);

  const hasCursor = !running || moment !== null;
  const placed = hasCursor ? cursor : null;
  const linedUp = useLinedUp(capture, placed, second);
  const links = linedUp?.links;
  const hasFlash = Boolean(cart?.flash.length);
  const [all, busy] = useMemo(
    () =>
      [allLanes(live.capture), busyLanes(live.capture, hasFlash)].map((lanes) =>
        withFileLanes(lanes, links ?? []),
      ),
    [live, hasFlash, links],
  );
  const { left, scale } = view;
  const scene = useMemo(
    () => ({
      ...buildScene(live.capture, { left, scale }, width, known.to),
      ...decodedRows(live.capture, { left, scale }, width, ioMap, cart),
    }),
    [live, left, scale, width, known.to, ioMap, cart],
  );
  const fromFile =
    linedUp?.shown && fileScenes(linedUp.links, linedUp.shown.shift, linedUp.file.capture.endNs, view, width);
  const rows = layOut(all, busy, choices, size.height - RULER_HEIGHT - 1);
  const cursors = [
    ...(hasCursor ? [{ cycle: cursor, name: "A" }] : []),
    ...(second === null ? [] : [{ cycle: second, name: "B" }]),
  ];
  const shown = { from: Math.max(left, known.from), to: Math.min(left + width * scale, known.to) };
  const between = second === null ? null : { from: Math.min(cursor, second), to: Math.max(cursor, second) };

  const edit = useTimingEdit(({ made, tried }) => tried ?? made);
  const comparison = useMemo(
    () => edit && compareEdit(edit, placed === null ? null : capture.accessAt(placed)),
    [edit, capture, placed],
  );

  const onKeyDown = (event: KeyboardEvent): void => {
    const step = (stride: Stride, way: 1 | -1) => () => attempt(stepCursor(stride, way));
    const across = event.shiftKey ? "beat" : "cycle";
    const keys: Record<string, () => unknown> = {
      ArrowLeft: step(across, -1),
      ArrowRight: step(across, 1),
      ArrowUp: step("access", -1),
      ArrowDown: step("access", 1),
      "+": () => zoom(0.5),
      "=": () => zoom(0.5),
      "-": () => zoom(2),
      "0": control.fit,
      b: () => setSecond(second === cursor ? null : cursor),
    };
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };

  // React's own listener is passive, and could not keep a zoom from scrolling the lanes too.
  const onWheel = useEffectEvent((event: WheelEvent) => {
    const { deltaX, deltaY, shiftKey, clientX } = event;
    const x = clientX - (area as HTMLElement).getBoundingClientRect().left - LABEL_WIDTH;
    if (x < 0) return;
    event.preventDefault();
    if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) pan(deltaX || deltaY);
    else zoom(2 ** (Math.max(Math.min(deltaY, 120), -120) / 200), x);
  });
  useEffect(() => {
    measure(area);
    const listener = (event: WheelEvent): void => onWheel(event);
    area?.addEventListener("wheel", listener, { passive: false });
    return () => area?.removeEventListener("wheel", listener);
  }, [area, measure]);

  return (
    <>
      <div className="column analyser-main">
        <WaveBar
          capture={capture}
          control={control}
          cursor={placed}
          second={second}
          ranges={{ "this view": shown, "A to B": between, "the whole capture": known }}
          laneItems={() => laneMenu(all, rows, choices)}
        />
        <RunStrip capture={capture} end={known.to} cursor={cursor} shown={shown} onCentre={control.centre} />
        <div
          ref={setArea}
          className="wave-area"
          role="application"
          aria-label="Waveform. Arrows move the cursor; plus and minus zoom."
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the analyser's keys
          tabIndex={0}
          onKeyDown={onKeyDown}
        >
          {size.width > 0 && (
            <WaveArea
              capture={capture}
              picture={{
                width: size.width,
                view,
                origin: moment?.cycle,
                rows,
                scene: { ...scene, ...fromFile?.buses },
                overlay: fromFile?.overlay,
                notes: linedUp?.shown && differenceNotes(linedUp.shown),
                cursors,
                known,
              }}
              all={all}
              cursor={cursor}
              control={control}
              onSecond={setSecond}
            />
          )}
        </div>
        <div className="row status-line">
          {hasCursor ? (
            <Explanation capture={capture} cycle={cursor} />
          ) : (
            <span className="clip muted">
              Drag to pan, and use the wheel to zoom. Pause or click to have a cycle explained.
            </span>
          )}
        </div>
      </div>
      {edit && comparison ? (
        <ComparisonPane edit={edit} comparison={comparison} />
      ) : (
        linedUp && <ImportedPane key={linedUp.file.name} linedUp={linedUp} />
      )}
    </>
  );
}

export function WaveformPanel(): ReactNode {
  const live = useCapture();
  return (
    <div className="analyser" data-testid="waveform">
      {live && <Analyser live={live} />}
    </div>
  );
}
