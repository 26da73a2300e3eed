import { setImmediate as nextTurn } from "node:timers/promises";
import { Debugger } from "../../debug/debugger.ts";
import { CPU_HZ } from "../../machine/clock.ts";
import { count } from "../../machine/format.ts";
import { TTY_CHANNELS, type TtyChannel } from "../../machine/probe.ts";
import { asJson, isStdoutLost, print, tell } from "../streams.ts";
import { ByteLog } from "./byte-log.ts";
import { GdbLink } from "./gdb-link.ts";
import { GuestOutput } from "./guest-output.ts";
import { Keyboard } from "./keyboard.ts";
import { loadSetup } from "./load-setup.ts";
import { MergedConsole } from "./merged-console.ts";
import { DEFAULT_CYCLES, type RunOptions } from "./options.ts";
import { buildReport, formatDump, formatFindings, type Report, type StopName, ttyText } from "./report.ts";
import { checkResultPaths, saveResults } from "./results.ts";
import { TraceFile } from "./trace-file.ts";

const Status = { timedOut: 124, stopped: 125, interrupted: 130, unread: 141 } as const;

/** Output is written, and input read, between slices. */
const SLICE_CYCLES = Math.round(CPU_HZ / 50);
/** A guest that floods a chip makes a slice long, so Ctrl-C is also looked for between its chunks. */
const CHUNK_CYCLES = 100_000;
const LISTEN_MS = 20;
const CATCH_UP_CYCLES = 1000;
const MAX_REPORTED_TTY_BYTES = 2 ** 25;
/** After Ctrl-C, a reader has this long to take the rest of stdout. */
const READER_PATIENCE_MS = 1000;

/** One `pioscope run`, from reset to its stop. */
class HeadlessRun {
  interrupted = false;
  readonly output = new GuestOutput();
  private readonly printed = new Map(TTY_CHANNELS.map((channel) => [channel, new ByteLog()]));
  private readonly merged: MergedConsole;
  private lastChannel: TtyChannel | null = null;
  private stopWaiting = (): void => {};

  constructor(
    private readonly target: Debugger,
    private readonly options: RunOptions,
    private readonly warnings: string[],
    private readonly traceFile: TraceFile | null,
    private readonly gdb: GdbLink | null,
  ) {
    const { bios, expansion } = target.setup;
    const hasConsole = expansion.duart !== "none" || expansion.board === "dtl-h2000";
    const show = options.json ? (): void => {} : (byte: number): void => this.output.append(byte);
    this.merged = new MergedConsole(show, bios === null && hasConsole);
    target.untilText = options.until ?? null;
    target.onTty = (channel, byte) => this.hear(channel, byte);
  }

  get tty(): Report["tty"] {
    return Object.fromEntries(
      [...this.printed].map(([name, log]) => [name, ttyText(log.take())]),
    ) as Report["tty"];
  }

  async toStop(): Promise<StopName> {
    const keyboard = new Keyboard(this.target, this.options);
    const interrupt = (): void => {
      this.interrupted = true;
      this.stopWaiting();
    };
    process.on("SIGINT", interrupt);
    try {
      await keyboard.start();
      let stop: StopName | null = null;
      while (!stop) {
        keyboard.deliver();
        stop = await this.advance();
        if (!stop) await this.write();
      }
      if (stop === "break" || stop === "crash") this.target.machine.expansion.flushOutput();
      this.merged.release();
      return stop;
    } finally {
      this.gdb?.close();
      keyboard.stop();
      process.off("SIGINT", interrupt);
      this.output.end();
    }
  }

  /** A run with a limit goes on unread, for its files and its status. One with none might never end. */
  private get isPointless(): boolean {
    return isStdoutLost() && this.limit === Number.POSITIVE_INFINITY;
  }

  private async advance(): Promise<StopName | null> {
    const { gdb, target } = this;
    if (this.interrupted) return "interrupted";
    if (gdb?.hasKilled) return target.machine.halt?.reason ?? "killed";
    if (gdb?.isInCharge) {
      await gdb.turn();
      this.merged.advanceTo(target.machine.cycle);
      return null;
    }
    const stop = this.isPointless ? "interrupted" : await this.runSlice();
    this.traceFile?.catchUp();
    return stop;
  }

  private get limit(): number {
    return (this.options.cycles ?? (this.gdb ? 0 : DEFAULT_CYCLES)) || Number.POSITIVE_INFINITY;
  }

