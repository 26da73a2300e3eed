import type { Stop } from "../debug/debugger.ts";
import type { Journey } from "../debug/history/travel.ts";
import type { Remarks } from "../formats/format-error.ts";
import { CPU_HZ } from "../machine/clock.ts";
import type { TtyChannel } from "../machine/probe.ts";
import type { Bench } from "./bench.ts";
import { ByteLog } from "./byte-log.ts";
import { Pace } from "./pace.ts";
import { buildReport, markLogs, type Report, type StopName, ttyText } from "./report.ts";
import type { CheckedRunOptions } from "./run-options.ts";
import { nextTurn, sleep, untilAborted } from "./waiting.ts";

const DEFAULT_CYCLES = 10 * CPU_HZ;
/** Output is handed over, and the typist looks at it, between slices. */
const SLICE_CYCLES = Math.round(CPU_HZ / 50);
/** A guest that floods a chip makes a slice long, so the host is also heard between its chunks. */
const CHUNK_CYCLES = 100_000;
const LISTEN_MS = 20;
const CATCH_UP_CYCLES = 1000;
const MAX_REPORTED_TTY_BYTES = 2 ** 25;

const STOP_NAMES: Readonly<Record<Stop["reason"], StopName>> = {
  exit: "exit",
  break: "break",
  crash: "crash",
  breakpoint: "breakpoint",
  text: "until",
  goal: "step",
  written: "written",
  paused: "interrupted",
  start: "start",
  "no-access": "start",
};

/** One call that moves the machine, up to its report. */
export class Stretch {
  private readonly printed = new Map<TtyChannel, ByteLog>();
  private readonly warnings: string[];
  private readonly limit: number;
  private lastChannel: TtyChannel | null = null;
  private hit: Report["hit"];
  private readonly pace: Pace | null;
  private listened = performance.now();

  constructor(
    private readonly bench: Bench,
    private readonly options: CheckedRunOptions,
    private readonly remarks: Remarks,
  ) {
    const cycles = options.cycles ?? (options.gdb ? 0 : DEFAULT_CYCLES);
    this.limit = bench.target.machine.cycle + (cycles || Number.POSITIVE_INFINITY);
    this.warnings = [...remarks.warnings];
    this.pace = options.speed ? new Pace(options.speed, this.pacedCycle, performance.now()) : null;
  }

  run(): Promise<Report> {
    return this.forwards(async () => {
      for (;;) {
        this.bench.typist.followProgram();
        const stop = await this.advance();
        if (stop) return stop;
        await this.handOver();
        await nextTurn();
      }
    });
  }

  step(): Promise<Report> {
    return this.forwards(async () => this.nameOf(this.bench.target.step()) ?? "step");
  }

  /** What a journey passes on its way is no news, so its report holds no text, codes or problems. */
  async travel(journey: Journey<Stop | null>): Promise<Report> {
    this.bench.checkNotRecording();
    let leg = journey.next();
    for (; !leg.done; leg = journey.next()) await this.listen();
    this.bench.reported = markLogs(this.bench.target);
    this.bench.merged.forget();
    return this.report(this.nameOf(leg.value) ?? "step");
  }

  private async forwards(move: () => Promise<StopName>): Promise<Report> {
    const { bench, options } = this;
    const { target } = bench;
    target.untilText = options.until ?? null;
    bench.hear = (channel, byte, isNew) => this.hear(channel, byte, isNew);
    try {
      const stop = await move();
      if (stop === "break" || stop === "crash") target.machine.expansion.flushOutput();
      bench.merged.printHeld();
      const report = this.report(stop);
      await this.handOver();
      return report;
    } finally {
      target.untilText = bench.hear = null;
      target.setGoal(null);
    }
  }

  private async advance(): Promise<StopName | null> {
    const { gdb, signal } = this.options;
    const { target, merged } = this.bench;
    if (signal?.aborted) return "interrupted";
    if (gdb?.hasKilled) return target.machine.halt?.reason ?? "killed";
    if (!gdb?.isInCharge) return this.runSlice();
    await gdb.turn(() => this.lead > 0);
    merged.advanceTo(target.machine.cycle);
    await this.listen();
    return null;
  }

