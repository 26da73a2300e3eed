import { EXCEPTION_NAMES } from "../machine/cpu/cop0-registers.ts";
import { hex } from "../machine/format.ts";
import type { EventLog } from "./event-log.ts";
import { HOOK_TITLES, type HookName } from "./kernel/cart-hooks.ts";
import type { ExceptionTaken } from "./logs.ts";
import type { Recording } from "./recording.ts";

/** A moment by which to find one's way in a run. */
export interface Landmark {
  /** `routine` is an interrupt or a system call, and `fault` any other exception. */
  kind: "post" | "hook" | "routine" | "fault";
  cycle: number;
  text: string;
}

/** Of one kind. About one for every other pixel of a screen. */
export const MOST_LANDMARKS = 600;

/** If there are too many, only the first in each share of the run is kept. */
function spread<Entry extends { cycle: number }>(log: EventLog<Entry>, now: number): Entry[] {
  const entries = log.since(0);
  if (entries.length <= MOST_LANDMARKS) return entries;
  const shareOf = ({ cycle }: Entry): number => Math.floor((cycle * MOST_LANDMARKS) / (now + 1));
  return entries.filter((entry, index) => index === 0 || shareOf(entry) !== shareOf(entries[index - 1]));
}

/** In order of time. */
export function landmarksOf({ logs, hooks, machine }: Recording): Landmark[] {
  const exceptions = (kind: Landmark["kind"], log: EventLog<ExceptionTaken>): Landmark[] =>
    spread(log, machine.cycle).map(({ cycle, code, pc }) => ({
      kind,
      cycle,
      text: `Exception at ${hex(pc)}h: ${EXCEPTION_NAMES[code]}`,
    }));
  const posts = spread(logs.posts, machine.cycle).map(
    ({ port, cycle, value }): Landmark => ({
      kind: "post",
      cycle,
      text: `${port.toUpperCase()} ${hex(value, 2)}`,
    }),
  );
  const entered = (Object.keys(HOOK_TITLES) as HookName[]).flatMap((name): Landmark[] => {
    const entry = hooks.state[name];
    return entry ? [{ kind: "hook", cycle: entry.cycle, text: `${HOOK_TITLES[name]} hook` }] : [];
  });
  return [
    ...posts,
    ...entered,
    ...exceptions("routine", logs.routineExceptions),
    ...exceptions("fault", logs.faults),
  ].sort((a, b) => a.cycle - b.cycle);
}
