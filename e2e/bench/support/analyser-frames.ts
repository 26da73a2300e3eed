// How long the analyser's frames take on a full trace, with the pointer over its lanes.
import type { Page } from "@playwright/test";
import { END_BIAS, TRACE_AT, TraceHeader } from "../../../app/machine/core/wasm/layout.ts";
import { App } from "../../support/app.ts";
import { cart } from "../../support/carts.ts";
import type { Rig } from "./browser.ts";
import { row, spread } from "./figures.ts";

const FRAMES = 240;
const BUDGET_MS = 16;
const LOOP = "1: lbu $t1, 0x10($t0); sb $t1, 0x20($t0); b 1b; nop";
const GUESTS = {
  "loads and stores": `lui $t0, 0xbf00; ${LOOP}`,
  "fetches from a cart": `lui $t0, 0xbf00; la $t1, 1f; or $t1, $t0; jr $t1; nop; ${LOOP}`,
};

/** Returns how many transactions the ring holds. */
async function fillTrace(page: Page): Promise<number> {
  const [endAt, maskAt] = [TRACE_AT + TraceHeader.end, TRACE_AT + TraceHeader.mask];
  const held = await page.evaluate((at) => new Int32Array(window.shared.trace, at, 1)[0] + 1, maskAt);
  await page.waitForFunction(
    ([at, most]) => new Float64Array(window.shared.trace, at, 1)[0] > most,
    [endAt, END_BIAS + held],
  );
  return held;
}

/** From the whole capture to a few cycles and out again, with a pan after each turn of the wheel. */
async function panAndZoom(area: Element, { frames, x, y }: Record<string, number>): Promise<number[]> {
  const times: number[] = [];
  const { port1, port2 } = new MessageChannel();
  for (let frame = 0; frame < frames; frame++) {
    await new Promise(requestAnimationFrame);
    const zoom = { deltaY: frame < frames / 2 ? -70 : 70 };
    const delta = frame % 2 ? { deltaX: frame % 4 === 1 ? 90 : -70 } : zoom;
    const began = performance.now();
    area.dispatchEvent(new WheelEvent("wheel", { ...delta, clientX: x, clientY: y, bubbles: true }));
    // The message comes after the frame's layout and paint, in which the canvases are rasterised.
    await new Promise((resolve) => {
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
    times.push(performance.now() - began);
  }
  return times;
}

export async function analyserFrames(rig: Rig, viewport: { width: number; height: number }): Promise<void> {
  for (const [title, source] of Object.entries(GUESTS)) {
    const app = new App(await rig.newPage({}, viewport));
    const { page } = app;
    await app.boot();
    await app.open(cart(source));
    await app.layout("Timing");
    const held = await fillTrace(page);
    await app.pause();
    await page.getByRole("button", { name: /whole capture/ }).click();
    const lane = await page.getByRole("option", { name: "/RD" }).boundingBox();
    const [x, y] = [viewport.width / 2, Number(lane?.y) + 10];
    await page.mouse.move(x, y);

    const session = await page.context().newCDPSession(page);
    await session.send("Performance.enable");
    const busySeconds = async (): Promise<number> => {
      const { metrics } = await session.send("Performance.getMetrics");
      return Number(metrics.find(({ name }) => name === "TaskDuration")?.value);
    };
    const before = await busySeconds();
    const times = await page.locator(".wave-area").evaluate(panAndZoom, { frames: FRAMES, x, y });
    const busyMs = (1000 * ((await busySeconds()) - before)) / FRAMES;
    row(`${held.toLocaleString("en-US")} ${title}`, spread(times, "ms a frame"));
    row(
      `  frames of ${BUDGET_MS} ms or more`,
      `${times.filter((ms) => ms >= BUDGET_MS).length} of ${FRAMES}`,
    );
    row("  all of the main thread's work, on average", `${busyMs.toFixed(1)} ms a frame`);
    await page.close();
  }
}
