import { type ReactNode, useState } from "react";
import { DIRECTIONS } from "../../../machine/bus/cost-table.ts";
import { INFERRED_EDGES } from "../../../machine/bus/phases.ts";
import { type BusTiming, type Direction, dmaTiming } from "../../../machine/bus/timing.ts";
import { type BusAccess, lengthOf, sampleAccess, sampleBurst } from "../../../machine/bus/waveform.ts";
import { Segmented } from "../../kit/choice.tsx";
import { useSize } from "../../kit/use-size.ts";
import { accessLanes } from "../../widgets/waveform/lanes.ts";
import { LABEL_WIDTH } from "../../widgets/waveform/painter.ts";
import { addAccess, emptyScene, type Scene } from "../../widgets/waveform/scene.ts";
import { WaveCanvas } from "../../widgets/waveform/wave-canvas.tsx";

const LANE_HEIGHT = 14;
const MASTERS = ["CPU", "DMA 5"] as const;
type Master = (typeof MASTERS)[number];

function sample(master: Master, timing: BusTiming, way: Direction): BusAccess[] {
  if (master === "CPU") return [sampleAccess(timing, way, timing.width * 2)];
  return sampleBurst(dmaTiming(timing.delaySize, timing.comDelay), way);
}

function totalCycles(accesses: readonly BusAccess[]): number {
  return accesses.reduce((sum, access) => sum + lengthOf(access), 0);
}

function sceneOf(accesses: readonly BusAccess[]): Scene {
  const scene = emptyScene();
  for (const [index, access] of accesses.entries())
    addAccess(scene, access, totalCycles(accesses.slice(0, index)));
  return scene;
}

interface DiagramsProps {
  settings: Readonly<Record<string, BusTiming>>;
  /** Whether the device is the port, whose DMA can be drawn too. */
  isPort: boolean;
}

/** An access of at least two beats in each direction. Where the settings differ, both are drawn to one scale. */
export function Diagrams({ settings, isPort }: DiagramsProps): ReactNode {
  const [measure, { width }] = useSize();
  const [chosen, setChosen] = useState<Master>("CPU");
  const master = isPort ? chosen : "CPU";
  return (
    <section className="section stack">
      {isPort && (
        <div className="row">
          <span className="muted">Accesses by</span>
          <Segmented label="Accesses by" value={master} options={MASTERS} onChange={setChosen} />
        </div>
      )}
      <div ref={measure} className="stack" style={{ minHeight: 1 }}>
        {DIRECTIONS.flatMap((way) => {
          const shapes = Object.entries(settings).map(([name, setting]) => {
            const accesses = sample(master, setting, way);
            const [{ timing }] = accesses;
            return {
              name,
              accesses,
              shape: JSON.stringify([timing[way], timing.width, timing.autoIncrement]),
            };
          });
          const distinct = shapes.filter(({ shape }, index) => index === 0 || shape !== shapes[0].shape);
          const cycles = Math.max(...distinct.map(({ accesses }) => totalCycles(accesses))) + 1.5;
          const view = { left: -0.75, scale: cycles / Math.max(width - LABEL_WIDTH, 1) };
          return distinct.map(({ name, accesses }) => {
            const title = `${master === "CPU" ? `${accesses[0].size * 8}-bit` : "DMA"} ${way}, ${name}`;
            return (
              <div key={title}>
                <h3 className="heading">{title}</h3>
                {width > 0 && (
                  <WaveCanvas
                    label={title}
                    picture={() => ({
                      width,
                      view,
                      laneHeight: LANE_HEIGHT,
                      lanes: accessLanes(way === "write"),
                      scene: sceneOf(accesses),
                    })}
                  />
                )}
              </div>
            );
          });
        })}
      </div>
      <p className="muted">{INFERRED_EDGES}</p>
    </section>
  );
}
