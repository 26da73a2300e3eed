import { readFileSync } from "node:fs";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { unzipSync, zipSync } from "fflate";
import { SAMPLES } from "../app/testing/samples/released.ts";
import { App, expect, test } from "./support/app.ts";
import { cart, print, reduxBios } from "./support/carts.ts";
import {
  beforeTheApp,
  cartContents,
  earlierWork,
  edited,
  manifestOf,
  sample,
  saveWorkspace,
  withStore,
} from "./support/work.ts";

const download = (app: App) =>
  app.downloaded(() => app.notices.getByRole("button", { name: "Download" }).click());

/** Fills the store as version 1 did, but for an edit, and gives what it holds. */
async function storeEdited(page: Page, edit) {
  const rows = JSON.parse(readFileSync(join(SAMPLES, "storage-1.json"), "utf8"));
  edit(rows);
  await beforeTheApp(page);
  return withStore(page, 1, JSON.stringify(rows));
}

test.describe("in the browser's store,", () => {
  for (const [fault, change, cause] of [
    ["cannot be read", { board: "toaster" }, "machine: Its expansion.board"],
    [
      "the machine refuses",
      { cartType: "datel", flash: "NO29SUCH" },
      'machine: There is no flash part named "NO29SUCH"',
    ],
  ] as const) {
    test(`settings that ${fault} cost no cart, and are never overwritten`, async ({
      page,
      pageErrors: _,
    }) => {
      const stored = await storeEdited(page, ({ machine }) => Object.assign(machine.value.expansion, change));
      const app = new App(page);
      await app.boot();
      await app.expectText("Sample cart");
      await expect(app.notices).toContainText(cause);
      const pieces = JSON.parse(Buffer.from(unzipSync(await download(app))["pieces.json"]).toString());
      expect(pieces).toMatchObject([{ key: "machine", value: stored.machine }]);

      const board = (await app.showPanel("Cart")).getByLabel("Cart board");
      await board.selectOption({ label: "Xplorer" });
      await expect.poll(async () => JSON.stringify(await withStore(page))).toContain('"xplorer"');
      await page.reload();
      await expect(app.panel("Cart")).toContainText("Xplorer map");
      expect(await withStore(page)).toMatchObject({ machine: stored.machine, cart: stored.cart });
    });
  }

  test("a bad cart is kept beside the next, gives up its image, and takes two clicks to delete", async ({
    page,
    pageErrors: _,
  }) => {
    const stored = await storeEdited(page, (rows) => {
      rows.cart.value.name = 5;
      rows.memoryCard = { revision: "r", value: { name: "short.mcd", image: { bytes64: "TUM=" } } };
    });
    const app = new App(page);
    await app.boot();
    await expect(app.notices).toContainText(/cart: Its name.*memoryCard: A memory card holds 128 KiB/);
    await app.open(cart(print("The next")));
    await expect.poll(async () => JSON.stringify(await withStore(page))).toContain("test.rom");
    await page.reload();
    await app.expectText("The next");
    expect(await withStore(page)).toMatchObject({ cart: stored.cart, memoryCard: stored.memoryCard });

    const item = (await earlierWork(app)).getByRole("group", { name: "cart: Its name" });
    expect((await new AxeBuilder({ page }).include("dialog").analyze()).violations).toEqual([]);
    const file = await app.downloaded(() => item.getByText("Download").click());
    expect(unzipSync(file)["data/0"]).toEqual(stored.cart.image);
    await item.getByRole("button", { name: "Delete" }).click();
    await item.getByRole("button", { name: "Delete for good" }).click();
    await expect.poll(() => withStore(page)).not.toHaveProperty("cart");
    await page.reload();
    await app.expectText("The next");
  });

  test("a record that the browser itself cannot read costs no other", async ({ page, pageErrors: _ }) => {
    await storeEdited(page, () => {});
    await page.addInitScript(`{
      const { get, getAll } = IDBObjectStore.prototype;
      const fail = () => { throw new DOMException("Its file is gone.", "NotReadableError"); };
      IDBObjectStore.prototype.get = function (key) { return key === "watches" ? fail() : get.call(this, key); };
      IDBObjectStore.prototype.getAll = fail;
    }`);
    const app = new App(page);
    await app.boot();
    await app.expectText("Sample cart");
    await expect(app.notices.getByRole("alert")).toHaveText([/watches: The browser cannot read it/]);
  });

  test("a worker that dies as it starts costs no cart", async ({ page }) => {
    await storeEdited(page, () => {});
    await page.addInitScript(`{
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (message, ...rest) {
        if (window.hasDied || !JSON.stringify(message).includes("sample.rom")) return postMessage.call(this, message, ...rest);
        window.hasDied = true;
        this.terminate();
      };
    }`);
    const app = new App(page);
    await page.goto("./");
    await expect(app.notices).toContainText("has been restarted");
    await app.expectText("Sample cart");
  });

  test("old records stay while new ones cannot be written", async ({ page }) => {
    const stored = await storeEdited(page, () => {});
    await page.addInitScript(
      `IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); }`,
    );
    const app = new App(page);
    await app.boot();
    await app.expectText("Sample cart");
    await app.open(cart(print("The next")));
    await expect(app.notices).toContainText("storage is full");
    expect(await withStore(page)).toEqual(stored);
  });
});

