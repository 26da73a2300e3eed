import { ChevronDown, ChevronRight, Ellipsis, History } from "lucide-react";
import { type ReactNode, useState } from "react";
import { create } from "zustand";
import type { VariablePath, VariableView } from "../../../debug/source/variables.ts";
import { hex } from "../../../machine/format.ts";
import type { VariableRoot } from "../../../worker/source.ts";
import { Button } from "../../kit/button.tsx";
import { copyText } from "../../kit/copy.ts";
import { Flash } from "../../kit/flash.tsx";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { attempt } from "../../kit/notices.ts";
import { newBreakpoint, putBreakpoint } from "../../state/breakpoints.ts";
import { showMemory } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";

const PAGE = 50;

/** By the names that lead to each, so that what is open stays open through a step. */
const useOpened = create<Record<string, boolean>>(() => ({}));

interface ListProps {
  depth: number;
  root: VariableRoot;
  path?: VariablePath;
  /** The names that lead here. */
  scope: string;
  /** The same as C writes them, for the names of buttons. */
  owner?: string;
  none?: string;
}

function menuOf({ name, home, text }: VariableView): MenuItem[] {
  const copy = { label: "Copy the value", run: () => copyText(text, `the value of ${name}`) };
  if (!home || !("address" in home)) return [copy];
  const { address, length = 1 } = home;
  const watch = newBreakpoint({ kind: "watch", at: `${hex(address)}h`, length, on: "change" });
  return [
    { label: "Stop when it changes", run: () => putBreakpoint(watch) },
    { label: `Show ${hex(address)}h in Memory`, run: () => showMemory(address) },
    copy,
  ];
}

function Row({ variable, owner = "", ...list }: ListProps & { variable: VariableView }): ReactNode {
  const { name, type, text, parts, home } = variable;
  const isOpen = useOpened((opened) => opened[list.scope] === true) && parts > 0;
  const full =
    owner === "" || name.startsWith("*") ? name : `${owner}${name.startsWith("[") ? "" : "."}${name}`;
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  return (
    <li>
      <div
        className="variable mono"
        style={{ paddingLeft: 12 * ((list.path?.length ?? 1) - 1) }}
        data-variable={full}
      >
        {parts > 0 ? (
          <button
            type="button"
            className="plain-text variable-name"
            aria-expanded={isOpen}
            onClick={() => useOpened.setState({ [list.scope]: !isOpen })}
          >
            <Chevron size={12} aria-hidden />
            {name}
          </button>
        ) : (
          <span className="variable-name">{name}</span>
        )}
        <span
          className={`clip ${text.startsWith("<") ? "ahead" : ""}`}
          title={[`${type} ${full}`, text, variable.hex].filter(Boolean).join("\n")}
        >
          <Flash value={text} />
          {variable.hex && variable.hex.length > 4 && <span className="muted"> {variable.hex}</span>}
        </span>
        <span className="variable-type muted">{type}</span>
        <Button
          icon={History}
          disabled={!home}
          title={home ? `Who last wrote ${full}?` : `${full} is in no one place that could be written`}
          onClick={() => home && attempt(worker.run.lastWrite(home))}
        />
        <Menu icon={Ellipsis} title={`More for ${full}`} items={() => menuOf(variable)} />
      </div>
      {isOpen && <VariableList {...list} owner={full.startsWith("*") ? `(${full})` : full} />}
    </li>
  );
}

export function VariableList({ depth, root, path = [], scope, owner, none }: ListProps): ReactNode {
  const [limit, setLimit] = useState(PAGE);
  const answer = useLive(
    () => worker.source.variables(depth, root, path, limit + 1),
    [depth, JSON.stringify([root, path]), limit, scope],
  );
  const [found, setFound] = useState(answer);
  if (answer && answer !== found) setFound(answer);
  if (!found) return null;
  if (typeof found === "string" || found.length === 0)
    return <p className="muted">{typeof found === "string" ? found : none}</p>;
  return (
    <ul>
      {found.slice(0, limit).map((variable, index) => (
        <Row
          // biome-ignore lint/suspicious/noArrayIndexKey: a name may be there twice
          key={`${index} ${variable.name}`}
          variable={variable}
          depth={depth}
          root={root}
          path={[...path, index]}
          scope={`${scope}/${variable.name}`}
          owner={owner}
        />
      ))}
      {found.length > limit && (
        <li style={{ paddingLeft: 12 * path.length + 8 }}>
          <Button variant="quiet" onClick={() => setLimit(limit * 4)}>
            Show more
          </Button>
        </li>
      )}
    </ul>
  );
}
