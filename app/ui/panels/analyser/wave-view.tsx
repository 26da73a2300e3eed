import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useMemo, useState } from "react";
import type { CartView } from "../../../machine/expansion/view.ts";
import type { IoMap } from "../../../machine/io-map.ts";
import { attempt } from "../../kit/notices.ts";
import { useSize } from "../../kit/use-size.ts";
import { useSteady } from "../../kit/use-steady.ts";
import { type Stride, stepCursor } from "../../state/capture/cursor.ts";
import type { LiveCapture } from "../../state/capture/use-capture.ts";
import type { Focus } from "../../state/focus.ts";
import type { LaneChoices } from "../../state/preferences.ts";
import { decodedRows } from "../../widgets/waveform/decoded.ts";
import type { Lane } from "../../widgets/waveform/lanes.ts";
import { LABEL_WIDTH } from "../../widgets/waveform/placement.ts";
import { RULER_HEIGHT } from "../../widgets/waveform/ruler.ts";
import { buildScene } from "../../widgets/waveform/scene.ts";
import { differenceNotes, fileScenes } from "./imported/overlay.ts";
import type { LinedUp } from "./imported/use-lined-up.ts";
import { layOut } from "./lane-choices.ts";
import { laneMenu } from "./lane-list.tsx";
import { RunStrip } from "./run-strip.tsx";
import { useView } from "./use-view.ts";
import { useWheel } from "./use-wheel.ts";
import { WaveArea } from "./wave-area.tsx";
import { WaveBar } from "./wave-bar.tsx";

interface WaveViewProps {
  live: LiveCapture;
  resets: number;
  moment: Focus["moment"];
  /** Cursor A, which is not shown while the machine runs away from it, and B. */
  cursor: number;
  hasCursor: boolean;
  second: number | null;
  onSecond(cycle: number | null): void;
  lanes: { all: readonly Lane[]; busy: readonly Lane[]; choices: LaneChoices };
  ioMap: IoMap;
  cart: CartView | null;
  linedUp: LinedUp | null;
}

/** The bar, the strip and the lanes. It renders in every frame of a pan or a zoom. */
export function WaveView(props: WaveViewProps): ReactNode {
  const { live, resets, moment, cursor, hasCursor, second, onSecond, ioMap, cart, linedUp } = props;
  const { all, busy, choices } = props.lanes;
  const { capture, now } = live;
  const [area, setArea] = useState<HTMLElement | null>(null);
  const [measure, size] = useSize();
  const width = Math.max(size.width - LABEL_WIDTH, 1);
  const known = { from: capture.start, to: Math.max(now, capture.busEnd) };
  const control = useView(width, moment ? cursor : known.to, known);
  const { view, zoom } = control;

  const startAgain = useEffectEvent(control.start);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a reset is a new capture
  useEffect(() => startAgain(), [resets]);

  const track = useEffectEvent(() => {
    if (!moment) control.follow();
    else if (moment.until === undefined) control.reveal(moment.cycle);
    else control.frame(moment.cycle, moment.until);
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: each new request moves the view, once it has a width
  useEffect(() => (size.width > 0 ? track() : undefined), [moment, size.width > 0]);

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
  const room = size.height - RULER_HEIGHT - 1;
  const rows = useMemo(() => layOut(all, busy, choices, room), [all, busy, choices, room]);
  const cursors = [
    ...(hasCursor ? [{ cycle: cursor, name: "A" }] : []),
    ...(second === null ? [] : [{ cycle: second, name: "B" }]),
  ];
  const shown = { from: Math.max(left, known.from), to: Math.min(left + width * scale, known.to) };
  const between = second === null ? null : { from: Math.min(cursor, second), to: Math.max(cursor, second) };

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
      b: () => onSecond(second === cursor ? null : cursor),
    };
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };

  const isWheeling = useWheel(area, control);
  useEffect(() => measure(area), [area, measure]);

  return (
    <>
      <WaveBar
        capture={capture}
        cursor={hasCursor ? cursor : null}
        pc={capture.accessAt(cursor)?.pc}
        second={second}
        isFollowing={control.isFollowing && !moment}
        zoom={useSteady(zoom)}
        fit={useSteady(control.fit)}
        follow={useSteady(control.follow)}
        ranges={useSteady(() => ({ "this view": shown, "A to B": between, "the whole capture": known }))}
        laneItems={useSteady(() => laneMenu(all, rows, choices))}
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
            isWheeling={isWheeling}
            onSecond={onSecond}
          />
        )}
      </div>
    </>
  );
}
