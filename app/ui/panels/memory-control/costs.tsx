import type { ReactNode } from "react";
import { COST_FIGURES, costTable } from "../../../machine/bus/cost-table.ts";
import type { BusTiming, Direction } from "../../../machine/bus/timing.ts";
import { phaseCycles } from "../../../machine/bus/waveform.ts";
import { cyclesToNs } from "../../../machine/clock.ts";
import { Flash } from "../../kit/flash.tsx";
import { duration } from "../../widgets/units.ts";

interface CostLineProps {
  timing: BusTiming;
  way: Direction;
  figure: "inLoop" | "backToBack";
}

function CostLine({ timing, way, figure }: CostLineProps): ReactNode {
  const rows = costTable(timing, way);
  const isRun = figure === "backToBack";
  const cycles = rows.map((row) => (isRun ? row.backToBack : row.cycles));
  const { title, includes } = COST_FIGURES[figure];
  return (
    <p title={`An 8, 16 and 32-bit ${way}, ${title}. ${includes}`}>
      <span className="muted">{way}</span>
      <span>
        <Flash value={cycles.join(" / ")} /> <span className="muted">cycles {title}</span>
      </span>
      <span className="costs-ns">
        {cycles.map((each) => Math.round(cyclesToNs(each))).join(" / ")} <span className="muted">ns</span>
      </span>
      <span>
        {isRun && (
          <>
            <span className="muted">{way === "read" ? "/RD" : "/WR"} low</span>{" "}
            {duration(phaseCycles(timing, way, "strobe"))}
          </>
        )}
      </span>
      <span>
        {isRun && (
          <>
            {rows[2].megabytesPerSecond.toFixed(1)} <span className="muted">MB/s</span>
          </>
        )}
      </span>
    </p>
  );
}

/** What 8, 16 and 32 bits cost in each direction. */
export function Costs({ timing }: { timing: BusTiming }): ReactNode {
  return (
    <div className="costs">
      <CostLine timing={timing} way="read" figure="inLoop" />
      <CostLine timing={timing} way="read" figure="backToBack" />
      <CostLine timing={timing} way="write" figure="backToBack" />
    </div>
  );
}
