import type { Page } from "@playwright/test";
import { App, expect, test } from "./support/app.ts";
import { seriousInEitherTheme } from "./support/axe.ts";
import { cart, cartSource, print, reduxBios } from "./support/carts.ts";
import { follow, shownStep } from "./support/newcomer.ts";
import { source } from "./support/work.ts";

const strip = (page: Page) => page.getByRole("region", { name: "Guided walk" });

async function walk(page: Page, title: string) {
  await expect(strip(page).getByRole("strong")).toHaveText(title);
  const count = Number(/Step 1 of (\d+)/.exec(await strip(page).innerText())[1]);
  for (let step = 1; step <= count; step++) {
    await expect(page.getByTestId("walk-step")).not.toBeEmpty();
    const text = await shownStep(page);
    await test.step(text, async () => {
      // It waits for the result, and does not go on by itself.
      await expect(page.getByTestId("walk-pointer")).toBeVisible();
      await expect(strip(page)).toContainText(`Step ${step} of`);
      await follow(page, text);
      await expect(strip(page)).toContainText(step < count ? `Step ${step + 1} of` : "Done");
    });
  }
}

test("each walk is completed by doing only what its text says", async ({ app, page }) => {
  test.slow();
  await app.open(cart(print("Mine\n"), "mine.rom"));
  await app.expectText("Mine");
  await app.choose("Guided walks", "Boot and read POST");
  await expect(app.notices).toContainText("the cart mine.rom");
  await expect(page.getByTestId("walk-pointer")).toBeVisible();
  expect(await seriousInEitherTheme(page, ".walk")).toEqual([]);
  await walk(page, "Boot and read POST");
  await expect(page.getByTestId("post-display")).toHaveAttribute("data-value", "42");

  await strip(page).getByRole("button", { name: "Next" }).click();
  await walk(page, "Write and debug a cart");
  await app.expectText("Hello from the post-boot hook");

  await strip(page).getByRole("button", { name: "Next" }).click();
  await walk(page, "Slow down EXP1");
  // A console's figures at the usual setting.
  await app.expectText(/0013243F\s+3\s+7\s+13\s+25/);
  await strip(page).getByRole("button", { name: "Finish" }).click();
  await expect(strip(page)).toBeHidden();

  await test.step("a walk finds its place again, and can be left in the middle", async () => {
    await app.choose("Guided walks", "Write and debug a cart");
    await expect(app.panel("Editor")).toBeVisible();
    await app.layout("Boot");
    await strip(page).getByRole("button", { name: "Show me where" }).click();
    await expect(page.getByTestId("walk-pointer")).toBeVisible();
    await strip(page).getByRole("button", { name: "Leave the walk" }).click();
    await expect(page.getByTestId("walk-pointer")).toHaveCount(0);
  });
});

test("an EXP1 read is two clicks from a first load, and the manual explains what is on screen", async ({
  app,
  page,
}) => {
  const waveform = page.getByTestId("waveform");
  await app.choose("Examples", "EXP1 timing");
  await expect(waveform).toContainText("EXP1 32-bit read at 1F000000");
  await app.expectPaused();
  await app.stepWith("Control+F7");
  await expect(waveform).toContainText("EXP1 16-bit read at 1F000000");
  await app.stepWith("F7");
  await expect(waveform).toContainText("EXP1 32-bit read at 1F000000");

  await page.getByRole("group", { name: "EXP1_DELAY" }).getByLabel("Read delay").selectOption("9");
  await expect(page.getByTestId("comparison")).toContainText("4 → 10");

  const manual = page.getByTestId("manual");
  const marked = manual.locator(".manual-target");
  const expectSection = async (text: string) => {
    await expect(marked).toContainText(text);
    await expect(marked).toBeInViewport();
    await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
  };
  await page.getByRole("button", { name: "Waveform in the manual" }).click();
  await expectSection("The analyser");
  await page.getByRole("button", { name: "EXP2_DELAY", exact: true }).click();
  await page.getByRole("table").getByRole("button", { name: "Read delay" }).click();
  await expectSection("/RD stays low");
  await app.open(cart("sb $zero, 0x1f802080"));
  await (await app.showPanel("Problems")).getByRole("button", { name: "outside-window" }).click();
  await expectSection("went past a device's window");
  await page.getByTestId("help").click();
  await manual.getByRole("searchbox").fill("sharing link");
  await manual.getByRole("link", { name: /^Sharing a link/ }).click();
  expect(await seriousInEitherTheme(page, "dialog")).toEqual([]);
  await manual.getByRole("article").getByRole("link", { name: "its format" }).click();
  await expectSection("Links");
});

