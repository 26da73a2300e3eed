// The records that the WebAssembly shares with the TypeScript. This is the one declaration of their fields.
import {
  ACCESS_AT,
  BURST_AT,
  BUS_AT,
  CODE_SPAN_AT,
  DRAM_AT,
  FLOW_AT,
  LINK_AT,
  MODES_AT,
  POLLING_AT,
  PREFETCH_AT,
  RHYTHM_AT,
  SYSTEM_BUS_AT,
  TIME_AT,
  UNFINISHED_AT,
  WAIT_AT,
} from "./layout.ts";

@unmanaged
export class Flow {
  pc!: i32;
  /** The instruction after that one: a branch's target while `pc` is its delay slot. */
  nextPc!: i32;
  /** The `Slot` of the instruction at `pc`. */
  slot!: i32;
  /** The register that a load fills once the next instruction has read its operands, or 0. */
  loadRegister!: i32;
  loadValue!: i32;
}

@unmanaged
export class Time {
  /** When the next instruction may issue, which is when a load or store of its own would ask for the bus. */
  cycle!: i64;
  loadReadyAt!: i64;
  /** The longest that anything waits for that load: the pipeline's own stages hide the rest. */
  loadWaitLimit!: i64;
  /** When the instruction after the last line fill would issue. */
  streamEndsAt!: i64;
  hiLoReadyAt!: i64;
  gteReadyAt!: i64;
  /** These five are as in `CycleUse`. */
  fetch!: i64;
  busWait!: i64;
  queue!: i64;
  interlock!: i64;
  asleep!: i64;
  /** The register that the last bus load is filling. Other instructions run on meanwhile. */
  awaited!: i32;
}

/** The CPU's own bus, which DMA also takes, and the write queue in front of it. */
@unmanaged
export class CpuBus {
  freeAt!: i64;
  /** The oldest of the stores that have not had the bus yet, and how many they are. */
  head!: i32;
  waiting!: i32;
  /** Stores that are on their way to something other than RAM. */
  forDevices!: i32;
  /** A read is waiting for the bus, and goes ahead of the stores. */
  isWanted!: bool;
}

/** A place in the write queue. A store to RAM has already changed it, and uses only the first four fields. */
@unmanaged
export class Store {
  postedAt!: i64;
  /** When the place is free again. */
  doneAt!: i64;
  /** Physical. */
  address!: i32;
  reach!: i32;
  /** When its device gets it, once it has had the bus. Otherwise `NEVER`. */
  landsAt!: i64;
  /** As in `Span`, or negative if it only takes its turn. */
  device!: i32;
  size!: i32;
  word!: i32;
  pc!: i32;
  virtualAddress!: i32;
  /** As in `Cost`, from when it was made: a later change to the registers stands behind it in the queue. */
  cycles!: u32;
  tailCycles!: u32;
  registers!: i32;
  addressLines!: i32;
}

@unmanaged
export class Dram {
  /** When a row can next be opened. */
  freeAt!: i64;
  /** The first refresh that has not been accounted for. */
  refreshAt!: i64;
  /** The end of the last store, at which another to the same row may follow. */
  writtenAt!: i64;
  /** A `RamUser`, or a row. */
  user!: i32;
}

@unmanaged
export class SystemBus {
  /** It can take its next access from here, and start it from `recoveredAt`. */
  busyUntil!: i64;
  recoveredAt!: i64;
  /** A23-A0 keep the address of the last beat, whatever RAM and the on-chip registers do. */
  addressLines!: i32;
}

/** DMA's present or last turn on the CPU's bus. */
@unmanaged
export class Burst {
  /** The earliest cycles of its next use of RAM, and of its next word's beats. */
  ramAt!: i64;
  beatsAt!: i64;
  /** If it ended now: when the bus would be free, and when the next burst could have it. */
  releaseAt!: i64;
  againAt!: i64;
  /** Its last use of RAM, and the row of that, which is negative before the first. */
  usedRamAt!: i64;
  row!: i32;
}

/** Uncached instructions that were fetched ahead, oldest first. */
@unmanaged
export class Prefetch {
  firstAddress!: i32;
  firstOpcode!: i32;
  secondAddress!: i32;
  secondOpcode!: i32;
}

/** As `CurrentAccess`. */
@unmanaged
export class DeviceAccess {
  pc!: u32;
  virtualAddress!: u32;
  fetch!: bool;
  floating!: i32;
}

/** The load that has lately been reading one I/O register over and over. */
@unmanaged
export class Polling {
  since!: i64;
  last!: i64;
  pc!: u32;
  address!: u32;
  word!: i32;
  /** The bits that have differed between reads, until whoever looks clears them. */
  changed!: i32;
  /** For whoever looks. Another load clears it. */
  reported!: bool;
}

/** A steady read on the system bus that keeps its rhythm, with nothing between. It is not part of the state. */
@unmanaged
export class Rhythm {
  /** When its beats would next start, and until when they would give the same. */
  nextAt!: i64;
  until!: i64;
  period!: i64;
  /** `NO_ADDRESS` once anything else has touched a device. */
  pc!: i32;
  address!: i32;
  opcode!: i32;
  value!: i32;
  /** From its `Cost`, and where its transaction is. */
  cycles!: u32;
  tailCycles!: u32;
  addressLines!: i32;
  transactionAt!: i32;
}

/** The last turn of a loop that may only be waiting for an on-chip register. It is not part of the state. */
@unmanaged
export class Wait {
  /** As in `Link` and `Time`, at the end of its load. */
  changes!: i64;
  cycle!: i64;
  busWait!: i64;
  interlock!: i64;
  otherWaits!: i64;
  /** The length of a turn that is known to change nothing, or else 0, and its two kinds of wait. */
  period!: i64;
  turnBusWait!: i64;
  turnInterlock!: i64;
  /** `NO_ADDRESS` once its code may have changed. */
  pc!: i32;
  address!: i32;
  value!: i32;
  tries!: i32;
}

