// The run loop's own way to RAM and the scratchpad, for cached code that nobody watches while no event is near.
// It has no rule of timing of its own: it calls those of the long way, with what cannot happen compiled away.
import { folded, isLineMarked, setRegister } from "./basics.ts";
import { cachedWord, fillFromRam, isRunnable } from "./cache.ts";
import { isQuietAt, post } from "./cpu-bus.ts";
import { fetchFromRam } from "./fetch.ts";
import { Mark, NO_REGISTER, Reach, SCRATCHPAD_BASE, SCRATCHPAD_OFFSET } from "./layout.ts";
import { afterLoad, loadFromRam } from "./loads.ts";
import { flow, modes } from "./records.ts";

/** In place of an offset or a cycle. Nothing has happened. */
export const NOT_QUICK = -1;

export function canFillQuickly(now: i64, address: i32): boolean {
  return (
    folded(address) < modes.codeLimit &&
    (address & 3) === 0 &&
    isQuietAt(now) &&
    !isLineMarked(address & modes.ramMask, Mark.execute)
  );
}

export function fillQuickly(now: i64, address: i32, lead: i64): i64 {
  return fetchFromRam(now, lead, fillFromRam(address), true);
}

/** Where in memory the access may be made. The two instructions from `next` must be in the cache already. */
function offsetOf(now: i64, next: i32, opcode: i32, address: i32, mark: i32): i32 {
  let offset = NOT_QUICK;
  if (address < modes.dataLimit && isQuietAt(now)) offset = address & modes.ramMask;
  else if ((address ^ SCRATCHPAD_BASE) < modes.scratchpadLimit)
    offset = SCRATCHPAD_OFFSET + (address & 0x3ff);
  else return NOT_QUICK;
  // The low bits of these opcodes are the address bits that must be zero, or 2 for lwl and its kin.
  const alignment = (opcode >>> 26) & 3;
  if ((address & alignment) !== 0 || alignment === 2 || isLineMarked(offset, mark)) return NOT_QUICK;
  return isRunnable(next) && isRunnable(next + 4) ? offset : NOT_QUICK;
}

function loaded(offset: i32, primary: i32): i32 {
  if (primary === 0x23) return load<i32>(offset);
  if (primary === 0x24) return load<u8>(offset) as i32;
  if (primary === 0x25) return load<u16>(offset) as i32;
  return primary === 0x20 ? (load<i8>(offset) as i32) : (load<i16>(offset) as i32);
}

/** These two return the cycle in which the instruction ends. `before` is what the register held. */
export function loadQuickly(now: i64, next: i32, opcode: i32, address: i32, before: i32): i64 {
  const offset = offsetOf(now, next, opcode, address, Mark.read);
  if (offset === NOT_QUICK) return NOT_QUICK;
  const rt = (opcode >> 16) & 31;
  flow.loadValue = loaded(offset, opcode >>> 26);
  flow.loadRegister = rt;
  setRegister(rt, before);
  if (offset >= SCRATCHPAD_OFFSET) return now;
  return loadFromRam(afterLoad(now, rt, cachedWord(next)), address, rt, false, true);
}

export function storeQuickly(now: i64, next: i32, opcode: i32, address: i32, value: i32): i64 {
  const offset = offsetOf(now, next, opcode, address, Mark.write);
  if (offset === NOT_QUICK) return NOT_QUICK;
  const primary = opcode >>> 26;
  if (primary === 0x2b) store<i32>(offset, value);
  else if (primary === 0x28) store<u8>(offset, value as u8);
  else store<u16>(offset, value as u16);
  if (offset >= SCRATCHPAD_OFFSET) return now;
  return post(afterLoad(now, NO_REGISTER, cachedWord(next)), address, Reach.ram, true).postedAt;
}