  private runTo(cycle: number): StopName | null {
    const { target, limit } = this;
    const reason = target.run(Math.min(cycle, limit))?.reason;
    this.merged.advanceTo(target.machine.cycle);
    if (reason === "exit" || reason === "break" || reason === "crash") return reason;
    if (reason === "text") return "until";
    return target.machine.cycle >= limit ? "cycles" : null;
  }

  private async runSlice(): Promise<StopName | null> {
    const { machine } = this.target;
    const end = machine.cycle + SLICE_CYCLES;
    for (let listened = performance.now(); machine.cycle < end; ) {
      const stop = this.runTo(Math.min(machine.cycle + CHUNK_CYCLES, end));
      if (stop === "until") this.finishRelaying();
      if (stop) return stop;
      if (performance.now() - listened < LISTEN_MS) continue;
      await nextTurn();
      if (this.interrupted) return "interrupted";
      if (this.gdb?.isInCharge) return null;
      listened = performance.now();
    }
    return null;
  }

  /** The kernel is given a text before the device that relays it, which should have it too at the stop. */
  private finishRelaying(): void {
    const { merged, target } = this;
    if (this.lastChannel !== "kernel") return;
    while (merged.isRelayed && merged.isHolding && !this.runTo(target.machine.cycle + CATCH_UP_CYCLES));
  }

  private hear(channel: TtyChannel, byte: number): void {
    this.lastChannel = channel;
    this.merged.hear(channel, byte, this.target.machine.cycle);
    const log = this.printed.get(channel) as ByteLog;
    if (!this.options.json || log.length === MAX_REPORTED_TTY_BYTES) return;
    log.append(byte);
    if (log.length === MAX_REPORTED_TTY_BYTES)
      this.warnings.push(`tty.${channel} holds its first 32 MiB only.`);
  }

  /** A slow reader holds the run back, but not Ctrl-C. */
  private async write(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.stopWaiting = resolve;
      void this.output.write().then(resolve);
      if (this.interrupted) resolve();
    });
    await nextTurn();
  }
}

function exitStatus({ stop, exitCode }: Report, { until }: RunOptions, wasCtrlC: boolean): number {
  // A process has 8 bits of status, and a failure must not turn into 0.
  if (exitCode !== null) return exitCode !== 0 && (exitCode & 0xff) === 0 ? 0xff : exitCode & 0xff;
  if (stop === "break" || stop === "crash") return Status.stopped;
  if (stop === "interrupted") return wasCtrlC ? Status.interrupted : Status.unread;
  return stop === "cycles" && until ? Status.timedOut : 0;
}

function printForPeople(report: Report, options: RunOptions, endedLine: boolean): void {
  const dumps = report.dumps.flatMap(formatDump);
  const findings = formatFindings(report);
  if (report.stop === "break")
    findings.push(`The program wrote to the debug-break port, before ${report.pc}.`);
  if (report.stop === "cycles" && options.until) {
    findings.push(`The --until text had not been printed after ${count(report.cycles, "cycle")}.`);
  }
  if (!endedLine && (dumps.length > 0 || process.stdout.isTTY)) void print("\n");
  void print(dumps.map((line) => `${line}\n`).join(""));
  tell(...findings);
}

/** Returns the exit status. */
export async function run(options: RunOptions): Promise<number> {
  const loaded = await loadSetup(options);
  const { setup, notes, warnings } = loaded;
  checkResultPaths(options, loaded);
  tell(...notes.map((note) => `note: ${note}`), ...warnings.map((warning) => `warning: ${warning}`));

  const target = new Debugger(setup);
  const traceFile = options.trace ? new TraceFile(target, options.trace, options) : null;
  const gdb = options.gdb === undefined ? null : new GdbLink(target);
  await gdb?.listen(options.gdb as number);
  const headless = new HeadlessRun(target, options, warnings, traceFile, gdb);
  const stop = await headless.toStop();
  const report = buildReport(target, options.dump ?? [], { stop, tty: headless.tty, notes, warnings });
  try {
    await saveResults(target.machine, options, traceFile);
  } finally {
    if (options.json) void print(asJson(report));
    else printForPeople(report, options, headless.output.endedLine);
  }
  if (headless.interrupted) setTimeout(() => process.exit(), READER_PATIENCE_MS).unref();
  return exitStatus(report, options, headless.interrupted);
}
