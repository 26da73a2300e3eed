import { type Field, type Register, unknownBits } from "../../register-table.ts";
import { byteField, byteRegister, flag, unusedBits } from "../fields.ts";
import { BAUD_SETS } from "./baud-rates.ts";

export const DUART_BASE = 0x1f802020;
export const DUART_BYTES = 16;
/** Channel B's registers lie this far above channel A's. */
export const CHANNEL_STRIDE = 8;

/** A3-A0. Most addresses are one register for reading and another for writing. */
export const Port = {
  mode: 0x0,
  statusClock: 0x1,
  testCommand: 0x2,
  data: 0x3,
  changeAuxiliary: 0x4,
  interrupt: 0x5,
  counterUpper: 0x6,
  counterLower: 0x7,
  reserved: 0xc,
  inputOutputConfig: 0xd,
  startSet: 0xe,
  stopReset: 0xf,
} as const;

function choice(name: string, short: string, low: number, meaning: string, values: readonly string[]): Field {
  return { name, short, low, bits: Math.log2(values.length), meaning, values };
}

export const Parity = { with: 0, forced: 1, none: 2, multidrop: 3 } as const;

export const MR1 = {
  length: choice("Bits per character", "bits", 0, "The number of data bits.", ["5", "6", "7", "8"]),
  parityType: choice("Parity type", "odd", 2, "Also the level of a forced parity or address bit.", [
    "even, or 0",
    "odd, or 1",
  ]),
  parityMode: choice("Parity mode", "par", 3, "What follows the data bits.", [
    "with parity",
    "forced parity",
    "no parity",
    "multidrop",
  ]),
  blockErrors: choice("Error mode", "blk", 5, "Whether status bits 5-7 gather until they are reset.", [
    "character",
    "block",
  ]),
  interruptWhenFull: choice("RxINT select", "int", 6, "What the receiver interrupts on.", ["RxRDY", "FFULL"]),
  rxRts: flag("RxRTS control", "rts", 7, "Negates RTS when a character starts while the FIFO is full."),
} satisfies Record<string, Field>;

/** The stop length in sixteenths of a bit. Five-bit characters add half a bit to codes 0-7. */
export function stopSixteenths(code: number, fiveBits: boolean): number {
  return code + (code >= 8 || fiveBits ? 17 : 9);
}

export const MR2 = {
  stopLength: {
    name: "Stop bit length",
    short: "stop",
    low: 0,
    bits: 4,
    meaning: "The transmitter's stop length. Codes 0-7 are half a bit longer with 5-bit characters.",
    values: (code) => `${(stopSixteenths(code, false) / 16).toFixed(3)} bits`,
  },
  cts: flag("CTS enable", "cts", 4, "A character starts only while CTS (IP0 or IP1) is low."),
  txRts: flag("TxRTS control", "rts", 5, "Negates RTS one bit after a disabled transmitter has run empty."),
  channelMode: choice("Channel mode", "mode", 6, "How the transmitter, receiver and pins are joined.", [
    "normal",
    "auto-echo",
    "local loopback",
    "remote loopback",
  ]),
} satisfies Record<string, Field>;

export const ClockSelect = { timer: 0xd, pin16x: 0xe, pin1x: 0xf } as const;

const CLOCK_CHOICES = [
  ...BAUD_SETS[0].map((baud, code) =>
    baud === BAUD_SETS[1][code] ? `${baud} baud` : `${baud} baud (set 2: ${BAUD_SETS[1][code]})`,
  ),
  "timer",
  "input pin, 16x",
  "input pin, 1x",
];

export const CSR = {
  tx: choice("Tx clock", "tx", 0, "The transmitter's clock. ACR bit 7 picks the set.", CLOCK_CHOICES),
  rx: choice("Rx clock", "rx", 4, "The receiver's clock. ACR bit 7 picks the set.", CLOCK_CHOICES),
} satisfies Record<string, Field>;

export const Command = {
  resetModePointer: 1,
  resetReceiver: 2,
  resetTransmitter: 3,
  resetErrors: 4,
  resetBreakChange: 5,
  startBreak: 6,
  stopBreak: 7,
} as const;

