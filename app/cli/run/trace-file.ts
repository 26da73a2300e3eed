import type { Debugger } from "../../debug/debugger.ts";
import { type TraceFormat, traceWriter } from "../../formats/trace-export.ts";
import { clipRepeats, type TraceWriter } from "../../formats/trace-writer.ts";
import { lengthOf } from "../../machine/bus/waveform.ts";
import { OutputFile } from "../output-file.ts";
import type { TraceOptions } from "./trace-options.ts";

/** Copies transactions from the ring to a file while the run goes on, so that the file holds them all. */
export class TraceFile {
  private next = 0;
  private readonly file: OutputFile;
  private readonly writer: TraceWriter;

  constructor(
    private readonly target: Debugger,
    { path, format }: { path: string; format: TraceFormat },
    private readonly options: TraceOptions,
  ) {
    this.file = new OutputFile(path);
    const { bios, cart, program } = target.setup;
    this.writer = traceWriter(format, (chunk) => this.file.write(chunk), {
      from: options.traceFrom,
      clock: options.traceClock,
      notes: Object.entries({ BIOS: bios, Cart: cart, Program: program }).flatMap(([what, file]) =>
        file ? `${what}: ${file.name}` : [],
      ),
    });
    target.onLine = (event) => this.writer.event(event);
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
    this.copyUpTo(this.target.trace.end);
    this.writer.finish(this.target.machine.cycle);
    this.file.commit();
  }

  private copyUpTo(end: number): void {
    const { trace } = this.target;
    const { traceDevices, traceFrom = 0 } = this.options;
    if (this.next < trace.first) throw new Error("The trace went round before it had been written.");
    for (; this.next < end; this.next++) {
      const isWanted = !traceDevices || traceDevices.includes(trace.deviceOf(this.next));
      const transaction = isWanted && clipRepeats(trace.get(this.next), traceFrom, Number.POSITIVE_INFINITY);
      if (transaction) this.writer.transaction(transaction);
      else this.writer.skip(trace.startOf(this.next));
    }
  }
}
