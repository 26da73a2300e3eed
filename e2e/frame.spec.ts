import { expect, test } from "./support/app.ts";
import { assembled } from "./support/carts.ts";

test("the Boot layout has few tab stops, with arrow keys inside them, and a palette", async ({
  app,
  page,
}) => {
  const exp1 = page.getByRole("group", { name: "EXP1_DELAY" });
  await expect(exp1.getByRole("combobox", { name: "Read delay" })).toHaveAttribute("tabindex", "-1");
  await expect(app.panel("POST").getByRole("row")).toHaveCount(12);
  const stops = await page
    .locator("*")
    .evaluateAll((all) => all.filter((each) => each.tabIndex >= 0 && each.checkVisibility()).length);
  expect(stops).toBeLessThanOrEqual(60);

  await app.toolbar.getByRole("button", { name: "Open", exact: true }).focus();
  await page.keyboard.press("ArrowRight");
  await expect(app.toolbar.getByRole("button", { name: "Examples" })).toBeFocused();
  await exp1.getByRole("button", { name: "EXP1_DELAY" }).focus();
  for (const key of ["End", "ArrowLeft", "ArrowLeft", "Space"]) await page.keyboard.press(key);
  await expect(exp1.getByRole("textbox")).toHaveValue("0013253F");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("button", { name: "EXP2_DELAY" })).toBeFocused();
  await app.panel("POST").getByRole("button", { name: "0F" }).focus();
  await page.keyboard.press("ArrowDown");
  await expect(app.panel("POST").getByRole("button", { name: "0E" })).toBeFocused();

  await page.keyboard.press("Control+K");
  await expect(page.getByRole("dialog").getByRole("combobox")).toBeFocused();
  await page.keyboard.type("address");
  await page.keyboard.press("Enter");
  await expect(app.panel("Address map")).toBeVisible();
});

test("a cart that only draws is pointed out, and nothing wraps or is covered in a narrow window", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 760, height: 720 });
  const preBoot = `.space 0x80; .word hook; .ascii "Licensed by Sony Computer Entertainment Inc."
    hook: li $t0, 0x03000000; sw $t0, GP1; 1: b 1b`;
  await app.open({ name: "menu.rom", bytes: assembled(preBoot) });
  const brief = await app.notices.locator(".notice-brief").last().boundingBox();
  const lastButton = await app.statusBar.getByRole("button").last().boundingBox();
  expect(lastButton.x + lastButton.width).toBeLessThanOrEqual(brief.x);

  await page.getByRole("button", { name: "Show the picture" }).click();
  const keys = app.panel("Screen").getByText("Space SELECT");
  await expect(keys).toBeVisible();
  expect(await keys.evaluate((hint) => hint.scrollWidth - hint.clientWidth)).toBe(0);

  await app.open({ name: "empty.rom", bytes: new Uint8Array() });
  await expect(app.notices.getByRole("alert")).toBeVisible();
  await expect(async () => {
    const [post, notice] = await Promise.all(
      [app.panel("POST"), app.notices].map((each) => each.boundingBox()),
    );
    expect(post.y + post.height).toBeLessThanOrEqual(notice.y + 1);
  }).toPass();
  const settings = await app.toolbar.getByRole("button", { name: "Settings" }).boundingBox();
  expect([settings.y < 20, settings.x + settings.width <= 760]).toEqual([true, true]);
});
