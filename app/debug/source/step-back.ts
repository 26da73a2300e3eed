import type { Replay } from "../history/replay.ts";
import { type Find, searchBack } from "../history/search.ts";
import type { Journey } from "../history/travel.ts";
import { NO_LISTENER } from "../listener.ts";
import { isSamePosition, type Position, type StepPlan } from "./step-plan.ts";

/** Statements of one line that ran one after the other. Null stands for the call of the present function. */
type Visit = Find<Position | null>;

function isSame({ what: a }: Visit, { what: b }: Visit): boolean {
  return a !== null && b !== null && isSamePosition(a, b);
}

/** The start of the last visit to a line before the present: of this line, if the machine is in the middle of it. */
export function* findLastVisit({ recording, history }: Replay, plan: StepPlan): Journey<Visit | null> {
  const { machine } = recording;
  const call = plan.returnsTo === undefined ? undefined : plan.returnsTo - 8;
  const trapped = call === undefined ? plan.addresses : [...plan.addresses, call];
  /** The last two of the stretch that is being replayed. */
  let visits: Visit[] = [];
  let wanted: Visit | null = null;

  const execute = (): void => {
    const what = plan.isInCallerAt(call) ? null : plan.positionsHere(true).at(-1);
    if (what === undefined) return;
    const [last, visit] = [visits.at(-1), { what, instructions: machine.instructions }];
    if (!last || !isSame(last, visit)) visits = last ? [last, visit] : [visit];
  };
  const arm = (armed: boolean): void => {
    visits = [];
    recording.listener = armed ? { ...NO_LISTENER, execute } : NO_LISTENER;
    for (const address of trapped) {
      if (armed) machine.watchList.addTrap(address);
      else machine.watchList.removeTrap(address);
    }
  };
  // A visit may have begun in an earlier stretch, so it is only found once something else has been seen before it.
  const sweep = (until: number): Visit | null => {
    history.advance(until);
    const last = visits.at(-1);
    if (machine.cycle < until || !last) return null;
    if (wanted && !isSame(last, wanted)) return wanted;
    wanted = last;
    return visits.length > 1 || last.what === null ? last : null;
  };
  return (yield* searchBack(machine, history, sweep, arm, machine.instructions)) ?? wanted;
}
