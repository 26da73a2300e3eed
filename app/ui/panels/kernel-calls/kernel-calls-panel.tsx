import { type ReactNode, useState } from "react";
import type { KernelCallRow } from "../../../worker/logs.ts";
import { EmptyState } from "../../kit/empty-state.tsx";
import { useTail } from "../../kit/use-tail.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { CycleLink } from "../../widgets/cycle-link.tsx";
import { grouped } from "../../widgets/units.ts";

const SHOWN_CALLS = 200;
const POINTER = /^[89AB][\dA-F]{7}h$|^1F[\dA-F]{6}h$/;

function CallRow({ call }: { call: KernelCallRow }): ReactNode {
  return (
    <tr>
      <td className="number">
        <CycleLink cycle={call.cycle} />
      </td>
      <td className="mono muted nowrap">{call.number}</td>
      <td className="mono" style={{ width: "100%", overflowWrap: "anywhere" }}>
        {call.name || "?"}(
        {call.arguments.map(({ name, text, value }, index) => (
          <span key={name} title={name}>
            {index > 0 && ", "}
            {value !== null && POINTER.test(text) ? <AddressLink address={value}>{text}</AddressLink> : text}
          </span>
        ))}
        ){call.count > 1 && <span className="muted"> ×{grouped(call.count)}</span>}
      </td>
      <td>
        <AddressLink address={call.caller} to="code" />
      </td>
    </tr>
  );
}

export function KernelCallsPanel(): ReactNode {
  const [filter, setFilter] = useState("");
  const calls = useLive(() => worker.logs.kernelCalls(filter, SHOWN_CALLS), [filter]);
  const tail = useTail();
  return (
    <div className="column">
      <div className="bar">
        <input
          aria-label="Filter the calls"
          placeholder="Filter by name or number"
          size={24}
          value={filter}
          onChange={({ target }) => setFilter(target.value)}
        />
        {calls?.length === SHOWN_CALLS && <span className="muted">The newest {SHOWN_CALLS}</span>}
      </div>
      <div className="fill" {...tail}>
        {calls?.length === 0 ? (
          <EmptyState title="No calls">
            Calls through A0h, B0h, C0h and syscall are listed here, on any BIOS.
          </EmptyState>
        ) : (
          <table className="table">
            <thead>
              <tr>
                <th className="number">Cycle</th>
                <th>Number</th>
                <th>Call</th>
                <th>From</th>
              </tr>
            </thead>
            <tbody>
              {calls?.map((call) => (
                <CallRow key={call.cycle} call={call} />
              ))}
            </tbody>
          </table>
        )}
      </div>
    </div>
  );
}
