import "../../kit/styles/tokens.css";
import "../../kit/styles/base.css";
import "../../kit/styles/components.css";
import { createRoot } from "react-dom/client";
import { RELAY_META } from "../../../formats/relay.ts";
import { listenForKeys, runCommand } from "../../kit/command.ts";
import { EmptyState } from "../../kit/empty-state.tsx";
import { attempt } from "../../kit/notices.ts";
import { startMachine } from "../../state/link/startup.ts";
import { followTheme } from "../../state/preferences.ts";
import { keepWork } from "../../state/work/keeper.ts";
import { offerUndo } from "../../state/work/undo.ts";
import { COMMANDS } from "../commands.ts";
import { whyNotIsolated } from "../offline/isolation.ts";
import { App } from "./app.tsx";
import { followFragment } from "./fragment.ts";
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
  const stored = keepWork(() => void runCommand(COMMANDS.saveWorkspace));
  listenForKeys(Object.values(COMMANDS));
  watchGuest();
  followFragment(attempt(startMachine(stored)));
  if (document.querySelector(`meta[name="${RELAY_META}"]`))
    void attempt(import("../../state/cables/relay.ts").then(({ joinRelay }) => joinRelay()));
  createRoot(element).render(<App isFirstVisit={(await stored) === null} />);
  void attempt(import("../../kit/arrow-keys.ts").then(({ giveArrowKeys }) => giveArrowKeys(element)));
}