/** What follows from COP0, memory control and the debugger's wishes. */
@unmanaged
export class Modes {
  /** RAM_SIZE bit 7: the cycle lost when code and data want RAM at once. */
  collisionDelay!: i64;
  ramMask!: i32;
  /** How much RAM_SIZE maps. */
  mappedRam!: i32;
  /** The run loop itself reaches this much of each. A limit of 0 sends every such access the long way. */
  codeLimit!: i32;
  dataLimit!: i32;
  scratchpadLimit!: i32;
  /** The TypeScript vets every instruction whose address has `vetBits` under `vetMask`. */
  vetMask!: i32;
  vetBits!: i32;
  /** It also vets those that are not marked as seen. */
  vetsUnseen!: bool;
  vetsNothing!: bool;
  /** Loads and stores need no more than an address that is aligned and mapped. */
  isPlain!: bool;
  hasScratchpad!: bool;
  userMode!: bool;
  breaksOnData!: bool;
  cacheEnabled!: bool;
  cacheIsolated!: bool;
  cacheTagMode!: bool;
  /** A miss on a line's first word fetches two words instead of four. */
  shortRefill!: bool;
  /** The scratchpad is a data cache, into which every cached load is copied. */
  spillsLoads!: bool;
  reportsTransactions!: bool;
}

/** How the two sides keep each other informed during a run. None of it is part of the machine's state. */
@unmanaged
export class Link {
  /** The scheduler's earliest task. */
  nextDue!: f64;
  /** After a read: until when, events and writes aside, reading it again would give the same and change nothing. */
  steadyUntil!: f64;
  /** The run loop needs to look at nothing else before this cycle. */
  end!: i64;
  /** No event comes before this cycle, and no store is on its way to a device. */
  clearUntil!: i64;
  /** No event can come between a use of RAM that may start before this cycle and its end. */
  quietUntil!: i64;
  /** The instruction at this cycle has been vetted. */
  vettedAt!: i64;
  /** Counts whatever may have changed a register. */
  changes!: i64;
  /** The stretch of uncached ROM that may be fetched the short way. It has no words while there is none. */
  romStart!: i32;
  romWords!: u32;
  /** What to add to an address there to find its word, and where the `Cost` of its fetch is. */
  romOffset!: i32;
  romCostAt!: i32;
  /** The same for loads, from a stretch of ROM or RAM on the system bus. The `Cost` is that of a byte. */
  chipStart!: i32;
  chipBytes!: u32;
  chipOffset!: i32;
  chipCostAt!: i32;
  /** After a read: until `steadyUntil` the word does not stay, but goes up by one with each cycle. */
  isCounting!: bool;
  /** False once no load is arriving or awaited, which spares most instructions both tests. */
  isLoading!: bool;
  /** The run loop is to return after the current instruction. */
  needsAttention!: bool;
}

@unmanaged
export class Unfinished {
  opcode!: i32;
  pc!: i32;
  slot!: i32;
  /** The values of rs and rt, from before the pending load arrived. */
  a!: i32;
  b!: i32;
  fault!: i32;
}

/** A stretch of virtual addresses throughout which one thing answers in one way. */
@unmanaged
export class Span {
  start!: u32;
  length!: u32;
  reach!: i32;
  /** On the system bus, a place in `BUS_DEVICES`. Elsewhere it is the TypeScript's own number. */
  device!: i32;
  /** If it only holds bytes, where they are, and the address bits that choose one. Otherwise 0. */
  bytesAt!: i32;
  mask!: i32;
  isWritable!: bool;
  isExecutable!: bool;
  /** The last steady read here: what was asked, what came, and for how long that holds. */
  readAddress!: i32;
  readSize!: i32;
  readFloating!: i32;
  /** For a counter, the word is this plus the cycle, and the rate is -1. Otherwise it is 0. */
  readWord!: i32;
  readRate!: i32;
  readChanges!: i64;
  readUntil!: i64;
}

/** What one kind and size of access to one device costs on the system bus. ../../bus/timing.ts works it out. */
@unmanaged
export class Cost {
  /** From the start of the first beat to the end of the last, and from there until the next access may start. */
  cycles!: u32;
  tailCycles!: u32;
  /** Between two words of a DMA burst. */
  gapCycles!: i32;
  /** The last beat's address is the first's, under this mask, plus this step. */
  addressMask!: i32;
  addressStep!: i32;
  /** As the trace holds them. */
  registers!: i32;
  shape!: i32;
}

export const flow = changetype<Flow>(FLOW_AT);
export const time = changetype<Time>(TIME_AT);
export const bus = changetype<CpuBus>(BUS_AT);
export const dram = changetype<Dram>(DRAM_AT);
export const systemBus = changetype<SystemBus>(SYSTEM_BUS_AT);
export const burst = changetype<Burst>(BURST_AT);
export const prefetch = changetype<Prefetch>(PREFETCH_AT);
export const access = changetype<DeviceAccess>(ACCESS_AT);
export const polling = changetype<Polling>(POLLING_AT);
export const rhythm = changetype<Rhythm>(RHYTHM_AT);
export const wait = changetype<Wait>(WAIT_AT);
export const modes = changetype<Modes>(MODES_AT);
export const link = changetype<Link>(LINK_AT);
export const codeSpan = changetype<Span>(CODE_SPAN_AT);
export const unfinished = changetype<Unfinished>(UNFINISHED_AT);
