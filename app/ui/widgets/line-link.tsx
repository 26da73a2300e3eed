import type { ReactNode } from "react";
import type { LineLink as Line } from "../../worker/source.ts";
import { showLine, useProgramVersion } from "../state/compiled.ts";
import { useLive } from "../state/link/use-live.ts";
import { worker } from "../state/link/worker.ts";

export function LineLink({
  line,
  tabIndex,
  onClick,
}: {
  line: Line;
  tabIndex?: number;
  onClick?(): void;
}): ReactNode {
  return (
    <button
      type="button"
      tabIndex={tabIndex}
      className="link nowrap"
      title={`Show line ${line.line} of ${line.file}`}
      onClick={(event) => {
        event.stopPropagation();
        onClick?.();
        showLine(line);
      }}
    >
      {line.file.split("/").at(-1)}:{line.line}
    </button>
  );
}

/** The line of compiled source that an instruction is of, or else `children`. */
export function LineOfCode({
  pc,
  tabIndex,
  children = null,
}: {
  pc: number;
  tabIndex?: number;
  children?: ReactNode;
}): ReactNode {
  const version = useProgramVersion();
  const found = useLive(
    async () => ({ pc, line: version.some(Boolean) ? await worker.source.lineAt(pc) : null }),
    [pc, ...version],
    () => null,
  );
  return found?.pc === pc && found.line ? <LineLink line={found.line} tabIndex={tabIndex} /> : children;
}
