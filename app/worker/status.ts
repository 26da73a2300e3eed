import { MAX_CHANNEL_NAME, MAX_CHANNELS, type TtyChannel } from "../machine/probe.ts";

/** The few numbers that the page reads once a frame. */
export interface Status {
  running: boolean;
  /** It runs, but only waits: nothing is worth looking at until the worker says that something has changed. */
  idle: boolean;
  /** It is replaying history, to go back or to find something. */
  travelling: boolean;
  /** The GPU's display is on. */
  showsPicture: boolean;
  /** Grows whenever anything in the machine or the debugger may have changed. */
  revision: number;
  /** Grows whenever what was already shown stops being true: at a reset, and on going back. */
  timeline: number;
  /** Grows at each reset. */
  resets: number;
  cycle: number;
  /** The furthest that this run has been. It is later than `cycle` after going back. */
  historyEnd: number;
  instructions: number;
  pc: number;
  /** Emulated time over real time, lately. 0 until it has been measured. */
  speed: number;
  /** The last POST code, or -1. */
  post: number;
  postCount: number;
  problemCount: number;
  messageCount: number;
  /** How many bytes each channel has printed since reset. */
  printed: Record<TtyChannel, number>;
}

const NUMBERS = [
  "revision",
  "timeline",
  "resets",
  "cycle",
  "historyEnd",
  "instructions",
  "pc",
  "speed",
  "post",
  "postCount",
  "problemCount",
  "messageCount",
] as const satisfies readonly (keyof Status)[];
const PRINTED = NUMBERS.length;
const FLAG_NAMES = ["running", "idle", "travelling", "showsPicture"] as const;
const FLAGS = PRINTED + MAX_CHANNELS;
const LENGTH = FLAGS + FLAG_NAMES.length;
const VALUES_OFFSET = 8;
/** The channels' names follow the values: for each, its length and then its code units. */
const NAMES_OFFSET = VALUES_OFFSET + LENGTH * 8;
const NAME_UNITS = 1 + MAX_CHANNEL_NAME;
/** A worker that died while writing would otherwise hold the page up for ever. */
const MAX_READS = 1000;

/** A `Status` in shared memory. A counter that is odd during a write keeps a reader from seeing half of one. */
export class StatusBlock {
  private readonly sequence: Int32Array;
  private readonly values: Float64Array;
  private readonly names: Uint16Array;

  constructor(readonly buffer = new SharedArrayBuffer(NAMES_OFFSET + MAX_CHANNELS * NAME_UNITS * 2)) {
    this.sequence = new Int32Array(buffer, 0, 1);
    this.values = new Float64Array(buffer, VALUES_OFFSET, LENGTH);
    this.names = new Uint16Array(buffer, NAMES_OFFSET);
  }

  write(status: Status): void {
    Atomics.add(this.sequence, 0, 1);
    this.values.set(NUMBERS.map((name) => status[name]));
    this.values.set(Object.values(status.printed), PRINTED);
    this.writeNames(Object.keys(status.printed));
    this.values.set(
      FLAG_NAMES.map((name) => Number(status[name])),
      FLAGS,
    );
    Atomics.add(this.sequence, 0, 1);
  }

  /** Null if every try met a write. */
  read(): Status | null {
    for (let tries = 0; tries < MAX_READS; tries++) {
      const before = Atomics.load(this.sequence, 0);
      const values = this.values.slice();
      const names = this.readNames();
      if (before % 2 === 0 && Atomics.load(this.sequence, 0) === before) return unpack(values, names);
    }
    return null;
  }

  private writeNames(channels: readonly string[]): void {
    const { names } = this;
    for (let index = 0; index < MAX_CHANNELS; index++) {
      const name = channels[index] ?? "";
      names[index * NAME_UNITS] = name.length;
      for (let at = 0; at < name.length; at++) names[index * NAME_UNITS + 1 + at] = name.charCodeAt(at);
    }
  }

  private readNames(): string[] {
    const { names } = this;
    const channels: string[] = [];
    for (let at = 0; names[at] > 0; at += NAME_UNITS)
      channels.push(String.fromCharCode(...names.subarray(at + 1, at + 1 + names[at])));
    return channels;
  }
}

function unpack(values: Float64Array, channels: readonly string[]): Status {
  return {
    ...Object.fromEntries(NUMBERS.map((name, index) => [name, values[index]])),
    printed: Object.fromEntries(channels.map((channel, index) => [channel, values[PRINTED + index]])),
    ...Object.fromEntries(FLAG_NAMES.map((name, index) => [name, values[FLAGS + index] === 1])),
  } as Status;
}

export const BLANK_STATUS: Status = { ...unpack(new Float64Array(LENGTH), []), post: -1 };
