// The first load of the page, by turns with an earlier build's if there is one.
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { Request } from "@playwright/test";
import { Rig } from "./browser.ts";
import { quantile, row } from "./figures.ts";

const LOADS = 15;

type Load = Record<"prompt" | "whole" | "before" | "all", number>;

async function loadOnce(from: Rig): Promise<Load> {
  const page = await from.newPage();
  const scripts: Request[] = [];
  page.on("request", (request) => request.url().endsWith(".js") && scripts.push(request));
  await page.addInitScript(() => {
    const seen = (selector: string, text: string) =>
      new Promise((resolve) => {
        const look = () =>
          document.querySelector(selector)?.textContent?.includes(text) && resolve(performance.now());
        new MutationObserver(look).observe(document, { childList: true, subtree: true });
      });
    const moments = [
      seen(".xterm-rows", "PSX>"),
      seen("[data-testid=memory-control]", "EXP1"),
      performance.timeOrigin,
    ];
    Object.assign(window, { moments: Promise.all(moments) });
  });
  await sleep(1000);
  await page.goto("./");
  const [prompt, whole, origin] = await page.evaluate(() => window.moments);
  const kilobytes = async (requests: Request[]) => {
    const sizes = await Promise.all(
      requests.map(async (each) => gzipSync(await (await fetch(each.url())).arrayBuffer()).length),
    );
    return sizes.reduce((sum, size) => sum + size) / 1000;
  };
  const before = await kilobytes(scripts.filter((each) => each.timing().startTime < origin + prompt));
  const all = await kilobytes(scripts);
  await page.close();
  return { prompt, whole, before, all };
}

export async function firstLoad(rig: Rig, baseline?: string): Promise<void> {
  const earlier = baseline ? await Rig.start(baseline) : null;
  const [loads, earlierLoads]: Load[][] = [[], []];
  try {
    for (let turn = 0; turn < LOADS; turn++) {
      loads.push(await loadOnce(rig));
      if (earlier) earlierLoads.push(await loadOnce(earlier));
    }
  } finally {
    await earlier?.close();
  }
  const at = (key: keyof Load, share: number, of = loads) =>
    quantile(
      of.map((load) => load[key]),
      share,
    );
  const figures = (key: keyof Load) => `median ${at(key, 0.5).toFixed(0)}, worst ${at(key, 1).toFixed(0)}`;
  const ratio = (key: keyof Load) => (at(key, 0.5) / at(key, 0.5, earlierLoads)).toFixed(2);
  row("From navigation to the prompt, nothing cached", `${figures("prompt")} ms`);
  row("  gzipped script asked for by then", `${figures("before")} kB`);
  row("  to the whole Boot layout", `${figures("whole")} ms, and ${figures("all")} kB`);
  if (earlier) row("  to the baseline's times", `${ratio("prompt")} and ${ratio("whole")}`);
}
