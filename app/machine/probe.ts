/** A place where a guest can print, and a terminal on it. */
export interface Channel {
  /** Public: the key in the report's `tty`, and the name that options take. */
  name: string;
  title: string;
  /** A user can type into it. */
  takesInput?: boolean;
  /** A BIOS may use it as its console. Of those that are fitted, the highest rank is the likeliest. */
  consoleRank?: number;
  /** By a register's name, the bits that say that input has come. A loop that waits on them is not stuck. */
  arrivalBits?: Readonly<Record<string, number>>;
}

/** A channel's name. */
export type TtyChannel = string;
/** The name of one that takes input. */
export type InputChannel = string;

/** The channels that are on no device of the port. `kernel` is captured by the debugger. */
export const CONSOLE_CHANNELS: readonly Channel[] = [
  { name: "sio1", title: "SIO1", takesInput: true, arrivalBits: { SIO_STAT: 0x02 } },
  { name: "kernel", title: "Kernel" },
];

/** What the page's status block has room for. */
export const [MAX_CHANNELS, MAX_CHANNEL_NAME] = [64, 64];

/** POST at 1F802041h, the DTL-H2000's LED at 1F802042h, and the PS2's POST2 and POST3. */
export type PostPort = "post" | "led" | "post2" | "post3";

/** A line outside the system bus, which the analyser draws and a VCD holds. */
export interface Pin {
  /** Unique on the port. */
  name: string;
  /** The lane's label: "TxD A". */
  title: string;
  /** Its wire in a VCD, if that is not its name. */
  wire?: string;
  /** Its electrical level at reset. */
  idle: 0 | 1;
  /** It goes into its device. */
  isInput?: boolean;
}

/** A pin's name. */
export type Line = string;
export type SerialLine = string;

/** The lines of the connector itself. */
export const CONSOLE_PINS: readonly Pin[] = [
  { name: "dreq5", title: "DREQ5", wire: "DREQ5", idle: 0, isInput: true },
  { name: "dack5", title: "DACK5", wire: "DACK5", idle: 0 },
  { name: "irq10", title: "/IRQ10", wire: "nIRQ10", idle: 1, isInput: true },
];

/** One character on a serial line, starting with its start bit. */
export interface SerialFrame {
  start: number;
  /** Not a whole number: a device may have its own crystal. */
  cyclesPerBit: number;
  data: number;
  dataBits: number;
  /** The level of the parity or address bit, or null if the format has none. */
  parityBit: 0 | 1 | null;
  stopBits: number;
}

/** Something that the guest did and a console punishes. */
export interface Problem {
  /** Kebab-case, and public: scripts match on it. */
  code: string;
  /** What happened, where, and how to fix it. Called for the first of a run of repeats only. */
  explain(): string;
  /** Repeats are told apart by this if given, and otherwise by the address of the instruction. */
  subject?: string;
}

/**
 * All that leaves the machine. Calls happen at `scheduler.now`. A probe only listens: the run is the same
 * whatever it does, which is what lets the debugger replay.
 */
export interface Probe {
  tty(channel: TtyChannel, byte: number): void;
  post(port: PostPort, value: number): void;
  problem(problem: Problem): void;
  /** A line changed outside a serial frame: an interrupt edge, or a break. */
  level(line: Line, level: 0 | 1): void;
  serialFrame(line: SerialLine, frame: SerialFrame): void;
  /** A notice that the guest addressed to the user. */
  message(text: string): void;
}

function ignore(): void {}

export const SILENT_PROBE: Probe = {
  tty: ignore,
  post: ignore,
  problem: ignore,
  level: ignore,
  serialFrame: ignore,
  message: ignore,
};
