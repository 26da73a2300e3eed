import { Fragment, type ReactNode } from "react";
import { type Cycles, sumOf } from "../../../debug/profile/figures.ts";
import type { ProfileView } from "../../../worker/source.ts";
import { EmptyState } from "../../kit/empty-state.tsx";
import { showLine } from "../../state/compiled.ts";
import { LineLink } from "../../widgets/line-link.tsx";
import { grouped, percent } from "../../widgets/units.ts";

type Props = { profile: ProfileView };

const MAX_ROWS = 300;
const MAX_UNRUN_LINES = 12;
const COLUMNS = {
  Cycles: "In its own instructions",
  Share: "Of all that was profiled",
  Executing: "One cycle for each instruction, and multiplies, divides and the GTE",
  "Bus: code": "Waiting for the bus to bring instructions, from ROM or past the cache",
  "Bus: data": "Waiting for the bus to serve loads and stores",
};

function CycleHeads(): ReactNode {
  return Object.entries(COLUMNS).map(([name, meaning]) => (
    <th key={name} className="number" title={meaning}>
      {name}
    </th>
  ));
}

function CycleCells({ own, profile }: Props & { own: Cycles }): ReactNode {
  const all = sumOf(own);
  return (
    <>
      <td className="number" title={own.asleep > 0 ? `${grouped(own.asleep)} of them asleep` : undefined}>
        {grouped(all)}
      </td>
      <td className="number">{percent(all, profile.until - profile.from)}</td>
      {(["execute", "fetch", "data"] as const).map((kind) => (
        <td
          key={kind}
          className={`number ${kind !== "execute" && own[kind] > all / 2 ? "warning" : ""}`}
          title={`${grouped(own[kind])} cycles`}
        >
          {percent(own[kind], all)}
        </td>
      ))}
    </>
  );
}

function More({ length }: { length: number }): ReactNode {
  if (length <= MAX_ROWS) return null;
  return (
    <caption className="section muted" style={{ captionSide: "bottom", textAlign: "left" }}>
      The dearest {MAX_ROWS} of {grouped(length)}. The download has them all.
    </caption>
  );
}

export function FunctionTable({ profile }: Props): ReactNode {
  const compiled = new Set(profile.coverage.map(({ path }) => path));
  return (
    <table className="table" aria-label="Cycles by function">
      <More length={profile.functions.length} />
      <thead>
        <tr>
          <th>Function</th>
          <CycleHeads />
          <th className="number" title="Its share, with all that it calls">
            With calls
          </th>
        </tr>
      </thead>
      <tbody>
        {profile.functions.slice(0, MAX_ROWS).map(({ name, file, line, own, total }) => (
          <tr key={`${name} ${file}`}>
            <td className="mono">
              {file && line ? (
                <button
                  type="button"
                  className="link"
                  title={`${file}:${line}`}
                  onClick={() => showLine({ file, line, ...(compiled.has(file) && { isCompiled: true }) })}
                >
                  {name}
                </button>
              ) : (
                name
              )}
            </td>
            <CycleCells own={own} profile={profile} />
            <td className="number" title={`${grouped(total)} cycles`}>
              {percent(total, profile.until - profile.from)}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function LineTable({ profile }: Props): ReactNode {
  if (profile.lines.length === 0)
    return <EmptyState title="No lines">None of the code that ran has line numbers.</EmptyState>;
  return (
    <table className="table" aria-label="Cycles by line">
      <More length={profile.lines.length} />
      <thead>
        <tr>
          <th>Line</th>
          <CycleHeads />
        </tr>
      </thead>
      <tbody>
        {profile.lines.slice(0, MAX_ROWS).map((line) => (
          <tr key={`${line.line} ${line.file}`}>
            <td>
              <LineLink line={line} />
            </td>
            <CycleCells own={line.own} profile={profile} />
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function CoverageTable({ profile }: Props): ReactNode {
  if (profile.coverage.length === 0)
    return <EmptyState title="No coverage">It needs an ELF file that was built with -g.</EmptyState>;
  return (
    <table className="table" aria-label="Coverage">
      <thead>
        <tr>
          <th>File</th>
          <th className="number">Lines run</th>
          <th className="number">Functions run</th>
          <th>Did not run</th>
        </tr>
      </thead>
      <tbody>
        {profile.coverage.map(({ path, lines, functions }) => {
          const unrun = lines.filter(({ runs }) => runs === 0);
          const uncalled = functions.filter(({ runs }) => runs === 0);
          const places = [...uncalled, ...unrun.map(({ line }) => ({ line, name: `${line}` }))];
          return (
            <tr key={path}>
              <td className="mono">{path}</td>
              <td className="number">
                {lines.length - unrun.length} of {lines.length}
              </td>
              <td className="number">
                {functions.length - uncalled.length} of {functions.length}
              </td>
              <td>
                {places.slice(0, MAX_UNRUN_LINES).map(({ name, line }) => (
                  <Fragment key={name}>
                    <button
                      type="button"
                      className="link mono"
                      title={`Show line ${line} of ${path}`}
                      onClick={() => showLine({ file: path, line, isCompiled: true })}
                    >
                      {name}
                    </button>{" "}
                  </Fragment>
                ))}
                {places.length > MAX_UNRUN_LINES && (
                  <span className="muted">and {places.length - MAX_UNRUN_LINES} more</span>
                )}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
