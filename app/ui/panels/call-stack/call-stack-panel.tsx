import type { ReactNode } from "react";
import { EmptyState } from "../../kit/empty-state.tsx";
import { pickFrame, useFrames } from "../../state/compiled.ts";
import { useStatus } from "../../state/status.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { LineLink } from "../../widgets/line-link.tsx";

export function CallStackPanel(): ReactNode {
  const isRunning = useStatus(({ running, travelling }) => running && !travelling);
  const { frames = [], depth: shown } = useFrames() ?? {};
  if (isRunning)
    return <EmptyState title="Running">Pause to see how the program got where it is.</EmptyState>;
  const hasCompiled = frames.some(({ isCompiled }) => isCompiled);
  return (
    <table className="table">
      <caption className="section muted" style={{ captionSide: "bottom", textAlign: "left" }}>
        {hasCompiled
          ? "Click a line to see its variables."
          : "Callers are inferred from the code and the stack."}
      </caption>
      <thead>
        <tr>
          <th>Place</th>
          <th>Source</th>
          <th>sp</th>
        </tr>
      </thead>
      <tbody>
        {frames.map(({ pc, sp, name, line, note }, depth) => {
          const isShown = hasCompiled && depth === shown;
          return (
            <tr
              // biome-ignore lint/suspicious/noArrayIndexKey: inlined frames share all else
              key={depth}
              aria-current={isShown || undefined}
              style={isShown ? { background: "var(--selected)", fontWeight: 700 } : undefined}
            >
              <td>
                <AddressLink address={pc} to="code">
                  {name ?? undefined}
                </AddressLink>
                {note && <span className="muted nowrap"> {note}</span>}
              </td>
              <td>{line && <LineLink line={line} onClick={() => pickFrame(depth)} />}</td>
              <td>
                <AddressLink address={sp} />
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
