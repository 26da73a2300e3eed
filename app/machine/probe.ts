/** The places where a guest can print. `kernel` is captured by the debugger, not by a device. */
export const TTY_CHANNELS = ["duartA", "duartB", "atcons", "redux", "sio1", "kernel"] as const;
export type TtyChannel = (typeof TTY_CHANNELS)[number];

/** The channels that a user can type into. */
export type InputChannel = Exclude<TtyChannel, "redux" | "kernel">;

/** POST at 1F802041h, the DTL-H2000's LED at 1F802042h, and the PS2's POST2 and POST3. */
export type PostPort = "post" | "led" | "post2" | "post3";

/** Lines outside the system bus that the logic analyser draws. Levels are electrical: DMA's idle at 0, the rest at 1. */
export type Line = "irq10" | "dreq5" | "dack5" | SerialLine;
export type SerialLine = "txA" | "rxA" | "txB" | "rxB";

/** One character on a serial line, starting with its start bit. */
export interface SerialFrame {
  start: number;
  /** Not a whole number: the DUART has its own crystal. */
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
  /** A notice that the guest addressed to the user through the Redux message port. */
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
