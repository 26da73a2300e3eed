/**
 * The DTL-H2000's ports on EXP2: ATCONS, whose 8- and 16-bit channels lead to the host PC, the secondary IRQ10
 * controller, and the boot mode. The host takes whatever is written at once.
 *
 * Pins: D7-D0, and D15-D0 for the 16-bit channel; /IRQ10.
 * Follows: psx-spx, "EXP2 DTL-H2000 I/O Ports".
 */
import { microsecondsToCycles } from "../clock.ts";
import { type AccessSize, STEADY, UNSTEADY, type WholePort } from "../device.ts";
import { count, hex } from "../format.ts";
import { fieldMask, type Register, unknownBits } from "../register-table.ts";
import type { Task } from "../scheduler.ts";
import { OPEN_BYTE } from "./byte-device.ts";
import {
  claimRegisters,
  type Device,
  type DeviceDefinition,
  type DevicePort,
  type Fact,
} from "./definition.ts";
import { busAddress, byteField, byteRegister, flag } from "./fields.ts";
import { checkEach, checkWhole } from "./input-checks.ts";
import { dequeue, emptyQueue, enqueue, front, queueLength, record } from "./queue.ts";

type DtlInput =
  /** Words from the host for the 16-bit ATCONS channel. */
  | { kind: "atconsWords"; words: number[] }
  | { kind: "dip"; value: number }
  /** Raises one of the secondary IRQ10 controller's flags, 0-7. */
  | { kind: "secondaryIrq"; bit: number };

const RX_WORD = flag("RX word available", "rx16", 0, "A word can be read at 1F802004h.");
const TX_WORD = flag("TX word ready", "tx16", 2, "A word can be written at 1F802004h.");
const TX_BYTE = flag("TX ready", "tx", 3, "A byte can be written at 1F802002h.");
const RX_BYTE = flag("RX available", "rx", 4, "A byte can be read at 1F802002h.");
const TTY_IRQ = flag("TTY RX", "tty", 5, "A byte has arrived on ATCONS. Write 1 to acknowledge.");
const LIGHTGUN = flag("Lightgun", "gun", 1, "The lightgun has fired. Write 1 to acknowledge.");
const SIGNAL = flag("Signal host", "sig", 4, "Drivers set this after each byte that they read or write.");
const UNKNOWN_STATUS = "Its use is unknown; it reads as zero here.";
const UNKNOWN_FLAG = "A flag whose source is unknown. Write 1 to acknowledge.";

const STAT = byteRegister("ATCONS_STAT", "ATCONS status", 0x1f802000, "read", [
  RX_WORD,
  unknownBits(1, 1, UNKNOWN_STATUS),
  TX_WORD,
  TX_BYTE,
  RX_BYTE,
  unknownBits(5, 3, UNKNOWN_STATUS),
]);
const DATA = byteRegister("ATCONS_DATA", "ATCONS data", 0x1f802002, "read-write", [
  byteField("Data", "A character from or to the host's console."),
]);
const ATCONS_DATA16: Register = {
  name: "ATCONS_DATA16",
  title: "ATCONS 16-bit data",
  address: 0x1f802004,
  bytes: 2,
  access: "read-write",
  fields: [{ name: "Data", short: "data", low: 0, bits: 16, meaning: "A word from or to the host." }],
};
const IRQ = byteRegister("ATCONS_IRQ", "DTL-H2000 secondary IRQ10 flags", 0x1f802030, "read-write", [
  unknownBits(0, 1, UNKNOWN_FLAG),
  LIGHTGUN,
  unknownBits(2, 3, UNKNOWN_FLAG),
  TTY_IRQ,
  unknownBits(6, 2, UNKNOWN_FLAG),
]);
const IRQ2 = byteRegister("ATCONS_IRQ2", "DTL-H2000 IRQ control", 0x1f802032, "read-write", [
  unknownBits(0, 4),
  SIGNAL,
  unknownBits(5, 3),
]);
const DIP = byteRegister("DTL_DIP", "DTL-H2000 DIP switch", 0x1f802040, "read", [
  {
    ...byteField("Boot mode", "How the board's BIOS starts."),
    values: (mode) => ["boot from CD-ROM", "debug stub", "console"][mode] ?? "locks up",
  },
]);

const REGISTERS: readonly Register[] = [STAT, DATA, ATCONS_DATA16, IRQ, IRQ2, DIP];

/** The host's speed is unknown. This leaves a driver time to acknowledge one byte before the next comes. */
const HOST_DELAY = microsecondsToCycles(20);
const WORD_LOG_LENGTH = 1024;
const SHOWN_WORDS = 16;

class DtlPorts implements Device<DtlInput> {
  readonly state = {
    typed: emptyQueue(),
    byte: 0,
    byteAvailable: false,
    wordsIn: emptyQueue(),
    lastWord: 0,
    wordsOut: [] as number[],
    wordsOutCount: 0,
    flags: 0,
    control: 0,
    hostSignals: 0,
    dip: 0,
  };
  private readonly host: Task;

  private readonly wordPort: WholePort = {
    read: (address, size) => {
      const value = this.wordPort.peek(address, size);
      this.state.lastWord = dequeue(this.state.wordsIn) ?? this.state.lastWord;
      return value;
    },
    peek: (_address, size) => widen(this.nextWord, size),
    write: (_address, value) => {
      this.state.wordsOutCount++;
      record(this.state.wordsOut, value & 0xffff, WORD_LOG_LENGTH);
    },
  };

  constructor(
    private readonly context: DevicePort,
    dip: number,
  ) {
    this.state.dip = dip;
    this.host = context.scheduler.task("atcons.host", () => this.offerByte());
  }

