import type { ReactNode } from "react";
import { COST_FIGURES, costTable } from "../../../machine/bus/cost-table.ts";
import type { BusTiming, Direction } from "../../../machine/bus/timing.ts";
import { phaseCycles } from "../../../machine/bus/waveform.ts";
import { cyclesToNs } from "../../../machine/clock.ts";
import { Flash } from "../../kit/flash.tsx";
import { duration } from "../../widgets/units.ts";

const SIZE_NAMES = ["byte", "halfword", "word"];

interface CostRowProps {
  timing: BusTiming;
  way: Direction;
  figure: "inLoop" | "backToBack";
}

function CostRow({ timing, way, figure }: CostRowProps): ReactNode {
  const sizes = costTable(timing, way);
  const isRun = figure === "backToBack";
  const { title, includes } = COST_FIGURES[figure];
  return (
    <tr title={includes}>
      <th scope="row">
        {way}, {title}
      </th>
      {sizes.map((size) => {
        const cycles = isRun ? size.backToBack : size.cycles;
        return (
          <td key={size.bits}>
            <Flash value={cycles} />
            <span className="costs-ns muted"> {Math.round(cyclesToNs(cycles))} ns</span>
          </td>
        );
      })}
      <td>{isRun && duration(phaseCycles(timing, way, "strobe"))}</td>
      <td>{isRun && sizes[2].megabytesPerSecond.toFixed(1)}</td>
    </tr>
  );
}

/** What a byte, a halfword and a word cost in each direction. */
export function Costs({ timing }: { timing: BusTiming }): ReactNode {
  return (
    <table className="costs">
      <thead>
        <tr>
          <th>cycles for a</th>
          {SIZE_NAMES.map((name) => (
            <th key={name}>{name}</th>
          ))}
          <th title="How long /RD or /WR is low in each beat">strobe</th>
          <th title="Of words, back to back">MB/s</th>
        </tr>
      </thead>
      <tbody>
        <CostRow timing={timing} way="read" figure="inLoop" />
        <CostRow timing={timing} way="read" figure="backToBack" />
        <CostRow timing={timing} way="write" figure="backToBack" />
      </tbody>
    </table>
  );
}
