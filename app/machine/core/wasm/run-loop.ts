// The one loop that executes instructions, whether it is asked for a million of them or for one.
import { awaitResult, divide, multiply, readyAfter, widened } from "./arithmetic.ts";
import {
  immediateOf,
  leave,
  moveTo,
  passOn,
  register,
  rsOffset,
  rtOffset,
  setRd,
  setRegister,
  setRt,
} from "./basics.ts";
import { cachedWord, isRunnable } from "./cache.ts";
import { runTheLongWay } from "./data-access.ts";
import { FETCH_LEAD, leaveStream, takePrefetched } from "./fetch.ts";
import { Exit, HI, LO, NEVER, NO_ADDRESS, REGISTERS_AT, Slot } from "./layout.ts";
import { meetLoad } from "./loads.ts";
import { bus, flow, link, prefetch, time } from "./records.ts";
import { fetchFromRom, fetchMissed, isRunnableFromRom, romTurn, romWord } from "./short-fetch.ts";
import { runAccess } from "./short-way.ts";

function sumOverflows(a: i32, b: i32): boolean {
  return (~(a ^ b) & (a ^ (a + b))) < 0;
}

/** Passes on the current instruction, with the operands that it has read. */
function handOver(cycle: i64, opcode: i32, a: i32, b: i32): i64 {
  passOn(opcode, a, b);
  return leave(cycle, Exit.execute);
}

/** Goes on to the delay slot of a jump, or of a branch that is taken. */
function jump(cycle: i64, slotPc: i32, target: i32): i64 {
  flow.pc = slotPc;
  flow.nextPc = target;
  flow.slot = Slot.taken;
  return leaveStream(cycle, 2) + 1;
}

function branch(cycle: i64, slotPc: i32, opcode: i32, isTaken: boolean): i64 {
  if (isTaken) return jump(cycle, slotPc, slotPc + (immediateOf(opcode) << 2));
  moveTo(slotPc, Slot.notTaken);
  return cycle + 1;
}

/** The next fetch goes the long way, which offers the ROM again. */
function leaveRom(cycle: i64): i64 {
  link.romWords = 0;
  return leave(cycle, Exit.elsewhere);
}

/**
 * Runs up to and including the next jump, branch, load or store. Returns the cycle after that, or as `leave` does.
 * Nothing is kept in a local across a call: engines would spill more at every instruction than that saves.
 */
