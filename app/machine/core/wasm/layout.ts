// Where things lie in the one memory that the WebAssembly, the TypeScript and the page share. Both compilers read
// this file. The fields of the records are in records.ts, and the build tells the TypeScript their offsets.

export const PAGE_BYTES = 0x10000;
export const MAX_RAM_BYTES = 0x800000;
export const SCRATCHPAD_BASE = 0x1f800000;
export const SCRATCHPAD_BYTES = 0x400;
export const CACHE_LINES = 256;
export const CACHE_WORDS = CACHE_LINES * 4;
export const QUEUE_DEPTH = 4;
export const SPANS = 256;

/** A mark on memory covers one 16-byte cache line. */
export const MARK_SHIFT = 4;
/** Any address has a mark too, which it shares with those a multiple of this many words away. */
export const WORD_MARKS = 0x4000;

/** The scratchpad follows the largest RAM, so that an offset can name a byte of either. */
export const SCRATCHPAD_OFFSET = MAX_RAM_BYTES;
export const MEMORY_BYTES = SCRATCHPAD_OFFSET + SCRATCHPAD_BYTES;
export const REGISTERS_AT = MEMORY_BYTES;

/** The room that each record has. The build refuses one that is larger. */
export const RECORD_BYTES = 0x80;
export const FLOW_AT = REGISTERS_AT + 0x100;
export const TIME_AT = FLOW_AT + RECORD_BYTES;
export const BUS_AT = TIME_AT + RECORD_BYTES;
export const DRAM_AT = BUS_AT + RECORD_BYTES;
export const SYSTEM_BUS_AT = DRAM_AT + RECORD_BYTES;
export const BURST_AT = SYSTEM_BUS_AT + RECORD_BYTES;
export const PREFETCH_AT = BURST_AT + RECORD_BYTES;
export const ACCESS_AT = PREFETCH_AT + RECORD_BYTES;
export const POLLING_AT = ACCESS_AT + RECORD_BYTES;
export const RHYTHM_AT = POLLING_AT + RECORD_BYTES;
export const WAIT_AT = RHYTHM_AT + RECORD_BYTES;
/** The general registers at the end of the load in `Wait`. */
export const WAIT_REGISTERS_AT = WAIT_AT + RECORD_BYTES;
export const MODES_AT = WAIT_REGISTERS_AT + 32 * 4;
export const LINK_AT = MODES_AT + RECORD_BYTES;
export const UNFINISHED_AT = LINK_AT + RECORD_BYTES;
export const STORES_AT = UNFINISHED_AT + RECORD_BYTES;

export const TAGS_AT = STORES_AT + QUEUE_DEPTH * RECORD_BYTES;
export const CACHED_AT = TAGS_AT + CACHE_LINES * 4;
export const RUNNABLE_AT = CACHED_AT + CACHE_WORDS * 4;
/** After a word that is never runnable, for those who read two at once. */
export const SPANS_AT = RUNNABLE_AT + CACHE_WORDS * 4 + RECORD_BYTES;
export const CODE_SPAN_AT = SPANS_AT + SPANS * RECORD_BYTES;
export const COSTS_AT = CODE_SPAN_AT + RECORD_BYTES;
export const WORD_MARKS_AT = COSTS_AT + 0x100 * RECORD_BYTES;
export const MARKS_AT = WORD_MARKS_AT + WORD_MARKS;
export const MARKS_BYTES = MEMORY_BYTES >> MARK_SHIFT;
/** A bit for each word of RAM, and of the 16 MiB in which the system bus lies: whether it has run. */
export const SEEN_AT = MARKS_AT + MARKS_BYTES;
export const SEEN_BYTES = (MAX_RAM_BYTES + 0x1000000) >> 5;

/** ROMs, flash, the RAM on the system bus, VRAM and sound RAM: room for the largest. Untouched pages cost nothing. */
export const CHIPS_AT = ((SEEN_AT + SEEN_BYTES) | 0xffff) + 1;
export const CHIPS_BYTES = 0x1290000;

/** All of the above once more, as `nextChangedPage` last saw it. */
export const COPY_AT = CHIPS_AT + CHIPS_BYTES;

