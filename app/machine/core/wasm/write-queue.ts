// The four stores that may wait for the CPU's bus, and their way to RAM or a device. Stores to RAM are given their
// turn lazily, because a later load may still get in ahead of them. Those to devices are events: see events.ts.
import { expectChanges, later, replan, sooner } from "./basics.ts";
import { writeRam } from "./dram.ts";
import { write } from "./host.ts";
import { Access, NEVER, QUEUE_DEPTH, RECORD_BYTES, Reach, STORES_AT, shapeOf } from "./layout.ts";
import { access, bus, type Store, systemBus } from "./records.ts";
import { spanOf, wordIn, writeLanes } from "./spans.ts";
import { costOf, reserve } from "./system-bus.ts";
import { record } from "./trace.ts";

/** PipelineInternalRegs and ExtBus: a store to a register, or to the system bus, holds the CPU's bus this long. */
const HANDOVER_CYCLES: i64 = 2;
/** TimerCalib: a timer, which rests at zero for two cycles, reads 1 three cycles after the store that reset it. */
const LATCH_CYCLES: i64 = 1;
/** TimingStoreRAM: a store's place is free this long after the store has let go of the CPU's bus. */
const RETIRE_CYCLES: i64 = 1;

function storeIn(place: i32): Store {
  return changetype<Store>(STORES_AT + (place & (QUEUE_DEPTH - 1)) * RECORD_BYTES);
}

/** Counted from the oldest that waits. */
export function queued(index: i32): Store {
  return storeIn(bus.head + index);
}

/**
 * When the oldest waiting store will get the bus, if no read takes it first. Here and elsewhere, `isQuiet` says
 * that no store to a device is under way and no event is near, and what it rules out is compiled away.
 */
export function nextTurn(isQuiet: boolean): i64 {
  const oldest = queued(0);
  const turn = later(oldest.postedAt, bus.freeAt);
  return !isQuiet && oldest.reach === Reach.systemBus ? later(turn, systemBus.busyUntil) : turn;
}

/** @outOfLine */
function handOver(oldest: Store, turn: i64): void {
  bus.freeAt = turn + HANDOVER_CYCLES;
  replan();
  if (oldest.reach !== Reach.systemBus) {
    oldest.landsAt = turn + LATCH_CYCLES;
    oldest.doneAt = bus.freeAt + RETIRE_CYCLES;
    return;
  }
  const start = later(turn, systemBus.recoveredAt);
  oldest.landsAt = reserve(start, oldest.cycles, oldest.tailCycles, oldest.addressLines);
  oldest.doneAt = systemBus.busyUntil;
  const shape = shapeOf(oldest.device, Access.store, oldest.size);
  record(start, shape, oldest.registers, oldest.address, oldest.word, oldest.pc);
}

export function grantRam(place: Store, turn: i64, address: i32): void {
  const end = writeRam(turn, address);
  bus.freeAt = end;
  place.doneAt = end + RETIRE_CYCLES;
}

/** Gives the bus to the oldest store. It keeps its place in the queue until it is complete. */
export function grant(turn: i64, isQuiet: boolean): void {
  const oldest = queued(0);
  bus.head = (bus.head + 1) & (QUEUE_DEPTH - 1);
  bus.waiting--;
  if (isQuiet || oldest.reach === Reach.ram) grantRam(oldest, turn, oldest.address);
  else handOver(oldest, turn);
}

/** Gives the bus to every store whose turn has come by `now`. */
export function settle(now: i64, isQuiet: boolean): void {
  // Tested outside the loop, since engines check their stack on entering one.
  if (bus.waiting === 0) return;
  do {
    const turn = nextTurn(isQuiet);
    if (turn > now) return;
    grant(turn, isQuiet);
  } while (bus.waiting !== 0);
}

/** Whether a waiting store is to this word, or has this `Reach`. */
export function holds(address: i32, reach: i32): boolean {
  for (let index = 0; index < bus.waiting; index++) {
    const waiting = queued(index);
    if (waiting.address >> 2 === address >> 2 || waiting.reach === reach) return true;
  }
  return false;
}

/** The next cycle at which a store gets the bus or reaches its device. */
export function nextStoreEvent(): i64 {
  let next = bus.waiting === 0 || bus.isWanted ? NEVER : nextTurn(false);
  for (let place = 0; place < QUEUE_DEPTH; place++) next = sooner(next, storeIn(place).landsAt);
  return next;
}

/** A device sees a store when its last beat ends. The mapping is that of then, since a bank may have changed. */
function land(landing: Store, now: i64): void {
  landing.landsAt = NEVER;
  bus.forDevices--;
  replan();
  const device = landing.device;
  const address = landing.virtualAddress;
  const size = landing.size;
  if (device < 0) return;
  const span = spanOf(address);
  const isPlain = span.isWritable && span.device === device && size !== 3;
  if (isPlain && costOf(device, Access.store, size).registers === landing.registers) {
    writeLanes(wordIn(span, address), address, landing.word, size);
    return;
  }
  access.pc = landing.pc;
  access.virtualAddress = address;
  access.fetch = false;
  write(device, address, landing.word, size, landing.registers, now as f64);
  expectChanges();
}

/** @outOfLine */
export function runStoreEvent(now: i64): void {
  for (let place = 0; place < QUEUE_DEPTH; place++) {
    if (storeIn(place).landsAt !== now) continue;
    land(storeIn(place), now);
    return;
  }
  grant(now, false);
}
