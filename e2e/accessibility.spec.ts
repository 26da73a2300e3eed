import { expect, test } from "./support/app.ts";
import { seriousInEitherTheme } from "./support/axe.ts";

test("axe finds no serious violation in any panel, in either theme", async ({ app, page }) => {
  test.setTimeout(180_000);
  const found = new Set<string>();
  const check = async () => {
    for (const violation of await seriousInEitherTheme(page)) found.add(violation);
  };

  await check();
  await app.choose("Examples", "Flash a Datel cart");
  await app.expectText("verified");
  await app.type("peek 1f080000");
  await app.expectText(/1f080000.*PSX>/);
  await app.pause();
  const pulse = "$timescale 1ns $end $var wire 1 ! RD $end $enddefinitions $end #0 1! #99 0! #200 1! #999";
  await app.drop({ name: "real.vcd", bytes: Buffer.from(pulse) });
  await page.getByTestId("imported").getByRole("button", { name: "Wires" }).click();
  const VIEWS = {
    Boot: [
      [],
      ["Screen", "Problems", "Address map", "Transactions"],
      ["Kernel calls", "DUART"],
      ["Board"],
      ["Devices"],
    ],
    Timing: [[], ["Cycles", "Workbench"]],
    Code: [[], ["Cache", "Call stack"]],
  } as const;
  for (const [layout, views] of Object.entries(VIEWS)) {
    await app.layout(layout as keyof typeof VIEWS);
    if (layout === "Code") await expect(page.locator(".view-lines")).toBeVisible();
    for (const titles of views) {
      for (const title of titles) await app.showPanel(title);
      if (titles.at(-1) === "Workbench") {
        await app.panel("Workbench").getByLabel("Part and speed grade").selectOption("AM29F040B-150");
        await app.panel("Workbench").getByLabel("Read delay").selectOption("2");
        await expect(page.getByTestId("comparison")).toBeVisible();
        await page.getByRole("listbox", { name: /^Lanes/ }).press("ArrowLeft");
        await expect(page.getByRole("tooltip")).toBeVisible();
      }
      await check();
    }
  }
  await page.keyboard.press("F1");
  await expect(page.getByRole("dialog")).toContainText("Step back");
  await check();
  expect([...found]).toEqual([]);
});
