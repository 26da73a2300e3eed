import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { decode } from "fast-png";
import sirv from "sirv";
import { App, expect, test } from "./support/app.ts";
import { ROOT } from "./support/command.ts";

const SUB_PATH = "/tools/pioscope/";

/** It has the app under a sub-path, and sends no header of ours unless it is given them. */
async function plainHost(headers: string[][] = []) {
  const files = sirv(join(ROOT, "dist/web"));
  const server = createServer((request, response) => {
    for (const [name, value] of headers) response.setHeader(name, value);
    if (request.url?.startsWith(SUB_PATH))
      files(Object.assign(request, { url: request.url.slice(SUB_PATH.length - 1) }), response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`, close };
}

test.describe("with service workers", () => {
  test.use({ serviceWorkers: "allow" });

  test("the app works on a plain static host, and then without it", async ({ page, pageErrors: _ }) => {
    const host = await plainHost();
    const app = new App(page);
    await page.goto(host.url);
    await app.expectText("PSX>");
    const listed = /"files":(\[.*?\])/.exec(
      await (await fetch(`${host.url}service-worker.js`)).text(),
    )?.[1] as string;
    const kept = () =>
      page.evaluate(
        async () =>
          (
            await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).keys()))
          ).flat().length,
      );
    await expect.poll(kept, { timeout: 30_000 }).toBe(JSON.parse(listed).length);

    host.close();
    await page.reload();
    await app.expectText("PSX>");
    expect(await page.evaluate(async () => (await fetch("icon.svg")).text())).toContain("<svg");
    await app.layout("Code");
    await page.getByRole("button", { name: "Post-boot hook" }).click();
    await expect(page.locator(".view-lines")).toContainText("A post-boot hook");
    await page.keyboard.press("Control+Enter");
    await app.expectText("Hello from the post-boot hook");
    await page.getByTestId("help").click();
    const picture = page.getByTestId("manual").getByRole("img").first();
    await expect
      .poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth))
      .toBeGreaterThan(0);
  });
});

test("a host that reads _headers isolates the page as serve does, and has its manifest and icons", async ({
  page,
  baseURL,
  pageErrors: _,
}) => {
  const [, rule] = /^\/\*\n((?: .*\n)+)/m.exec(readFileSync(join(ROOT, "dist/web/_headers"), "utf8"));
  const headers = [...rule.matchAll(/([\w-]+): (.*)/g)].map(([, name, value]) => [name.toLowerCase(), value]);
  const served = [...(await fetch(baseURL)).headers].filter(([name]) => /-(policy|options)$/.test(name));
  expect(headers.toSorted()).toEqual(served);

  const host = await plainHost(headers);
  await page.goto(host.url);
  await new App(page).expectText("PSX>");
  const devtools = await page.context().newCDPSession(page);
  const { url, errors, data } = await devtools.send("Page.getAppManifest");
  expect([url, errors]).toEqual([`${host.url}manifest.webmanifest`, []]);
  const sizes = [];
  for (const icon of JSON.parse(data).icons.filter(({ type }) => type === "image/png")) {
    const { width, height } = decode(await (await fetch(new URL(icon.src, url))).arrayBuffer());
    sizes.push([icon.sizes, width, height]);
  }
  expect(sizes).toEqual([
    ["192x192", 192, 192],
    ["512x512", 512, 512],
  ]);
  host.close();
});

test("a browser that cannot give SharedArrayBuffer gets an explanation", async ({ page }) => {
  const host = await plainHost();
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, "serviceWorker"));
  await page.goto(host.url);
  await expect(page.getByRole("main")).toContainText(/needs SharedArrayBuffer.*Cross-Origin-Opener-Policy/);
  host.close();
});

test("nothing is asked of any other host", async ({ page, baseURL }) => {
  const origins = new Set<string>();
  page.context().on("request", (request) => origins.add(new URL(request.url()).origin));
  const app = new App(page);
  await app.boot();
  await app.layout("Code");
  await page.getByRole("button", { name: "Post-boot hook" }).click();
  await expect(page.locator(".view-lines")).toContainText("post-boot");
  expect([...origins]).toEqual([new URL(baseURL as string).origin]);
});

test("the machine's worker starts before the rest of the page has come", async ({ page }) => {
  const started = page.waitForEvent("worker", { timeout: 15_000 });
  await page.route("**/shell-*.js", (route) => started.then(() => route.continue()));
  await new App(page).boot();
  expect((await started).url()).toMatch(/main-.+\.js$/);
});
