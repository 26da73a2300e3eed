// The CPU's own bus, and the four stores that may wait for it. Only time is kept here: a store to RAM has already
// changed it, and the others are kept by `PostedStores`. Addresses are physical.
//
// Stores are given their turn lazily, because a later load may still get in ahead of them.
// The run loop passes `ramOnly`, having seen that no store to a device waits, and so is compiled without a call.
import { accept, readyAt } from "./devices.ts";
import {
  BusUser,
  HANDOVER_CYCLES,
  MAX_RAM_BYTES,
  QUEUE_ADDRESSES_AT,
  QUEUE_DEPTH,
  QUEUE_DONE_AT,
  QUEUE_POSTED_AT,
  RAM_READ_CYCLES,
} from "./layout.ts";
import { afterLoad, beginLoad } from "./loads.ts";
import { queue, reach, time } from "./state.ts";

/** A store to RAM opens its DRAM row, writes, and closes the row unless the next store to it is waiting. */
const ROW_OPEN_CYCLES: f64 = 2;
const RAM_WRITE_CYCLES: f64 = 2;
const ROW_CLOSE_CYCLES: f64 = 2;
const ROW_SHIFT = 10;

/** What the pipeline takes to start again after a full queue has stopped it. */
const RESTART_CYCLES: f64 = 1;

function later(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

function addressIn(slot: i32): i32 {
  return load<i32>(slot << 2, QUEUE_ADDRESSES_AT);
}

function postedAt(slot: i32): f64 {
  return load<f64>(slot << 3, QUEUE_POSTED_AT);
}

/** Keeps the bus for something other than the CPU's use of RAM. */
export function holdUntil(cycle: f64): void {
  queue.busFreeAt = later(queue.busFreeAt, cycle);
  queue.lastUser = BusUser.device;
}

/** When the oldest waiting store will get the bus, if no load takes it first. */
export function nextTurn(ramOnly: boolean): f64 {
  const turn = later(postedAt(queue.head), queue.busFreeAt);
  return ramOnly || addressIn(queue.head) < MAX_RAM_BYTES ? turn : later(turn, readyAt());
}

/** Gives the bus to the oldest store. It keeps its place in the queue until it is complete. */
function grant(turn: f64, ramOnly: boolean): void {
  const slot = queue.head;
  const address = addressIn(slot);
  if (ramOnly || address < MAX_RAM_BYTES) {
    const row = address >> ROW_SHIFT;
    const closesAt = queue.busFreeAt - ROW_CLOSE_CYCLES;
    let start = turn + ROW_OPEN_CYCLES;
    if (queue.lastUser === row && postedAt(slot) < closesAt) start = closesAt;
    else if (queue.lastUser === BusUser.ramFetch && turn === queue.busFreeAt) start += reach.collisionDelay;
    store<f64>(slot << 3, start + RAM_WRITE_CYCLES, QUEUE_DONE_AT);
    queue.busFreeAt = start + (RAM_WRITE_CYCLES + ROW_CLOSE_CYCLES);
    queue.lastUser = row;
  } else {
    store<f64>(slot << 3, accept(turn), QUEUE_DONE_AT);
    holdUntil(turn + HANDOVER_CYCLES);
    queue.waitingForDevices--;
  }
  queue.head = (slot + 1) & (QUEUE_DEPTH - 1);
  queue.waiting--;
}

/** Gives the bus to every store whose turn has come by `now`. */
export function settle(now: f64, ramOnly: boolean): void {
  // Tested outside the loop, since engines check their stack on entering one.
  if (queue.waiting === 0) return;
  do {
    const turn = nextTurn(ramOnly);
    if (turn > now) return;
    grant(turn, ramOnly);
  } while (queue.waiting !== 0);
}

/** Sends every store on its way, and returns the cycle at which the bus is free again. */
export function drain(ramOnly: boolean): f64 {
  while (queue.waiting !== 0) grant(nextTurn(ramOnly), ramOnly);
  return queue.busFreeAt;
}

/** Returns the cycle at which the store got into the queue, and the CPU may go on. */
export function post(now: f64, address: i32, ramOnly: boolean): f64 {
  let cycle = afterLoad(now);
  settle(cycle, ramOnly);
  if (queue.waiting === QUEUE_DEPTH) grant(nextTurn(ramOnly), ramOnly);
  const slot = (queue.head + queue.waiting) & (QUEUE_DEPTH - 1);
  const freeAt = load<f64>(slot << 3, QUEUE_DONE_AT);
  if (freeAt > cycle) {
    time.queue += freeAt + RESTART_CYCLES - cycle;
    cycle = freeAt + RESTART_CYCLES;
  }
  store<i32>(slot << 2, address, QUEUE_ADDRESSES_AT);
  store<f64>(slot << 3, cycle, QUEUE_POSTED_AT);
  queue.waiting++;
  if (!ramOnly && address >= MAX_RAM_BYTES) queue.waitingForDevices++;
  return cycle;
}

function holds(address: i32): boolean {
  for (let index = 0; index < queue.waiting; index++) {
    if (addressIn((queue.head + index) & (QUEUE_DEPTH - 1)) >> 2 === address >> 2) return true;
  }
  return false;
}

/**
 * Returns the cycle at which a load may ask for the bus. It goes ahead of the waiting stores, unless it must
 * keep `inOrder` or one of them is to the same word.
 */
export function admitLoad(now: f64, address: i32, inOrder: boolean, ramOnly: boolean): f64 {
  const cycle = afterLoad(now);
  settle(cycle, ramOnly);
  if (queue.waiting === 0 || !(inOrder || holds(address))) return cycle;
  const drainedAt = later(cycle, drain(ramOnly));
  time.queue += drainedAt - cycle;
  return drainedAt;
}

/** Returns the cycle in which a load from RAM ends. */
export function loadFromRam(now: f64, address: i32, inOrder: boolean, ramOnly: boolean): f64 {
  const cycle = admitLoad(now, address, inOrder, ramOnly);
  let start = cycle;
  if (queue.busFreeAt >= cycle) {
    start = queue.busFreeAt;
    if (queue.lastUser === BusUser.ramFetch) start += reach.collisionDelay;
  }
  queue.busFreeAt = start + (RAM_READ_CYCLES + 1);
  queue.lastUser = BusUser.ramLoad;
  return beginLoad(cycle, start, RAM_READ_CYCLES);
}

/** Returns the cycle at which the first of a burst of instructions arrives. The rest come as they are run. */
export function fetchFromRam(now: f64, words: i32, ramOnly: boolean): f64 {
  settle(now, ramOnly);
  let start = now;
  if (queue.busFreeAt >= now) {
    start = queue.busFreeAt;
    if (queue.lastUser >= BusUser.ramLoad) start += reach.collisionDelay;
  }
  queue.busFreeAt = start + ((RAM_READ_CYCLES + words) as f64);
  queue.lastUser = BusUser.ramFetch;
  const arrival = start + (RAM_READ_CYCLES + 1);
  time.fetch += arrival - now;
  return arrival;
}
