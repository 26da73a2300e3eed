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
import { mean, row } from "./support/figures.ts";
import { sideBySide } from "./support/side-by-side.ts";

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

async function compareWithLoops(firmware: Guest[]): Promise<void> {
  const commandLine = new CommandLine(dist, scratch);
  const loops = { name: "Loops", flag: "--exe", path: join(scratch, "loops.exe") };
  writeFileSync(loops.path, buildWorkload("Loops", 1e6).exe);
  const guests = [loops, ...firmware];
  const runs = guests.map(({ flag, path }) => async () => {
    const runFor = async (seconds: number): Promise<number> =>
      (await commandLine.measure([flag, path, "--cycles", `${seconds * CPU_HZ}`])).seconds;
    const warm = await runFor(WARM);
    return ((await runFor(WHOLE)) - warm) / (WHOLE - WARM);
  });
  const costs = (await sideBySide(runs, Number(flags.repeat))).map((list) => {
    if (list instanceof Error) throw list;
    return list;
  });
  console.log("pioscope run: emulated seconds per CPU second, the mean and then each run");
  for (const [index, list] of costs.entries()) {
    const each = list.map((cost) => (1 / cost).toFixed(1)).join(" ");
    const share = (mean(costs[0]) / mean(list)).toFixed(2);
    row(guests[index].name, `${(1 / mean(list)).toFixed(1)}, ${share} of Loops   (${each})`);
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
  await compareWithLoops(firmware);
  if (!flags["no-page"]) await paceInPage(firmware);
}
