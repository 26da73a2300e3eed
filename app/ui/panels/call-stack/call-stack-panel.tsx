import type { ReactNode } from "react";
import { EmptyState } from "../../kit/empty-state.tsx";
import { showSource } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { AddressLink } from "../../widgets/address-link.tsx";

export function CallStackPanel(): ReactNode {
  const running = useStatus((status) => status.running);
  const frames = useLive(async () => (running ? [] : worker.cpu.callStack()), [running]);
  if (running) return <EmptyState title="Running">Pause to see how the program got where it is.</EmptyState>;
  return (
    <table className="table">
      <caption className="section muted" style={{ captionSide: "bottom", textAlign: "left" }}>
        Callers are inferred from the code and the stack.
      </caption>
      <thead>
        <tr>
          <th>Place</th>
          <th>Source</th>
          <th>sp</th>
        </tr>
      </thead>
      <tbody>
        {frames?.map(({ pc, sp, name, line }) => (
          <tr key={`${pc} ${sp}`}>
            <td>
              <AddressLink address={pc} to="code">
                {name ?? undefined}
              </AddressLink>
            </td>
            <td>
              {line && (
                <button
                  type="button"
                  className="link nowrap"
                  title={line.file}
                  onClick={() => showSource(line.file, line.line)}
                >
                  {line.file.split("/").at(-1)}:{line.line}
                </button>
              )}
            </td>
            <td>
              <AddressLink address={sp} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
