import type { Locator } from "@playwright/test";
import { sigrok, withEdgeMoved } from "../../app/testing/sigrok.ts";
import { pointAt } from "../support/analyser.ts";
import { expect, test } from "../support/app.ts";

async function save(name: string, part: Locator): Promise<void> {
  await part.screenshot({ path: `docs/pictures/${name}.png`, animations: "disabled" });
}

async function hide(waveform: Locator, ...titles: string[]): Promise<void> {
  for (const name of titles) {
    await waveform.getByRole("option", { name, exact: true }).click();
    await waveform.page().keyboard.press("Delete");
  }
  await waveform.getByRole("listbox").blur();
}

test("an EXP1 read: measured, edited, imported, and held against a part", async ({ app, page }) => {
  const waveform = page.getByTestId("waveform");
  await app.choose("Examples", "EXP1 timing");
  await expect(waveform).toContainText("EXP1 32-bit read at 1F000000");
  await expect(app.notices).not.toContainText("Paused at");
  const vcd = `${await app.downloaded(() => app.choose("Export", "VCD of this view"))}`;
  await hide(waveform, "(EXP2)", "/CS2 BIOS", "/CS5 CD-ROM", "register", "TxD A", "TxD A text", "POST");

  await pointAt(page, "/RD", 12);
  await expect(page.getByRole("tooltip")).toContainText("/RD high");
  await save("measure", waveform);

  await page.mouse.move(0, 0);
  await page.getByRole("group", { name: "EXP1_DELAY" }).getByLabel("Read delay").selectOption("6");
  await expect(page.getByTestId("comparison")).toContainText("4 → 7 cycles");
  await save("before-and-after", page.getByTestId("comparison"));

  const session = sigrok(
    withEdgeMoved(vcd, "nRD", 3, 30),
    "vcd:downsample=10",
    "-C",
    "nCS0,nRD,A[1],A[0]",
    "-O",
    "srzip",
  );
  await app.drop({ name: "moved-edge.sr", bytes: session });
  await expect(page.getByTestId("imported")).toContainText("1 difference");
  await expect(app.notices).not.toContainText("Opened");
  await save("imported", waveform);

  await page.getByRole("group", { name: "EXP1_DELAY" }).getByLabel("Read delay").selectOption("3");
  const bench = await app.showPanel("Workbench");
  await bench.getByLabel("Part and speed grade").selectOption("AM29F040B-150");
  await expect(bench).toContainText("Misses tACC");
  await save("workbench", bench);
});

test("a flash command, decoded", async ({ app, page }) => {
  const waveform = page.getByTestId("waveform");
  await app.choose("Examples", "Flash a Datel cart");
  await app.expectText("verified");
  await app.pause();
  await app.layout("Timing");
  const list = app.panel("Transactions");
  await list.getByLabel("Device").selectOption("EXP1");
  await list.getByLabel("Kind").selectOption("Writes");
  await list.getByRole("grid").press("Home");
  await expect(waveform).toContainText("EXP1 8-bit write");
  await hide(
    waveform,
    "CLK",
    "(EXP2)",
    "/CS2 BIOS",
    "/CS5 CD-ROM",
    "register",
    "TxD A",
    "TxD A text",
    "POST",
  );
  await waveform.getByRole("application").hover();
  await waveform.getByRole("application").press("-");
  await page.mouse.wheel(200, 0);
  await waveform.getByRole("application").blur();
  await page.mouse.move(0, 0);
  await expect(page.getByRole("tooltip")).toHaveCount(0);
  await save("decoded", waveform);
});

test("the whole page, for the README", async ({ app, page }) => {
  await app.choose("Examples", "EXP1 timing");
  await expect(page.getByTestId("waveform")).toContainText("EXP1 32-bit read at 1F000000");
  await expect(app.notices).not.toContainText("Paused at");
  await pointAt(page, "/RD", 9);
  await expect(page.getByRole("tooltip")).toContainText("/RD low");
  await save("page", page.locator("body"));
});
