import { expect, test } from "./support/app.ts";
import { cart } from "./support/carts.ts";

const READS = cart("lui $t0, 0xbf00; 1: lbu $t1, 0x10($t0); b 1b; nop");

test.beforeEach(async ({ app }) => {
  await app.open(READS);
  await app.expectText("Licensed");
  await app.layout("Timing");
  await expect(app.panel("Transactions").getByRole("row").last()).toContainText("EXP1 read");
  await app.pause();
});

test("stepping shows an EXP1 access whose cost changes after its delay field is edited", async ({
  app,
  page,
}) => {
  const newest = app.panel("Transactions").getByRole("row").last();
  await app.stepWith("F7");
  await expect(newest).toContainText(/EXP1 read\s*1F000010\s*\w+\s*7 cyc/);
  await page.getByRole("group", { name: "EXP1_DELAY" }).getByLabel("Read delay").selectOption("9");
  await expect(page.getByTestId("memory-control")).toContainText(/read, in a loop13 \d+ ns25 \d+ ns49 /);
  await app.stepWith("F7");
  await expect(newest).toContainText(/EXP1 read\s*1F000010\s*\w+\s*13 cyc/);
});

test("the analyser steps by access and by cycle, explains each phase, and measures", async ({ page }) => {
  const waveform = page.getByTestId("waveform");
  await waveform.getByRole("button", { name: "Next access" }).click();
  await expect(waveform).toContainText(/EXP1 8-bit read at 1F000010, beat 1 of 1, setup/);
  await waveform.getByRole("button", { name: "Next cycle" }).click();
  await expect(waveform).toContainText("/RD is low for 4 cycles: Read delay (bits 4-7) is 3, plus one.");
  await expect(waveform).toContainText("lbu t1, 0x10(t0)");
  await waveform.getByRole("application").focus();
  await page.keyboard.press("b");
  for (const cycles of [1, 2, 3, 4]) {
    await page.keyboard.press("ArrowRight");
    await expect(waveform).toContainText(`to B ${cycles} cycle`);
  }
  await expect(waveform).toContainText("4 cycles, 118 ns");
  await expect(waveform).toContainText("float");
  await page.keyboard.press("ArrowRight");
  await expect(waveform).toContainText("/CS stays low for half a cycle more");
});

test("a row of the list moves the analyser and the disassembly, and a filter becomes a trigger", async ({
  app,
  page,
}) => {
  const list = app.panel("Transactions");
  await list.getByLabel("Address range").fill("POST");
  await page.keyboard.press("Enter");
  await list.getByLabel("Kind").selectOption("Writes");
  await list.getByRole("row").first().getByText("EXP2 write").click();
  await expect(page.getByTestId("waveform")).toContainText("EXP2 8-bit write at 1F802041");
  await expect(app.panel("Disassembly").locator(".code-selected")).toContainText("sb");

  await list.getByLabel("Value").fill("7");
  await page.keyboard.press("Enter");
  await list.getByRole("button", { name: /^Trigger/ }).click();
  await app.toolbar.getByRole("button", { name: "Reset" }).click();
  await expect(app.statusBar).toContainText("Trigger: EXP2 store at 1F802041h");
  await expect(list.getByRole("row")).toHaveCount(1);
});

test("once the drive has been used, the panels and the machine give a fetch the same 33 cycles", async ({
  app,
  page,
}) => {
  const control = page.getByTestId("memory-control");
  await control.getByRole("button", { name: /^1325h/ }).click();
  await expect(control.getByRole("group", { name: "EXP1_DELAY" })).toContainText(
    /read, back to back9 \d+ ns17 \d+ ns33 /,
  );
  const bench = await app.showPanel("Workbench");
  await expect(
    bench
      .getByRole("row", { name: /^32-bit read, fetch/ })
      .getByRole("cell")
      .nth(1),
  ).toHaveText("33");
  await app.open(cart(`li $t0, 0x1325; sw $t0, 0xbf801020; 1: ${"nop; ".repeat(40)} b 1b; nop`));
  const fetch = app.panel("Transactions").getByRole("row").last();
  await expect(fetch).toContainText(/EXP1 fetch.*33 cyc/);
});

