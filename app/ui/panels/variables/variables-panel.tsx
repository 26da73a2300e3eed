import "./variables.css";
import { type ReactNode, useState } from "react";
import { EmptyState } from "../../kit/empty-state.tsx";
import { useFrames, useProgramVersion } from "../../state/compiled.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { VariableList } from "./variable-list.tsx";

export function VariablesPanel(): ReactNode {
  const isRunning = useStatus(({ running, travelling }) => running && !travelling);
  const files = useLive(
    () => worker.source.files(),
    useProgramVersion(),
    ({ resets }) => resets,
  );
  const stack = useFrames();
  const [typed, setTyped] = useState("");
  if (!files) return null;
  if (files.length === 0) {
    return (
      <EmptyState title="No variables">
        Drop an ELF file that was built with -g, and its variables are shown here.
      </EmptyState>
    );
  }
  const depth = stack?.depth ?? 0;
  const frame = stack?.frames[depth];
  const wanted = typed.trim();
  const isPath = /[^\w$]/.test(wanted);
  return (
    <div className="column">
      <div className="bar">
        <input
          type="search"
          className="mono spacer"
          aria-label="Find a variable"
          placeholder="Find a global, or read items[2].name"
          spellCheck={false}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      </div>
      <div className="fill variables">
        {isPath && (
          <section aria-label="Found">
            <VariableList depth={depth} root={{ kind: "named", path: wanted }} scope="named" />
          </section>
        )}
        <section aria-label="Locals">
          <h2 className="heading">
            Locals {frame?.isCompiled && <span className="variables-of">of {frame.name}</span>}
          </h2>
          {frame?.isCompiled ? (
            <VariableList
              depth={depth}
              root={{ kind: "locals" }}
              scope={`locals ${frame.name}`}
              none="It has none here."
            />
          ) : (
            <p className="muted">
              {isRunning ? "Pause to see them." : stack && "This code has no debug information."}
            </p>
          )}
        </section>
        <section aria-label="Globals">
          <h2 className="heading">Globals</h2>
          <VariableList
            depth={depth}
            root={{ kind: "globals", holding: isPath ? "" : wanted }}
            scope="globals"
            none={wanted ? "None has that in its name." : "There are none."}
          />
        </section>
      </div>
    </div>
  );
}
