import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { type Engine, Missing, type Timing, warmUpRounds } from "./engine.ts";
import { buildWorkload, MAILBOX, MAILBOX_BYTES, readMailbox, type Workload } from "./workloads.ts";

/** Loaded before the command. It counts every thread, the compiler's and the collector's too. */
const REPORT_CPU_TIME = `data:text/javascript,process.on("exit", () => {
  const { user, system } = process.cpuUsage();
  console.error((user + system) / 1e6);
})`.replaceAll("\n", "");

interface Run {
  seconds: number;
  instructions: number;
  cycles: number;
  checksum: number;
}

/** The built `pioscope run`. A run that stops after the warm-up is taken from a whole one. */
export class CommandLine implements Engine {
  private readonly executable: string;
  private readonly folder: string;

  constructor(dist: string, scratch: string) {
    this.folder = mkdtempSync(join(scratch, "run-"));
    this.executable = join(dist, "cli/pioscope.js");
    if (!existsSync(this.executable)) throw new Missing(`${this.executable} is not built`);
  }

  async time(workload: Workload): Promise<Timing> {
    const { seconds, checksum } = await this.perRound(workload, warmUpRounds(workload), workload.rounds);
    return { secondsPerRound: seconds, checksum };
  }

  /** What one round takes, on average, between these two. */
  async perRound({ name }: Workload, from: number, to: number): Promise<Run> {
    const short = await this.run(buildWorkload(name, from));
    const long = await this.run(buildWorkload(name, to));
    const each = (key: keyof Run): number => (long[key] - short[key]) / (to - from);
    return { ...long, seconds: each("seconds"), instructions: each("instructions"), cycles: each("cycles") };
  }

  /** The CPU time of one run with these options, and its report. */
  async measure(options: string[]) {
    const { stdout, stderr } = await promisify(execFile)(
      process.execPath,
      ["--import", REPORT_CPU_TIME, this.executable, "run", ...options, "--input", "", "--json"],
      { encoding: "utf8", maxBuffer: Number.POSITIVE_INFINITY },
    );
    return { seconds: Number(stderr.trim().split("\n").at(-1)), report: JSON.parse(stdout) };
  }

  private async run({ exe, cart, rounds }: Workload): Promise<Run> {
    const files = Object.entries({ exe, cart }).flatMap(([flag, bytes]) => {
      if (!bytes) return [];
      const path = join(this.folder, `workload.${flag}`);
      writeFileSync(path, bytes);
      return [`--${flag}`, path];
    });
    const dump = `${MAILBOX}:${MAILBOX_BYTES}`;
    const { seconds, report } = await this.measure([...files, "--cycles", "0", "--dump", dump]);
    const mailbox = readMailbox(Buffer.from(report.dumps[0].hex, "hex"));
    if (mailbox?.rounds !== rounds) throw new Error("The workload did not run to its end.");
    return { seconds, instructions: report.instructions, cycles: report.cycles, checksum: mailbox.checksum };
  }
}