test("the Board's switch requests DMA 5, whose lines reach the VCD", async ({ app }) => {
  await app.open(
    cart(`li $t0, 0x00800000; sw $t0, 0xbf8010f0; li $t0, 0x100000; sw $t0, 0xbf8010d0; li $t0, 4
      sw $t0, 0xbf8010d4; li $t0, 0x01000000; sw $t0, 0xbf8010d8
      1: lw $t0, 0xbf8010d8; nop; bnez $t0, 1b; nop; li $t0, 0x5d; sb $t0, 0xbf802041; 2: b 2b; nop`),
  );
  const request = (await app.showPanel("Board")).getByRole("checkbox", { name: /request DMA 5/ });
  await request.click();
  await expect(request).toBeChecked();
  await expect(app.page.getByTestId("post-display")).toHaveAttribute("data-value", "5D");
  await app.pause();
  const list = await app.showPanel("Transactions");
  await list.getByLabel("Kind").selectOption("DMA");
  await list.getByRole("row").first().getByText("EXP1").click();
  await expect(app.page.getByTestId("waveform")).toContainText(/EXP1 32-bit DMA \w+ at 1F000000/);
  for (const _ of [1, 2, 3]) await app.page.getByRole("button", { name: /^Zoom out/ }).click();
  const vcd = `${await app.downloaded(() => app.choose("Export", "VCD of this view"))}`;
  const levels = (name: string) => {
    const code = vcd.match(new RegExp(`wire 1 (\\S) ${name} `))?.[1];
    return vcd.split("\n").flatMap((line) => (line.slice(1) === code && /^[01]/.test(line) ? line[0] : []));
  };
  expect([levels("DREQ5"), levels("DACK5")]).toEqual([
    ["0", "1"],
    ["0", "1", "0"],
  ]);
});

test("the view is exported as VCD and as CSV", async ({ app }) => {
  expect(`${await app.downloaded(() => app.choose("Export", "VCD of this view"))}`).toMatch(
    /\$timescale.*nRD.*\$enddefinitions.*#\d+/s,
  );
  expect(`${await app.downloaded(() => app.choose("Export", "CSV of the whole capture"))}`).toMatch(
    /1FC00000.*1F000010/is,
  );
});

test("each of the last instructions has its cycles accounted for", async ({ app }) => {
  await expect((await app.showPanel("Cycles")).getByRole("row", { name: /lbu t1/ }).last()).toContainText(
    /lbu t1, 0x10\(t0\)\s*1\s*\d+/,
  );
});

test("the workbench finds the fastest setting for a part, applies it, copies it, and warns of a faster one", async ({
  app,
  page,
  context,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const bench = await app.showPanel("Workbench");
  await bench.getByLabel("Access time").fill("150");
  await page.keyboard.press("Enter");
  // Five cycles are 147.6 ns, so the part needs six: one of setup, and a read delay of 4, plus one.
  await expect(bench).toContainText("2.4 ns short");
  await bench.getByRole("button", { name: "Try it" }).click();
  await expect(bench.getByLabel("EXP1_DELAY value")).toHaveValue("0013244F");
  await app.choose("Copy", "As C");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toContain(
    "*(volatile uint32_t *)0xBF801008 = 0x0013244F;",
  );
  await bench.getByRole("button", { name: "Apply" }).click();
  await expect(bench.getByRole("row", { name: /^8-bit read/ })).toHaveText(/^8-bit read9266.*9[\d.]+$/);

  await bench.getByLabel("Part and speed grade").selectOption({ label: "AT28C256-35" });
  await expect(bench.getByLabel("Access time")).toHaveValue("350");
  await bench.getByRole("button", { name: /^Check the cart/ }).click();
  await expect(await app.showPanel("Problems")).toContainText(
    "A read of EXP1 is too fast for the cart's part",
  );
});