export const CR = {
  enableRx: flag("Enable Rx", "rx+", 0, "Starts the receiver."),
  disableRx: flag("Disable Rx", "rx-", 1, "Stops the receiver at once, keeping its FIFO."),
  enableTx: flag("Enable Tx", "tx+", 2, "Lets the transmitter be loaded."),
  disableTx: flag("Disable Tx", "tx-", 3, "Stops the transmitter once it has sent what it holds."),
  command: choice("Command", "cmd", 4, "Carried out before bits 0-3.", [
    "none",
    "reset MR pointer",
    "reset receiver",
    "reset transmitter",
    "reset error flags",
    "reset break-change flag",
    "start break",
    "stop break",
  ]),
  unused: unusedBits(7, 1),
} satisfies Record<string, Field>;

export const SR = {
  rxReady: flag("RxRDY", "rxrdy", 0, "The FIFO holds a character."),
  fifoFull: flag("FFULL", "full", 1, "The FIFO holds three characters."),
  txReady: flag("TxRDY", "txrdy", 2, "The transmitter is enabled and its holding register is empty."),
  txEmpty: flag("TxEMT", "txemt", 3, "The shift register is empty too."),
  overrun: flag("Overrun error", "ovr", 4, "A character was lost because the FIFO was full."),
  parityError: flag("Parity error", "par", 5, "Wrong parity; in multidrop mode, the address bit."),
  framingError: flag("Framing error", "frm", 6, "The stop bit was low."),
  receivedBreak: flag("Received break", "brk", 7, "The line was low for a whole character."),
} satisfies Record<string, Field>;

export const COUNTER_SOURCES = ["IP2", "TxCA", "TxCB", "X1/16", "IP2", "IP2/16", "X1", "X1/16"] as const;
export const FIRST_TIMER_MODE = 4;

export const ACR = {
  changeInterrupts: {
    name: "IP3-IP0 change interrupts",
    short: "ip",
    low: 0,
    bits: 4,
    meaning: "The inputs whose changes set ISR bit 7.",
  },
  counterMode: choice(
    "Counter/timer mode",
    "c/t",
    4,
    "The counter/timer's mode and clock.",
    COUNTER_SOURCES.map((source, mode) => `${mode < FIRST_TIMER_MODE ? "counter" : "timer"}, ${source}`),
  ),
  baudSet: choice("Baud rate set", "set", 7, "Sets 3 and 4 replace these in BRG test mode.", [
    "set 1",
    "set 2",
  ]),
} satisfies Record<string, Field>;

export const ISR = {
  txReadyA: flag("TxRDYA", "txA", 0, "Channel A's holding register is empty."),
  rxReadyA: flag("RxRDY/FFULLA", "rxA", 1, "Channel A has a character, or three if MR1A bit 6 is set."),
  breakChangeA: flag("Break change A", "brkA", 2, "A break began or ended on channel A."),
  counterReady: flag("Counter ready", "c/t", 3, "The counter ran out, or the timer ended a cycle."),
  txReadyB: flag("TxRDYB", "txB", 4, "Channel B's holding register is empty."),
  rxReadyB: flag("RxRDY/FFULLB", "rxB", 5, "Channel B has a character, or three if MR1B bit 6 is set."),
  breakChangeB: flag("Break change B", "brkB", 6, "A break began or ended on channel B."),
  inputChange: flag("Input port change", "ip", 7, "An input chosen in ACR bits 0-3 changed."),
} satisfies Record<string, Field>;

export const OPCR = {
  op2: choice("OP2", "op2", 0, "What OP2 shows.", ["OPR bit 2", "TxCA 16x", "TxCA 1x", "RxCA 1x"]),
  op3: choice("OP3", "op3", 2, "What OP3 shows.", ["OPR bit 3", "counter/timer", "TxCB 1x", "RxCB 1x"]),
  op4: choice("OP4", "op4", 4, "What OP4 shows.", ["OPR bit 4", "RxRDY/FFULLA"]),
  op5: choice("OP5", "op5", 5, "What OP5 shows.", ["OPR bit 5", "RxRDY/FFULLB"]),
  op6: choice("OP6", "op6", 6, "What OP6 shows.", ["OPR bit 6", "TxRDYA"]),
  op7: choice("OP7", "op7", 7, "What OP7 shows.", ["OPR bit 7", "TxRDYB"]),
} satisfies Record<string, Field>;

function perPin(count: number, field: (pin: number) => Field): Field[] {
  return Array.from({ length: count }, (_, pin) => field(pin));
}

