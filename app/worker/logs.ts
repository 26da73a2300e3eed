import { describeKernelCall, type KernelCall, type KernelCallText } from "../debug/kernel/call-log.ts";
import { type Landmark, landmarksOf } from "../debug/landmarks.ts";
import type { Message, PostEntry } from "../debug/logs.ts";
import { postMeaning } from "../debug/post-meaning.ts";
import type { LoggedProblem } from "../debug/problem-log.ts";
import type { Spin } from "../debug/spin-watch.ts";
import type { LineEvent } from "../machine/bus/lines.ts";
import { pinsOf } from "../machine/channels.ts";
import type { Pin } from "../machine/probe.ts";
import { Group } from "./group.ts";

const SHOWN_POSTS = 500;

export type PostRow = PostEntry & { meaning: string };
export type KernelCallRow = KernelCallText & Pick<KernelCall, "cycle" | "caller" | "count">;

export class LogsApi extends Group {
  /** `ahead` holds those that a run that has gone back will meet again. */
  posts(): { past: PostRow[]; ahead: PostRow[] } {
    const { logs } = this.debug;
    const explained = (entry: PostEntry): PostRow => ({ ...entry, meaning: postMeaning(this.debug, entry) });
    return {
      past: logs.posts.since(logs.posts.end - SHOWN_POSTS).map(explained),
      ahead: logs.posts.ahead().slice(0, SHOWN_POSTS).map(explained),
    };
  }

  /** One that still lies ahead has a count of 0. */
  problems(): LoggedProblem[] {
    const { problems } = this.debug.logs;
    return [...problems.entries, ...problems.ahead()];
  }

  messages(): Message[] {
    return this.debug.logs.messages.since(0);
  }

  /** The newest of those whose name or number holds `filter`. */
  kernelCalls(filter: string, limit: number): KernelCallRow[] {
    const wanted = filter.trim().toLowerCase();
    const calls = this.debug.logs.kernelCalls.since(0);
    const rows: KernelCallRow[] = [];
    for (let index = calls.length - 1; index >= 0 && rows.length < limit; index--) {
      const { cycle, caller, count } = calls[index];
      const text = describeKernelCall(calls[index]);
      if (`${text.number} ${text.name}`.toLowerCase().includes(wanted))
        rows.push({ ...text, cycle, caller, count });
    }
    return rows.reverse();
  }

  /** From event number `from` on. */
  signals(from: number): { events: LineEvent[]; end: number; pins: Pin[] } {
    const { signals } = this.debug.logs;
    return { events: signals.since(from), end: signals.end, pins: pinsOf(this.machine.expansion.fitted) };
  }

  landmarks(): Landmark[] {
    return landmarksOf(this.debug.recording);
  }

  spin(): Spin | null {
    return this.debug.recording.spinWatch.spin;
  }
}
