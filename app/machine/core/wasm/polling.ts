// Keeps note of a load that reads one I/O register over and over, for ../../../debug/spin-watch.ts.
import { physical } from "./addresses.ts";
import { POLL_ABSENCE } from "./layout.ts";
import { polling, time } from "./records.ts";

const IO_START = 0x1f801000;
const IO_BYTES: u32 = 0x3000;

/** Whether any address from `first` to `last` is one that is watched for polling. */
export function holdsIo(first: i32, last: i32): boolean {
  return physical(first) < IO_START + (IO_BYTES as i32) && physical(last) >= IO_START;
}

export function isPolling(pc: i32, address: i32): boolean {
  return ((polling.pc ^ (pc as u32)) | (polling.address ^ (address as u32))) === 0;
}

export function notePoll(pc: i32, address: i32, word: i32): void {
  if (((physical(address) - IO_START) as u32) >= IO_BYTES) return;
  if (!isPolling(pc, address)) {
    if (time.cycle - polling.last <= POLL_ABSENCE) return;
    polling.pc = pc;
    polling.address = address;
    polling.word = word;
    polling.changed = 0;
    polling.since = time.cycle;
    polling.reported = false;
  }
  polling.changed |= polling.word ^ word;
  polling.word = word;
  polling.last = time.cycle;
}
