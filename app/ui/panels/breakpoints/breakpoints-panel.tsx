import { Plus, Trash2, X } from "lucide-react";
import type { ReactNode } from "react";
import type { Breakpoint, BreakpointStatus } from "../../../debug/breakpoints/breakpoint.ts";
import { count } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { useTail } from "../../kit/use-tail.ts";
import { newBreakpoint, putBreakpoint, removeBreakpoints, useBreakpoints } from "../../state/breakpoints.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { editBreakpoint } from "../../widgets/breakpoints/breakpoint-dialog.tsx";
import { describeTrigger, NEW_TRIGGERS } from "../../widgets/breakpoints/triggers.ts";
import { CycleLink } from "../../widgets/cycle-link.tsx";

function addItems(): MenuItem[] {
  return NEW_TRIGGERS.map(({ title, trigger }) => {
    const needsDetails = Object.keys(trigger).length > 1;
    return {
      label: needsDetails ? `${title}…` : title,
      run: () => (needsDetails ? editBreakpoint : putBreakpoint)(newBreakpoint(trigger)),
    };
  });
}

function BreakpointRow({
  breakpoint,
  status,
}: {
  breakpoint: Breakpoint;
  status?: BreakpointStatus;
}): ReactNode {
  const { id, trigger, enabled, condition, fromHit = 1, log } = breakpoint;
  const isHit = useStatus(({ stop }) => stop?.reason === "breakpoint" && stop.id === id);
  const title = describeTrigger(trigger);
  const extras = [condition && `if ${condition}`, fromHit > 1 && `from hit ${fromHit}`, log && `logs ${log}`];
  return (
    <li
      style={{ padding: "0 4px 0 8px", background: isHit ? "var(--current)" : undefined }}
      aria-current={isHit}
    >
      <div className="row">
        <input
          type="checkbox"
          aria-label={`Enable ${title}`}
          checked={enabled}
          onChange={() => putBreakpoint({ ...breakpoint, enabled: !enabled })}
        />
        <button
          type="button"
          className="plain-text clip mono"
          title="Edit"
          onClick={() => editBreakpoint(breakpoint)}
        >
          {title} <span className="muted">{extras.filter(Boolean).join(", ")}</span>
        </button>
        {status && status.hits > 0 && <span className="badge muted">{count(status.hits, "hit")}</span>}
        <Button icon={X} title={`Remove ${title}`} onClick={() => removeBreakpoints(id)} />
      </div>
      {status?.error && <p className="warning">Not armed: {status.error}</p>}
    </li>
  );
}

function Log(): ReactNode {
  const lines = useLive(() => worker.breakpoints.log(), []);
  const tail = useTail();
  if (!lines?.length) return null;
  return (
    <div
      className="fill section mono"
      style={{ borderTop: "1px solid var(--border)" }}
      role="log"
      aria-live="off"
      aria-label="Log messages"
      {...tail}
    >
      {lines.map(({ cycle, text }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: two messages may be the same in every way
        <p key={index}>
          <CycleLink cycle={cycle} /> {text}
        </p>
      ))}
    </div>
  );
}

export function BreakpointsPanel(): ReactNode {
  const breakpoints = useBreakpoints((state) => state.breakpoints);
  const statuses = useLive(() => worker.breakpoints.statuses(), [breakpoints]);
  const removeAll = (): void => removeBreakpoints(...breakpoints.map(({ id }) => id));
  return (
    <div className="column">
      <div className="bar">
        <Menu icon={Plus} variant="quiet" items={addItems}>
          Add
        </Menu>
        <span className="spacer" />
        <Button
          icon={Trash2}
          title="Remove all breakpoints"
          disabled={breakpoints.length === 0}
          onClick={removeAll}
        />
      </div>
      <div className="fill">
        {breakpoints.length === 0 ? (
          <EmptyState title="No breakpoints">
            Click beside a line in the Source, the Editor or the Disassembly, or add a watchpoint or an event
            here.
          </EmptyState>
        ) : (
          <ul style={{ margin: 0, padding: 0, listStyle: "none" }}>
            {breakpoints.map((breakpoint) => (
              <BreakpointRow key={breakpoint.id} breakpoint={breakpoint} status={statuses?.[breakpoint.id]} />
            ))}
          </ul>
        )}
      </div>
      <Log />
    </div>
  );
}
