// Runs the same workloads on pioscope and on other emulators, and compares their CPU time.
// Flags: --engines run,page,... --workloads Loops,Wide,... --repeat N --scale X --dist FOLDER
// --baseline FOLDER names the dist of another release, to be run beside this one.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { CPU_HZ } from "../../app/machine/clock.ts";
import { hex } from "../../app/machine/format.ts";
import { CommandLine } from "./speed/command-line.ts";
import { startCore } from "./speed/emulatorjs.ts";
import { type Engine, Missing } from "./speed/engine.ts";
import { startMednafen } from "./speed/mednafen.ts";
import { startPage } from "./speed/page.ts";
import { buildWorkload, WORKLOAD_NAMES, type Workload, type WorkloadName } from "./speed/workloads.ts";
import { mean } from "./support/figures.ts";
import { inTurns, sideBySide } from "./support/side-by-side.ts";

/** Seconds of work for most engines. */
const ROUNDS: Record<WorkloadName, number> = { Loops: 1000, Wide: 600, EXP1: 300, TTY: 1500, Loads: 4000 };

const { values: flags } = parseArgs({
  options: {
    engines: { type: "string" },
    workloads: { type: "string" },
    repeat: { type: "string", default: "5" },
    scale: { type: "string", default: "1" },
    dist: { type: "string", default: "dist" },
    baseline: { type: "string" },
  },
});

const dist = resolve(flags.dist);
const scratch = mkdtempSync(join(tmpdir(), "pioscope-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const commandLine = new CommandLine(dist, scratch);

function startBaseline(): Engine {
  if (!flags.baseline) throw new Missing("name another release's dist with --baseline");
  return new CommandLine(resolve(flags.baseline), scratch);
}

const ENGINES = {
  run: { title: "pioscope run", start: () => commandLine },
  baseline: { title: "The baseline's run", start: startBaseline },
  page: { title: "pioscope, in Chromium", start: () => startPage(dist, false) },
  armed: { title: "  with 100 breakpoints armed", start: () => startPage(dist, true) },
  mednafen: { title: "Mednafen, native", start: () => startMednafen(scratch) },
  beetle: { title: "Beetle PSX, in Chromium", start: () => startCore("mednafen_psx_hw", scratch) },
  pcsx: { title: "PCSX ReARMed, in Chromium", start: () => startCore("pcsx_rearmed", scratch) },
} satisfies Record<string, { title: string; start(): Engine | Promise<Engine> }>;
type EngineName = keyof typeof ENGINES;

const RIVALS: { names: EngineName[]; compare: typeof sideBySide }[] = [
  { names: ["run", "baseline", "mednafen"], compare: sideBySide },
  { names: ["page", "armed", "beetle", "pcsx"], compare: inTurns },
];

function chosen<Name extends string>(flag: string | undefined, known: readonly Name[]): Name[] {
  return (flag?.split(",") ?? known).map((word) => {
    const name = known.find((other) => other.toLowerCase() === word.toLowerCase());
    if (!name) throw new Error(`${word} is not one of ${known.join(", ")}.`);
    return name;
  });
}

async function startEngines(): Promise<Map<EngineName, Engine>> {
  const engines = new Map<EngineName, Engine>();
  for (const name of chosen(flags.engines, Object.keys(ENGINES) as EngineName[])) {
    try {
      engines.set(name, await ENGINES[name].start());
    } catch (error) {
      if (!(error instanceof Missing)) throw error;
      console.log(`${ENGINES[name].title} is missing: ${error.message}.`);
    }
  }
  return engines;
}

/** Millions of guest instructions per CPU second. */
async function measure(
  workload: Workload,
  engines: Map<EngineName, Engine>,
): Promise<Map<EngineName, number>> {
  const { instructions, cycles } = await commandLine.perRound(workload, 1, 3);
  const consoleSpeed = (instructions / cycles) * (CPU_HZ / 1e6);
  const speedOf = (secondsPerRound: number): number => instructions / secondsPerRound / 1e6;
  console.log(`\n${workload.name}: ${workload.rounds} rounds of ${Math.round(instructions)} instructions`);
  const speeds = new Map<EngineName, number>();
  const checksums = new Set<string>();
  const failures: string[] = [];
  for (const { names, compare } of RIVALS) {
    const rivals = [...engines].filter(([name]) => names.includes(name));
    const runs = rivals.map(
      ([, engine]) =>
        () =>
          engine.time(workload),
    );
    for (const [index, timings] of (await compare(runs, Number(flags.repeat))).entries()) {
      const [name] = rivals[index];
      const { title } = ENGINES[name];
      if (timings instanceof Error) {
        failures.push(`${title} failed: ${timings.message}`);
        continue;
      }
      for (const { checksum } of timings) checksums.add(hex(checksum));
      const seconds = timings.map(({ secondsPerRound }) => secondsPerRound);
      const speed = speedOf(mean(seconds));
      speeds.set(name, speed);
      const figures = `${speed.toFixed(1).padStart(7)} ${(speed / consoleSpeed).toFixed(1).padStart(6)}x real time`;
      console.log(
        `  ${title.padEnd(36)}${figures}   (${seconds.map((one) => speedOf(one).toFixed(0)).join(" ")})`,
      );
    }
  }
  if (checksums.size > 1) failures.push(`The checksums differ: ${[...checksums].join(", ")}.`);
  else if (checksums.size === 1) console.log(`  Every run above ended on checksum ${[...checksums][0]}.`);
  for (const failure of failures) console.log(`  ${failure}`);
  if (failures.length > 0) process.exitCode = 1;
  return checksums.size > 1 ? new Map() : speeds;
}

function printRatios(results: Map<WorkloadName, Map<EngineName, number>>): void {
  const ratio = (workload: WorkloadName, engine: EngineName, ...rivals: EngineName[]): number => {
    const speed = (name: EngineName): number => results.get(workload)?.get(name) ?? Number.NaN;
    return speed(engine) / Math.max(...rivals.map(speed));
  };
  const show = (value: number): string => (Number.isNaN(value) ? "not measured" : value.toFixed(2));
  const row = (title: string, engine: EngineName, ...rivals: EngineName[]): void => {
    const cells = [...results.keys()].map((name) => `${name} ${show(ratio(name, engine, ...rivals))}`);
    console.log(`  ${title.padEnd(44)}${cells.join(", ")}`);
  };
  console.log("\nRatios of speed");
  row("In Chromium, pioscope / the faster peer", "page", "beetle", "pcsx");
  row("  with 100 breakpoints / without", "armed", "page");
  row("pioscope run / Mednafen", "run", "mednafen");
  row("pioscope run / the baseline's", "run", "baseline");
}

console.log("Millions of guest instructions per CPU second: the mean, and then each run.");
const workloads = chosen(flags.workloads, WORKLOAD_NAMES);
const engines = await startEngines();
try {
  const results = new Map<WorkloadName, Map<EngineName, number>>();
  for (const name of workloads) {
    results.set(
      name,
      await measure(buildWorkload(name, Math.ceil(ROUNDS[name] * Number(flags.scale))), engines),
    );
  }
  printRatios(results);
} finally {
  for (const engine of engines.values()) await engine.close?.();
}
