import { type ReactNode, useState } from "react";
import { DIRECTIONS } from "../../../machine/bus/cost-table.ts";
import { type MemoryPart, margins } from "../../../machine/bus/margins.ts";
import { INFERRED_EDGES } from "../../../machine/bus/phases.ts";
import { type BusTiming, type Direction, dmaTiming } from "../../../machine/bus/timing.ts";
import { type BusAccess, sampleAccess, sampleBurst } from "../../../machine/bus/waveform.ts";
import { Segmented } from "../../kit/choice.tsx";
import { useSize } from "../../kit/use-size.ts";
import { AccessDiagram, fitting, totalCycles } from "../../widgets/waveform/access-diagram.tsx";
import { accessLanes, type Row } from "../../widgets/waveform/lanes.ts";
import { paintRuler } from "../../widgets/waveform/ruler.ts";
import { WaveCanvas } from "../../widgets/waveform/wave-canvas.tsx";
import { requirementNotes } from "./requirements.ts";

const LANE_HEIGHT = 13;
/** With more, the phases give up their lane, so that the last figure stays in sight. */
const FIGURES_BESIDE_PHASES = 3;
const MASTERS = ["CPU", "DMA 5"] as const;
type Master = (typeof MASTERS)[number];

function sample(master: Master, timing: BusTiming, way: Direction): BusAccess[] {
  if (master === "CPU") return [sampleAccess(timing, way, timing.width * 2)];
  return sampleBurst(dmaTiming(timing.delaySize, timing.comDelay), way);
}

interface DiagramsProps {
  timing: BusTiming;
  /** The machine's, if that is another. */
  present: BusTiming | null;
  part: MemoryPart;
  /** Whether the device is the port, whose DMA can be drawn too. */
  isPort: boolean;
}

/** An access of at least two beats, with what the part needs of it. The machine's own is drawn to the same scale. */
export function Diagrams({ timing, present, part, isPort }: DiagramsProps): ReactNode {
  const [measure, { width }] = useSize();
  const [chosen, setChosen] = useState<Master>("CPU");
  const [way, setWay] = useState<Direction>("read");
  const master = isPort ? chosen : "CPU";
  const accesses = sample(master, timing, way);
  const others = present ? sample(master, present, way) : [];
  const notes = master === "CPU" ? requirementNotes(accesses[0], part) : [];
  const placement = fitting(
    Math.max(totalCycles(accesses), totalCycles(others), ...notes.map(({ to }) => to)),
    width,
  );
  const rows = accessLanes("exp1", way === "write")
    .filter(({ id }) => id !== "clock" && (id !== "phase" || notes.length <= FIGURES_BESIDE_PHASES))
    .map((lane) => ({ ...lane, height: LANE_HEIGHT }));
  const figures = notes.map(
    ({ lane, title }): Row => ({ id: lane, title, kind: "decoded", colour: "--text", height: LANE_HEIGHT }),
  );
  const title = `${master === "CPU" ? `${accesses[0].size * 8}-bit` : "DMA"} ${way}`;
  const isMissed = (each: Direction): boolean =>
    margins(timing, part, [each]).some(({ marginNs }) => marginNs < 0);
  return (
    <section className="section workbench-diagram">
      <div className="row">
        <Segmented
          label="Direction"
          value={way}
          options={DIRECTIONS}
          describe={(each) => (each === "read" ? "Read" : "Write") + (isMissed(each) ? " (too fast)" : "")}
          onChange={setWay}
        />
        {isPort && (
          <>
            <span className="muted">by</span>
            <Segmented label="Accesses by" value={master} options={MASTERS} onChange={setChosen} />
          </>
        )}
        <span className="spacer" />
        <span className="muted nowrap" title={INFERRED_EDGES}>
          {title}, edges inferred
        </span>
      </div>
      <div ref={measure} style={{ minHeight: 1 }}>
        {width > 0 && (
          <>
            <WaveCanvas label="Time and cycles" paint={(surface) => paintRuler(surface, placement)} />
            <AccessDiagram
              label={[title, ...notes.map((note) => `${note.title} ns ${note.text}`)].join("; ")}
              // Some figures end at the next access, so the start of one is drawn.
              accesses={notes.length > 0 ? [...accesses, ...accesses] : accesses}
              placement={placement}
              rows={[...rows, ...figures]}
              notes={notes}
              end={notes.length > 0 ? totalCycles(accesses) + 0.5 : undefined}
            />
            {present && (
              <>
                <h3 className="heading">The machine now</h3>
                <AccessDiagram
                  label={`${title}, the machine now`}
                  accesses={others}
                  placement={placement}
                  rows={rows}
                />
              </>
            )}
          </>
        )}
      </div>
    </section>
  );
}