function runStretch(now: i64, isRom: boolean): i64 {
  let cycle = now;
  let pc = flow.pc;
  let nextPc = flow.nextPc;
  do {
    let opcode = 0;
    if (isRom) {
      if (!isRunnableFromRom(pc)) return leave(cycle, Exit.elsewhere);
      const ahead = prefetch.firstAddress;
      if (ahead === pc) {
        opcode = takePrefetched();
      } else {
        if (((ahead - NO_ADDRESS) | bus.waiting) !== 0) return leaveRom(cycle);
        const start = romTurn(cycle, FETCH_LEAD);
        if (start >= link.quietUntil) return leaveRom(cycle);
        opcode = romWord(pc);
        cycle = fetchFromRom(cycle, FETCH_LEAD, start, pc, opcode);
      }
    } else if (isRunnable(pc)) {
      opcode = cachedWord(pc);
    } else {
      const fetched = fetchMissed(cycle, pc);
      if (fetched >= NEVER) return fetched;
      opcode = fetched as i32;
      cycle = time.cycle;
      nextPc = flow.nextPc;
    }

    const a = load<i32>(rsOffset(opcode), REGISTERS_AT);
    const b = load<i32>(rtOffset(opcode), REGISTERS_AT);
    if (link.isLoading) cycle = meetLoad(cycle, opcode);

    const primary = opcode >>> 26;
    if (primary === 0) {
      switch (opcode & 0x3f) {
        case 0x00: // sll
          setRd(opcode, b << (opcode >> 6));
          break;
        case 0x02: // srl
          setRd(opcode, b >>> (opcode >> 6));
          break;
        case 0x03: // sra
          setRd(opcode, b >> (opcode >> 6));
          break;
        case 0x04: // sllv
          setRd(opcode, b << a);
          break;
        case 0x06: // srlv
          setRd(opcode, b >>> a);
          break;
        case 0x07: // srav
          setRd(opcode, b >> a);
          break;
        case 0x08: // jr
          return jump(cycle, nextPc, a);
        case 0x09: // jalr
          setRd(opcode, nextPc + 4);
          setRegister(0, 0);
          return jump(cycle, nextPc, a);
        case 0x10: // mfhi
        case 0x12: // mflo
          cycle = awaitResult(cycle, time.hiLoReadyAt);
          setRd(opcode, register(opcode & 2 ? LO : HI));
          break;
        case 0x11: // mthi
        case 0x13: // mtlo
          setRegister(opcode & 2 ? LO : HI, a);
          break;
        case 0x18: // mult
        case 0x19: // multu
          time.hiLoReadyAt = readyAfter(
            cycle,
            multiply(widened(a, !(opcode & 1)), widened(b, !(opcode & 1))),
          );
          break;
        case 0x1a: // div
        case 0x1b: // divu
          time.hiLoReadyAt = readyAfter(cycle, divide(widened(a, !(opcode & 1)), widened(b, !(opcode & 1))));
          break;
        case 0x20: // add
          if (sumOverflows(a, b)) return handOver(cycle, opcode, a, b);
          setRd(opcode, a + b);
          break;
        case 0x21: // addu
          setRd(opcode, a + b);
          break;
        case 0x22: // sub
          if (((a ^ b) & (a ^ (a - b))) < 0) return handOver(cycle, opcode, a, b);
          setRd(opcode, a - b);
          break;
        case 0x23: // subu
          setRd(opcode, a - b);
          break;
        case 0x24: // and
          setRd(opcode, a & b);
          break;
        case 0x25: // or
          setRd(opcode, a | b);
          break;
        case 0x26: // xor
          setRd(opcode, a ^ b);
          break;
        case 0x27: // nor
          setRd(opcode, ~(a | b));
          break;
        case 0x2a: // slt
          setRd(opcode, a < b ? 1 : 0);
          break;
        case 0x2b: // sltu
          setRd(opcode, (a as u32) < (b as u32) ? 1 : 0);
          break;
        default:
          return handOver(cycle, opcode, a, b);
      }
    } else {
      switch (primary) {
        case 0x01: // bltz, bgez, bltzal, bgezal: only bit 0 of rt and the pattern 1000x are decoded
          if ((opcode & 0x1e0000) === 0x100000) setRegister(31, nextPc + 4);
          return branch(cycle, nextPc, opcode, (a ^ (opcode << 15)) < 0);
        case 0x02: // j
        case 0x03: // jal
          if (primary === 0x03) setRegister(31, nextPc + 4);
          return jump(cycle, nextPc, (nextPc & ~0x0fffffff) | ((opcode & 0x3ffffff) << 2));
        case 0x04: // beq
          return branch(cycle, nextPc, opcode, a === b);
        case 0x05: // bne
          return branch(cycle, nextPc, opcode, a !== b);
        case 0x06: // blez
          return branch(cycle, nextPc, opcode, a <= 0);
        case 0x07: // bgtz
          return branch(cycle, nextPc, opcode, a > 0);
        case 0x08: // addi
          if (sumOverflows(a, immediateOf(opcode))) return handOver(cycle, opcode, a, b);
          setRt(opcode, a + immediateOf(opcode));
          break;
        case 0x09: // addiu
          setRt(opcode, a + immediateOf(opcode));
          break;
        case 0x0a: // slti
          setRt(opcode, a < immediateOf(opcode) ? 1 : 0);
          break;
        case 0x0b: // sltiu
          setRt(opcode, (a as u32) < (immediateOf(opcode) as u32) ? 1 : 0);
          break;
        case 0x0c: // andi
          setRt(opcode, a & opcode & 0xffff);
          break;
        case 0x0d: // ori
          setRt(opcode, a | (opcode & 0xffff));
          break;
        case 0x0e: // xori
          setRt(opcode, a ^ (opcode & 0xffff));
          break;
        case 0x0f: // lui
          setRt(opcode, opcode << 16);
          break;
        case 0x23: // lw
          return runAccess(cycle, isRom, 0x23, opcode, a + immediateOf(opcode), b);
        case 0x24: // lbu
          return runAccess(cycle, isRom, 0x24, opcode, a + immediateOf(opcode), b);
        case 0x2b: // sw
          return runAccess(cycle, isRom, 0x2b, opcode, a + immediateOf(opcode), b);
        case 0x20: // lb
        case 0x21: // lh
        case 0x25: // lhu
        case 0x28: // sb
        case 0x29: // sh
          return runAccess(cycle, isRom, primary, opcode, a + immediateOf(opcode), b);
        case 0x22: // lwl
        case 0x26: // lwr
        case 0x2a: // swl
        case 0x2e: // swr
          return runTheLongWay(cycle, opcode, a + immediateOf(opcode), b);
        default:
          return handOver(cycle, opcode, a, b);
      }
    }
    setRegister(0, 0);
    moveTo(nextPc, Slot.none);
    pc = nextPc;
    nextPc += 4;
    cycle += 1;
  } while (cycle < link.end);
  return cycle;
}

function runFrom(isRom: boolean): i32 {
  let cycle = time.cycle;
  link.isLoading = true;
  while (cycle < link.end) cycle = runStretch(cycle, isRom);
  if (cycle >= NEVER) return (cycle - NEVER) as i32;
  time.cycle = cycle;
  return Exit.pause;
}

/** @outOfLine */
function runFromCache(): i32 {
  return runFrom(false);
}

/** @outOfLine */
function runFromRom(): i32 {
  return runFrom(true);
}

/**
 * Runs until `link.end`, and returns an `Exit`. The loop is compiled twice, so that code in the cache and code in
 * ROM do not pay for each other's fetches.
 */
export function loop(): i32 {
  let exit: i32 = Exit.elsewhere;
  while (exit === Exit.elsewhere) exit = isRunnableFromRom(flow.pc) ? runFromRom() : runFromCache();
  return exit;
}
