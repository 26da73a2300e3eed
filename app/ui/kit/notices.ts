import { create } from "zustand";
import { messageOf } from "../../formats/format-error.ts";

export interface Notice {
  /** Only `info` without an action goes away by itself. */
  kind: "info" | "warning" | "error";
  text: string;
  details?: readonly string[];
  action?: { label: string; run(): void };
  /** When the user closes it or takes its action. */
  closed?(): void;
  /** A notice replaces an earlier one with the same key. By default the key is the text. */
  key?: string;
}

/** A failure that the user hears of in another way, so that `attempt` says nothing. */
export class AlreadyReported extends Error {}

const INFO_MS = 6000;
const MAX_NOTICES = 4;

export const useNotices = create<{ notices: readonly Notice[] }>(() => ({ notices: [] }));

export function noticeKey({ key, text }: Notice): string {
  return key ?? text;
}

export function notify(notice: Notice): void {
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => noticeKey(other) !== noticeKey(notice)), notice].slice(
      -MAX_NOTICES,
    ),
  }));
  if (notice.kind === "info" && !notice.action) setTimeout(() => dismiss(notice), INFO_MS);
}

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

export function dismissKey(key: string): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => noticeKey(other) !== key) }));
}

export { messageOf };

/** Turns a refusal into a notice. True if the work succeeded: `attempt(worker.run.input(edit))`. */
export async function attempt(work: Promise<unknown>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (!(error instanceof AlreadyReported)) notify({ kind: "error", text: messageOf(error) });
    return false;
  }
}
