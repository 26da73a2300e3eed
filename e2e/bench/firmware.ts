// Other people's firmware, from the folder that PIOSCOPE_OUTSIDE names: its speed beside that of Loops, and what
// it costs in the page. Flags: --repeat N --dist FOLDER --no-page
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { CPU_HZ } from "../../app/machine/clock.ts";
import { CommandLine } from "./speed/command-line.ts";
import { buildWorkload } from "./speed/workloads.ts";
import { cycleNow, Rig, threadSeconds } from "./support/browser.ts";
import { quantile, row } from "./support/figures.ts";

const FIRMWARE = [
  { name: "n00bROM", flag: "--cart", file: "n00brom.rom" },
  { name: "RomProd", flag: "--cart", file: "rom_uncompressed.rom" },
  { name: "OpenBIOS", flag: "--bios", file: "openbios.bin" },
];
/** Emulated seconds. What lies between them is timed, which leaves out the start of Node and of the firmware. */
const [WARM, WHOLE] = [5, 25];
const PAGE_SECONDS = 10;

const { values: flags } = parseArgs({
  options: {
    repeat: { type: "string", default: "5" },
    dist: { type: "string", default: "dist" },
    "no-page": { type: "boolean" },
  },
});
const dist = resolve(flags.dist);
const scratch = mkdtempSync(join(tmpdir(), "pioscope-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

interface Guest {
  name: string;
  flag: string;
  path: string;
}

function findFirmware(): Guest[] {
  const folder = process.env.PIOSCOPE_OUTSIDE;
  const entries = folder ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  return FIRMWARE.flatMap(({ name, flag, file }) => {
    const entry = entries.find((path) => basename(path) === file);
    if (!folder || !entry) console.log(`${name} is missing: put ${file} under PIOSCOPE_OUTSIDE.`);
    return folder && entry ? [{ name, flag, path: join(folder, entry) }] : [];
  });
}

function compareWithLoops(firmware: Guest[]): void {
  const commandLine = new CommandLine(dist, scratch);
  const loops = { name: "Loops", flag: "--exe", path: join(scratch, "loops.exe") };
  writeFileSync(loops.path, buildWorkload("Loops", 1e6).exe);
  const speeds = new Map([loops, ...firmware].map((guest) => [guest, [] as number[]]));
  for (let turn = 0; turn < Number(flags.repeat); turn++) {
    for (const [{ flag, path }, list] of speeds) {
      const [warm, whole] = [WARM, WHOLE].map(
        (seconds) => commandLine.measure([flag, path, "--cycles", `${seconds * CPU_HZ}`]).seconds,
      );
      list.push((WHOLE - WARM) / (whole - warm));
    }
  }
  console.log("pioscope run: emulated seconds per CPU second, the median and then each run");
  const ofLoops = quantile(speeds.get(loops) as number[], 0.5);
  for (const [{ name }, list] of speeds) {
    const median = quantile(list, 0.5);
    const runs = list.map((speed) => speed.toFixed(1)).join(" ");
    row(name, `${median.toFixed(1)}, ${(median / ofLoops).toFixed(2)} of Loops   (${runs})`);
  }
}

async function paceInPage(firmware: Guest[]): Promise<void> {
  console.log("In the page, held to real time, with the Screen panel in view");
  const rig = await Rig.start(dist);
  try {
    for (const { name, path } of firmware) {
      const app = await rig.boot();
      await app.open({ name: basename(path), bytes: readFileSync(path) });
      await app.page.getByRole("tab", { name: "Screen" }).click();
      const pids = await rig.processes("renderer");
      const sample = async () => ({
        cycle: await cycleNow(app),
        seconds: performance.now() / 1000,
        cpu: Math.max(...threadSeconds(pids, /DedicatedWorker/)),
      });
      await sleep(WARM * 1000);
      const from = await sample();
      await sleep(PAGE_SECONDS * 1000);
      const to = await sample();
      const rate = (key: "cycle" | "cpu") => (to[key] - from[key]) / (to.seconds - from.seconds);
      const share = (rate("cpu") * 100).toFixed(0);
      row(
        name,
        `${(rate("cycle") / CPU_HZ).toFixed(2)} of real time, with the worker on ${share}% of a core`,
      );
      await app.page.close();
    }
  } finally {
    await rig.close();
  }
}

const firmware = findFirmware();
if (firmware.length > 0) {
  compareWithLoops(firmware);
  if (!flags["no-page"]) await paceInPage(firmware);
}
