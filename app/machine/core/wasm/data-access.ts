// Any load or store, the long way. The instruction is in `Unfinished`, where a failure is left too.
import { isCachedSegment, laneShift, physical } from "./addresses.ts";
import {
  breakRhythm,
  expectChanges,
  folded,
  immediateOf,
  isLineMarked,
  isWordMarked,
  leave,
  passOn,
  register,
  replan,
  rtOf,
  sizeOf,
} from "./basics.ts";
import { readIsolated, writeIsolated } from "./cache.ts";
import { admitLoad, drain, post } from "./cpu-bus.ts";
import { loadFromChip, loadFromSystemBus, readRegister } from "./devices.ts";
import { fetchAhead } from "./fetch.ts";
import { announce, breaksAt, refuse, watched } from "./host.ts";
import { Access, Exit, Fault, Mark, NO_REGISTER, Reach, SCRATCHPAD_OFFSET, StoreRule } from "./layout.ts";
import { afterLoad, delayLoad, loadFromRam } from "./loads.ts";
import { access, bus, flow, modes, type Span, time, unfinished } from "./records.ts";
import { spanOf, wordIn, writeLanes } from "./spans.ts";
import { costOf, lastAddressOf } from "./system-bus.ts";

/** The instruction after the one that is making its access. */
let nextOpcode = 0;

function isIsolated(address: i32): boolean {
  return modes.cacheIsolated && isCachedSegment(address);
}

function isWatched(span: Span, address: i32, mark: i32): boolean {
  return span.reach <= Reach.scratchpad
    ? isLineMarked(wordIn(span, address), mark)
    : isWordMarked(address, mark);
}

function begin(address: i32): void {
  breakRhythm();
  access.pc = unfinished.pc;
  access.virtualAddress = address;
  access.fetch = false;
}

/** @outOfLine */
function fail(kind: i32, address: i32): i32 {
  begin(address);
  refuse(kind, address);
  expectChanges();
  unfinished.fault = Fault.bus;
  return 0;
}

/** The word that holds `size` bytes from the address up. `loaded` is the register that has to wait for it. */
function read(address: i32, size: i32, loaded: i32): i32 {
  if (isIsolated(address)) return readIsolated(folded(address));
  const span = spanOf(address);
  const target = span.reach;
  const isReported = isWatched(span, address, Mark.read);
  let word = 0;
  if (target >= Reach.onChip || target === Reach.ram) {
    const at = wordIn(span, address);
    const device = span.device;
    const asked = admitLoad(afterLoad(time.cycle, loaded, nextOpcode), address, target, false);
    if (target === Reach.ram) {
      time.cycle = loadFromRam(asked, loaded, false);
      word = load<i32>(at);
    } else if (target === Reach.onChip) {
      word = loadFromChip(span, unfinished.pc, address, size, loaded, asked, false);
    } else {
      word = loadFromSystemBus(span, device, unfinished.pc, address, size, loaded, asked, false);
    }
  } else if (target === Reach.scratchpad) {
    word = load<i32>(wordIn(span, address));
  } else if (target === Reach.local) {
    word = readRegister(span, Access.load, unfinished.pc, address, size, time.cycle);
  } else {
    return fail(Access.load, address);
  }
  if (modes.spillsLoads && isCachedSegment(address)) store<i32>(address & 0x3fc, word, SCRATCHPAD_OFFSET);
  if (isReported) watched(address, word, size, false);
  return word;
}

/** @outOfLine */
function storeToDevice(span: Span, address: i32, word: i32, size: i32): void {
  const target = span.reach;
  const device = span.device;
  begin(address);
  access.floating = word;
  const rule = span.isWritable ? StoreRule.post : announce(address, word, size);
  if (rule === StoreRule.taken) expectChanges();
  if (target === Reach.local) return;

  const place = post(afterLoad(time.cycle, NO_REGISTER, nextOpcode), physical(address), target, false);
  time.cycle = place.postedAt;
  place.device = rule === StoreRule.taken ? -1 : device;
  place.size = size;
  place.word = word;
  place.pc = unfinished.pc;
  place.virtualAddress = address;
  if (target === Reach.systemBus) {
    const cost = costOf(device, Access.store, size);
    place.cycles = cost.cycles;
    place.tailCycles = cost.tailCycles;
    place.registers = cost.registers;
    place.addressLines = lastAddressOf(cost, address);
  }
  bus.forDevices++;
  replan();
  if (rule !== StoreRule.awaited) return;
  const drainedAt = drain(time.cycle, false);
  time.cycle = place.doneAt;
  time.queue += place.doneAt - drainedAt;
}

