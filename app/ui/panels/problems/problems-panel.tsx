import "./problems.css";
import { MessageSquare, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { LoggedProblem } from "../../../debug/problem-log.ts";
import { count } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { placeIn, pluggedDevices, showDeviceFile } from "../../state/own-devices.ts";
import { changeSetup } from "../../state/setup.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { CycleLink, travelTo } from "../../widgets/cycle-link.tsx";
import { LineOfCode } from "../../widgets/line-link.tsx";
import { ManualLink } from "../../widgets/manual-link.tsx";

const SHOWN_MESSAGES = 50;

function ProblemItem({ problem }: { problem: LoggedProblem }): ReactNode {
  const { code, message, pc, cycle, count: times } = problem;
  const place = code === "device-failed" ? placeIn(message, pluggedDevices()) : null;
  return (
    <li className={times === 0 ? "ahead" : undefined}>
      <TriangleAlert size={14} className="warning" aria-hidden />
      <button
        type="button"
        className="plain-text"
        title="Go back to the instruction that caused it"
        onClick={() => getSelection()?.isCollapsed && travelTo(cycle, pc)}
      >
        {message}
      </button>
      <p className="row wrap muted">
        <ManualLink topic={{ problem: code }}>
          <code>{code}</code>
        </ManualLink>
        <span>
          at <AddressLink address={pc} to="code" />, cycle <CycleLink cycle={cycle} pc={pc} />
        </span>
        <LineOfCode pc={pc} />
        {times > 1 && <span className="badge">{count(times, "time")}</span>}
        {times === 0 && <span className="badge">still ahead</span>}
        {place && <Button onClick={() => showDeviceFile(place.name, place.line)}>Show the line</Button>}
        {code === "hook-not-entered" && (
          <Button onClick={() => changeSetup({ forceHooks: true })}>Force the hooks</Button>
        )}
      </p>
    </li>
  );
}

export function ProblemsPanel(): ReactNode {
  const problems = useLive(() => worker.logs.problems(), []);
  const messages = useLive(
    () => worker.logs.messages(),
    [],
    ({ messageCount }) => messageCount,
  );
  if (!problems || !messages) return null;
  if (problems.length + messages.length === 0) {
    return (
      <EmptyState title="No problems">
        When the guest does something that a console punishes, it is explained here.
      </EmptyState>
    );
  }
  return (
    <ul className="problems">
      {problems.map((problem) => (
        <ProblemItem key={`${problem.cycle} ${problem.message}`} problem={problem} />
      ))}
      {messages.slice(-SHOWN_MESSAGES).map(({ cycle, text }) => (
        <li key={cycle}>
          <MessageSquare size={14} className="muted" aria-hidden />
          <p>{text}</p>
          <p className="muted">
            Redux message, cycle <CycleLink cycle={cycle} />
          </p>
        </li>
      ))}
    </ul>
  );
}
