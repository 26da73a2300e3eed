// The page: its first load, what it costs at rest, its pace with every panel in view, and the analyser's frames.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { CPU_HZ } from "../../app/machine/clock.ts";
import { buildWorkload } from "./speed/workloads.ts";
import { analyserFrames } from "./support/analyser-frames.ts";
import { cycleNow, Rig, threadSeconds } from "./support/browser.ts";
import { row } from "./support/figures.ts";
import { firstLoad } from "./support/first-load.ts";

const LARGE = { width: 1920, height: 1080 };
const PART = { type: "boolean" } as const;
const { baseline, ...chosen } = parseArgs({
  strict: false,
  options: { load: PART, rest: PART, panels: PART, analyser: PART, baseline: { type: "string" } },
}).values;
const rig = await Rig.start();

async function shareOfCore(seconds = 15): Promise<string> {
  // Chromium collects its garbage once, in the first half minute of quiet.
  await sleep(35_000);
  const groups = await Promise.all([rig.processes(), rig.processes("renderer")]);
  const used = () =>
    [threadSeconds(groups[0]), threadSeconds(groups[1], /DedicatedWorker/)].map((list) =>
      list.reduce((sum, each) => sum + each, 0),
    );
  const before = used();
  await sleep(seconds * 1000);
  const [all, worker] = used().map((after, index) => (((after - before[index]) / seconds) * 100).toFixed(1));
  return `${all}% of a core, of which the machine's worker ${worker}%`;
}

async function atRest(): Promise<void> {
  const blank = await rig.newPage();
  row("All of Chromium, on a blank page", await shareOfCore());
  await blank.close();
  const app = await rig.boot();
  row("  waiting at PSX> in real time", await shareOfCore());
  await app.pause();
  row("  paused", await shareOfCore());
  await app.page.close();
}

/** Each panel in a group of its own, in three rows. */
function everyPanel(): Record<string, unknown> {
  const ids = [...readFileSync("app/ui/shell/panels.ts", "utf8").matchAll(/^ {2}"?([\w-]+)"?: \{/gm)].map(
    ([, id]) => id,
  );
  const perRow = Math.ceil(ids.length / 3);
  const leaf = (id: string) => ({
    type: "leaf",
    size: LARGE.width / perRow,
    data: { id, views: [id], activeView: id },
  });
  const rows = [0, 1, 2].map((n) => ({
    type: "branch",
    size: LARGE.height / 3,
    data: ids.slice(n * perRow, (n + 1) * perRow).map(leaf),
  }));
  const Boot = {
    grid: { ...LARGE, orientation: "VERTICAL", root: { type: "branch", size: LARGE.width, data: rows } },
    panels: Object.fromEntries(ids.map((id) => [id, { id, contentComponent: "panel", title: id }])),
  };
  return { layouts: { current: "Boot", arranged: { Boot } }, "source:cart.s": "nop" };
}

async function paceWithEveryPanel(): Promise<void> {
  const app = await rig.boot(everyPanel(), LARGE);
  const now = async () => ({
    time: performance.now(),
    cycle: await cycleNow(app),
  });
  const pace = async (title: string) => {
    await sleep(3000);
    const from = await now();
    await sleep(8000);
    const to = await now();
    row(
      title,
      `${((to.cycle - from.cycle) / CPU_HZ / ((to.time - from.time) / 1000)).toFixed(2)} of real time`,
    );
  };
  await pace(`All ${await app.page.locator(".panel:visible").count()} panels in view, at the prompt`);
  for (const name of ["Loops", "EXP1"] as const) {
    const { exe, cart: rom } = buildWorkload(name, 1e6);
    await app.open({ name: "w.exe", bytes: exe }, ...(rom ? [{ name: "w.rom", bytes: rom }] : []));
    await pace(`  running ${name}`);
  }
  await app.page.close();
}

const PARTS = {
  load: () => firstLoad(rig, baseline as string | undefined),
  rest: atRest,
  panels: paceWithEveryPanel,
  analyser: () => analyserFrames(rig, LARGE),
};
try {
  const wanted = Object.entries(PARTS).filter(([name]) => Object.keys(chosen).length === 0 || name in chosen);
  for (const [, part] of wanted) await part();
} finally {
  await rig.close();
}