/** The bus carries the whole register, however few bytes are meant. */
function write(address: i32, word: i32, size: i32): void {
  if (isIsolated(address)) {
    writeIsolated(folded(address), word);
    return;
  }
  const span = spanOf(address);
  const target = span.reach;
  if (target === Reach.nothing) {
    fail(Access.store, address);
    return;
  }
  if (isWatched(span, address, Mark.write)) watched(address, word, size, true);
  if (target > Reach.scratchpad) {
    storeToDevice(span, address, word, size);
    return;
  }
  const at = wordIn(span, address);
  if (target === Reach.ram) {
    const now = afterLoad(time.cycle, NO_REGISTER, nextOpcode);
    time.cycle = post(now, physical(address), Reach.ram, false).postedAt;
  }
  writeLanes(at, address, word, size);
}

/** Checks the address, which for lwl and its kin need not be aligned, and brings the pipeline up to the access. */
function mayAccess(address: i32, alignment: i32, fault: i32): boolean {
  if ((address & (alignment - 1)) !== 0 || (address < 0 && modes.userMode)) {
    unfinished.fault = fault;
    return false;
  }
  nextOpcode = fetchAhead(flow.pc);
  return true;
}

/**
 * Reads `size` bytes at `from`, for an instruction that names `address`. A load that meets COP0's breakpoint is
 * taken to be abandoned.
 */
export function loadBytes(address: i32, alignment: i32, from: i32, size: i32, loaded: i32): i32 {
  unfinished.fault = modes.breaksOnData && breaksAt(address, false) ? Fault.breakpoint : Fault.none;
  if (unfinished.fault !== Fault.none || !mayAccess(address, alignment, Fault.loadAddress)) return 0;
  return read(from, size, loaded);
}

/** On a console, a store that meets COP0's breakpoint is still made, though EPC points at it. */
export function storeBytes(address: i32, alignment: i32, from: i32, size: i32, word: i32): void {
  unfinished.fault = Fault.none;
  if (!mayAccess(address, alignment, Fault.storeAddress)) return;
  const breaks = modes.breaksOnData && breaksAt(address, true);
  write(from, word, size);
  if (breaks) unfinished.fault = Fault.breakpoint;
}

/** The value of lb, lh, lw, lbu or lhu, from its bytes at the right of a word. */
export function extended(primary: i32, bytes: i32): i32 {
  const spare = 24 - (primary & 3) * 8;
  return primary < 0x24 ? (bytes << spare) >> spare : (bytes << spare) >>> spare;
}

/** What a load leaves in its register. lwl and lwr merge with `kept`. */
function loadedValue(primary: i32, word: i32, shift: i32, kept: i32): i32 {
  if (primary === 0x22) return (kept & (0x00ffffff >>> shift)) | (word << (24 - shift));
  if (primary === 0x26) return (kept & ~(-1 >>> shift)) | (word >>> shift);
  return extended(primary, word >> shift);
}

/** Its primary opcode is 20h-26h, 28h-2Bh or 2Eh. */
function loadOrStore(opcode: i32, address: i32, b: i32): void {
  const primary = opcode >>> 26;
  const shift = laneShift(address);
  // The low bits of these opcodes give the size, but for lwl, lwr, swl and swr.
  const isPart = (primary & 3) === 2;
  const isLeft = (primary & 7) === 2;
  const alignment = isPart ? 1 : sizeOf(primary);
  const size = isLeft ? (address & 3) + 1 : isPart ? 4 - (address & 3) : alignment;
  const from = isLeft ? address & ~3 : address;
  if (primary >= 0x28) {
    storeBytes(address, alignment, from, size, isLeft ? b >>> (24 - shift) : b << shift);
    return;
  }
  const rt = rtOf(opcode);
  const word = loadBytes(address, alignment, from, size, rt);
  if (unfinished.fault !== Fault.none) return;
  // The register has by now had a load that was in its delay, so a pair of lwl and lwr needs no nop between.
  delayLoad(opcode, loadedValue(primary, word, shift, register(rt)), b);
}

/**
 * Carries out the current load or store. Returns the cycle after it, or as `leave` does.
 * @outOfLine
 */
export function runTheLongWay(now: i64, opcode: i32, address: i32, b: i32): i64 {
  time.cycle = now;
  passOn(opcode, address - immediateOf(opcode), b);
  loadOrStore(opcode, address, b);
  return unfinished.fault === Fault.none ? time.cycle + 1 : leave(time.cycle, Exit.fault);
}
