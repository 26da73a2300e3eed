/** The DUART and the cart as plain data, for their own panels. */

export type DuartPackage = "40-pin" | "28-pin" | "24-pin";

/** Values by their registers' names, write-only registers included. */
export type RegisterValues = Record<string, number>;

export interface DuartView {
  package: DuartPackage;
  registers: RegisterValues;
  channels: Record<"duartA" | "duartB", DuartChannelView>;
  counter: CounterView;
  /** IP0-IP6. */
  inputs: PinView[];
  /** OP0-OP7. */
  outputs: PinView[];
  /** INTRN is low. */
  interrupting: boolean;
  /** INTRN is wired to /IRQ10. */
  irqConnected: boolean;
  brgTest: boolean;
  /** The 1X/16X test mode, which takes every clock for a 1x clock. */
  clockTest: boolean;
}

export interface PinView {
  /** "IP0", "OP3". */
  name: string;
  /** False if this package lacks the pin. */
  fitted: boolean;
  /** Electrical: a set OPR bit gives 0. */
  level: 0 | 1;
  /** What the chip is using it for now: "CTSA", "TxRDYB", "general purpose". */
  role: string;
  /** The frequency of the clock on it, or null. */
  hz: number | null;
}

export type ChannelMode = "normal" | "auto-echo" | "local-loopback" | "remote-loopback";

export interface ReceivedCharacter {
  byte: number;
  /** In multidrop mode this is the address bit. */
  parityError: boolean;
  framingError: boolean;
  break: boolean;
}

export interface DuartChannelView {
  /** "9600 8N1"; with two rates, "Tx 9600 Rx 1200 8N1". Parity is N, E, O, M(ark), S(pace) or D (multidrop). */
  format: string;
  mode: ChannelMode;
  /** Which mode register the next access reaches. */
  modePointer: 1 | 2;
  transmitter: {
    enabled: boolean;
    /** Null while it has no steady clock. */
    baud: number | null;
    holding: number | null;
    shifting: number | null;
    sendingBreak: boolean;
    waitingForCts: boolean;
  };
  receiver: {
    enabled: boolean;
    baud: number | null;
    /** Oldest first; at most three. */
    fifo: ReceivedCharacter[];
    /** A fourth character, waiting in the shift register for room. */
    shiftRegister: ReceivedCharacter | null;
    /** The byte that is on the line now. */
    arriving: number | null;
    overrun: boolean;
    inBreak: boolean;
  };
  /** Characters that the terminal has yet to send. */
  waiting: number;
}

export interface CounterView {
  mode: "counter" | "timer";
  /** "X1/16", "IP2", "TxCA". */
  source: string;
  running: boolean;
  value: number;
  preset: number;
  ready: boolean;
  output: 0 | 1;
  /** The frequency of the timer's square wave, or null. */
  hz: number | null;
}

export interface CartView {
  /** What answers where now, in order, as offsets from EXP1's base. The map repeats after its last row. */
  map: CartRegion[];
  /** Null on a board without a switch. */
  switchOn: boolean | null;
  /** The board's mapping register and what it selects, or null if it has none. */
  bank: { value: number; meaning: string } | null;
  sramBytes: number;
  flash: FlashView[];
  link: LinkView | null;
}

export interface CartRegion {
  start: number;
  length: number;
  kind: "rom" | "flash" | "sram" | "io" | "open";
  /** "Flash chip 2, 00000h-1FFFFh". */
  label: string;
  /** Which of `CartView.flash` answers here, and its own offset at `start`. */
  flash?: { chip: number; at: number };
}

export type FlashMode = "read" | "id" | "loading" | "programming" | "erasing";

export interface FlashView {
  part: string;
  maker: string;
  /** Null for a part that has no ID. */
  makerId: number | null;
  deviceId: number | null;
  bytes: number;
  pageBytes: number;
  mode: FlashMode;
  /** Reads give status bits instead of data. */
  busy: boolean;
  /** Until the present mode ends by itself, or 0. */
  busyCyclesLeft: number;
  /** The bytes of a command that is under way: [0xAA, 0x55]. */
  command: number[];
  /** Software data protection: writes need the unlock sequence. */
  writeProtected: boolean;
  /** DQ5 is set, until a reset command. */
  failed: boolean;
  eraseSuspended: boolean;
  inBypass: boolean;
  /** Where the locked boot blocks start. */
  lockedBlocks: number[];
  /** Finished page or byte writes, and erases, since reset. */
  writes: number;
  erases: number;
}

export interface LinkView {
  protocol: "comms-link" | "xplorer";
  /** What is on the cable: nothing, a PC that does the handshake, or pins set one by one. */
  peer: "none" | "bytes" | "pins";
  /** DATA0-7 and STB or /SEL, from the PC. */
  dataIn: number;
  handshakeIn: 0 | 1;
  /** The last byte sent on a Datel link; SLCT, PE, BUSY and /ACK in bits 0-3 on an Xplorer. */
  dataOut: number;
  waitingToSend: number;
  waitingToReceive: number;
  /** Bytes since reset, as the PC sees them. */
  sent: number;
  received: number;
  /** The most recent bytes, oldest first. */
  traffic: LinkByte[];
}

export interface LinkByte {
  cycle: number;
  from: "pc" | "console";
  byte: number;
}
