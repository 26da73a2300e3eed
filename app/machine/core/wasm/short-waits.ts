// A loop that only loads one on-chip register and tests it, as a driver does while DMA or the GPU works. Such a wait
// is cut up by events, into pieces too short for ../../idle-loops.ts. Once a turn has changed nothing but the time,
// the turns up to the next event are added up instead of run.
import { immediateOf, sooner } from "./basics.ts";
import { cachedWord, isRunnable } from "./cache.ts";
import { NEVER, POLL_ABSENCE, REGISTERS_AT, WAIT_REGISTERS_AT } from "./layout.ts";
import { isJump, isPure } from "./opcodes.ts";
import { isPolling } from "./polling.ts";
import { bus, flow, link, polling, type Span, time, wait } from "./records.ts";

const MAX_TURN_INSTRUCTIONS = 8;
/** After this many turns that change something, it is left alone until the next event. */
const MAX_TRIES = 3;

function keepFour(offset: i32): v128 {
  const now = load<v128>(offset, REGISTERS_AT);
  const difference = v128.xor(now, load<v128>(offset, WAIT_REGISTERS_AT));
  store<v128>(offset, now, WAIT_REGISTERS_AT);
  return difference;
}

function keepSixteen(offset: i32): v128 {
  const near = v128.or(keepFour(offset), keepFour(offset + 16));
  return v128.or(near, v128.or(keepFour(offset + 32), keepFour(offset + 48)));
}

/** Whether the `length` instructions from the load at `pc` only compute, and end in a branch back to it. */
function isPlainTurn(pc: i32, length: i64): boolean {
  if (length < 3 || length > MAX_TURN_INSTRUCTIONS || !isRunnable(pc)) return false;
  const branchAt = pc + ((length as i32) - 2) * 4;
  for (let at = pc + 4; at !== branchAt + 8; at += 4) {
    const opcode = cachedWord(at);
    if (!isRunnable(at) || !isPure(opcode) || isJump(opcode) !== (at === branchAt)) return false;
  }
  const branch = cachedWord(branchAt);
  const isRelative = branch >>> 26 === 1 || branch >>> 28 === 1;
  return isRelative && immediateOf(branch) === 1 - (length as i32);
}

/** Moves on by as many turns as end before anything can change. */
function addTurns(span: Span, address: i32): void {
  const isNoted = isPolling(wait.pc, address);
  // Another loop's claim to be the one that polls runs out at its own cycle.
  const until = sooner(sooner(link.end, span.readUntil), isNoted ? NEVER : polling.last + POLL_ABSENCE);
  const room = until - 1 - time.cycle;
  if (room < wait.period) return;
  const turns = room / wait.period;
  time.cycle += turns * wait.period;
  time.loadReadyAt += turns * wait.period;
  bus.freeAt += turns * wait.period;
  time.busWait += turns * wait.turnBusWait;
  time.interlock += turns * wait.turnInterlock;
  if (isNoted) polling.last = time.cycle;
}

/** Takes the measure of the turn that has just ended where it began, if that was a plain one. */
function learnTurn(): void {
  const period = time.cycle - wait.cycle;
  wait.turnBusWait = time.busWait - wait.busWait;
  wait.turnInterlock = time.interlock - wait.interlock;
  if (isPlainTurn(wait.pc, period - wait.turnBusWait - wait.turnInterlock)) wait.period = period;
}

/** @outOfLine */
function compareTurns(span: Span, address: i32): void {
  const otherWaits = time.fetch + time.queue + time.asleep;
  const hasChanged = v128.any_true(v128.or(keepSixteen(0), keepSixteen(64)));
  // An event may have held that turn up. What was learnt before it holds all the same.
  const isUndisturbed = wait.changes === link.changes;
  if (hasChanged || flow.loadValue !== wait.value || otherWaits !== wait.otherWaits) wait.period = 0;
  else if (wait.period === 0 && isUndisturbed) learnTurn();
  if (wait.period !== 0) addTurns(span, address);
  wait.tries = wait.period === 0 && isUndisturbed ? wait.tries + 1 : 0;
  wait.changes = link.changes;
  wait.cycle = time.cycle;
  wait.busWait = time.busWait;
  wait.interlock = time.interlock;
  wait.otherWaits = otherWaits;
  wait.value = flow.loadValue;
}

/** To be called straight after the load at `pc` has read an on-chip register. It may move the CPU's cycle on. */
export function skipWait(span: Span, pc: i32, address: i32): void {
  if (((wait.pc ^ pc) | (wait.address ^ address)) !== 0) {
    wait.pc = pc;
    wait.address = address;
    wait.changes = -1;
    wait.period = 0;
    return;
  }
  if (wait.changes === link.changes) {
    if (wait.tries >= MAX_TRIES) return;
  }
  if (span.readChanges === link.changes && span.readRate === 0 && flow.pc === pc + 4)
    compareTurns(span, address);
}