async function buildCart(app: App, text: string) {
  await app.open(source("cart.s", cartSource(`sb $zero, 0x1f802050\n${print(`${text}\n`)}`)));
  await expect(app.page.locator(".view-lines")).toContainText(text);
  await app.page.keyboard.press("Control+Enter");
  await app.expectText(text);
}

async function shareLink({ page }: App) {
  await page.getByTestId("share").click();
  return page.getByTestId("share-link").inputValue();
}

test("a link runs the same cart in a new profile, and costs its visitor nothing", async ({
  app,
  page,
  browser,
}) => {
  test.slow();
  const device =
    'export default { name: "Door", address: 0x1f802050, size: 1, write(port) { port.print("Knocked"); } };';
  await app.open(source("door.js", device));
  await expect(app.panel("Console").getByRole("button", { name: "Door" })).toBeVisible();
  await buildCart(app, "From the sender");
  await page.locator(".view-line").last().click();
  await page.keyboard.press("F9");
  await expect(app.panel("Breakpoints")).toContainText("cart.s");
  const link = await shareLink(app);
  expect(await seriousInEitherTheme(page, "dialog")).toEqual([]);
  await page.keyboard.press("Escape");

  const context = await browser.newContext();
  const visitor = new App(await context.newPage());
  const files = visitor.page.getByRole("group", { name: "Files" });
  await visitor.page.goto(link);
  await expect(visitor.statusBar).toContainText("Breakpoint at 1F0001");
  await visitor.page.keyboard.press("F5");
  await visitor.expectText("From the sender");
  await expect(visitor.page.locator(".view-lines")).toContainText("From the sender");
  expect(visitor.page.url()).not.toContain("#");
  await visitor.panel("Console").getByRole("button", { name: "Door" }).click();
  await visitor.expectText("Knocked");
  await visitor.panel("Console").getByRole("button", { name: "DUART A" }).click();

  await test.step("pasted into a tab that has work of its own", async () => {
    await visitor.panel("Breakpoints").getByRole("checkbox").uncheck();
    await buildCart(visitor, "The visitor's own");
    await visitor.page.goto(link.slice(0, -40));
    await expect(visitor.notices).toContainText("This link is damaged or cut short");
    await visitor.expectText("The visitor's own");
    await visitor.page.goto(link);
    await expect(visitor.notices).toContainText("Your cart.s is kept as cart-mine.s");
    await expect(visitor.notices).not.toContainText("cut short");
    await expect(visitor.statusBar).toContainText("Breakpoint at 1F0001");
    await visitor.notices.getByRole("button", { name: "Undo" }).click();
    await visitor.expectText("The visitor's own");
    await expect(visitor.page.locator(".view-lines")).toContainText("The visitor's own");
    await expect(files).not.toContainText("cart-mine.s");
  });

  await test.step("a BIOS stays behind", async () => {
    await app.open(reduxBios("Private"));
    await expect(app.statusBar).toContainText("own.bin");
    await visitor.page.goto(await shareLink(app));
    await expect(page.getByRole("dialog")).toContainText("It leaves out the BIOS own.bin");
    await expect(visitor.notices).toContainText(
      "a BIOS that it does not carry, and runs on the built-in one",
    );
    await page.keyboard.press("Escape");
  });
  await context.close();

  await test.step("too much is offered a workspace file", async () => {
    const large = crypto.getRandomValues(new Uint8Array(0x8000));
    large.set(cart("").bytes);
    await app.open({ name: "large.rom", bytes: large });
    await expect(app.statusBar).toContainText("large.rom");
    await page.getByTestId("share").click();
    await expect(page.getByRole("dialog")).toContainText("over a link's limit of 32,000");
    await page.getByRole("button", { name: "Save a workspace file…" }).click();
    await expect(page.getByRole("dialog", { name: "Save a workspace file" })).toBeVisible();
  });
});