  private async runSlice(): Promise<StopName | null> {
    const { gdb, signal } = this.options;
    const { machine } = this.bench.target;
    const end = machine.cycle + SLICE_CYCLES;
    this.listened = performance.now();
    while (machine.cycle < end) {
      const stop = this.runTo(Math.min(machine.cycle + CHUNK_CYCLES, end));
      if (stop === "until") this.finishRelaying();
      if (stop) return this.hit ? "breakpoint" : stop;
      const waiting = this.listen();
      if (!waiting) continue;
      await waiting;
      if (signal?.aborted) return "interrupted";
      if (gdb?.isInCharge) return null;
    }
    return null;
  }

  /** GDB goes back by replaying, which must not be slowed down, so under it only new cycles count. */
  private get pacedCycle(): number {
    const { machine, history } = this.bench.target;
    return this.options.gdb ? history.end : machine.cycle;
  }

  private get lead(): number {
    return this.pace?.lead(this.pacedCycle, performance.now()) ?? 0;
  }

  /** Gives the host a turn if the run is ahead of its pace, or has had the thread for long. */
  private listen(): Promise<void> | null {
    const { lead } = this;
    if (lead === 0 && performance.now() - this.listened < LISTEN_MS) return null;
    this.letFollow();
    return (lead > 0 ? sleep(lead, this.options.signal) : nextTurn()).then(() => {
      this.listened = performance.now();
    });
  }

  private runTo(cycle: number): StopName | null {
    const { target, merged } = this.bench;
    const stop = this.nameOf(target.run(Math.min(cycle, this.limit)));
    merged.advanceTo(target.machine.cycle);
    // GDB's breakpoints are its own business, even those that it has left behind.
    if (stop && !(stop === "breakpoint" && this.options.gdb)) return stop;
    this.hit = undefined;
    return target.machine.cycle >= this.limit ? "cycles" : null;
  }

  private nameOf(stop: Stop | null): StopName | null {
    if (stop?.reason === "breakpoint") this.hit = { id: stop.id, text: stop.text };
    if (stop?.reason === "written" && !stop.by) return "start";
    return stop && STOP_NAMES[stop.reason];
  }

  /** The kernel is given a text before the device that relays it, which should have it too at the stop. */
  private finishRelaying(): void {
    const { merged, target } = this.bench;
    if (this.lastChannel !== "kernel") return;
    while (merged.isRelayed && merged.isHolding && !this.runTo(target.machine.cycle + CATCH_UP_CYCLES));
  }

  private hear(channel: TtyChannel, byte: number, isNew: boolean): void {
    const { gdb, keepText = true } = this.options;
    // GDB goes back and forth within one stretch, and its user wants each byte once.
    if (gdb && !isNew) return;
    this.lastChannel = channel;
    this.bench.merged.hear(channel, byte, this.bench.target.machine.cycle);
    if (!keepText) return;
    let log = this.printed.get(channel);
    if (!log) {
      log = new ByteLog();
      this.printed.set(channel, log);
    }
    if (log.length === MAX_REPORTED_TTY_BYTES) return;
    log.append(byte);
    if (log.length === MAX_REPORTED_TTY_BYTES)
      this.warnings.push(`tty.${channel} holds its first 32 MiB only.`);
  }

  private letFollow(): void {
    for (const follower of this.bench.followers) follower.catchUp();
    for (const cable of this.bench.target.cables) cable.flush();
  }

  /** A slow reader holds the run back, but not an abort. */
  private async handOver(): Promise<void> {
    const { onOutput, signal } = this.options;
    this.letFollow();
    const bytes = this.bench.output.take();
    if (onOutput && bytes.length > 0) await untilAborted(onOutput(bytes), signal);
  }

  private report(stop: StopName): Report {
    const { bench, hit, warnings } = this;
    const texts = (Object.keys(bench.target.logs.tty) as TtyChannel[]).map((channel) => {
      const log = this.printed.get(channel);
      return [channel, log ? ttyText(log.take()) : ""];
    });
    const told = { stop, hit, tty: Object.fromEntries(texts), notes: [...this.remarks.notes], warnings };
    const report = buildReport(bench.target, bench.reported, this.options.dump ?? [], told);
    bench.reported = markLogs(bench.target);
    return report;
  }
}
