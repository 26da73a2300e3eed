import "./dock.css";
import { type ComponentType, type ReactNode, useEffect, useState } from "react";
import { attempt } from "../../kit/notices.ts";
import { ConsolePanel } from "../../panels/console/console-panel.tsx";
import { terminalDrawn } from "../../panels/console/screen-feed.ts";
import { useStatus } from "../../state/status.ts";

const MAX_WAIT_MS = 1500;

/** When the guest has booted and only waits, or the user wants more than the console, or it has taken too long. */
function consoleSettled(): Promise<unknown> {
  return new Promise((resolve) => {
    const unsubscribe = useStatus.subscribe(({ idle }) => {
      if (!idle) return;
      unsubscribe();
      setTimeout(() => resolve(terminalDrawn()));
    });
    addEventListener("pointerdown", resolve, { once: true });
    setTimeout(resolve, MAX_WAIT_MS);
  });
}

/**
 * The dock and its panels are a third of the page's script. On a first visit, when nothing is cached, the console
 * comes up ahead of them, in the place that it is about to have.
 */
export function DockLoader({ consoleFirst }: { consoleFirst: boolean }): ReactNode {
  const [Dock, setDock] = useState<ComponentType | null>(null);
  useEffect(() => {
    const load = async (): Promise<void> => {
      if (consoleFirst) await consoleSettled();
      const loaded = await import("./dock.tsx");
      setDock(() => loaded.Dock);
    };
    void attempt(load());
  }, [consoleFirst]);
  if (Dock) return <Dock />;
  return (
    <main className="dock">
      {consoleFirst && (
        <div className="panel first-panel">
          <ConsolePanel />
        </div>
      )}
    </main>
  );
}
