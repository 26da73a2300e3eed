import "./analyser.css";
import { ChevronLeft, ChevronRight, Download, Info, Maximize2, ZoomIn, ZoomOut } from "lucide-react";
import {
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
} from "react";
import { INFERRED_EDGES } from "../../../machine/bus/phases.ts";
import { count } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { Checkbox } from "../../kit/choice.tsx";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { attempt } from "../../kit/notices.ts";
import { useSize } from "../../kit/use-size.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { restingCycle, type Stride, stepCursor } from "../../state/capture/cursor.ts";
import { useCapture } from "../../state/capture/use-capture.ts";
import { showMoment, useFocus } from "../../state/focus.ts";
import { useStatus } from "../../state/status.ts";
import { CycleLink } from "../../widgets/cycle-link.tsx";
import { duration } from "../../widgets/units.ts";
import { allLanes, busyLanes } from "../../widgets/waveform/lanes.ts";
import { LABEL_WIDTH, RULER_HEIGHT } from "../../widgets/waveform/painter.ts";
import { buildScene } from "../../widgets/waveform/scene.ts";
import { WaveCanvas } from "../../widgets/waveform/wave-canvas.tsx";
import { Explanation } from "./explanation.tsx";
import { useView } from "./use-view.ts";

const [LEAST_LANE_HEIGHT, MOST_LANE_HEIGHT] = [12, 26];
const DRAG_PIXELS = 3;
const STRIDES: readonly Stride[] = ["cycle", "beat", "access"];

function exportItems(capture: Capture, ranges: Record<string, [number, number] | null>): MenuItem[] {
  return (["vcd", "csv"] as const).flatMap((format) =>
    Object.entries(ranges).map(([what, range]) => ({
      label: `${format.toUpperCase()} of ${what}`,
      disabled: !range,
      run: async () =>
        range &&
        (await import("./export.ts")).exportCapture(
          capture,
          format,
          Math.floor(range[0]),
          Math.ceil(range[1]),
        ),
    })),
  );
}

function Stepper({ stride }: { stride: Stride }): ReactNode {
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
}

