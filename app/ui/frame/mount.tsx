import "../styles/tokens.css";
import "../styles/base.css";
import "../components/components.css";
import { createRoot } from "react-dom/client";
import { COMMANDS } from "../commands/commands.ts";
import { listenForKeys } from "../commands/registry.ts";
import { EmptyState } from "../components/empty-state.tsx";
import { startMachine } from "../link/startup.ts";
import { whyNotIsolated } from "../offline/isolation.ts";
import { attempt } from "../stores/notices.ts";
import { followTheme } from "../stores/preferences.ts";
import { keepWork } from "../work/keeper.ts";
import { offerUndo } from "../work/undo.ts";
import { App } from "./app.tsx";
import { watchGuest } from "./guest-notices.ts";

export async function mount(element: HTMLElement): Promise<void> {
  followTheme();
  const obstacle = await whyNotIsolated();
  if (obstacle) {
    createRoot(element).render(
      <main className="column">
        <EmptyState title="pioscope cannot run here: it needs SharedArrayBuffer">{obstacle}</EmptyState>
      </main>,
    );
    return;
  }
  offerUndo();
  const stored = keepWork();
  listenForKeys(Object.values(COMMANDS));
  watchGuest();
  void attempt(startMachine(stored));
  createRoot(element).render(<App isFirstVisit={(await stored) === null} />);
}
