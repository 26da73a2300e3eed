// The one loop that executes instructions, whether it is asked for a million of them or for one.
import { awaitResult, divide, multiply, readyAfter, widened } from "./arithmetic.ts";
import {
  immediateOf,
  moveOn,
  passOn,
  register,
  rsOffset,
  rtOffset,
  setRd,
  setRegister,
  setRt,
} from "./basics.ts";
import { cachedWord, isRunnable } from "./cache.ts";
import { leaveStream } from "./fetch.ts";
import { Exit, HI, LO, REGISTERS_AT, Slot } from "./layout.ts";
import { meetLoad } from "./loads.ts";
import { flow, link, time } from "./records.ts";
import { FAILED, fetchCurrent, NO_OPCODE, runAccess, runTheLongWay } from "./short-way.ts";

function sumOverflows(a: i32, b: i32): boolean {
  return (~(a ^ b) & (a ^ (a + b))) < 0;
}

/** Passes on the current instruction, with the operands that it has read. */
function handOver(cycle: i64, opcode: i32, a: i32, b: i32): i32 {
  time.cycle = cycle;
  passOn(opcode, a, b);
  return Exit.execute;
}

/** Goes on to the delay slot of a jump, or of a branch that is taken. */
function jump(cycle: i64, target: i32): i64 {
  flow.pc = flow.nextPc;
  flow.nextPc = target;
  flow.slot = Slot.taken;
  return leaveStream(cycle, 2) + 1;
}

function branch(cycle: i64, opcode: i32, isTaken: boolean): i64 {
  if (isTaken) return jump(cycle, flow.nextPc + (immediateOf(opcode) << 2));
  moveOn(Slot.notTaken);
  return cycle + 1;
}

/**
 * Runs until `link.end`, and returns an `Exit`. Only the cycle is kept in a local, and that not across a call:
 * engines would otherwise spill more at every instruction than the locals save.
 * @outOfLine
 */
export function loop(): i32 {
  let cycle = time.cycle;
  link.isLoading = true;

  while (cycle < link.end) {
    const pc = flow.pc;
    let opcode = cachedWord(pc);
    if (!isRunnable(pc)) {
      const fetched = fetchCurrent(cycle, pc);
      if (fetched >= NO_OPCODE) return (fetched - NO_OPCODE) as i32;
      opcode = fetched as i32;
      cycle = time.cycle;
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
          cycle = jump(cycle, a);
          continue;
        case 0x09: // jalr
          setRd(opcode, flow.nextPc + 4);
          setRegister(0, 0);
          cycle = jump(cycle, a);
          continue;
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
          if ((opcode & 0x1e0000) === 0x100000) setRegister(31, flow.nextPc + 4);
          cycle = branch(cycle, opcode, (a ^ (opcode << 15)) < 0);
          continue;
        case 0x02: // j
        case 0x03: // jal
          if (primary === 0x03) setRegister(31, flow.nextPc + 4);
          cycle = jump(cycle, (flow.nextPc & ~0x0fffffff) | ((opcode & 0x3ffffff) << 2));
          continue;
        case 0x04: // beq
          cycle = branch(cycle, opcode, a === b);
          continue;
        case 0x05: // bne
          cycle = branch(cycle, opcode, a !== b);
          continue;
        case 0x06: // blez
          cycle = branch(cycle, opcode, a <= 0);
          continue;
        case 0x07: // bgtz
          cycle = branch(cycle, opcode, a > 0);
          continue;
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
          cycle = runAccess(cycle, 0x23, opcode, a, b);
          continue;
        case 0x24: // lbu
          cycle = runAccess(cycle, 0x24, opcode, a, b);
          continue;
        case 0x2b: // sw
          cycle = runAccess(cycle, 0x2b, opcode, a, b);
          continue;
        case 0x20: // lb
        case 0x21: // lh
        case 0x25: // lhu
        case 0x28: // sb
        case 0x29: // sh
          cycle = runAccess(cycle, primary, opcode, a, b);
          continue;
        case 0x22: // lwl
        case 0x26: // lwr
        case 0x2a: // swl
        case 0x2e: // swr
          cycle = runTheLongWay(cycle, opcode, a, b);
          continue;
        default:
          return handOver(cycle, opcode, a, b);
      }
    }
    setRegister(0, 0);
    moveOn(Slot.none);
    cycle += 1;
  }
  if (cycle === FAILED) return Exit.fault;
  time.cycle = cycle;
  return Exit.pause;
}
