import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { SAMPLES } from "../app/testing/samples/released.ts";
import { App, expect, test } from "./support/app.ts";
import { cart, cartSource, print, reduxBios } from "./support/carts.ts";
import {
  beforeTheApp,
  MANIFEST,
  saveWorkspace,
  source,
  untilCartStored,
  untilStored,
  withStore,
} from "./support/work.ts";

test("written flash, the theme and the layout survive a reload", async ({ app, page }) => {
  await app.choose("Settings", "Light theme");
  await app.choose("Examples", "Flash an Xplorer cart");
  await app.expectText("Written and verified");
  await expect(app.panel("Cart")).toContainText("Changed from the original");
  await untilCartStored(app);
  await app.showPanel("Registers");
  await untilStored(page, ({ layouts }) => JSON.stringify(layouts.arranged).includes("registers"));
  await page.reload();
  await app.showPanel("Console");
  await app.expectText("This is the new image");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "light");
  await expect(page.getByRole("tab", { name: "Registers" })).toBeVisible();
});

test("a workspace brings back the work and the machine's state in another browser", async ({
  app,
  browser,
  baseURL,
}) => {
  await app.open(source("work.s", cartSource(print("Built\n"))));
  await expect(app.panel("Editor")).toContainText("work.s:");
  await app.page.keyboard.press("Control+Enter");
  await app.expectText(/Built\s*PSX>/);
  await app.type("poke 80020000 1234abcd");
  await app.expectText(/1234abcd\s*PSX>/);
  await app.pause();
  const cycle = await app.toolbar.locator(".cycle").textContent();
  const file = await saveWorkspace(app);

  const other = new App(await (await browser.newContext({ baseURL, serviceWorkers: "block" })).newPage());
  await other.boot();
  await other.open(source("work.s", "nop\nnop\naddiu $t0, $zero, 1 # mine\n"));
  await other.drop({ name: "any name", bytes: file });
  await expect(other.toolbar.locator(".cycle")).toHaveText(cycle as string);
  await expect(other.notices).toContainText("Your work.s is kept as work-mine.s");
  await other.page.keyboard.press("F5");
  await other.type("peek 80020000");
  await other.expectText(/Built.*1234ABCD/);
  await other.page.context().close();
});

test("a workspace leaves a user's BIOS out, records its hash, and asks for it", async ({ app, page }) => {
  const bios = reduxBios("Private text");
  await app.open(bios);
  await app.expectText("Private text");
  const file = await saveWorkspace(app);
  const manifest = JSON.parse(new TextDecoder().decode(unzipSync(file)[MANIFEST]));
  const sha256 = createHash("sha256").update(bios.bytes).digest("hex");
  expect([manifest.version, manifest.records.bios, manifest.leftOut.bios]).toEqual([
    2,
    undefined,
    { name: "own.bin", sha256 },
  ]);

  await (await app.showPanel("Board")).getByRole("button", { name: "Remove the BIOS" }).click();
  await app.open({ name: "w.pioscope", bytes: file });
  await expect(app.notices).toContainText(`needs the BIOS own.bin (SHA-256 ${sha256})`);
  await app.open(bios);
  await expect(page.getByRole("contentinfo")).toContainText("own.bin");
  await app.open({ name: "w.pioscope", bytes: file });
  await expect(app.notices).toContainText("paused where it was saved");
});