function inputLevel(pin: number): Field {
  return choice(`IP${pin}`, `ip${pin}`, pin, `The level on IP${pin}.`, ["low", "high"]);
}

function outputBits(effect: string): Field[] {
  return perPin(8, (pin) => flag(`OP${pin}`, `op${pin}`, pin, `${effect} OPR bit ${pin}.`));
}

function register(
  name: string,
  title: string,
  port: number,
  access: Register["access"],
  fields: Record<string, Field> | Field[],
): Register {
  return byteRegister(`DUART_${name}`, `DUART ${title}`, DUART_BASE + port, access, Object.values(fields));
}

function channelRegisters(letter: "A" | "B", base: number): Register[] {
  const own = (
    name: string,
    title: string,
    port: number,
    access: Register["access"],
    fields: Record<string, Field> | Field[],
  ): Register => register(name + letter, `${title} ${letter}`, base + port, access, fields);
  return [
    own("MR", "mode register", Port.mode, "read-write", [
      byteField("MR1 or MR2", "MR1 on the first access after a pointer reset, and MR2 from then on."),
    ]),
    own("MR1", "mode register 1", Port.mode, "read-write", MR1),
    own("MR2", "mode register 2", Port.mode, "read-write", MR2),
    own("SR", "status", Port.statusClock, "read", SR),
    own("CSR", "clock select", Port.statusClock, "write", CSR),
    own("CR", "command", Port.testCommand, "write", CR),
    own("RHR", "receive FIFO", Port.data, "read", [byteField("Data", "The oldest character received.")]),
    own("THR", "transmit holding register", Port.data, "write", [
      byteField("Data", "The character to send."),
    ]),
  ];
}

function strobe(name: string, title: string, port: number, meaning: string): Register {
  return register(name, title, port, "read", [byteField("Strobe", meaning)]);
}

function counterByte(name: string, title: string, port: number, access: Register["access"]): Register {
  const meaning = access === "read" ? "Half of the present count." : "Half of the value that a start loads.";
  return register(name, `counter/timer ${title}`, port, access, [byteField("Value", meaning)]);
}

export const DUART_REGISTERS: readonly Register[] = [
  ...channelRegisters("A", 0),
  ...channelRegisters("B", CHANNEL_STRIDE),
  strobe(
    "BRG_TEST",
    "baud rate test",
    Port.testCommand,
    "A read swaps baud sets 1 and 2 for 3 and 4, or back.",
  ),
  register("CLOCK_TEST", "1X/16X test", CHANNEL_STRIDE + Port.testCommand, "read", [
    unknownBits(0, 8, "A read toggles a test mode in which every clock is a 1x clock."),
  ]),
  register("IPCR", "input port change", Port.changeAuxiliary, "read", [
    ...perPin(4, inputLevel),
    ...perPin(4, (pin) => flag(`IP${pin} changed`, `d${pin}`, pin + 4, "Cleared by reading this register.")),
  ]),
  register("ACR", "auxiliary control", Port.changeAuxiliary, "write", ACR),
  register("ISR", "interrupt status", Port.interrupt, "read", ISR),
  register("IMR", "interrupt mask", Port.interrupt, "write", ISR),
  counterByte("CTU", "value, upper", Port.counterUpper, "read"),
  counterByte("CTL", "value, lower", Port.counterLower, "read"),
  counterByte("CTUR", "preset, upper", Port.counterUpper, "write"),
  counterByte("CTLR", "preset, lower", Port.counterLower, "write"),
  register("IP", "input port", Port.inputOutputConfig, "read", [
    ...perPin(7, inputLevel),
    { name: "Always one", short: "1", low: 7, bits: 1, meaning: "Reads as one.", kind: "fixed" },
  ]),
  register("OPCR", "output port configuration", Port.inputOutputConfig, "write", OPCR),
  strobe("CT_START", "start counter", Port.startSet, "A read loads the preset and starts the counter/timer."),
  strobe("CT_STOP", "stop counter", Port.stopReset, "A read clears ISR bit 3, and stops a counter."),
  register("OPR_SET", "set output bits", Port.startSet, "write", outputBits("Drives the pin low: sets")),
  register(
    "OPR_RESET",
    "reset output bits",
    Port.stopReset,
    "write",
    outputBits("Drives the pin high: clears"),
  ),
];
