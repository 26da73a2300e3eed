import { divide, multiply, widened } from "./arithmetic.ts";
import {
  CACHED_AT,
  Exit,
  HI,
  LO,
  MARK_SHIFT,
  MARKS_AT,
  Mark,
  NO_REGISTER,
  RUNNABLE_AT,
  SCRATCHPAD_BASE,
  SCRATCHPAD_OFFSET,
  Slot,
} from "./layout.ts";
import { fillFromRam } from "./line-fill.ts";
import { finishLoad } from "./loads.ts";
import { flow, queue, reach, register, setRegister, time, unfinished } from "./state.ts";
import { fetchFromRam, loadFromRam, post } from "./write-queue.ts";

const NOT_MEMORY = -1;

/** Whether bits 21-25 or 16-20 of this opcode hold `number`, and mean a register by it. */
function names(opcode: i32, number: i32): boolean {
  const primary = opcode >>> 26;
  if (primary === 2 || primary === 3) return false;
  const isCoprocessor = primary >> 2 === 4;
  if (((opcode >> 21) & 31) === number && !isCoprocessor) return true;
  if (((opcode >> 16) & 31) !== number || primary === 1 || primary >= 0x30) return false;
  return !isCoprocessor || (opcode & 0x03000000) === 0;
}

function rdOf(opcode: i32): i32 {
  return (opcode >> 11) & 31;
}

function immediateOf(opcode: i32): i32 {
  return (opcode << 16) >> 16;
}

function sumOverflows(a: i32, b: i32): boolean {
  return (~(a ^ b) & (a ^ (a + b))) < 0;
}

function isMarked(offset: i32, mark: i32): boolean {
  return (load<u8>(offset >> MARK_SHIFT, MARKS_AT) & mark) !== 0;
}

/** Where in memory the loop may make this load or store, or `NOT_MEMORY`. */
function offsetOf(address: i32, opcode: i32, mark: i32): i32 {
  let offset = NOT_MEMORY;
  if (address < reach.dataLimit && queue.waitingForDevices === 0) offset = address & reach.ramMask;
  else if ((address ^ SCRATCHPAD_BASE) < reach.scratchpadLimit)
    offset = SCRATCHPAD_OFFSET + (address & 0x3ff);
  else return NOT_MEMORY;
  // The low bits of these opcodes happen to be the address bits that must be zero.
  return (address & (opcode >>> 26) & 3) !== 0 || isMarked(offset, mark) ? NOT_MEMORY : offset;
}

function loaded(offset: i32, primary: i32): i32 {
  if (primary === 0x23) return load<i32>(offset);
  if (primary === 0x24) return load<u8>(offset) as i32;
  if (primary === 0x25) return load<u16>(offset) as i32;
  return primary === 0x20 ? (load<i8>(offset) as i32) : (load<i16>(offset) as i32);
}

/** Makes an instruction wait for a load that it needs, and then lets the last instruction's load arrive. */
function meetLoad(now: f64, opcode: i32): f64 {
  const arriving = flow.loadRegister;
  if (arriving !== 0) {
    setRegister(arriving, flow.loadValue);
    flow.loadRegister = 0;
  }
  if (arriving === time.awaited || !names(opcode, time.awaited)) return now;
  const wait = finishLoad(now);
  time.interlock += wait;
  time.awaited = NO_REGISTER;
  return now + wait;
}

function leave(exit: Exit, cycle: f64, pc: i32, nextPc: i32): i32 {
  time.cycle = cycle;
  flow.pc = pc;
  flow.nextPc = nextPc;
  return exit;
}

/** Passes the instruction at `pc` to the slow path, with the operands that it has read. */
function handOver(cycle: f64, pc: i32, nextPc: i32, opcode: i32, a: i32, b: i32): i32 {
  unfinished.opcode = opcode;
  unfinished.pc = pc;
  unfinished.slot = flow.slot;
  unfinished.a = a;
  unfinished.b = b;
  flow.slot = Slot.none;
  return leave(Exit.execute, cycle, nextPc, nextPc + 4);
}

/**
 * The hot loop: arithmetic, branches, and code and data in RAM, with its state in locals. It runs until the
 * cycle `end`. If `isGiven`, it runs just `given`, as the instruction at `pc`.
 */
