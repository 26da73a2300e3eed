import { type ReactNode, useState } from "react";
import { disassemble } from "../../../asm/disassemble.ts";
import { count, hex } from "../../../machine/format.ts";
import type { CacheLine } from "../../../worker/cpu.ts";
import { Checkbox } from "../../kit/choice.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { AddressLink } from "../../widgets/address-link.tsx";

const KSEG0 = 0x80000000;
/** A full cache is a thousand cells, too many to draw ten times a second. */
const RUNNING_REFRESH_CYCLES = 2 ** 25;

function LineRow({ line: { address, words } }: { line: CacheLine }): ReactNode {
  return (
    <tr className="mono">
      <td>
        <AddressLink address={(address | KSEG0) >>> 0} to="code" />
      </td>
      <td className="nowrap">
        {words.map(({ word, state }, index) => {
          const at = address + 4 * index;
          const title = state === "invalid" ? "Not valid" : disassemble(word, (at | KSEG0) >>> 0).text;
          return (
            <span key={at} className={{ invalid: "muted", valid: "", stale: "warning" }[state]} title={title}>
              {state === "invalid" ? "········" : hex(word)}
              {state === "stale" ? "!" : " "}
            </span>
          );
        })}
      </td>
    </tr>
  );
}

export function CachePanel(): ReactNode {
  const [onlyStale, setOnlyStale] = useState(false);
  const lines = useLive(
    () => worker.cpu.cache(),
    [],
    ({ running, cycle, revision }) => (running ? -Math.ceil(cycle / RUNNING_REFRESH_CYCLES) : revision),
  );
  if (!lines) return null;
  const filled = lines.filter(({ words }) => words.some(({ state }) => state !== "invalid"));
  const stale = filled.filter(({ words }) => words.some(({ state }) => state === "stale"));
  const shown = onlyStale ? stale : filled;
  return (
    <div className="column">
      <div className="bar">
        <span className="clip">
          {filled.length} of {count(lines.length, "line")} filled,{" "}
          <span
            className={stale.length > 0 ? "warning" : undefined}
            title="A word marked ! is no longer what memory holds."
          >
            {stale.length} stale
          </span>
        </span>
        <Checkbox checked={onlyStale} onChange={setOnlyStale}>
          Only stale
        </Checkbox>
      </div>
      <div className="fill">
        {shown.length === 0 ? (
          <EmptyState title={onlyStale ? "No stale lines" : "The instruction cache is empty"}>
            Code run through KUSEG or KSEG0 fills it. A line goes stale when memory changes under it.
          </EmptyState>
        ) : (
          <table className="table">
            <tbody>
              {shown.map((line) => (
                <LineRow key={line.address} line={line} />
              ))}
            </tbody>
          </table>
        )}
      </div>
    </div>
  );
}