  private get nextWord(): number {
    return front(this.state.wordsIn) ?? this.state.lastWord;
  }

  wholePort(address: number): WholePort | undefined {
    return (address & ~1) === busAddress(ATCONS_DATA16) ? this.wordPort : undefined;
  }

  steadyUntil(address: number): number {
    return address === busAddress(STAT) ? STEADY : UNSTEADY;
  }

  read(address: number): number {
    const byte = this.peek(address);
    if (address === busAddress(DATA) && this.state.byteAvailable) {
      this.state.byteAvailable = false;
      this.host.after(HOST_DELAY);
    }
    return byte;
  }

  peek(address: number): number {
    const { state } = this;
    switch (address) {
      case busAddress(STAT):
        return (
          fieldMask(TX_WORD) |
          fieldMask(TX_BYTE) |
          (queueLength(state.wordsIn) > 0 ? fieldMask(RX_WORD) : 0) |
          (state.byteAvailable ? fieldMask(RX_BYTE) : 0)
        );
      case busAddress(DATA):
        return state.byte;
      case busAddress(IRQ):
        return state.flags;
      case busAddress(IRQ2):
        return state.control;
      case busAddress(DIP):
        return state.dip;
      default:
        return OPEN_BYTE;
    }
  }

  write(address: number, byte: number): void {
    const { state } = this;
    switch (address) {
      case busAddress(DATA):
        this.context.probe.tty("atcons", byte);
        break;
      case busAddress(IRQ):
        this.setFlags(state.flags & ~byte);
        // A byte that is still unread is announced again, or a driver that runs on interrupts would stall.
        if (byte & fieldMask(TTY_IRQ) && state.byteAvailable) this.host.after(HOST_DELAY);
        break;
      case busAddress(IRQ2):
        state.control = byte;
        if (byte & fieldMask(SIGNAL)) state.hostSignals++;
        break;
    }
  }

  type(_channel: string, bytes: readonly number[]): void {
    enqueue(this.state.typed, bytes);
    if (!this.state.byteAvailable && !this.host.pending) this.offerByte();
  }

  waiting(): number {
    return queueLength(this.state.typed);
  }

  cancelTyping(): void {
    this.state.typed = emptyQueue();
  }

  apply(input: DtlInput): void {
    if (input.kind === "atconsWords") enqueue(this.state.wordsIn, input.words);
    else if (input.kind === "dip") this.state.dip = input.value;
    else this.setFlags(this.state.flags | (1 << input.bit));
  }

  facts(): Fact[] {
    const { typed, byteAvailable, wordsIn, wordsOut, wordsOutCount, hostSignals } = this.state;
    const bytes = count(queueLength(typed) + Number(byteAvailable), "byte");
    const latest = wordsOut.slice(-SHOWN_WORDS).map((word) => hex(word, 4));
    return [
      ["Yet to be read", `${bytes} and ${count(queueLength(wordsIn), "word")}`],
      ["Words written", `${wordsOutCount}${latest.length > 0 ? `, ending ${latest.join(" ")}` : ""}`],
      ["Signals to the host", `${hostSignals}`],
    ];
  }

  private offerByte(): void {
    const { state } = this;
    if (!state.byteAvailable) {
      const byte = dequeue(state.typed);
      if (byte === undefined) return;
      state.byte = byte;
      state.byteAvailable = true;
    }
    this.setFlags(state.flags | fieldMask(TTY_IRQ));
  }

  private setFlags(flags: number): void {
    this.state.flags = flags;
    this.context.irq(flags !== 0);
  }
}

/** A 16-bit value as an access of this size sees it: cut short, or with nothing driving the upper half. */
function widen(word: number, size: AccessSize): number {
  if (size === 4) return (0xffff0000 | word) >>> 0;
  return size === 1 ? word & 0xff : word;
}

export const DTL_PORTS: DeviceDefinition<{ dip: number }, DtlInput> = {
  id: "dtl",
  name: "DTL-H2000 ports",
  summary: "ATCONS, the development board's link to its PC, with an interrupt controller and the boot mode.",
  width: 8,
  registers: REGISTERS,
  channels: [
    {
      name: "atcons",
      title: "ATCONS",
      takesInput: true,
      consoleRank: 2,
      arrivalBits: { [STAT.name]: fieldMask(RX_WORD) | fieldMask(RX_BYTE) },
    },
  ],
  outsideBits: { [IRQ.name]: 0xff, [DIP.name]: 0xff },
  settings: {
    dip: {
      title: "DIP switch",
      flag: "--dip <n>",
      help: "the DTL-H2000's DIP switch",
      default: 2,
      onlyOn: "dtl-h2000",
    },
  },
  inputs: {
    atconsWords: ({ words }) => checkEach("An ATCONS word", words, 0xffff),
    dip: ({ value }) => checkWhole("The DIP value", value, 0, 0xff),
    secondaryIrq: ({ bit }) => checkWhole("A secondary IRQ10 flag", bit, 0, 7),
  },
  controls: [
    { title: "DIP switch", takes: "byte", input: ([value]) => ({ kind: "dip", value }) },
    { title: "Words for ATCONS", takes: "halfwords", input: (words) => ({ kind: "atconsWords", words }) },
    { title: "Raise the lightgun IRQ", input: () => ({ kind: "secondaryIrq", bit: LIGHTGUN.low }) },
  ],
  claims: ({ board }) => (board === "dtl-h2000" ? claimRegisters(REGISTERS) : []),
  build: (port, { dip }) => new DtlPorts(port, dip),
};
