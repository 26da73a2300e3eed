// A load overlaps the instructions after it, until one of them needs its value or the bus. The figures are those
// of TimingLoadRAM, TimingLoadReg and PCSX-Redux's load-timings.
import { setRegister, sooner } from "./basics.ts";
import { admitLoad, takeBus } from "./cpu-bus.ts";
import { RAM_READ_CYCLES, readRam } from "./dram.ts";
import { NO_REGISTER, RamUser, Reach } from "./layout.ts";
import { NEAR_USE_CYCLES, REREAD_CYCLES, RESUME_CYCLES, WRITE_IN_CYCLES } from "./load-cycles.ts";
import { bus, dram, flow, time } from "./records.ts";

/** Whether bits 21-25 or 16-20 of this opcode hold `number`, and mean a register by it. */
function names(opcode: i32, number: i32): boolean {
  const isRs = ((opcode >> 21) & 31) === number;
  const isRt = ((opcode >> 16) & 31) === number;
  if (!isRs && !isRt) return false;
  const primary = opcode >>> 26;
  if (primary >> 2 === 4) return isRt && (opcode & 0x03000000) === 0;
  return primary >> 1 !== 1 && (isRs || (primary !== 1 && primary < 0x30));
}

/** Waits out the load in flight, and returns how many cycles that took. */
function finishLoad(now: i64): i64 {
  const remaining = time.loadReadyAt - now;
  time.loadReadyAt = 0;
  time.awaited = NO_REGISTER;
  return sooner(remaining, time.loadWaitLimit);
}

/** Lets the last instruction's load arrive, or makes this one wait for an earlier load that it needs. */
export function meetLoad(now: i64, opcode: i32): i64 {
  const arriving = flow.loadRegister;
  if (arriving !== 0) {
    setRegister(arriving, flow.loadValue);
    flow.loadRegister = 0;
  }
  if (time.loadReadyAt <= now) time.awaited = NO_REGISTER;
  if (arriving === time.awaited || !names(opcode, time.awaited)) return now;
  const wait = finishLoad(now);
  time.interlock += wait;
  return now + wait;
}

/**
 * Returns the cycle at which an access may follow the load in flight. Straight behind that load, it is held up
 * with the whole pipeline if it loads the same register (ExtBus), or if the `next` opcode needs that one
 * (TimingLoadRAM's two loads).
 */
export function afterLoad(now: i64, loaded: i32, next: i32): i64 {
  let wait = time.loadReadyAt - REREAD_CYCLES - now;
  if (wait <= 0) return now;
  const isStraightBehind = wait + NEAR_USE_CYCLES === time.loadWaitLimit;
  const awaited = time.awaited;
  if (isStraightBehind && awaited !== NO_REGISTER && (loaded === awaited || names(next, awaited)))
    wait = finishLoad(now);
  time.busWait += wait;
  return now + wait;
}

/** Notes a load whose beats begin at `start`, and returns the cycle in which the instruction ends. */
export function beginLoad(asked: i64, start: i64, beatCycles: i64, loaded: i32): i64 {
  time.loadReadyAt = start + (beatCycles + (RESUME_CYCLES + REREAD_CYCLES));
  time.loadWaitLimit = beatCycles + NEAR_USE_CYCLES;
  time.awaited = loaded === 0 ? NO_REGISTER : loaded;
  time.busWait += start + WRITE_IN_CYCLES - asked;
  return start + WRITE_IN_CYCLES;
}

/** Returns the cycle in which a load from this physical address of RAM ends. */
export function loadFromRam(now: i64, address: i32, loaded: i32, inOrder: boolean, isQuiet: boolean): i64 {
  const asked = admitLoad(now, address, inOrder, Reach.nothing, isQuiet);
  const start = readRam(takeBus(asked, isQuiet), RamUser.load, 1);
  bus.freeAt = dram.freeAt;
  return beginLoad(asked, start, RAM_READ_CYCLES, loaded);
}