/** The trace comes last, since its length is chosen. Its header takes the room of one transaction. */
export const TRACE_AT = 2 * COPY_AT;
export const TRANSACTION_BYTES = 32;

/** As byte offsets. The page reads the trace without the WebAssembly, so its fields are given here. */
export enum TraceHeader {
  /** Two doubles: the number of the oldest transaction that may be held, and that of the next plus `END_BIAS`. */
  first = 0,
  end = 8,
  /** The capacity less one. */
  mask = 16,
}

/** From 2^52 on, a double's low bits are an integer. So the core counts in those, and the page reads it in one piece. */
export const END_BIAS: i64 = 0x10000000000000;

export enum TraceField {
  /** A double. */
  start = 0,
  pc = 8,
  address = 12,
  word = 16,
  /** The low half of Delay/Size, and COM_DELAY above it. */
  registers = 20,
  shape = 24,
  repeats = 28,
}

/** The lowest bit of each part of a transaction's shape. The first three make a place in the table of costs. */
export enum Shape {
  /** The size in bytes, less one. */
  size = 0,
  kind = 2,
  device = 5,
  wide = 8,
  ownDmaTiming = 9,
  /** Another word of the same DMA burst follows. */
  continues = 10,
  period = 11,
}

export function shapeOf(device: i32, kind: i32, size: i32): i32 {
  return (device << Shape.device) | (kind << Shape.kind) | (size - 1);
}

export enum Access {
  fetch = 0,
  load = 1,
  store = 2,
  dmaRead = 3,
  dmaWrite = 4,
}

/** HI and LO follow the general registers in one array. */
export const HI = 32;
export const LO = 33;
export const NO_REGISTER = -1;

/** No instruction lies here, since it is not a multiple of four. */
export const NO_ADDRESS = -1;
export const CACHE_PAGE = ~0xfff;
export const ALL_VALID = 0xf;

/** Later than any run, and exact as a double. */
export const NEVER: i64 = 0x10000000000000;

/** DRAM is refreshed at every multiple of this. See dram.ts. */
export const REFRESH_PERIOD_CYCLES: i64 = 256;

/** A polling loop that has been away for this many cycles has ended. An interrupt handler is back sooner. */
export const POLL_ABSENCE: i64 = 50000;

/** What answers at an address, as far as its timing goes. */
export enum Reach {
  nothing = 0,
  ram = 1,
  scratchpad = 2,
  /** A register inside the CPU, which takes no turn on its bus. */
  local = 3,
  onChip = 4,
  systemBus = 5,
}

/** Who used the DRAM last. A store is recorded as its row, which is never negative. */
export enum RamUser {
  load = -1,
  fetch = -2,
  dma = -3,
}

/** What the TypeScript asks of a store to a register as it is made. */
export enum StoreRule {
  post = 0,
  /** It has had its effect, and only takes its turn. */
  taken = 1,
  /** The CPU waits until it has landed. */
  awaited = 2,
}

/** What a debugger may ask to hear of. */
export enum Mark {
  execute = 1,
  read = 2,
  write = 4,
}

/** Whether an instruction stands in a branch's delay slot. */
export enum Slot {
  none = 0,
  notTaken = 1,
  taken = 2,
}

/** Why a load or store failed. */
export enum Fault {
  none = 0,
  loadAddress = 1,
  storeAddress = 2,
  bus = 3,
  breakpoint = 4,
}

/** Why the run loop returned. */
export enum Exit {
  /** The time is up, or something has asked for attention. */
  pause = 0,
  /** A trap, COP0 or the address itself may forbid the instruction at `pc`. Nothing of it has happened. */
  vet = 1,
  /** Fetching the instruction at `pc` is a bus error. */
  noCode = 2,
  /** The instruction in `Unfinished` has read its operands and moved `pc` on. It is for a coprocessor, or traps. */
  execute = 3,
  /** The same, for a load or store with a `Fault`. */
  fault = 4,
  /** The other copy of the loop is to go on. It never reaches the TypeScript. */
  elsewhere = 5,
}
