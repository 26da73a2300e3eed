import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { CPU_HZ } from "../../../machine/clock.ts";
import { Button } from "../../kit/button.tsx";
import { Segmented, Select } from "../../kit/choice.tsx";
import { download } from "../../kit/download.ts";
import { EmptyState } from "../../kit/empty-state.tsx";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { attempt } from "../../kit/notices.ts";
import { useSourceView } from "../../state/compiled.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { duration, grouped } from "../../widgets/units.ts";
import { CoverageTable, FunctionTable, LineTable } from "./tables.tsx";

const SPANS = new Map([
  [Number.POSITIVE_INFINITY, "The whole run"],
  [CPU_HZ, "The last second"],
  [CPU_HZ / 10, "The last 100 ms"],
]);
const TABLES = { Functions: FunctionTable, Lines: LineTable, Coverage: CoverageTable };

function downloads(hasCoverage: boolean): MenuItem[] {
  const item = (label: string, name: string, format: "cpuprofile" | "lcov"): MenuItem => ({
    label,
    run: async () => download(name, await worker.source.profileFile(format)),
  });
  return [
    item("Call stacks, for speedscope or DevTools", "pioscope.cpuprofile", "cpuprofile"),
    ...(hasCoverage ? [item("Coverage, as LCOV", "pioscope.info", "lcov")] : []),
  ];
}

/** The machine's own cycle shows how far the replay has got. */
function Progress({ from, until }: { from: number; until: number }): ReactNode {
  const cycle = useStatus((status) => status.cycle);
  return (
    <EmptyState
      title="Replaying and counting"
      action={<progress aria-label="Replayed" max={until - from} value={cycle - from} />}
    >
      Pause gives it up.
    </EmptyState>
  );
}

export function ProfilePanel(): ReactNode {
  const profile = useSourceView((view) => view.profile);
  const [span, setSpan] = useState(Number.POSITIVE_INFINITY);
  const [table, setTable] = useState<keyof typeof TABLES>("Functions");
  const [underWay, setUnderWay] = useState<{ from: number; until: number } | null>(null);
  const take = async (): Promise<void> => {
    const { cycle } = useStatus.getState();
    setUnderWay({ from: Math.max(cycle - span, 0), until: cycle });
    const taken = await worker.source.profile(span).finally(() => setUnderWay(null));
    if (taken) useSourceView.setState({ profile: taken });
  };
  const Table = TABLES[table];
  return (
    <div className="column">
      <div className="bar">
        <Button variant="primary" disabled={underWay !== null} onClick={() => attempt(take())}>
          Profile
        </Button>
        <Select
          label="What to profile"
          value={span}
          options={[...SPANS.keys()]}
          describe={(each) => SPANS.get(each) ?? ""}
          onChange={setSpan}
        />
        {profile && (
          <>
            <Segmented
              label="Show"
              value={table}
              options={Object.keys(TABLES) as (keyof typeof TABLES)[]}
              onChange={setTable}
            />
            <span
              className="clip muted"
              title={`From cycle ${grouped(profile.from)} to ${grouped(profile.until)}`}
            >
              {duration(profile.until - profile.from)}
            </span>
            <Menu
              icon={Download}
              title="Download the profile"
              items={() => downloads(profile.coverage.length > 0)}
            />
            <Button variant="quiet" onClick={() => useSourceView.setState({ profile: null })}>
              Clear
            </Button>
          </>
        )}
      </div>
      <div className="fill">
        {underWay && <Progress {...underWay} />}
        {!underWay && profile && <Table profile={profile} />}
        {!underWay && !profile && (
          <EmptyState title="Where did the cycles go?">
            Profile replays what has run, and counts each function's and line's cycles of execution and of
            waiting for the bus. It also shows which lines never ran.
          </EmptyState>
        )}
      </div>
    </div>
  );
}
