import { X } from "lucide-react";
import type { ReactNode } from "react";
import { BUS_DEVICE_INFO } from "../../../machine/bus/control-registers.ts";
import { beatsOf, directionOf, isAddressed, lengthOf } from "../../../machine/bus/waveform.ts";
import { hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { useSize } from "../../kit/use-size.ts";
import { forgetTimingEdit, type TimingEdit } from "../../state/capture/timing-edit.ts";
import { KIND_TITLES } from "../../widgets/filter-fields.tsx";
import { duration } from "../../widgets/units.ts";
import { AccessDiagram, fitting } from "../../widgets/waveform/access-diagram.tsx";
import { accessLanes } from "../../widgets/waveform/lanes.ts";
import { paintRuler, RULER_HEIGHT } from "../../widgets/waveform/ruler.ts";
import { WaveCanvas } from "../../widgets/waveform/wave-canvas.tsx";
import { type Change, type Comparison, extraCycles } from "./comparison.ts";

const CAPTION_HEIGHT = 16;
/** The lanes that are given up for want of room, in that order. */
const DISPENSABLE = ["clock", "address", "phase", "data"];
const [LEAST_LANE_HEIGHT, MOST_LANE_HEIGHT] = [12, 22];

function ChangeText({ title, before, after }: Change): ReactNode {
  const sign = after > before ? "+" : "−";
  return (
    <li>
      <span className="muted">{title}</span> {before} → <strong>{after}</strong> cycles{" "}
      <span className="warning">
        {sign}
        {duration(Math.abs(after - before))}
      </span>
    </li>
  );
}

/** The same access before and after an edit, to one scale. */
export function ComparisonPane({
  edit,
  comparison,
}: {
  edit: TimingEdit;
  comparison: Comparison;
}): ReactNode {
  const { before, after, isCaptured, registers, changes } = comparison;
  const { device, kind, size, address } = before;
  const [measure, { width, height }] = useSize();
  const placement = fitting(Math.max(lengthOf(before), lengthOf(after)), width);
  const room = (height - RULER_HEIGHT) / 2 - CAPTION_HEIGHT - 1;
  const all = accessLanes(device, directionOf(kind) === "write");
  const dropped = DISPENSABLE.slice(0, Math.max(all.length - Math.floor(room / LEAST_LANE_HEIGHT), 0));
  const lanes = all.filter(({ id }) => !dropped.includes(id));
  const laneHeight = Math.min(Math.max(Math.floor(room / lanes.length), LEAST_LANE_HEIGHT), MOST_LANE_HEIGHT);
  const rows = lanes.map((lane) => ({ ...lane, height: laneHeight }));
  const sides = [
    ["Before", before, after, edit.before],
    ["After", after, before, edit.after],
  ] as const;
  const where = !isCaptured ? ", as an example" : isAddressed(before) ? ` at ${hex(address)}` : "";

  return (
    <section className="side-pane" aria-label="Before and after" data-testid="comparison">
      <div className="bar">
        <h3 className="clip">
          {BUS_DEVICE_INFO[device].title} {size * 8}-bit {KIND_TITLES[kind]}
          {where}
        </h3>
        <Button icon={X} title="Close the comparison" onClick={forgetTimingEdit} />
      </div>
      <div ref={measure} className="fill comparison-diagrams">
        {width > 0 && (
          <WaveCanvas label="Time and cycles" paint={(surface) => paintRuler(surface, placement)} />
        )}
        {sides.map(([title, access, other, values]) => (
          <div key={title}>
            <p className="clip" style={{ height: CAPTION_HEIGHT }}>
              <strong>{title}</strong>{" "}
              <span className="mono muted">
                {registers.map((name) => `${name} ${hex(values[name])}`).join(", ")}
              </span>
            </p>
            {width > 0 && (
              <AccessDiagram
                label={`${title}: ${lengthOf(access)} cycles`}
                accesses={[access]}
                placement={placement}
                rows={rows}
                notes={extraCycles(access, other)}
              />
            )}
          </div>
        ))}
      </div>
      <ul className="changes" aria-label="The difference">
        {beatsOf(before) !== beatsOf(after) && (
          <li>
            <span className="muted">beats</span> {beatsOf(before)} → <strong>{beatsOf(after)}</strong>
          </li>
        )}
        {changes.map((change) => (
          <ChangeText key={change.title} {...change} />
        ))}
        {changes.length === 0 && <li className="muted">No length changes, only the address.</li>}
      </ul>
    </section>
  );
}
