import type { LineEvent } from "../machine/bus/lines.ts";
import { TTY_CHANNELS } from "../machine/channels.ts";
import type { Channel, PostPort, TtyChannel } from "../machine/probe.ts";
import { EventLog, type Log } from "./event-log.ts";
import { KernelCallLog } from "./kernel/call-log.ts";
import { ProblemLog } from "./problem-log.ts";
import { TtyLog } from "./tty-log.ts";

export interface PostEntry {
  port: PostPort;
  value: number;
  cycle: number;
  /** The store that wrote it. */
  pc: number;
}

export interface Message {
  cycle: number;
  text: string;
}

export interface ExceptionTaken {
  cycle: number;
  code: number;
  pc: number;
}

/** All that the machine has printed, shown and done wrong since reset. Each log is bounded. */
export class Logs {
  /** Every built-in channel, fitted or not, and those of a user's devices. */
  readonly tty: Readonly<Record<TtyChannel, TtyLog>>;
  /** The first codes are the ones that tell of the boot, so this log stops when it is full. */
  readonly posts = new EventLog<PostEntry>(0x10000);
  readonly problems = new ProblemLog();
  /** What the guest has addressed to the user. */
  readonly messages = new EventLog<Message>(1000);
  /** What the logic analyser draws beside the system bus, in the order in which it was reported. */
  readonly signals = new EventLog<LineEvent>(0x10000);
  /** Interrupts and system calls are kept apart, since they would soon crowd the others out. */
  readonly routineExceptions = new EventLog<ExceptionTaken>(0x2000);
  readonly faults = new EventLog<ExceptionTaken>(0x400);
  readonly kernelCalls = new KernelCallLog();
  readonly all: Readonly<Record<string, Log>>;

  constructor(channels: readonly Channel[]) {
    const names = [...new Set([...TTY_CHANNELS, ...channels.map(({ name }) => name)])];
    // A user's channel may have the name of one of the other logs.
    const keyOf = (name: string): string => (TTY_CHANNELS.includes(name) ? `${name}Log` : `tty:${name}Log`);
    this.tty = Object.fromEntries(names.map((name) => [name, new TtyLog()]));
    this.all = {
      ...Object.fromEntries(names.map((name) => [keyOf(name), this.tty[name]])),
      postLog: this.posts,
      problemLog: this.problems,
      messageLog: this.messages,
      signalLog: this.signals,
      routineExceptionLog: this.routineExceptions,
      faultLog: this.faults,
      kernelCallLog: this.kernelCalls,
    };
  }
}
