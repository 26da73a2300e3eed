import { attempt, dismissKey, notify } from "../../kit/notices.ts";
import { worker } from "../../state/link/worker.ts";
import { changeSetup, useSetup } from "../../state/setup.ts";
import { useStatus } from "../../state/status.ts";

const HOOKS = "hooks";

async function offerToForceHooks(): Promise<void> {
  const missed = (await worker.logs.problems()).find(({ code }) => code === "hook-not-entered");
  if (!missed || useSetup.getState().setup?.forceHooks) return;
  const action = { label: "Force the hooks", run: () => void changeSetup({ forceHooks: true }) };
  notify({ kind: "warning", key: HOOKS, text: missed.message.replace(/ Force the hooks.*/, ""), action });
}

async function showMessage(): Promise<void> {
  const message = (await worker.logs.messages()).at(-1);
  if (message)
    notify({ kind: "warning", key: "message", text: "The program says:", details: [message.text] });
}

/** Brings up what the user should not have to look for: a cart that was passed by, and a Redux message. */
export function watchGuest(): void {
  useStatus.subscribe((now, before) => {
    if (now.resets !== before.resets) dismissKey(HOOKS);
    const grew = (key: "problemCount" | "messageCount"): boolean =>
      now[key] > (now.resets === before.resets ? before[key] : 0);
    if (grew("messageCount") && !now.travelling) void attempt(showMessage());
    if (grew("problemCount")) void attempt(offerToForceHooks());
  });
}
