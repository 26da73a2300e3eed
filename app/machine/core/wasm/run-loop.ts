// The one loop that executes instructions, whether it is asked for a million of them or for one.
import { awaitResult, divide, multiply, readyAfter, widened } from "./arithmetic.ts";
import { folded, immediateOf, register, setRegister } from "./basics.ts";
import { cachedWord, isRunnable, needsVetting } from "./cache.ts";
import { loadOrStore } from "./data-access.ts";
import { FETCH_LEAD, fetch, leaveStream, NO_CODE } from "./fetch.ts";
import { Exit, Fault, HI, LO, NO_REGISTER, Slot } from "./layout.ts";
import { meetLoad } from "./loads.ts";
import { flow, link, time, unfinished } from "./records.ts";
import { canFillQuickly, fillQuickly, loadQuickly, NOT_QUICK, storeQuickly } from "./short-way.ts";

function rdOf(opcode: i32): i32 {
  return (opcode >> 11) & 31;
}

function sumOverflows(a: i32, b: i32): boolean {
  return (~(a ^ b) & (a ^ (a + b))) < 0;
}

/** The odd opcode of each pair, or of rt for bltz and bgez, asks the opposite. */
function branches(primary: i32, a: i32, b: i32, rt: i32): boolean {
  if (primary === 0x01) return a >>> 31 !== (rt & 1);
  return (primary < 0x06 ? a === b : a <= 0) !== ((primary & 1) !== 0);
}

/** Puts the loop's locals where everything else finds them. Nothing stays in a local across a call. */
function leave(exit: Exit, cycle: i64, pc: i32, nextPc: i32): i32 {
  time.cycle = cycle;
  flow.pc = pc;
  flow.nextPc = nextPc;
  return exit;
}

/** Passes on the instruction at `pc`, with the operands that it has read. */
function handOver(cycle: i64, pc: i32, nextPc: i32, opcode: i32, a: i32, b: i32): i32 {
  unfinished.opcode = opcode;
  unfinished.pc = pc;
  unfinished.slot = flow.slot;
  unfinished.a = a;
  unfinished.b = b;
  flow.slot = Slot.none;
  return leave(Exit.execute, cycle, nextPc, nextPc + 4);
}

/**
 * Runs until `link.end`, and returns an `Exit`.
 * @outOfLine
 */
export function loop(): i32 {
  let pc = flow.pc;
  let nextPc = flow.nextPc;
  let cycle = time.cycle;
  // False once no load is arriving or awaited, which spares most instructions both tests.
  let isLoading = true;

  while (cycle < link.end) {
    let opcode = cachedWord(pc);
    if (!isRunnable(pc)) {
      if (canFillQuickly(cycle, pc)) {
        cycle = fillQuickly(cycle, folded(pc), FETCH_LEAD);
        opcode = cachedWord(pc);
      } else {
        leave(Exit.pause, cycle, pc, nextPc);
        if (((pc & 3) !== 0 || needsVetting(pc)) && cycle !== link.vettedAt) return Exit.vet;
        const fetched = fetch(pc);
        if (fetched === NO_CODE) return Exit.noCode;
        opcode = fetched as i32;
        pc = flow.pc;
        nextPc = flow.nextPc;
        cycle = time.cycle;
        isLoading = true;
      }
      if (flow.slot === Slot.taken) cycle = leaveStream(cycle, 1);
    }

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
          cycle = leaveStream(cycle, 2);
          break;
        case 0x09: // jalr
          setRegister(rdOf(opcode), afterNext);
          afterNext = a;
          slot = Slot.taken;
          cycle = leaveStream(cycle, 2);
          break;
        case 0x10: // mfhi
        case 0x12: // mflo
          cycle = awaitResult(cycle, time.hiLoReadyAt);
          setRegister(rdOf(opcode), register(opcode & 2 ? LO : HI));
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
        case 0x02: // j
        case 0x03: // jal
          if (primary === 0x03) setRegister(31, afterNext);
          afterNext = (nextPc & ~0x0fffffff) | ((opcode & 0x3ffffff) << 2);
          slot = Slot.taken;
          cycle = leaveStream(cycle, 2);
          break;
        case 0x01: // bltz, bgez, bltzal, bgezal: only bit 0 of rt and the pattern 1000x are decoded
        case 0x04: // beq
        case 0x05: // bne
        case 0x06: // blez
        case 0x07: // bgtz
          if (primary === 0x01 && (rt & 0x1e) === 0x10) setRegister(31, afterNext);
          slot = Slot.notTaken;
          if (!branches(primary, a, b, rt)) break;
          afterNext = nextPc + (immediateOf(opcode) << 2);
          slot = Slot.taken;
          cycle = leaveStream(cycle, 2);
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
        case 0x22: // lwl
        case 0x23: // lw
        case 0x24: // lbu
        case 0x25: // lhu
        case 0x26: // lwr
        case 0x28: // sb
        case 0x29: // sh
        case 0x2a: // swl
        case 0x2b: // sw
        case 0x2e: {
          // swr
          const address = folded(a + immediateOf(opcode));
          const endsAt =
            primary < 0x28
              ? loadQuickly(cycle, nextPc, opcode, address, b)
              : storeQuickly(cycle, nextPc, opcode, address, b);
          if (endsAt !== NOT_QUICK) {
            cycle = endsAt;
            isLoading = isLoading || primary < 0x28;
            break;
          }
          handOver(cycle, pc, nextPc, opcode, a, b);
          loadOrStore(opcode, a, b);
          if (unfinished.fault !== Fault.none) return Exit.fault;
          nextPc = flow.pc;
          afterNext = flow.nextPc;
          cycle = time.cycle;
          isLoading = true;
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
  return leave(Exit.pause, cycle, pc, nextPc);
}
