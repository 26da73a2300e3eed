import type { LucideIcon } from "lucide-react";
import { describeKey, keyName } from "./keys.ts";
import type { MenuAction } from "./menu-items.ts";
import { attempt } from "./notices.ts";

export interface Command {
  title: string;
  /** Its heading in the keyboard help. */
  group: "Run" | "File" | "View";
  /** As `keyName` writes them. They work wherever the focus is, so each needs a modifier or is an F key. */
  keys?: readonly string[];
  icon?: LucideIcon;
  run(): unknown;
}

/** Runs it, and turns a refusal into a notice. */
export function runCommand(command: Command): Promise<boolean> {
  return attempt((async () => command.run())());
}

/** "Step into (F11)". */
export function commandTip({ title, keys }: Command): string {
  return keys ? `${title} (${describeKey(keys[0])})` : title;
}

export function commandItem({ title, keys, run }: Command): MenuAction {
  return { label: title, keys: keys && describeKey(keys[0]), run };
}

/** Listens ahead of the terminal and the editor, which would otherwise take the F keys. */
export function listenForKeys(commands: readonly Command[]): void {
  const onKey = (event: KeyboardEvent): void => {
    if (event.key === undefined || event.getModifierState("AltGraph")) return;
    const name = keyName(event);
    const command = commands.find(({ keys }) => keys?.includes(name));
    if (!command) return;
    event.preventDefault();
    event.stopPropagation();
    if (!document.querySelector("dialog[open]")) void runCommand(command);
  };
  addEventListener("keydown", onKey, { capture: true });
}
