// Main RAM: its rows, and its refresh. The programs named in this folder are Robert Peip's, unless it says
// otherwise, and docs/accuracy.md has their scores.
import { later } from "./basics.ts";
import { RamUser, REFRESH_PERIOD_CYCLES } from "./layout.ts";
import { dram, modes } from "./records.ts";

/** TimingLoadRAM: a load from RAM takes two cycles more than one from an on-chip register. */
export const RAM_READ_CYCLES: i64 = 3;

/** PipelineRAMwrite: a store holds the bus for 3 cycles, one more to its row for 2, and one to another row for 6. */
const FIRST_WRITE_CYCLES: i64 = 3;
const NEXT_WRITE_CYCLES: i64 = 2;
const WRITE_ROW_CYCLES: i64 = 6;
/** PipelineRAMwrite: 3FCh bytes on is the same row, and 400h is not. */
export const ROW_SHIFT = 10;
/** TimingStoreRAM: a row that has been open for long closes this soon after its last store. */
const ROW_CLOSE_CYCLES: i64 = 2;

/**
 * DMACD: a long transfer loses 8 cycles in each 512 at 24 cycles a word, 8 in 768 at 40, and 4 in 1024 at 68,
 * which is how those paces beat against a refresh every 256. Its length is fitted: with the closing of a row
 * before it, it must cost TimingStoreRAM's stores 4%, and alone it must cost TimingLoadRAM's loads under a cycle.
 */
const REFRESH_CYCLES: i64 = 8;

/** When RAM can be used, from `asked` on. A refresh waits for the access under way, and then goes first. */
export function openRow(asked: i64): i64 {
  return afterRefresh(later(asked, dram.freeAt));
}

function afterRefresh(start: i64): i64 {
  if (start < dram.refreshAt) return start;
  const due = start - (((start as u64) % (REFRESH_PERIOD_CYCLES as u64)) as i64);
  dram.refreshAt = due + REFRESH_PERIOD_CYCLES;
  return later(start, later(due, dram.freeAt + ROW_CLOSE_CYCLES) + REFRESH_CYCLES);
}

/**
 * Returns the cycle at which a read of one word, or a burst of them, starts. It ends at `dram.freeAt`.
 * PipelineInstructionNoCache: a load between two fetches costs 4 cycles, of which RAM_SIZE bit 7 is taken to be one.
 */
export function readRam(asked: i64, user: RamUser, words: i32): i64 {
  const rival = user === RamUser.fetch ? RamUser.load : RamUser.fetch;
  let freeAt = dram.freeAt;
  if (dram.user === rival) freeAt += modes.collisionDelay;
  const start = afterRefresh(later(asked, freeAt));
  dram.user = user;
  dram.freeAt = start + RAM_READ_CYCLES + (words as i64);
  return start;
}

/** Returns the cycle at which a store that gets the bus at `turn` lets go of it. */
export function writeRam(turn: i64, address: i32): i64 {
  const row = address >> ROW_SHIFT;
  if (turn === dram.writtenAt) {
    if (dram.user === row && turn < dram.refreshAt) {
      dram.writtenAt = turn + NEXT_WRITE_CYCLES;
      dram.freeAt = turn + (NEXT_WRITE_CYCLES + ROW_CLOSE_CYCLES);
      return turn + NEXT_WRITE_CYCLES;
    }
  }
  const start = openRow(turn);
  dram.writtenAt = start + FIRST_WRITE_CYCLES;
  dram.freeAt = start + WRITE_ROW_CYCLES;
  dram.user = row;
  return start + FIRST_WRITE_CYCLES;
}