function Analyser({ capture, now }: { capture: Capture; now: number }): ReactNode {
  const moment = useFocus((state) => state.moment);
  const running = useStatus((status) => status.running);
  const [second, setSecond] = useState<number | null>(null);
  const [showsAll, setShowsAll] = useState(false);
  const [measure, size] = useSize();
  const width = Math.max(size.width - LABEL_WIDTH, 1);
  const known = { from: capture.start, to: Math.max(now, capture.busEnd) };
  const cursor = moment?.cycle ?? restingCycle(capture, now);
  const { view, isFollowing, follow, start, zoom, pan, fit, reveal, frame } = useView(
    width,
    moment ? cursor : known.to,
    known,
  );
  const drag = useRef<{ x: number; moved: boolean } | null>(null);

  const resets = useStatus((status) => status.resets);
  const startAgain = useEffectEvent(() => {
    setSecond(null);
    start();
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: a reset is a new capture
  useEffect(() => startAgain(), [resets]);

  const track = useEffectEvent(() => {
    if (!moment) follow();
    else if (moment.until === undefined) reveal(moment.cycle);
    else frame(moment.cycle, moment.until);
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: each new request moves the view
  useEffect(() => track(), [moment]);

  const lanes = showsAll ? allLanes(capture) : busyLanes(capture);
  const fitting = Math.floor((size.height - RULER_HEIGHT) / lanes.length);
  const laneHeight = Math.min(Math.max(fitting, LEAST_LANE_HEIGHT), MOST_LANE_HEIGHT);
  const hasCursor = !running || moment !== null;
  const cursors = [
    ...(hasCursor ? [{ cycle: cursor, name: "A" }] : []),
    ...(second === null ? [] : [{ cycle: second, name: "B" }]),
  ];
  const xOf = ({ clientX, currentTarget }: { clientX: number; currentTarget: Element }): number =>
    clientX - currentTarget.getBoundingClientRect().left - LABEL_WIDTH;

  const onPointerMove = ({ clientX }: PointerEvent): void => {
    if (!drag.current || (!drag.current.moved && Math.abs(clientX - drag.current.x) < DRAG_PIXELS)) return;
    pan(drag.current.x - clientX);
    drag.current = { x: clientX, moved: true };
  };
  const onPointerUp = (event: PointerEvent): void => {
    const isClick = drag.current?.moved === false && xOf(event) >= 0;
    drag.current = null;
    const cycle = Math.max(view.left + xOf(event) * view.scale, 0);
    // B goes to the nearest edge of the clock, since /CS rises on a falling one.
    if (isClick && event.shiftKey) setSecond(Math.round(cycle * 2) / 2);
    else if (isClick) {
      pan(0);
      showMoment(Math.floor(cycle));
    }
  };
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
      "0": fit,
      b: () => setSecond(second === cursor ? null : cursor),
    };
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };
  const ranges = {
    "this view": [Math.max(view.left, known.from), Math.min(view.left + width * view.scale, known.to)] as [
      number,
      number,
    ],
    "A to B":
      second === null ? null : ([Math.min(cursor, second), Math.max(cursor, second)] as [number, number]),
    "the whole capture": [known.from, known.to] as [number, number],
  };

  return (
    <>
      <div className="bar">
        {STRIDES.map((stride) => (
          <Stepper key={stride} stride={stride} />
        ))}
        <Button icon={ZoomIn} title="Zoom in (+)" onClick={() => zoom(0.5)} />
        <Button icon={ZoomOut} title="Zoom out (-)" onClick={() => zoom(2)} />
        <Button icon={Maximize2} title="Show the whole capture (0)" onClick={fit} />
        <Button
          variant="quiet"
          pressed={isFollowing && !moment}
          title="Keep the newest cycle in view"
          onClick={() => {
            useFocus.setState({ moment: null });
            follow();
          }}
        >
          Follow
        </Button>
        <Checkbox checked={showsAll} onChange={setShowsAll}>
          Idle lines
        </Checkbox>
        <span className="clip" role="status" aria-live="off">
          {hasCursor && (
            <>
              <span className="muted">A</span> <CycleLink
                cycle={cursor}
                pc={capture.accessAt(cursor)?.pc}
              />{" "}
            </>
          )}
          {second === null ? (
            <span className="muted">Click for cursor A, Shift-click for B</span>
          ) : (
            <>
              <span className="muted">to B</span> {count(Math.abs(second - cursor), "cycle")},{" "}
              {duration(Math.abs(second - cursor))}
            </>
          )}
        </span>
        <span className="row muted" title={INFERRED_EDGES}>
          <Info size={13} aria-hidden /> edges inferred
        </span>
        <Menu icon={Download} title="Export" items={() => exportItems(capture, ranges)} />
      </div>
      <div
        ref={measure}
        className="wave-area"
        role="application"
        aria-label="Waveform. Arrows move the cursor; plus and minus zoom."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the analyser's keys
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerDown={({ clientX, currentTarget, pointerId, button }) => {
          if (button !== 0) return;
          currentTarget.setPointerCapture(pointerId);
          drag.current = { x: clientX, moved: false };
        }}
        onPointerMove={onPointerMove}
        onPointerUp={onPointerUp}
        onWheel={(event) => {
          const { deltaX, deltaY, shiftKey } = event;
          if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) pan(deltaX || deltaY);
          else if (xOf(event) >= 0) zoom(2 ** (Math.max(Math.min(deltaY, 120), -120) / 200), xOf(event));
        }}
      >
        {size.width > 0 && (
          <WaveCanvas
            label="The system bus and the port's lines"
            picture={() => ({
              width: size.width,
              laneHeight,
              lanes,
              view,
              cursors,
              known,
              scene: buildScene(capture, view, width, known.to),
            })}
          />
        )}
      </div>
      <div className="row status-line">
        {hasCursor ? (
          <Explanation capture={capture} cycle={cursor} />
        ) : (
          <span className="muted">
            Drag to pan, and use the wheel to zoom. Pause or click to have a cycle explained.
          </span>
        )}
      </div>
    </>
  );
}

export function WaveformPanel(): ReactNode {
  const live = useCapture();
  return (
    <div className="column" data-testid="waveform">
      {live && <Analyser {...live} />}
    </div>
  );
}
