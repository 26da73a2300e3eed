// The page: its first load, what it costs at rest, its pace with every panel in view, and the analyser's frames.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { CPU_HZ } from "../../app/machine/clock.ts";
import { END_BIAS, TRACE_AT, TraceHeader } from "../../app/machine/core/wasm/layout.ts";
import { App } from "../support/app.ts";
import { cart } from "../support/carts.ts";
import { buildWorkload } from "./speed/workloads.ts";
import { cycleNow, Rig, threadSeconds } from "./support/browser.ts";
import { row, spread } from "./support/figures.ts";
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

async function analyserFrames(): Promise<void> {
  const app = new App(await rig.newPage({}, LARGE));
  await app.boot();
  await app.open(cart("lui $t0, 0xbf00; 1: lbu $t1, 0x10($t0); sb $t1, 0x20($t0); b 1b; nop"));
  await app.layout("Timing");
  const [endAt, maskAt] = [TRACE_AT + TraceHeader.end, TRACE_AT + TraceHeader.mask];
  const held = await app.page.evaluate((at) => new Int32Array(window.shared.trace, at, 1)[0] + 1, maskAt);
  // The ring is full once more than it holds have been made.
  await app.page.waitForFunction(
    ([at, most]) => new Float64Array(window.shared.trace, at, 1)[0] > most,
    [endAt, END_BIAS + held],
  );
  await app.pause();
  await app.page.getByRole("button", { name: /whole capture/ }).click();
  const session = await app.page.context().newCDPSession(app.page);
  await session.send("Performance.enable");
  const busyMs = async () =>
    1000 *
    Number(
      (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")
        ?.value,
    );
  const before = await busyMs();
  const times = await app.page.locator(".wave-area").evaluate(async (area) => {
    const { left, top, width } = area.getBoundingClientRect();
    const canvases = [...area.querySelectorAll("canvas")];
    const times: number[] = [];
    // From the whole capture to a few cycles and out again, with a pan after each turn of the wheel.
    for (let frame = 0; frame < 240; frame++) {
      await new Promise(requestAnimationFrame);
      const delta = frame % 2 ? { deltaX: frame % 4 === 1 ? 90 : -70 } : { deltaY: frame < 120 ? -70 : 70 };
      const began = performance.now();
      area.dispatchEvent(
        new WheelEvent("wheel", { ...delta, clientX: left + width / 2, clientY: top + 40, bubbles: true }),
      );
      // React renders in a task of its own, which is ahead of this one.
      await new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = resolve;
        port2.postMessage(null);
      });
      // Reading a pixel makes the canvas finish its drawing.
      for (const canvas of canvases) canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
      times.push(performance.now() - began);
    }
    return times;
  });
  row(`Pan and zoom on ${held.toLocaleString("en-US")} transactions`, spread(times, "ms a frame"));
  row(
    "  all of the main thread's work, on average",
    `${(((await busyMs()) - before) / times.length).toFixed(1)} ms a frame`,
  );
  await app.page.close();
}

const PARTS = {
  load: () => firstLoad(rig, baseline as string | undefined),
  rest: atRest,
  panels: paceWithEveryPanel,
  analyser: analyserFrames,
};
try {
  const wanted = Object.entries(PARTS).filter(([name]) => Object.keys(chosen).length === 0 || name in chosen);
  for (const [, part] of wanted) await part();
} finally {
  await rig.close();
}
