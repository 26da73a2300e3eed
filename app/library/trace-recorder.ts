import type { Debugger } from "../debug/debugger.ts";
import { traceWriter } from "../formats/trace-export.ts";
import { clipRepeats, type TraceWriter } from "../formats/trace-writer.ts";
import { BUS_DEVICES, type BusDeviceName } from "../machine/bus/control-registers.ts";
import { lengthOf } from "../machine/bus/waveform.ts";
import { pinsOf } from "../machine/channels.ts";
import type { Follower } from "./bench.ts";
import { checkOptions, listOf, ofType, oneOf, whole } from "./option-checks.ts";

export interface TraceRecordingOptions {
  format: "vcd" | "csv";
  /** Gets the file, a piece at a time. */
  write(text: string): void;
  /** Only these. */
  devices?: readonly BusDeviceName[];
  /** Leaves out what comes before this cycle. */
  from?: number;
  /** Puts the clock in a VCD, at about 1 GB for each emulated second. */
  clock?: boolean;
}

export interface TraceRecording {
  /** Writes the rest. */
  finish(): void;
}

const CHECKS = {
  format: oneOf(["vcd", "csv"]),
  write: ofType("function"),
  devices: listOf(oneOf(BUS_DEVICES)),
  from: whole(0),
  clock: ofType("boolean"),
};

/** @internal Copies transactions out of the ring while the run goes on, so that the file holds them all. */
export class TraceRecorder implements TraceRecording, Follower {
  private next: number;
  private readonly from: number;
  private readonly devices: TraceRecordingOptions["devices"];
  private readonly writer: TraceWriter;

  constructor(
    private readonly target: Debugger,
    options: TraceRecordingOptions,
    private readonly followers = new Set<Follower>(),
  ) {
    const { format, write, devices, from = 0, clock } = checkOptions("recordTrace", options, CHECKS);
    CHECKS.write(write, "write");
    if (target.onLine) throw new Error("A trace is being recorded already.");
    const { bios, cart, program } = target.setup;
    this.next = target.trace.end;
    this.from = Math.max(from, target.machine.cycle);
    this.devices = devices;
    this.writer = traceWriter(CHECKS.format(format, "format"), write, {
      from: this.from,
      clock,
      pins: pinsOf(target.machine.expansion.fitted),
      notes: Object.entries({ BIOS: bios, Cart: cart, Program: program }).flatMap(([what, file]) =>
        file ? `${what}: ${file.name}` : [],
      ),
    });
    for (const event of target.logs.signals.since(0)) this.writer.event(event);
    target.onLine = (event) => this.writer.event(event);
    followers.add(this);
  }

  /** Call before the ring can have gone round, which takes at least three cycles for each of its places. */
  catchUp(): void {
    const { trace, machine } = this.target;
    // The newest may yet repeat, and lines may yet change during one that is still on the bus.
    const isSettled = (index: number): boolean =>
      index < trace.end - 1 && trace.lastStartOf(index) + lengthOf(trace.get(index)) <= machine.scheduler.now;
    let end = trace.end;
    while (end > this.next && !isSettled(end - 1)) end--;
    this.copyUpTo(end);
  }

  finish(): void {
    if (!this.followers.delete(this)) return;
    this.target.onLine = null;
    this.copyUpTo(this.target.trace.end);
    this.writer.finish(this.target.machine.cycle);
  }

  private copyUpTo(end: number): void {
    const { trace } = this.target;
    const { devices, from } = this;
    if (this.next < trace.first) throw new Error("The trace went round before it had been written.");
    for (; this.next < end; this.next++) {
      const isWanted = !devices || devices.includes(trace.deviceOf(this.next));
      const transaction = isWanted && clipRepeats(trace.get(this.next), from, Number.POSITIVE_INFINITY);
      if (transaction) this.writer.transaction(transaction);
      else this.writer.skip(trace.startOf(this.next));
    }
  }
}
