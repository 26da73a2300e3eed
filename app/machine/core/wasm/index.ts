// The core: instructions, pipeline, write queue, address decoding, the timing of every bus, and the trace. This
// folder is AssemblyScript, which is TypeScript with machine types. The build compiles it to one WebAssembly module,
// and inlines every function that is not tagged as out of line. Cycles cross this boundary as doubles.
import { awaitResult, readyAfter } from "./arithmetic.ts";
import { cycleOf, expectChanges, forgetWait, later, replan, sooner } from "./basics.ts";
import { QUIET_MARGIN } from "./cpu-bus.ts";
import { loadBytes, storeBytes } from "./data-access.ts";
import { begin, CHOP_CYCLES, REQUEST_CYCLES, turnFrom } from "./dma.ts";
import { catchUp, nextEvent } from "./events.ts";
import { Exit } from "./layout.ts";
import { burst, bus, link, time } from "./records.ts";
import { loop } from "./run-loop.ts";
import { record, repeatNewest } from "./trace.ts";

export { clear, nextChangedPage } from "./bulk.ts";
export { isInCache, isRunnable, publishAll, publishLine } from "./cache.ts";
export { moveBeats as dmaMoveBeats, moveWords as dmaMoveWords, readHeader as dmaReadHeader } from "./dma.ts";
export { applyModes } from "./modes.ts";

/** Runs the events that are due. If `isAfresh`, anything may have changed since the last call. */
export function runDueEvents(isAfresh: boolean): void {
  if (isAfresh) expectChanges();
  else replan();
  catchUp(time.cycle);
}

/** The cycle of the next task, or of the next step of a store to a device. */
export function nextEventAt(): f64 {
  return nextEvent() as f64;
}

/** Runs until this cycle, with the events on the way, and returns an `Exit`. */
export function run(until: f64, isVetted: boolean): i32 {
  const last = until as i64;
  link.vettedAt = isVetted ? time.cycle : -1;
  link.needsAttention = false;
  forgetWait();
  let exit: i32 = Exit.pause;
  do {
    const next = nextEvent();
    link.end = sooner(last, next);
    link.clearUntil = bus.forDevices === 0 ? next : 0;
    link.quietUntil = link.clearUntil - QUIET_MARGIN;
    exit = loop();
    if (exit !== Exit.pause) return exit;
    catchUp(time.cycle);
  } while (time.cycle < last && !link.needsAttention);
  return exit;
}

/** Ends an instruction that the TypeScript has finished or abandoned. Either takes its one cycle. */
export function retire(): void {
  time.cycle++;
}

export function sleep(until: f64): void {
  const end = sooner(until as i64, nextEvent());
  time.asleep += end - time.cycle;
  time.cycle = end;
}

export function awaitGte(): void {
  time.cycle = awaitResult(time.cycle, time.gteReadyAt);
}

export function startGte(cycles: i32): void {
  time.gteReadyAt = readyAfter(time.cycle, cycles as i64);
}

/** The accesses of lwcN and swcN. */
export function loadWord(address: i32): i32 {
  return loadBytes(address, 4, address, 4, 0);
}

export function storeWord(address: i32, word: i32): void {
  storeBytes(address, 4, address, 4, word);
}

export function recordTransaction(
  start: f64,
  shape: i32,
  registers: i32,
  address: i32,
  word: i32,
  pc: i32,
): void {
  record(start as i64, shape, registers, address, word, pc);
}

export function repeatTransaction(period: f64, times: f64): boolean {
  return repeatNewest(period as i64, times as i64);
}

/** When a channel whose request comes at this cycle could have the bus, if it is free. */
export function dmaAnswer(requestAt: f64): f64 {
  return (cycleOf(requestAt) + REQUEST_CYCLES) as f64;
}

/** Starts a burst and returns `now` if the bus is free. Otherwise it returns when to ask again. */
export function dmaBegin(now: f64): f64 {
  const turn = turnFrom(cycleOf(now));
  if (turn === cycleOf(now)) begin(turn);
  return turn as f64;
}

/** Keeps the bus for more of the burst, and returns when to go on with it. */
export function dmaHold(now: f64, isOnSystemBus: boolean): f64 {
  bus.freeAt = later(cycleOf(now) + 1, isOnSystemBus ? burst.beatsAt - 1 : burst.ramAt);
  return bus.freeAt as f64;
}

/** Ends the burst, and returns the cycle at which the bus is free. */
export function dmaEnd(): f64 {
  bus.freeAt = burst.releaseAt;
  return bus.freeAt as f64;
}

/** When the next burst may have the bus. `cpuWindow` is 0 unless the last was a chop. */
export function dmaAgainAt(cpuWindow: i32): f64 {
  return (cpuWindow === 0 ? burst.againAt : burst.releaseAt + (cpuWindow as i64) + CHOP_CYCLES) as f64;
}
