import type { Probe } from "./probe.ts";
import type { Scheduler } from "./scheduler.ts";

export type AccessSize = 1 | 2 | 4;

/** The write strobes of a beat. On an 8-bit bus every beat uses /WR0. */
export const WR0 = 1;
export const WR1 = 2;

/** What D15-D0 read when nothing drives them. */
export const OPEN_BUS = 0xffff;

/**
 * A chip on the system bus: EXP1, EXP2, EXP3, the BIOS ROM, the SPU or the CD-ROM. It sees beats, as the real
 * one does, and does not know the bus width. `address` is A23-A0, and data is D15-D0; an 8-bit chip leaves
 * D15-D8 open, so it returns `0xff00 | byte`.
 */
export interface BusDevice {
  read(address: number): number;
  write(address: number, data: number, strobes: number): void;
  /** What `read` would return, without its side effects. Undefined if it cannot tell. */
  peek(address: number): number | undefined;
  /** Changes a byte of the memory that it holds, as only a debugger can. */
  poke?(address: number, byte: number): void;
  /** For a device that has ports among its memory: whether `poke` reaches anything here. */
  holdsMemory?(address: number): boolean;
  /** The port at this address, if it is one that takes whole CPU accesses instead of beats. */
  wholePort?(address: number): WholePort | undefined;
  /** The memory at this address, if for now it only holds bytes. A change is told by `DeviceContext.remap`. */
  memoryAt?(address: number): PlainMemory | null;
  /** Where `memoryAt` gives null: the whole words around this address at which it does too. */
  registersAround?(address: number): LineRange | null;
  /** The CPU waits for a store here instead of queueing it. */
  isAwaited?(address: number): boolean;
  /** See `OnChipDevice`. */
  steadyUntil?(address: number): number;
}

/** In A23-A0. */
export interface LineRange {
  start: number;
  length: number;
}

/** Memory that the core may use in place, with no call to its device. */
export interface PlainMemory extends LineRange {
  /** From `DeviceContext.allocate`, and a power of two long. The low bits of an address choose one. */
  bytes: Uint8Array;
  /** Its data pins, in bytes. */
  width: 1 | 2;
  isWritable: boolean;
}

/** A23-A0. */
export const ADDRESS_LINES = 0xffffff;

/** What `steadyUntil` gives for a register that only events and writes change, and for one that makes no promise. */
export const STEADY = Number.POSITIVE_INFINITY;
export const UNSTEADY = 0;

/** The access still costs its beats. Values are right-aligned, and a store carries the whole register. */
export interface WholePort {
  read(address: number, size: AccessSize): number;
  write(address: number, value: number, size: AccessSize): void;
  peek(address: number, size: AccessSize): number;
}

/**
 * Registers on the CPU's own 32-bit bus. `address` is physical (1F801xxxh) and keeps its low bits. Data is the
 * whole word at `address & ~3` as the bus carries it: a narrow store drives the entire CPU register, shifted
 * left by `(address & 3) * 8` and not masked, and a narrow load picks its bytes out of the word returned.
 */
export interface OnChipDevice {
  read(address: number, size: AccessSize): number;
  write(address: number, word: number, size: AccessSize): void;
  peek(address: number): number;
  /**
   * A promise that reading here has no side effects, and gives the same until this cycle unless a task runs, an
   * input comes or some register is written. The core then answers a polling loop by itself.
   */
  steadyUntil?(address: number, size: number): number;
  /** The same promise, for a word that goes up by one with each cycle. */
  countsUntil?(address: number): number;
}

/** The bits of I_STAT. */
export const Irq = {
  vblank: 0,
  gpu: 1,
  cdrom: 2,
  dma: 3,
  timer0: 4,
  timer1: 5,
  timer2: 6,
  joy: 7,
  sio: 8,
  spu: 9,
  expansion: 10,
} as const;

export interface InterruptLines {
  /** I_STAT latches the change from false to true. */
  set(irq: number, asserted: boolean): void;
  pulse(irq: number): void;
}

/** The CPU access that a device is answering. */
export interface CurrentAccess {
  /** The instruction that made it. */
  pc: number;
  /** As the program wrote it, segment included. */
  virtualAddress: number;
  /** True for an instruction fetch. */
  fetch: boolean;
  /** The last word on the CPU's bus, which register bits that nothing drives read back. */
  floating: number;
}

/** Why the machine stopped by itself. */
export type Halt =
  { reason: "exit"; code: number } | { reason: "break" } | { reason: "crash"; explanation: string };

/** The delays of the console's own chips that a device may lift. */
export const Turbo = { cdrom: 1, memoryCard: 2, pad: 4 } as const;

/** What a device is given of the machine around it. */
export interface DeviceContext {
  readonly scheduler: Scheduler;
  readonly probe: Probe;
  readonly interrupts: InterruptLines;
  readonly access: Readonly<CurrentAccess>;
  /** Ends the run after the current instruction. A crash is also a problem, with this code or else "crash". */
  halt(halt: Halt, code?: string): void;
  /** Stops the CPU until CAUSE AND SR AND FF00h is not zero. */
  sleep(): void;
  /** Reads guest memory at a virtual address without side effects; undefined where nothing is mapped. */
  peekByte(address: number): number | undefined;
  /** The virtual addresses of the queued stores to the system bus that the present read has overtaken. */
  waitingStores(): number[];
  /** The `Turbo` flags that are in force. */
  turbo(): number;
  /** Zeroed bytes where the core can reach them, for a `PlainMemory`. For a constructor to call. */
  allocate(length: number): Uint8Array;
  /** Says that some `memoryAt` would now answer differently. */
  remap(): void;
  /** Drives DREQ5, the port's request to DMA channel 5. */
  requestDma(asserted: boolean): void;
}

/** The devices that DMA reaches over the system bus. */
export type DmaDevice = "cdrom" | "spu" | "exp1";

/** What the DMA controller may do with the buses. It has the CPU's bus for a burst, and the core keeps the time. */
export interface DmaBus {
  /** The end of the RAM that RAM_SIZE maps. Past it a transfer raises DICR's bus-error flag. */
  readonly ramEnd: number;
  readRam(address: number): number;
  writeRam(address: number, word: number): void;
  /** All of RAM, and where in it so many words from an address lie. That is -1 unless they may be read in place. */
  readonly ram: Int32Array;
  placeOf(address: number, words: number): number;
  /** Channel 5's words, at EXP1's base. */
  readPort(): number;
  writePort(word: number): void;

  /** When a request that comes now could have the bus. */
  answerAt(): number;
  /** Starts a burst and returns the present cycle, or else when to try again. */
  begin(): number;
  /** These three spend the time of what has been moved. `address` is in RAM. */
  timeHeader(address: number): void;
  timeWords(address: number, step: number, words: number, toDevice: boolean): void;
  timeBeats(address: number, toDevice: boolean, device: DmaDevice, word: number, isLast: boolean): void;
  /** Keeps the bus, and returns when to move more. The CPU runs on from its cache meanwhile. */
  hold(isOnSystemBus: boolean): number;
  /** Ends the burst, and returns when the bus is free. */
  end(): number;
  /** When the next burst may have the bus. `cpuWindow` is 0 unless the last was a chop. */
  againAt(cpuWindow: number): number;
}