test("with an impossible state, a workspace still gives its sources, flash and breakpoints", async ({
  app,
  page,
}) => {
  const flashed = sample("version-1/flash-datel-mid-page");
  await app.open(edited(flashed, ({ run }) => Object.assign(run.parts.scheduler, { now: 1e300 })));
  await expect(app.notices).toContainText(/but not its machine's state.*scheduler.now is 1e\+300/);
  expect(Object.keys(unzipSync(await download(app)))).toContain("pieces.json");
  // The guest's first call wrote 68h, and then went up in sevens.
  expect([...(await cartContents(app)).subarray(0x10000, 0x10003)]).toEqual([0x68, 0x6f, 0x76]);
  await app.layout("Code");
  await expect(app.panel("Breakpoints")).toContainText("write of 801E0000");
  await expect(page.getByRole("group", { name: "Files" })).toHaveText("sample.s");
});

test("a workspace that has been zipped again, with a field added to one part and taken from another, runs on", async ({
  app,
  page,
}) => {
  const { bytes } = edited(sample("version-1/load-in-flight"), ({ run: { parts } }) => {
    parts.duart.retired = 1;
    delete parts.redux.breaks;
  });
  const folder = Object.fromEntries(Object.entries(unzipSync(bytes)).toReversed());
  await app.drop({ name: "again.zip", bytes: zipSync({ "my work": folder }) });
  await expect(app.notices).toContainText("paused where it was saved");
  await page.keyboard.press("F5");
  await app.expectText("Result 8899AABB 5A3C96E1 8899AABB");
});

test("a workspace that is saved again without its BIOS keeps its state", async ({
  app,
  page,
  browser,
  baseURL,
}) => {
  const bios = reduxBios("Private text");
  await app.open(bios);
  await app.expectText("Private text");
  await app.pause();
  const cycle = await app.toolbar.locator(".cycle").textContent();
  const first = await saveWorkspace(app);

  const other = new App(await (await browser.newContext({ baseURL, serviceWorkers: "block" })).newPage());
  await other.boot();
  await other.open({ name: "first.pioscope", bytes: first });
  await expect.poll(() => withStore(other.page)).toHaveProperty("waiting");
  await other.boot();
  const second = await saveWorkspace(other);
  await other.open(bios);
  await other.notices.getByRole("button", { name: "Restore that state" }).click();
  await expect(other.toolbar.locator(".cycle")).toHaveText(cycle);
  await other.page.context().close();

  await page.keyboard.press("F5");
  await app.open({ name: "second.pioscope", bytes: second });
  await expect(app.notices).toContainText("paused where it was saved");
  await expect(app.toolbar.locator(".cycle")).toHaveText(cycle);
});

test("another release's built-in BIOS stays in a workspace that is saved again", async ({ app }) => {
  const earlier = edited(sample("version-1/delay-slot"), ({ builtInBios }, entries) => {
    entries[builtInBios.entry][0x70000] = 0x42;
  });
  await app.open(earlier);
  await expect(app.notices).toContainText("paused where it was saved");
  const file = await saveWorkspace(app);
  const { builtInBios, leftOut } = manifestOf(file);
  expect(leftOut.bios).toBeNull();
  expect(unzipSync(file)[builtInBios.entry][0x70000]).toBe(0x42);
});
