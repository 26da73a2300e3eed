import { type PointerEvent, type ReactNode, useMemo, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { useSteady } from "../../kit/use-steady.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { showMoment } from "../../state/focus.ts";
import type { Lane, LaneId } from "../../widgets/waveform/lanes.ts";
import { edgeFrom, measure } from "../../widgets/waveform/measure.ts";
import { type Note, type Picture, paintWaves } from "../../widgets/waveform/painter.ts";
import { LABEL_WIDTH } from "../../widgets/waveform/placement.ts";
import { paintRuler } from "../../widgets/waveform/ruler.ts";
import { WaveCanvas } from "../../widgets/waveform/wave-canvas.tsx";
import { LaneList, rowAt } from "./lane-list.tsx";
import { MeasurementText, PointerTip, summaryOf } from "./pointer-tip.tsx";
import { snapToEdge } from "./snap.ts";
import type { ViewControl } from "./use-view.ts";

const DRAG_PIXELS = 3;
/** Anything narrower cannot be pointed at on purpose. */
const LEAST_MEASURED_PIXELS = 2;

interface WaveAreaProps {
  capture: Capture;
  picture: Picture & Required<Pick<Picture, "known">>;
  all: readonly Lane[];
  /** Cursor A. */
  cursor: number;
  control: ViewControl;
  /** The tip waits for the wheel to rest, since each change of it has the whole page painted again. */
  isWheeling: boolean;
  onSecond(cycle: number): void;
}

/** The ruler and the lanes, with all that the pointer does on them. */
export function WaveArea(props: WaveAreaProps): ReactNode {
  const { capture, picture, all, cursor, control, isWheeling, onSecond } = props;
  const { rows, view, scene, known, width, notes = [] } = picture;
  const lanes = useRef<HTMLDivElement>(null);
  const drag = useRef<{ x: number; moved: boolean } | null>(null);
  /** From the top left of the first lane's waveform. */
  const [pointer, setPointer] = useState<{ x: number; y: number } | null>(null);
  const [selectedId, setSelected] = useState<LaneId>("read");
  const [hasKeyboard, setHasKeyboard] = useState(false);
  const selected = rows.find(({ id }) => id === selectedId) ?? rows.at(0);

  const pointOf = ({ clientX, clientY }: { clientX: number; clientY: number }): { x: number; y: number } => {
    const { left, top } = (lanes.current as HTMLElement).getBoundingClientRect();
    return { x: clientX - left - LABEL_WIDTH, y: clientY - top };
  };
  const cycleAt = (x: number): number => Math.max(view.left + x * view.scale, 0);
  const row = pointer ? rowAt(rows, pointer.y)?.row : hasKeyboard ? selected : undefined;
  const cycle = pointer ? cycleAt(pointer.x) : cursor;
  // biome-ignore lint/correctness/useExhaustiveDependencies: the rows are made anew as the capture grows, and an id says all
  const found = useMemo(
    () => (row ? measure(capture, row, cycle, known.to) : null),
    [capture, row?.id, cycle, known.to],
  );
  const measured =
    found && (!pointer || found.to - found.from >= LEAST_MEASURED_PIXELS * view.scale) && found;
  const word =
    row?.kind === "decoded" ? scene[row.id]?.find(({ from, to }) => from <= cycle && cycle < to) : undefined;
  const arrow: Note[] = row && measured ? [{ lane: row.id, look: "measure", ...measured }] : [];

  const onPointerMove = (event: PointerEvent): void => {
    const { clientX } = event;
    const held = drag.current;
    if (held && (held.moved || Math.abs(clientX - held.x) >= DRAG_PIXELS)) {
      drag.current = { x: clientX, moved: true };
      // Left to itself, React would draw it a frame later.
      flushSync(() => {
        control.pan(held.x - clientX);
        setPointer(null);
      });
      return;
    }
    const point = pointOf(event);
    setPointer(point.x < 0 ? null : point);
  };
  const onPointerUp = (event: PointerEvent): void => {
    const { x, y } = pointOf(event);
    const isClick = drag.current?.moved === false && x >= 0;
    drag.current = null;
    if (!isClick) return;
    const [at, under] = [cycleAt(x), rowAt(rows, y)?.row];
    const own = under ? measure(capture, under, at, known.to) : null;
    const edge = event.altKey ? null : snapToEdge(at, view.scale, own, rows, scene);
    // Away from any edge B goes to the nearest of the clock's, since /CS rises on a falling one.
    if (event.shiftKey) onSecond(edge ?? Math.round(at * 2) / 2);
    else {
      control.pan(0);
      showMoment(edge ?? Math.floor(at));
    }
  };
  const tip = (): ReactNode => {
    const text = measured && row ? <MeasurementText title={row.title} found={measured} /> : word?.text;
    if (!text || !row || !lanes.current) return null;
    const box = lanes.current.getBoundingClientRect();
    const top = rows.slice(0, rows.indexOf(row)).reduce((y, { height }) => y + height, box.top);
    const x = Math.min(Math.max((cycle - view.left) / view.scale + LABEL_WIDTH, LABEL_WIDTH), width);
    return <PointerTip place={{ x: box.left + x, top, bottom: top + row.height }}>{text}</PointerTip>;
  };

  return (
    <div
      onPointerDown={({ clientX, currentTarget, pointerId, button }) => {
        if (button !== 0) return;
        currentTarget.setPointerCapture(pointerId);
        drag.current = { x: clientX, moved: false };
      }}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerUp}
      onPointerLeave={() => setPointer(null)}
    >
      <WaveCanvas
        className="wave-ruler"
        label="Time and cycles"
        paint={(surface) => paintRuler(surface, picture, picture.cursors)}
      />
      <div ref={lanes} className="wave-lanes">
        <WaveCanvas
          label="The system bus and the port's lines"
          paint={(surface) =>
            paintWaves(surface, {
              ...picture,
              isUntitled: true,
              notes: [...notes, ...arrow],
              aim: pointer && snapToEdge(cycle, view.scale, found, rows, scene),
            })
          }
        />
        <LaneList
          all={all}
          rows={rows}
          selected={selected}
          onSelect={setSelected}
          onKeyboard={useSteady((isHere) => {
            setHasKeyboard(isHere);
            if (isHere) setPointer(null);
          })}
          onEdge={useSteady((way) => {
            const edge = selected && edgeFrom(capture, selected, cursor, way, known.to);
            if (typeof edge === "number") showMoment(edge);
          })}
        />
      </div>
      <span className="visually-hidden" role="status">
        {!pointer && row && measured && summaryOf(row.title, measured)}
      </span>
      {!isWheeling && tip()}
    </div>
  );
}