test.describe("version 1, as released,", () => {
  async function expectSampleWork(app: App) {
    await expect(app.page.locator(".view-lines")).toContainText("Sample cart");
    await expect(app.panel("Breakpoints")).toContainText("write of 80020000");
    await expect(app.statusBar).toContainText("sample.rom");
    await expect(app.page.locator("html")).toHaveAttribute("data-theme", "light");
  }

  test("opens as a workspace", async ({ app, page }) => {
    await app.open({ name: "v1.pioscope", bytes: readFileSync(join(SAMPLES, "workspace-1.pioscope")) });
    await expect(app.notices).toContainText("paused where it was saved");
    await expectSampleWork(app);
    await page.keyboard.press("F5");
    await app.type("peek 80030000");
    await app.expectText(/Ctrl-C stops a dump\.\s*PSX> peek 80030000\s*80030000: /);
  });

  test("opens from the browser's store", async ({ page, pageErrors: _ }) => {
    await beforeTheApp(page);
    await withStore(page, 1, readFileSync(join(SAMPLES, "storage-1.json"), "utf8"));
    const app = new App(page);
    await app.boot();
    await app.expectText("Sample cart");
    await expectSampleWork(app);
  });
});

test("a newer workspace is refused", async ({ app }) => {
  await app.open({
    name: "new.pioscope",
    bytes: zipSync({ [MANIFEST]: new TextEncoder().encode('{"version":99}') }),
  });
  await expect(app.notices.getByRole("alert")).toContainText(
    "new.pioscope: This workspace is from a newer pioscope",
  );
});

test("a newer store is refused, and never overwritten", async ({ page }) => {
  await beforeTheApp(page);
  const stored = await withStore(page, 99, '{"source:a.s":{"value":"from the future"}}');
  const app = new App(page);
  await app.boot();
  await expect(app.notices).toContainText("from a newer pioscope");
  await app.open(cart(print("Still usable")));
  await app.expectText("Still usable");
  expect(await withStore(page, 99)).toEqual(stored);
});

for (const [name, sabotage, cause] of [
  [
    "full",
    `IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); }`,
    "storage is full",
  ],
  [
    "blocked",
    `IDBFactory.prototype.open = () => { throw new DOMException("Denied.", "SecurityError"); }`,
    "storage is blocked",
  ],
]) {
  test(`a ${name} store warns`, async ({ page }) => {
    await page.addInitScript(sabotage);
    const app = new App(page);
    await app.boot();
    await expect(app.notices.getByRole("alert")).toHaveText([new RegExp(`not being kept.*${cause}`)]);
  });
}

test("two tabs see each other's sources", async ({ app, context }) => {
  const second = new App(await context.newPage());
  await second.boot();
  await app.open(source("one.s", cartSource("nop")));
  await second.open(source("two.s", cartSource("nop; nop")));
  for (const tab of [app, second])
    await expect(tab.page.getByRole("group", { name: "Files" })).toHaveText("one.stwo.s");
});

test("two tabs that change one source at once keep both versions", async ({ app, page, context }) => {
  const deaf = await context.newPage();
  await deaf.addInitScript("BroadcastChannel = class { postMessage() {} }");
  const second = new App(deaf);
  await second.boot();
  await app.open(source("same.s", cartSource("nop # first")));
  await expect.poll(async () => (await withStore(page))["source:same.s"]).toContain("first");
  await second.open(source("same.s", cartSource("nop # second")));
  await expect(second.notices).toContainText("Its version is kept as same-other-tab.s");
  await expect
    .poll(() => withStore(page))
    .toMatchObject({
      "source:same.s": expect.stringContaining("second"),
      "source:same-other-tab.s": expect.stringContaining("first"),
    });
});

for (const [how, death] of [
  ["throws", "setTimeout(() => { throw new Error('Boom'); })"],
  ["vanishes", "setTimeout(() => close())"],
]) {
  test(`a worker that ${how} is restarted with the user's work`, async ({ app, page }) => {
    await app.open(cart(print("Alive\n")));
    await app.expectText("Alive");
    await app.type("before");
    await app.layout("Code");
    await app.choose("Add", "Entry of a hook");
    await page.workers()[0].evaluate(death);
    await expect(app.notices).toContainText("has been restarted");
    await expect(app.statusBar).toContainText("Entered the post-boot hook");
    await page.keyboard.press("F5");
    await app.expectText(/Alive\s*PSX>\s*$/);
  });
}
