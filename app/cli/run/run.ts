import type { Machine, Report } from "../../index.ts";
import { count } from "../../machine/format.ts";
import { asJson, isStdoutLost, print, tell } from "../streams.ts";
import { plugInCables } from "./cables.ts";
import { formatDump, formatFindings } from "./findings.ts";
import { GdbLink } from "./gdb-link.ts";
import { GuestOutput } from "./guest-output.ts";
import { Keyboard } from "./keyboard.ts";
import { openMachine } from "./open-machine.ts";
import type { RunOptions } from "./options.ts";
import { beginTraceFile, checkResultPaths, saveResults } from "./results.ts";

const Status = { timedOut: 124, stopped: 125, interrupted: 130, unread: 141 } as const;

/** After Ctrl-C, a reader has this long to take the rest of stdout. */
const READER_PATIENCE_MS = 1000;

/** Runs with stdin as the keyboard, stdout as the terminal, and an ear for Ctrl-C. */
async function runToStop(
  psx: Machine,
  options: RunOptions,
  output: GuestOutput,
): Promise<{ report: Report; wasCtrlC: boolean }> {
  const gdb = options.gdb === undefined ? undefined : new GdbLink(psx);
  const ports = await plugInCables(psx, options.serial);
  const keyboard = options.input ? null : new Keyboard(psx);
  const stopper = new AbortController();
  let wasCtrlC = false;
  const interrupt = (): void => {
    wasCtrlC = true;
    stopper.abort();
  };
  const isEndless = options.cycles === 0 || (gdb && options.cycles === undefined);
  const show = async (bytes: Uint8Array): Promise<void> => {
    await output.write(bytes);
    // A run with a limit goes on unread, for its files and its status. One with none might never end.
    if (isStdoutLost() && isEndless && !gdb?.isInCharge) stopper.abort();
  };
  process.on("SIGINT", interrupt);
  try {
    await gdb?.listen(options.gdb as number);
    for (const port of ports) port.announce();
    await keyboard?.start();
    const shown = options.json ? {} : { onOutput: show, keepText: false };
    const report = await psx.run({ gdb, signal: stopper.signal, ...shown });
    return { report, wasCtrlC };
  } finally {
    gdb?.close();
    for (const port of ports) port.close();
    keyboard?.stop();
    process.off("SIGINT", interrupt);
    output.end();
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
export async function run(given: RunOptions): Promise<number> {
  // An uploader keeps the wall clock's time, and may come at any moment.
  const options = given.serial ? { speed: 1, cycles: 0, ...given } : given;
  const opened = await openMachine(options);
  const { psx, warnings } = opened;
  checkResultPaths(options, opened);
  tell(...psx.notes.map((note) => `note: ${note}`), ...warnings.map((warning) => `warning: ${warning}`));

  const traceFile = beginTraceFile(psx, options);
  const profiler = options.profile || options.coverage ? psx.recordProfile() : null;
  const output = new GuestOutput();
  const { report, wasCtrlC } = await runToStop(psx, options, output);
  report.warnings.splice(0, psx.warnings.length, ...warnings);
  try {
    await saveResults(psx, options, traceFile, profiler);
  } finally {
    if (options.json) void print(asJson(report));
    else printForPeople(report, options, output.endedLine);
  }
  if (wasCtrlC) setTimeout(() => process.exit(), READER_PATIENCE_MS).unref();
  return exitStatus(report, options, wasCtrlC);
}