export function loop(end: f64, isGiven: boolean, given: i32): i32 {
  let pc = flow.pc;
  let nextPc = flow.nextPc;
  let cycle = time.cycle;
  // False once no load is arriving or awaited, which spares most instructions both tests.
  let isLoading = true;

  while (cycle < end) {
    // Dropping bit 31 folds KSEG0 onto KUSEG, and leaves KSEG1 and KSEG2 out of every range.
    const fetchAddress = pc & 0x7fffffff;
    if (!isGiven && load<i32>(pc & 0xffc, RUNNABLE_AT) !== fetchAddress) {
      const offset = fetchAddress & reach.ramMask;
      if (
        fetchAddress >= reach.codeLimit ||
        ((pc & 3) | queue.waitingForDevices) !== 0 ||
        isMarked(offset, Mark.execute)
      )
        return leave(Exit.fetch, cycle, pc, nextPc);
      cycle = fetchFromRam(cycle, fillFromRam(fetchAddress, offset), true);
    }
    const opcode = isGiven ? given : load<i32>(pc & 0xffc, CACHED_AT);

    const rs = (opcode >> 21) & 31;
    const rt = (opcode >> 16) & 31;
    const a = register(rs);
    const b = register(rt);
    if (isLoading) {
      cycle = meetLoad(cycle, opcode);
      isLoading = time.awaited !== NO_REGISTER;
    }

    let afterNext = nextPc + 4;
    let slot: i32 = Slot.none;
    const primary = opcode >>> 26;
    if (primary === 0) {
      switch (opcode & 0x3f) {
        case 0x00: // sll
          setRegister(rdOf(opcode), b << (opcode >> 6));
          break;
        case 0x02: // srl
          setRegister(rdOf(opcode), b >>> (opcode >> 6));
          break;
        case 0x03: // sra
          setRegister(rdOf(opcode), b >> (opcode >> 6));
          break;
        case 0x04: // sllv
          setRegister(rdOf(opcode), b << a);
          break;
        case 0x06: // srlv
          setRegister(rdOf(opcode), b >>> a);
          break;
        case 0x07: // srav
          setRegister(rdOf(opcode), b >> a);
          break;
        case 0x08: // jr
          afterNext = a;
          slot = Slot.taken;
          break;
        case 0x09: // jalr
          setRegister(rdOf(opcode), afterNext);
          afterNext = a;
          slot = Slot.taken;
          break;
        case 0x10: // mfhi
        case 0x12: // mflo
          if (time.hiLoReadyAt > cycle) {
            time.interlock += time.hiLoReadyAt - cycle;
            cycle = time.hiLoReadyAt;
          }
          setRegister(rdOf(opcode), register(opcode & 2 ? LO : HI));
          break;
        case 0x11: // mthi
        case 0x13: // mtlo
          setRegister(opcode & 2 ? LO : HI, a);
          break;
        case 0x18: // mult
        case 0x19: // multu
          time.hiLoReadyAt = cycle + 1 + multiply(widened(a, !(opcode & 1)), widened(b, !(opcode & 1)));
          break;
        case 0x1a: // div
        case 0x1b: // divu
          time.hiLoReadyAt = cycle + 1 + divide(widened(a, !(opcode & 1)), widened(b, !(opcode & 1)));
          break;
        case 0x20: // add
          if (sumOverflows(a, b)) return handOver(cycle, pc, nextPc, opcode, a, b);
          setRegister(rdOf(opcode), a + b);
          break;
        case 0x21: // addu
          setRegister(rdOf(opcode), a + b);
          break;
        case 0x22: // sub
          if (((a ^ b) & (a ^ (a - b))) < 0) return handOver(cycle, pc, nextPc, opcode, a, b);
          setRegister(rdOf(opcode), a - b);
          break;
        case 0x23: // subu
          setRegister(rdOf(opcode), a - b);
          break;
        case 0x24: // and
          setRegister(rdOf(opcode), a & b);
          break;
        case 0x25: // or
          setRegister(rdOf(opcode), a | b);
          break;
        case 0x26: // xor
          setRegister(rdOf(opcode), a ^ b);
          break;
        case 0x27: // nor
          setRegister(rdOf(opcode), ~(a | b));
          break;
        case 0x2a: // slt
          setRegister(rdOf(opcode), a < b ? 1 : 0);
          break;
        case 0x2b: // sltu
          setRegister(rdOf(opcode), (a as u32) < (b as u32) ? 1 : 0);
          break;
        default:
          return handOver(cycle, pc, nextPc, opcode, a, b);
      }
    } else {
      switch (primary) {
        case 0x01: // bltz, bgez, bltzal, bgezal: only bit 0 of rt and the pattern 1000x are decoded
          if ((rt & 0x1e) === 0x10) setRegister(31, afterNext);
          slot = a >>> 31 !== (rt & 1) ? Slot.taken : Slot.notTaken;
          if (a >>> 31 !== (rt & 1)) afterNext = nextPc + (immediateOf(opcode) << 2);
          break;
        case 0x02: // j
        case 0x03: // jal
          if (primary === 0x03) setRegister(31, afterNext);
          afterNext = (nextPc & ~0x0fffffff) | ((opcode & 0x3ffffff) << 2);
          slot = Slot.taken;
          break;
        case 0x04: // beq
          slot = a === b ? Slot.taken : Slot.notTaken;
          if (a === b) afterNext = nextPc + (immediateOf(opcode) << 2);
          break;
        case 0x05: // bne
          slot = a !== b ? Slot.taken : Slot.notTaken;
          if (a !== b) afterNext = nextPc + (immediateOf(opcode) << 2);
          break;
        case 0x06: // blez
          slot = a <= 0 ? Slot.taken : Slot.notTaken;
          if (a <= 0) afterNext = nextPc + (immediateOf(opcode) << 2);
          break;
        case 0x07: // bgtz
          slot = a > 0 ? Slot.taken : Slot.notTaken;
          if (a > 0) afterNext = nextPc + (immediateOf(opcode) << 2);
          break;
        case 0x08: // addi
          if (sumOverflows(a, immediateOf(opcode))) return handOver(cycle, pc, nextPc, opcode, a, b);
          setRegister(rt, a + immediateOf(opcode));
          break;
        case 0x09: // addiu
          setRegister(rt, a + immediateOf(opcode));
          break;
        case 0x0a: // slti
          setRegister(rt, a < immediateOf(opcode) ? 1 : 0);
          break;
        case 0x0b: // sltiu
          setRegister(rt, (a as u32) < (immediateOf(opcode) as u32) ? 1 : 0);
          break;
        case 0x0c: // andi
          setRegister(rt, a & opcode & 0xffff);
          break;
        case 0x0d: // ori
          setRegister(rt, a | (opcode & 0xffff));
          break;
        case 0x0e: // xori
          setRegister(rt, a ^ (opcode & 0xffff));
          break;
        case 0x0f: // lui
          setRegister(rt, opcode << 16);
          break;
        case 0x20: // lb
        case 0x21: // lh
        case 0x23: // lw
        case 0x24: // lbu
        case 0x25: {
          // lhu. A given instruction may be uncached, and then fetches ahead before it touches the bus.
          const address = (a + immediateOf(opcode)) & 0x7fffffff;
          const offset = isGiven ? NOT_MEMORY : offsetOf(address, opcode, Mark.read);
          if (offset === NOT_MEMORY) return handOver(cycle, pc, nextPc, opcode, a, b);
          if (offset < SCRATCHPAD_OFFSET) {
            cycle = loadFromRam(cycle, address, false, true);
            time.awaited = rt === 0 ? NO_REGISTER : rt;
          }
          flow.loadValue = loaded(offset, primary);
          setRegister(rt, b);
          flow.loadRegister = rt;
          isLoading = true;
          break;
        }
        case 0x28: // sb
        case 0x29: // sh
        case 0x2b: {
          // sw
          const address = (a + immediateOf(opcode)) & 0x7fffffff;
          const offset = isGiven ? NOT_MEMORY : offsetOf(address, opcode, Mark.write);
          if (offset === NOT_MEMORY) return handOver(cycle, pc, nextPc, opcode, a, b);
          if (offset < SCRATCHPAD_OFFSET) cycle = post(cycle, address, true);
          if (primary === 0x2b) store<i32>(offset, b);
          else if (primary === 0x28) store<u8>(offset, b as u8);
          else store<u16>(offset, b as u16);
          break;
        }
        default:
          return handOver(cycle, pc, nextPc, opcode, a, b);
      }
    }
    setRegister(0, 0);
    pc = nextPc;
    nextPc = afterNext;
    flow.slot = slot;
    cycle += 1;
  }
  return leave(Exit.time, cycle, pc, nextPc);
}
