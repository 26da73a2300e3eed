import "./analyser.css";
import { type ReactNode, useEffect, useMemo, useState } from "react";
import { restingCycle } from "../../state/capture/cursor.ts";
import { useTimingEdit } from "../../state/capture/timing-edit.ts";
import { type LiveCapture, useCapture } from "../../state/capture/use-capture.ts";
import { useFocus } from "../../state/focus.ts";
import { useIoMap } from "../../state/io-map.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { usePreferences } from "../../state/preferences.ts";
import { useStatus } from "../../state/status.ts";
import { allLanes, busyLanes } from "../../widgets/waveform/lanes.ts";
import { compareEdit } from "./comparison.ts";
import { ComparisonPane } from "./comparison-pane.tsx";
import { Explanation } from "./explanation.tsx";
import { ImportedPane } from "./imported/imported-pane.tsx";
import { withFileLanes } from "./imported/overlay.ts";
import { useLinedUp } from "./imported/use-lined-up.ts";
import { NO_CHOICES } from "./lane-choices.ts";
import { WaveView } from "./wave-view.tsx";

/** All that does not change with a pan or a zoom. */
function Analyser({ live }: { live: LiveCapture }): ReactNode {
  const { capture, now } = live;
  const moment = useFocus((state) => state.moment);
  const running = useStatus((status) => status.running);
  const choices = usePreferences(({ lanes }) => lanes ?? NO_CHOICES);
  const ioMap = useIoMap();
  const cart = useLive(async () => (await worker.devices.cart())?.board ?? null, []) ?? null;
  const [second, setSecond] = useState<number | null>(null);
  const cursor = moment?.cycle ?? restingCycle(capture, now);

  const resets = useStatus((status) => status.resets);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a reset is a new capture
  useEffect(() => setSecond(null), [resets]);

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
  const edit = useTimingEdit(({ made, tried }) => tried ?? made);
  const comparison = useMemo(
    () => edit && compareEdit(edit, placed === null ? null : capture.accessAt(placed)),
    [edit, capture, placed],
  );

  return (
    <>
      <div className="column analyser-main">
        <WaveView
          live={live}
          resets={resets}
          moment={moment}
          cursor={cursor}
          hasCursor={hasCursor}
          second={second}
          onSecond={setSecond}
          lanes={{ all, busy, choices }}
          ioMap={ioMap}
          cart={cart}
          linedUp={linedUp}
        />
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
