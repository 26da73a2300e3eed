import { messageOf } from "../formats/format-error.ts";
import type { Scheduler } from "../machine/scheduler.ts";
import { type Parts, restoreSnapshot, type Snapshot, takeSnapshot } from "../machine/state.ts";
import type { Log } from "./event-log.ts";
import { CLOCK_SLACK, checkPossible } from "./impossible-state.ts";
import type { Recording } from "./recording.ts";
import { fitByName, misfit } from "./restore-by-name.ts";

/** One moment of a recording, with its logs, as plain data. Its history and its bus trace are not part of it. */
export interface SavedRun {
  parts: Snapshot;
  logs: Record<string, unknown>;
}

type Entries = ArrayLike<unknown>;

/** Enough for whatever was under way to be picked up. */
const TRIAL_CYCLES = 2000;
const TRIAL_EVENTS = 100 * TRIAL_CYCLES;

/** Those that a workspace holds field by field. */
function byName(parts: Parts): Parts {
  return Object.fromEntries(Object.entries(parts).filter(([, part]) => !part.stored));
}

function loadStoredForms(parts: Parts, saved: Snapshot): void {
  for (const [name, { stored }] of Object.entries(parts)) {
    try {
      if (saved[name] !== undefined) stored?.load(saved[name]);
    } catch (error) {
      throw misfit(name, `cannot be read (${messageOf(error)})`);
    }
  }
}

export function saveRun({ parts, logs }: Recording): SavedRun {
  const saved = Object.entries(logs.all).map(([name, log]) => [name, log.save()]);
  const snapshot = takeSnapshot(byName(parts));
  for (const [name, { stored }] of Object.entries(parts)) if (stored) snapshot[name] = stored.save();
  return { parts: snapshot, logs: Object.fromEntries(saved) };
}

/** A task that is newer than the saved run was booked from cycle 0, and must not take the clock back there. */
function rebookNewTasks(fitted: Snapshot, saved: Snapshot): void {
  const scheduler = fitted.scheduler as Scheduler["state"];
  const known = (saved.scheduler as Partial<Scheduler["state"]> | undefined)?.tasks ?? {};
  for (const [name, task] of Object.entries(scheduler.tasks ?? {})) {
    if (!(name in known)) scheduler.tasks[name] = { ...task, due: task.due + scheduler.now };
  }
}

function loadLog(name: string, log: Log, empty: Entries, saved: unknown = empty): void {
  const isOfKind = (saved as object | null)?.constructor === empty.constructor;
  if (!isOfKind || (Array.isArray(saved) && !saved.every((entry) => entry?.constructor === Object)))
    throw misfit(name, "is damaged");
  log.load(saved);
  if ((log.save() as Entries).length !== (saved as Entries).length)
    throw misfit(name, "has an impossible length");
}

/** Into a new recording of the same setup, by name. Throws a RangeError that names what does not fit. */
export function loadRun({ parts, logs }: Recording, saved: SavedRun): void {
  // The arrays are not copied: one that the saved run lacks is then restored onto itself.
  const atReset = takeSnapshot(byName(parts), (array) => array);
  const fitted = fitByName(atReset, saved.parts);
  rebookNewTasks(fitted, saved.parts);
  checkPossible(fitted, atReset);
  const empty = Object.values(logs.all).map((log) => (log.save() as Uint8Array | unknown[]).slice(0, 0));
  restoreSnapshot(byName(parts), fitted);
  loadStoredForms(parts, saved.parts);
  for (const [index, [name, log]] of Object.entries(logs.all).entries())
    loadLog(name, log, empty[index], saved.logs[name]);
}

/** Counts that are each possible, but disagree, can leave a task that books itself for ever. */
function limitEvents(scheduler: Scheduler): void {
  const runNext = scheduler.runNext.bind(scheduler);
  let left = TRIAL_EVENTS;
  scheduler.runNext = (): void => {
    runNext();
    if (left-- > 0) return;
    const [task] =
      Object.entries(scheduler.state.tasks).find(([, { due }]) => due === scheduler.nextDue) ?? [];
    throw misfit(`the task ${task}`, `never gets past cycle ${scheduler.now}`);
  };
}

/** Loads it into a recording that nobody needs, and runs that a little. Throws a RangeError that names the cause. */
export function tryRun(scratch: Recording, saved: SavedRun): void {
  const { machine } = scratch;
  try {
    loadRun(scratch, saved);
    const { cycle, instructions, scheduler } = machine;
    if (!(cycle >= 0 && Math.abs(cycle - scheduler.now) <= CLOCK_SLACK))
      throw misfit("the CPU's cycle count", `is ${cycle}, which is impossible at cycle ${scheduler.now}`);
    if (!(instructions >= 0 && instructions <= cycle))
      throw misfit("the count of instructions", `is ${instructions}, which is impossible at cycle ${cycle}`);
    const { expansion } = machine;
    void [
      scratch.logs.problems.entries,
      expansion.fitted.map(({ id }) => [expansion.view(id), expansion.reading(id)]),
    ];
    limitEvents(scheduler);
    scratch.run(cycle + TRIAL_CYCLES);
  } catch (error) {
    throw error instanceof RangeError ? error : misfit("it", `cannot run (${messageOf(error)})`);
  }
}
