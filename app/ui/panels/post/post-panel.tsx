import type { ReactNode } from "react";
import { count, hex } from "../../../machine/format.ts";
import type { PostRow } from "../../../worker/logs.ts";
import { EmptyState } from "../../kit/empty-state.tsx";
import { useTail } from "../../kit/use-tail.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { CycleLink } from "../../widgets/cycle-link.tsx";
import { duration } from "../../widgets/units.ts";
import { SevenSegment } from "./seven-segment.tsx";

function Row({
  entry: { port, value, cycle, pc, meaning },
  isAhead,
}: {
  entry: PostRow;
  isAhead?: boolean;
}): ReactNode {
  return (
    <tr className={isAhead ? "ahead" : undefined}>
      <td className="nowrap">
        <CycleLink cycle={cycle} pc={pc}>
          {hex(value, 2)}
        </CycleLink>
        {port !== "post" && <span className="muted"> {port.toUpperCase()}</span>}
      </td>
      <td className="post-meaning" title={meaning}>
        {meaning}
      </td>
      <td className="number post-cycle">
        <CycleLink cycle={cycle} pc={pc} />
      </td>
      <td className="number muted">{duration(cycle)}</td>
    </tr>
  );
}

export function PostPanel(): ReactNode {
  const post = useStatus((status) => status.post);
  const total = useStatus((status) => status.postCount);
  const posts = useLive(
    () => worker.logs.posts(),
    [],
    ({ postCount }) => postCount,
  );
  const tail = useTail();
  return (
    <div className="column">
      <div className="row post-head">
        <SevenSegment value={post} />
        <p className="muted">
          {count(total, "code")}
          <br />
          at 1F802041h
        </p>
      </div>
      <div className="fill" {...tail}>
        {posts && posts.past.length + posts.ahead.length === 0 ? (
          <EmptyState title="No codes yet">Each byte stored to the POST port is listed here.</EmptyState>
        ) : (
          <table className="table post-table">
            <thead>
              <tr>
                <th>Code</th>
                <th>Meaning</th>
                <th className="number post-cycle">Cycle</th>
                <th className="number">Time</th>
              </tr>
            </thead>
            <tbody>
              {posts?.past.map((entry) => (
                <Row key={entry.cycle + entry.port} entry={entry} />
              ))}
              {posts?.ahead.map((entry) => (
                <Row key={entry.cycle + entry.port} entry={entry} isAhead />
              ))}
            </tbody>
          </table>
        )}
      </div>
    </div>
  );
}
