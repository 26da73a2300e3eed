// What happens by itself: the scheduler's tasks, and stores on their way to devices. They run in order of time,
// before the CPU does anything at their cycle, so DMA wins a tie for the bus (DMAPARALLEL).
import { cycleOf, expectChanges, sooner } from "./basics.ts";
import { runTasks } from "./host.ts";
import { bus, link } from "./records.ts";
import { nextStoreEvent, runStoreEvent } from "./write-queue.ts";

/** @outOfLine */
function nextOfBoth(): i64 {
  return sooner(cycleOf(link.nextDue), nextStoreEvent());
}

export function nextEvent(): i64 {
  return bus.forDevices === 0 ? cycleOf(link.nextDue) : nextOfBoth();
}

/** @outOfLine */
function runEvents(until: i64): void {
  for (let next = nextEvent(); next <= until; next = nextEvent()) {
    if (next < cycleOf(link.nextDue)) {
      runStoreEvent(next);
    } else {
      runTasks(link.nextDue);
      expectChanges();
    }
  }
}

/** Runs every event up to this cycle. */
export function catchUp(until: i64): void {
  if (until >= link.quietUntil) runEvents(until);
}
