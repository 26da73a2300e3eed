import { Fragment, type ReactNode } from "react";
import { COST_FIGURES, costLines } from "../../../machine/bus/cost-table.ts";
import { workFormula } from "../../../machine/bus/formula.ts";
import type { BusTiming } from "../../../machine/bus/timing.ts";
import { cyclesToNs } from "../../../machine/clock.ts";
import { Flash } from "../../kit/flash.tsx";

function Head({ titles }: { titles: readonly string[] }): ReactNode {
  return (
    <thead>
      <tr>
        {titles.map((title, column) => (
          <th key={title} className={column > 0 ? "number" : undefined}>
            {title}
          </th>
        ))}
      </tr>
    </thead>
  );
}

export function CostTable({ timing, present }: { timing: BusTiming; present: BusTiming }): ReactNode {
  const { backToBack, usedAtOnce, inLoop } = COST_FIGURES;
  const now = costLines(present);
  return (
    <>
      <table className="table" aria-label="Costs">
        <thead>
          <tr>
            <th rowSpan={2}>Access</th>
            <th className="number" colSpan={3} title={backToBack.includes}>
              Back to back
            </th>
            <th className="number" title={usedAtOnce.includes}>
              Used
            </th>
            <th className="number" title={inLoop.includes}>
              In a
            </th>
            <th className="number" colSpan={2} title="Back to back, at the machine's setting">
              Machine now
            </th>
          </tr>
          <tr>
            {["cycles", "ns", "MB/s", "at once", "loop", "cycles", "MB/s"].map((title, column) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: fixed columns, whose units repeat
              <th key={column} className="number">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {costLines(timing).map((line, index) => (
            <tr key={line.title}>
              <td>{line.title}</td>
              <td className="number">
                <Flash value={line.backToBack} />
              </td>
              <td className="number">{cyclesToNs(line.backToBack).toFixed(0)}</td>
              <td className="number">{line.megabytesPerSecond.toFixed(2)}</td>
              <td className="number">{line.usedAtOnce}</td>
              <td className="number">{line.inLoop}</td>
              <td className="number muted">{now[index].backToBack}</td>
              <td className="number muted">{now[index].megabytesPerSecond.toFixed(2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <details className="section">
        <summary>What each figure includes</summary>
        <dl className="facts">
          {Object.values(COST_FIGURES).map(({ title, includes }) => (
            <Fragment key={title}>
              <dt>{title}</dt>
              <dd>{includes}</dd>
            </Fragment>
          ))}
        </dl>
      </details>
    </>
  );
}

export function Formula({ timing }: { timing: BusTiming }): ReactNode {
  const { steps, totals, differs, verdict } = workFormula(timing);
  return (
    <section className="section stack">
      <h3 className="heading">psx-spx's formula for a read</h3>
      <table className="table">
        <Head titles={["Rule", "1ST", "SEQ", "MIN"]} />
        <tbody>
          {steps.map(({ rule, applies, first, sequential, minimum }) => (
            <tr key={rule} className={applies ? undefined : "muted"}>
              <td>{rule}</td>
              <td className="number">{applies ? first : "–"}</td>
              <td className="number">{applies ? sequential : "–"}</td>
              <td className="number">{applies ? minimum : "–"}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p>
        {totals
          .map(
            ({ bits, sum, formula }) =>
              `${bits} bits: ${sum === `${formula}` ? "" : `${sum} = `}${formula} cycles`,
          )
          .join("; ")}
        .
      </p>
      <p className={differs ? "warning" : "ok"}>{verdict}</p>
    </section>
  );
}
