import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Browser, chromium, type Page } from "@playwright/test";
import { App } from "../../support/app.ts";
import { findBrowser } from "../../support/browser.ts";

export async function launchChromium(args: string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath: await findBrowser("asUsersHave"), args });
}

/** The built app, served, and a Chromium of its own. Time and memory are read from Linux's /proc. */
export class Rig {
  private constructor(
    readonly browser: Browser,
    readonly url: string,
    private readonly stopServer: () => void,
  ) {}

  static async start(dist = "dist"): Promise<Rig> {
    const server = spawn(process.execPath, [join(dist, "cli/pioscope.js"), "--port", "0", "--no-open"]);
    const [line] = await once(server.stdout, "data");
    return new Rig(await launchChromium(), /http\S+/.exec(`${line}`)?.[0] as string, () => server.kill());
  }

  /** A new profile, whose store holds these records. The page's `shared` is then the worker's memory. */
  async newPage(
    records: Record<string, unknown> = {},
    viewport = { width: 1280, height: 720 },
  ): Promise<Page> {
    const page = await this.browser.newPage({ baseURL: this.url, viewport, serviceWorkers: "block" });
    await page.addInitScript((stored) => {
      const opening = indexedDB.open("pioscope", 1);
      opening.onupgradeneeded = () => {
        const store = opening.result.createObjectStore("work");
        for (const [key, value] of Object.entries(stored)) store.put({ revision: "", value }, key);
      };
      // While it is open, the page cannot upgrade the store.
      opening.onsuccess = () => opening.result.close();
      window.Worker = class extends Worker {
        constructor(...args: ConstructorParameters<typeof Worker>) {
          super(...args);
          this.addEventListener(
            "message",
            ({ data }) => data.value?.memory && Object.assign(window, { shared: data.value }),
          );
        }
      };
    }, records);
    return page;
  }

  async boot(...args: Parameters<Rig["newPage"]>): Promise<App> {
    const app = new App(await this.newPage(...args));
    await app.boot();
    return app;
  }

  async processes(type?: "renderer"): Promise<number[]> {
    const session = await this.browser.newBrowserCDPSession();
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    await session.detach();
    return processInfo.filter((each) => !type || each.type === type).map(({ id }) => id);
  }

  async close(): Promise<void> {
    await this.browser.close();
    this.stopServer();
  }
}

export const UNTHROTTLED = { preferences: { theme: "dark", pace: "unthrottled" } };

/** As the toolbar shows it. */
export async function cycleNow(app: App): Promise<number> {
  return Number((await app.toolbar.locator(".cycle").textContent())?.replace(/\D/g, ""));
}

/** The CPU seconds of each thread of these processes whose name matches. */
export function threadSeconds(pids: readonly number[], named = /./): number[] {
  return pids.flatMap((pid) => {
    try {
      const read = (thread: string, file: string) =>
        readFileSync(`/proc/${pid}/task/${thread}/${file}`, "latin1");
      const threads = readdirSync(`/proc/${pid}/task`).filter((thread) => named.test(read(thread, "comm")));
      return threads.map((thread) => Number.parseInt(read(thread, "schedstat"), 10) / 1e9);
    } catch {
      // It ended after the listing.
      return [];
    }
  });
}

/** Of the largest of these processes. */
export function residentMegabytes(pids: readonly number[]): number {
  const kib = (pid: number) =>
    Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1]);
  return (Math.max(...pids.map(kib)) * 1024) / 1e6;
}
