import type { Page } from "@playwright/test";
import { App, expect, test } from "./support/app.ts";
import { cart, cartSource, print } from "./support/carts.ts";
import { cartContents, earlierWork, sample, source, untilCartStored, withStore } from "./support/work.ts";

const undoButton = (app: App) => app.notices.getByRole("button", { name: "Undo" });
const files = (page: Page) => page.getByRole("group", { name: "Files" });
const eject = (app: App) => app.panel("Cart").getByRole("button", { name: "Remove the cart" }).click();

async function flash(app: App) {
  await app.choose("Examples", "Flash an Xplorer cart");
  await app.expectText("Written and verified");
}

/** Reloads once the store has the offer, and so all that goes with it. */
async function loseReloadAndUndo(app: App, lose: () => Promise<unknown>, text: string) {
  const offer = async () => (await withStore(app.page)).offer;
  const before = await offer();
  await lose();
  await expect(app.notices).toContainText(text);
  await expect.poll(async () => ![before, undefined].includes(await offer()), { intervals: [50] }).toBe(true);
  await app.page.reload();
  await expect(app.notices).toContainText(text);
  await undoButton(app).click();
}

const LOSSES = {
  "ejecting it": eject,
  "dropping another": (app: App) => app.drop(cart(print("Another"))),
  "choosing an example": (app: App) => app.choose("Examples", "Pre-boot hook"),
  "opening a workspace": (app: App) => app.open(sample("version-1/delay-slot")),
  "putting its original back": (app: App) => app.page.getByText("Put the original back").click(),
};

test("a flashed cart comes back after a reload, however it was lost", async ({ app }) => {
  test.slow();
  await flash(app);
  const flashed = await cartContents(app);
  for (const [how, lose] of Object.entries(LOSSES)) {
    await test.step(how, async () => {
      await loseReloadAndUndo(app, () => lose(app), "the flashed cart flash-xplorer.rom");
      await app.expectText("This is the new image");
      await expect(app.panel("Cart")).toContainText("Changed from the original");
      expect((await cartContents(app)).equals(flashed)).toBe(true);
    });
  }
});

test("Undo has flash that was written a moment before, and outlasts later losses", async ({ app, page }) => {
  // The page never gets round to fetching what the guest has written.
  await page.evaluate(`{
    const later = setTimeout;
    setTimeout = (job, ms) => (ms === 500 ? 0 : later(job, ms));
  }`);
  await flash(app);
  await eject(app);
  for (let count = 0; count < 6; count++) {
    await app.open(cart(print(`Cart ${count}`), `${count}.rom`));
    await app.expectText(`Cart ${count}`);
  }
  const list = await earlierWork(app);
  await list.getByRole("group", { name: "Removed the flashed cart" }).getByText("Undo").click();
  await app.expectText("This is the new image");
  await expect(app.notices).toContainText("Replaced the cart 5.rom.");
});

test("Undo that is pressed before the machine has started comes after what was stored", async ({
  app,
  page,
}) => {
  await app.open(cart(print("First"), "first.rom"));
  await app.expectText("First");
  await app.open(cart(print("Second"), "second.rom"));
  await expect.poll(() => withStore(page)).toHaveProperty("offer");
  await page.addInitScript(`{
    const released = new Promise((resolve) => (window.release = resolve));
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (...message) { released.then(() => postMessage.apply(this, message)); };
  }`);
  await page.reload();
  await undoButton(app).click();
  await page.evaluate("release()");
  await expect(app.notices).toContainText("Replaced the cart second.rom.");
  await app.expectText("First");
});

test("a cart is not deleted from a store that has no room for its Undo", async ({ app, page }) => {
  await app.open(cart(print("Mine")));
  await expect.poll(() => withStore(page)).toHaveProperty("cart");
  await page.evaluate(
    `IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); }; 0`,
  );
  await eject(app);
  await expect(app.panel("Cart")).toContainText("No cart in EXP1");
  await expect(app.notices).toContainText("storage is full");
  expect(await withStore(page)).toHaveProperty("cart");
  await page.reload();
  await app.expectText("Mine");
});

test("a cart that another tab has flashed is kept when this one replaces it", async ({ app, context }) => {
  const second = new App(await context.newPage());
  await second.boot();
  await flash(second);
  await untilCartStored(second);
  await second.page.close();
  await app.open(cart(print("Another")));
  await undoButton(app).click();
  await app.expectText("This is the new image");
});

test("sources, breakpoints and all that a workspace replaced come back, and rebuilding offers nothing", async ({
  app,
  page,
}) => {
  await app.open(source("sample.s", cartSource(print("My own\n"))));
  await expect(files(page)).toHaveText("sample.s");
  await page.keyboard.press("Control+Enter");
  await app.expectText("My own");
  await page.locator(".view-lines").click();
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText("\nnop");
  await page.keyboard.press("Control+Enter");
  await expect.poll(async () => (await withStore(page)).cart?.debugInfo.lines.at(-1).line).toBe(8);
  await expect(undoButton(app)).toHaveCount(0);

  await app.choose("Add", "Entry of a hook");
  await page.getByRole("button", { name: "Remove all breakpoints" }).click();
  await expect(app.notices).toContainText("Removed 1 breakpoint.");
  await loseReloadAndUndo(
    app,
    () => app.open(sample("version-1/delay-slot")),
    "the cart sample.rom, sample.s",
  );
  await app.expectText("My own");
  await expect(files(page)).toHaveText("sample.s");
  await expect(app.panel("Breakpoints")).toContainText("No breakpoints");

  await loseReloadAndUndo(app, () => app.choose("This file", "Delete"), "Deleted sample.s.");
  await expect(page.locator(".view-lines")).toContainText("My own");
  await (await earlierWork(app))
    .getByRole("group", { name: "Removed 1 breakpoint" })
    .getByText("Undo")
    .click();
  await expect(app.panel("Breakpoints")).toContainText("hook");
});

test.describe("the last keys typed", () => {
  /** The store takes no write from here on, as when the page goes before a write has had its turn. */
  async function typeUnstored(app: App, text: string) {
    await expect.poll(() => withStore(app.page)).toHaveProperty(["source:work.s"]);
    await app.page.locator(".view-lines").click();
    await app.page.keyboard.press("Control+End");
    await app.page.evaluate("IDBObjectStore.prototype.get = () => new Promise(() => {}); 0");
    await app.page.keyboard.type(text);
  }

  test("are kept through a reload and a closed tab", async ({ app, page, context }) => {
    await app.open(source("work.s", cartSource("nop")));
    await typeUnstored(app, " # reloaded");
    await page.reload();
    await expect(page.locator(".view-lines")).toContainText("# reloaded");
    await typeUnstored(app, " closed");
    await page.close();
    const next = await context.newPage();
    await next.goto("./");
    await expect(next.locator(".view-lines")).toContainText("# reloaded closed");
    await expect(files(next)).toHaveText("work.s");
    await expect.poll(() => next.evaluate("localStorage.length")).toBe(0);
  });

  test("do not overwrite what another tab has stored since", async ({ app, page }) => {
    await app.open(source("work.s", cartSource("nop")));
    await typeUnstored(app, " # typed");
    await page.goto("./service-worker.js");
    await withStore(page, undefined, '{"source:work.s":{"revision":"other","value":"nop # newer"}}');
    await page.goto("./");
    await expect
      .poll(() => withStore(page))
      .toMatchObject({
        "source:work.s": "nop # newer",
        "source:work-other-tab.s": expect.stringContaining("# typed"),
      });
  });
});
