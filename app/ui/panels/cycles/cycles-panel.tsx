import "./cycles.css";
import type { ReactNode } from "react";
import type { CycleUse } from "../../../machine/core/pipeline.ts";
import { EmptyState } from "../../kit/empty-state.tsx";
import { useTail } from "../../kit/use-tail.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { CycleLink } from "../../widgets/cycle-link.tsx";

const USES: readonly {
  key: keyof CycleUse;
  title: string;
  short: string;
  colour: string;
  meaning: string;
}[] = [
  {
    key: "fetch",
    title: "fetch",
    short: "Fetch",
    colour: "--blue",
    meaning: "Waiting for the instruction to arrive from RAM or ROM",
  },
  {
    key: "execute",
    title: "execute",
    short: "Exec",
    colour: "--green",
    meaning: "One cycle for each instruction",
  },
  {
    key: "busWait",
    title: "bus wait",
    short: "Bus",
    colour: "--orange",
    meaning: "Waiting for the bus, and the part of a load that nothing overlaps",
  },
  {
    key: "queue",
    title: "queue",
    short: "Queue",
    colour: "--purple",
    meaning: "Waiting for room in the write queue, or for it to drain",
  },
  {
    key: "interlock",
    title: "interlock",
    short: "Lock",
    colour: "--red",
    meaning: "Waiting for the result of a load, a multiply, a divide or the GTE",
  },
  {
    key: "asleep",
    title: "halted",
    short: "Halt",
    colour: "--faint",
    meaning: "Halted through the nocash port",
  },
];

function sum(use: CycleUse): number {
  return USES.reduce((total, { key }) => total + use[key], 0);
}

function Totals({ total }: { total: CycleUse }): ReactNode {
  const used = USES.filter(({ key }) => total[key] > 0);
  return (
    <section className="section stack" aria-label="Since reset">
      <div className="use-bar">
        {used.map(({ key, colour }) => (
          <span key={key} style={{ flex: total[key], background: `var(${colour})` }} />
        ))}
      </div>
      <p className="row wrap" style={{ rowGap: 0 }}>
        <span className="muted">Since reset:</span>
        {used.map(({ key, title, colour, meaning }) => (
          <span key={key} className="nowrap" title={meaning}>
            <span className="use-key" style={{ background: `var(${colour})` }} />
            {title} {((100 * total[key]) / sum(total)).toFixed(0)}%
          </span>
        ))}
      </p>
    </section>
  );
}

export function CyclesPanel(): ReactNode {
  const report = useLive(() => worker.cpu.cycles(), []);
  const tail = useTail();
  if (!report) return null;
  const { total, recent } = report;
  const columns = USES.filter(({ key }) => key !== "asleep" || total.asleep > 0);
  return (
    <div className="column">
      <Totals total={total} />
      <div className="fill" {...tail}>
        {recent.length === 0 ? (
          <EmptyState title="No instructions to show">
            Pause or step, to see where the cycles of each of the last instructions went.
          </EmptyState>
        ) : (
          <table className="table cycles-table">
            <thead>
              <tr>
                <th className="cycles-address">Address</th>
                <th>Instruction</th>
                {columns.map(({ key, short, meaning }) => (
                  <th key={key} className="number" title={meaning}>
                    {short}
                  </th>
                ))}
                <th className="number">Cycles</th>
              </tr>
            </thead>
            <tbody className="mono">
              {recent.map(({ pc, cycle, text, use }) => (
                <tr key={cycle}>
                  <td className="cycles-address">
                    <AddressLink address={pc} to="code" />
                  </td>
                  <td className="instruction" title={text}>
                    {text}
                  </td>
                  {columns.map(({ key, colour }) => (
                    <td
                      key={key}
                      className="number"
                      style={{ color: key === "asleep" ? undefined : `var(${colour})` }}
                    >
                      {use[key] || ""}
                    </td>
                  ))}
                  <td className="number">
                    <CycleLink cycle={cycle} pc={pc}>
                      {sum(use)}
                    </CycleLink>
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </div>
    </div>
  );
}
