// How the CPU's reads and stores get its bus, against the write queue and DMA.
import { isCachedSegment, physical } from "./addresses.ts";
import { later, replan } from "./basics.ts";
import { catchUp, nextEvent } from "./events.ts";
import { QUEUE_DEPTH, Reach } from "./layout.ts";
import { bus, link, type Store, time } from "./records.ts";
import { grant, grantRam, holds, nextTurn, queued, settle } from "./write-queue.ts";

/** TimingStoreRAM: what the pipeline takes to start again after a full queue has stopped it. */
const RESTART_CYCLES: i64 = 1;

/** Longer than a full queue, a refresh and a line fill together. It changes no timing. */
export const QUIET_MARGIN: i64 = 96;

export function isQuietAt(now: i64): boolean {
  const until = link.quietUntil;
  // Both are before it, in one test.
  return ((now - until) & (bus.freeAt - until)) < 0;
}

/** Lets everything happen that is due by `now`. */
export function reach(now: i64, isQuiet: boolean): void {
  if (!isQuiet) catchUp(now);
  settle(now, isQuiet);
}

/** Sends stores on their way until no more than `left` wait. */
function drainTo(left: i32, isQuiet: boolean): void {
  if (bus.waiting <= left) return;
  do {
    const turn = nextTurn(isQuiet);
    if (!isQuiet && nextEvent() <= turn) catchUp(turn);
    else grant(turn, isQuiet);
  } while (bus.waiting > left);
}

/** Returns the cycle, from `now` on, by which every store has had the bus. */
export function drain(now: i64, isQuiet: boolean): i64 {
  if (bus.waiting === 0) return now;
  drainTo(0, isQuiet);
  const drainedAt = later(now, bus.freeAt);
  time.queue += drainedAt - now;
  return drainedAt;
}

/**
 * Returns the cycle at which a load with this `Reach` may ask for the bus. Through KUSEG and KSEG0 it goes ahead of
 * the waiting stores, unless one of them is to the same word.
 */
export function admitLoad(now: i64, address: i32, target: i32, isQuiet: boolean): i64 {
  reach(now, isQuiet);
  if (bus.waiting === 0) return now;
  // TimerCalib: a timer is never read before an earlier store has reset it, even through KUSEG.
  const peer = target === Reach.onChip ? Reach.onChip : Reach.nothing;
  return !isCachedSegment(address) || holds(physical(address), peer) ? drain(now, isQuiet) : now;
}

/** @outOfLine */
function outwaitEvents(asked: i64): i64 {
  let turn = asked;
  bus.isWanted = true;
  do {
    turn = later(turn, bus.freeAt);
    catchUp(turn);
  } while (bus.freeAt > turn);
  bus.isWanted = false;
  return turn;
}

/** Returns the cycle at which a read gets the bus. DMA may take it in the meantime. */
export function takeBus(asked: i64, isQuiet: boolean): i64 {
  const turn = later(asked, bus.freeAt);
  return isQuiet || turn < link.quietUntil ? turn : outwaitEvents(turn);
}

/** Finds a store its place in the queue. The CPU goes on from the `postedAt` of that. */
export function post(now: i64, address: i32, target: i32, isQuiet: boolean): Store {
  reach(now, isQuiet);
  drainTo(QUEUE_DEPTH - 1, isQuiet);
  return enqueue(now, address, target, isQuiet);
}

/** The same, once the stores whose turn has come have had it, and fewer than a full queue of them wait. */
export function enqueue(now: i64, address: i32, target: i32, isQuiet: boolean): Store {
  const ahead = bus.waiting;
  const place = queued(ahead);
  let cycle = now;
  if (place.doneAt > now) {
    cycle = place.doneAt + RESTART_CYCLES;
    time.queue += cycle - now;
    if (!isQuiet) catchUp(cycle);
  }
  place.postedAt = cycle;
  if (target === Reach.ram && (isQuiet ? ahead : bus.waiting) === 0) {
    // With the bus free, nothing can get in ahead of it any more.
    if (bus.freeAt <= cycle) {
      bus.head = (bus.head + 1) & (QUEUE_DEPTH - 1);
      grantRam(place, cycle, address);
      return place;
    }
  }
  place.address = address;
  place.reach = target;
  bus.waiting++;
  // While a store to a device is under way, every store's turn is an event.
  if (!isQuiet && bus.forDevices !== 0) replan();
  return place;
}
