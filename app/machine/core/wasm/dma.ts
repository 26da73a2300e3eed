// DMA as the second master of the CPU's bus. It takes the bus for a burst: one block, list node or chop. The
// channels, and the data, are in ../../chips/dma.ts.
import { later } from "./basics.ts";
import { openRow, ROW_SHIFT } from "./dram.ts";
import { Access, RamUser, Shape } from "./layout.ts";
import { burst, bus, dram, systemBus } from "./records.ts";
import { costOf, lastAddressOf, reserve } from "./system-bus.ts";
import { record } from "./trace.ts";
import { settle } from "./write-queue.ts";

/** DMAPARALLEL and DMABLOCKGPU: from a request, or from the end of a block, until the channel has the bus. */
export const REQUEST_CYCLES: i64 = 3;
/** ps1-tests' chopping log: a chop comes round again after its words, the CPU's window and 6 cycles. */
export const CHOP_CYCLES: i64 = 1;

// DMAGPU and DMASPUDELAY: beyond its words, a burst holds the bus for 5 cycles with an on-chip device, for 4 from
// the system bus, and for 7 to it. How those are shared out between the start and the end is inferred.
const FIRST_WORD_CYCLES: i64 = 4;
const FIRST_BEAT_CYCLES: i64 = 2;
const RAM_TO_BEATS_CYCLES: i64 = 1;
const RELEASE_CYCLES: i64 = 2;

/**
 * DMASPUDELAY: 16 words to the SPU vary by 5 cycles, which is less than a refresh takes. So each word after the
 * first is read from RAM ahead of its beats. The lead is fitted: it is the least that keeps within those 5.
 */
const READ_AHEAD_CYCLES: i64 = 4;

/** DMAGPU: RAM moves a word a cycle, and takes this much more to go on in another row. */
const WORD_CYCLES: i64 = 1;
const READ_ROW_CYCLES: i64 = 4;
const WRITE_ROW_CYCLES: i64 = 5;

/** DMALINKEDLIST: from a header to its first word, and for an empty node to the bus's release and the next node. */
const HEADER_CYCLES: i64 = 5;
const EMPTY_NODE_CYCLES: i64 = 4;
const NEXT_NODE_CYCLES: i64 = 6;

/** When the bus is free for DMA, from `now` on. Stores whose turn came earlier go first. */
export function turnFrom(now: i64): i64 {
  settle(now - 1, false);
  return later(now, bus.freeAt);
}

function endAfter(lastWork: i64): void {
  burst.releaseAt = lastWork + RELEASE_CYCLES;
  burst.againAt = burst.releaseAt + REQUEST_CYCLES;
}

export function begin(now: i64): void {
  burst.ramAt = now + FIRST_WORD_CYCLES;
  burst.beatsAt = later(now + FIRST_BEAT_CYCLES, systemBus.recoveredAt);
  burst.row = -1;
  endAfter(burst.ramAt);
}

/** Returns the cycle, from `asked` on, at which a word goes to or from RAM. */
function reachRam(asked: i64, address: i32, toDevice: boolean): i64 {
  const row = address >> ROW_SHIFT;
  let earliest = later(asked, burst.ramAt);
  if (burst.row >= 0 && burst.row !== row)
    earliest = later(
      earliest,
      burst.usedRamAt + WORD_CYCLES + (toDevice ? READ_ROW_CYCLES : WRITE_ROW_CYCLES),
    );
  const cycle = openRow(earliest);
  burst.row = row;
  burst.usedRamAt = cycle;
  burst.ramAt = cycle + WORD_CYCLES;
  dram.freeAt = burst.ramAt;
  dram.user = RamUser.dma;
  return cycle;
}

export function readHeader(address: i32): void {
  const cycle = reachRam(0, address, true);
  burst.ramAt = cycle + HEADER_CYCLES;
  burst.releaseAt = cycle + EMPTY_NODE_CYCLES;
  burst.againAt = cycle + NEXT_NODE_CYCLES;
}

/** Words between RAM and an on-chip device. `step` is 4 or -4. */
export function moveWords(address: i32, step: i32, words: i32, toDevice: boolean): void {
  for (let word = 0; word < words; word++) endAfter(reachRam(0, address + word * step, toDevice));
}

/** One word between RAM and the system bus. `lines` is the physical address that the bus shows. */
export function moveBeats(
  address: i32,
  toDevice: boolean,
  device: i32,
  lines: i32,
  word: i32,
  isLast: boolean,
): void {
  const cost = costOf(device, toDevice ? Access.dmaWrite : Access.dmaRead, 4);
  let start = burst.beatsAt;
  if (toDevice)
    start = later(start, reachRam(start - READ_AHEAD_CYCLES, address, true) + RAM_TO_BEATS_CYCLES);
  let end = reserve(start, cost.cycles, cost.tailCycles, lastAddressOf(cost, lines));
  if (!toDevice) {
    burst.ramAt = 0;
    end = reachRam(end, address, false);
  }
  burst.beatsAt = end + (cost.gapCycles as i64);
  endAfter(end);
  record(start, cost.shape | (isLast ? 0 : 1 << Shape.continues), cost.registers, lines, word, 0);
}
