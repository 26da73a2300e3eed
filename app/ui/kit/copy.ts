import { attempt, notify } from "./notices.ts";

export async function copyText(text: string, what: string): Promise<void> {
  if (await attempt(navigator.clipboard.writeText(text)))
    notify({ kind: "info", key: "copy", text: `Copied ${what}.` });
}
