// A load overlaps the instructions after it, until one of them needs its value or the bus. The figures are those
// of TimingLoadRAM, TimingLoadReg and PCSX-Redux's load-timings.
import { rsOffset, rtOf, rtOffset, setRegister, sooner } from "./basics.ts";
import { takeBus } from "./cpu-bus.ts";
import { RAM_READ_CYCLES, readRam } from "./dram.ts";
import { NO_REGISTER, RamUser } from "./layout.ts";
import { NEAR_USE_CYCLES, REREAD_CYCLES, RESUME_CYCLES, WRITE_IN_CYCLES } from "./load-cycles.ts";
import { bus, dram, flow, link, time } from "./records.ts";

/** Whether bits 21-25 of this opcode are a register. In jumps and coprocessor instructions they are not. */
function hasRs(opcode: i32): boolean {
  return ((0x302 >> (opcode >>> 27)) & 1) === 0;
}

/** The same for bits 16-20. */
function hasRt(opcode: i32): boolean {
  if (opcode >>> 28 === 4) return (opcode & 0x03000000) === 0;
  return (((0xfffffffffff1 as u64) >> ((opcode >>> 26) as u64)) & 1) !== 0;
}

function names(opcode: i32, number: i32): boolean {
  if (rtOffset(opcode) === number << 2) {
    if (hasRt(opcode)) return true;
  }
  return rsOffset(opcode) === number << 2 && hasRs(opcode);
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
  const awaited = time.awaited;
  if (arriving !== 0) {
    setRegister(arriving, flow.loadValue);
    flow.loadRegister = 0;
    if (arriving === awaited) return now;
  }
  if (time.loadReadyAt > now) {
    // As `names`, spelled out for the engines' sake. Most opcodes are SPECIAL, which has both.
    if (rsOffset(opcode) !== awaited << 2) {
      if (rtOffset(opcode) !== awaited << 2) return now;
      if (opcode >>> 26 !== 0) {
        if (!hasRt(opcode)) return now;
      }
    } else if (opcode >>> 26 !== 0) {
      if (!hasRs(opcode)) {
        if (!names(opcode, awaited)) return now;
      }
    }
    const wait = finishLoad(now);
    time.interlock += wait;
    link.isLoading = false;
    return now + wait;
  }
  time.awaited = NO_REGISTER;
  link.isLoading = false;
  return now;
}

/** Whether `afterLoad` would not wait. */
export function isBusFreeOfLoad(now: i64): boolean {
  return time.loadReadyAt - REREAD_CYCLES <= now;
}

/**
 * Returns the cycle at which an access may follow the load in flight. Straight behind that load, it is held up
 * with the whole pipeline if it loads the same register (ExtBus), or if the `next` opcode needs that one
 * (TimingLoadRAM's two loads).
 */
export function afterLoad(now: i64, loaded: i32, next: i32): i64 {
  let wait = time.loadReadyAt - REREAD_CYCLES - now;
  if (wait <= 0) return now;
  if (wait + NEAR_USE_CYCLES === time.loadWaitLimit) {
    const awaited = time.awaited;
    if (awaited !== NO_REGISTER && (loaded === awaited || names(next, awaited))) wait = finishLoad(now);
  }
  time.busWait += wait;
  return now + wait;
}

/** Starts a load's delay. It cancels a load to the same register by putting back `before`. */
export function delayLoad(opcode: i32, value: i32, before: i32): void {
  const loaded = rtOf(opcode);
  flow.loadValue = value;
  flow.loadRegister = loaded;
  setRegister(loaded, before);
  link.isLoading = true;
}

/** Notes a load whose beats begin at `start`, and returns the cycle in which the instruction ends. */
export function beginLoad(asked: i64, start: i64, beatCycles: i64, loaded: i32): i64 {
  time.loadReadyAt = start + (beatCycles + (RESUME_CYCLES + REREAD_CYCLES));
  time.loadWaitLimit = beatCycles + NEAR_USE_CYCLES;
  time.awaited = loaded === 0 ? NO_REGISTER : loaded;
  time.busWait += start + WRITE_IN_CYCLES - asked;
  return start + WRITE_IN_CYCLES;
}

/** Returns the cycle in which a load from RAM ends, which has been admitted to ask for the bus at `asked`. */
export function loadFromRam(asked: i64, loaded: i32, isQuiet: boolean): i64 {
  const start = readRam(takeBus(asked, isQuiet), RamUser.load, 1);
  bus.freeAt = dram.freeAt;
  return beginLoad(asked, start, RAM_READ_CYCLES, loaded);
}
