import { hasSigrok, sigrok, sigrokWidths, withEdgeMoved } from "../app/testing/sigrok.ts";
import { pointAt } from "./support/analyser.ts";
import { expect, test } from "./support/app.ts";
import { cart } from "./support/carts.ts";
import { untilStored } from "./support/work.ts";

test.beforeEach(async ({ app, page }) => {
  await app.choose("Examples", "EXP1 timing");
  await expect(page.getByTestId("waveform")).toContainText("EXP1 32-bit read at 1F000000");
});

test("an EXP1 read is shown before and after an edit, and beside a part's needs, without scrolling", async ({
  app,
  page,
}) => {
  // A list takes two clicks: one to open it and one to choose.
  await page.getByRole("group", { name: "EXP1_DELAY" }).getByLabel("Read delay").selectOption("9");
  const comparison = page.getByTestId("comparison");
  await expect(comparison).toContainText("EXP1 32-bit read at 1F000000");
  await expect(comparison).toContainText("/RD low 4 → 10 cycles +177 ns");
  for (const name of ["Before: 25 cycles", "After: 49 cycles"])
    await expect(comparison.getByRole("img", { name })).toBeInViewport({ ratio: 0.99 });

  const bench = await app.showPanel("Workbench");
  await bench.getByLabel("Read delay").selectOption("3");
  await expect(comparison).toContainText("/RD low 10 → 4 cycles");
  await bench.getByLabel("Part and speed grade").selectOption("AM29F040B-150");
  await expect(bench.getByText("Misses tACC")).toBeInViewport({ ratio: 0.99 });
  const diagram = bench.getByRole("img", { name: /tACC 150 ns missed, 2.4 ns short.*tOE 55 ns met/ });
  await expect(diagram).toBeInViewport({ ratio: 0.99 });
});

test("the pointer measures what sigrok-cli does, cursors snap, and lanes stay as they were left", async ({
  app,
  page,
}) => {
  const waveform = page.getByTestId("waveform");
  const tip = page.getByRole("tooltip");
  await pointAt(page, "/RD", 3);
  await expect(tip).toContainText("/RD low: 4 cycles, 118.1 ns");
  await expect(tip).toContainText("Read delay (bits 4-7) = 3");
  const strobe = await tip.textContent();
  await pointAt(page, "/RD", 6);
  await expect(tip).toContainText(/\/RD high: 2 cycles.*COM2 = 1/);
  const gap = await tip.textContent();
  if (hasSigrok) {
    const vcd = `${await app.downloaded(() => app.choose("Export", "VCD of this view"))}`;
    const shown = [strobe, gap].map((text) => Math.round(Number(text?.match(/([\d.]+) ns/)?.[1])));
    const [low, high] = sigrokWidths(vcd, "nRD");
    // The file rounds each edge to a nanosecond.
    expect(Math.max(Math.abs(low - shown[0]), Math.abs(high - shown[1]))).toBeLessThanOrEqual(1);
  }

  await page.keyboard.down("Shift");
  await pointAt(page, "/CS0 EXP1", 24.2, { click: true });
  await page.keyboard.up("Shift");
  await expect(waveform).toContainText("to B 24.5 cycles");

  const lanes = waveform.getByRole("option");
  await lanes.getByText("/RD").click();
  await page.keyboard.press("ArrowRight");
  await expect(tip).toContainText("/RD low: 4 cycles");
  for (const key of ["Shift+Home", "]", "]", "]", "ArrowDown", "Delete"]) await page.keyboard.press(key);
  await expect(lanes.nth(1)).toHaveText("/CS0 EXP1");
  const height = (await lanes.first().boundingBox())?.height as number;
  expect(height).toBeGreaterThanOrEqual(30);

  await waveform.getByRole("slider").focus();
  await page.keyboard.press("ArrowLeft");
  await expect(waveform.getByRole("slider")).toHaveAttribute("aria-valuetext", /^(post-boot hook|Exception)/);

  await untilStored(
    page,
    ({ preferences }) => preferences.lanes?.shown && Object.values(preferences.lanes.shown).includes(false),
  );
  await page.reload();
  await expect(lanes.first()).toHaveText("/RD");
  await expect(lanes.getByText("CLK")).toHaveCount(0);
  expect((await lanes.first().boundingBox())?.height).toBe(height);
});

test("a dropped capture is lined up over the access, and its moved edge is the one that is marked", async ({
  app,
  page,
}) => {
  test.skip(!hasSigrok, "sigrok-cli is not installed");
  const vcd = `${await app.downloaded(() => app.choose("Export", "VCD of this view"))}`;
  const session = sigrok(withEdgeMoved(vcd, "nRD", 3, 30), "vcd:downsample=10", "-O", "srzip");
  await app.drop({ name: "console.sr", bytes: session });
  const pane = page.getByTestId("imported");
  await expect(pane.getByRole("listitem")).toHaveText([
    /^\+11.0 cycles \/RD rises [23]\d ns later in the file$/,
  ]);

  await pane.getByRole("button", { name: "Wires" }).click();
  await pane.getByLabel("The file's nRD is").selectOption("not used");
  await pane.getByRole("button", { name: "Differences" }).click();
  await expect(pane).toContainText(/All \d+ edges agree/);

  await app.drop({ name: "cut.vcd", bytes: Buffer.from(vcd.slice(0, 700)) });
  await expect(app.notices).toContainText(/cut.vcd: .*may be cut short/);
  await expect(pane).toContainText("console.sr");
});

test("the wheel is drawn at once, the tip comes back, and a crowded lane has each edge of the export", async ({
  app,
  page,
}) => {
  const waveform = page.getByTestId("waveform");
  const canvas = waveform.getByRole("img", { name: /^The system bus/ });
  await app.open(cart("lui $t0, 0xbf00; la $t1, 1f; or $t1, $t0; jr $t1; nop; 1: b 1b; nop"));
  await expect(app.panel("Transactions").getByRole("row").last()).toContainText(/EXP1 fetch\s*1F0001/);
  await app.pause();
  await pointAt(page, "/RD", 3);
  await expect(page.getByRole("tooltip")).toBeVisible();
  const pictures = await canvas.evaluate((element: HTMLCanvasElement) =>
    [120, 120, 120, 120, 120].map((deltaY) => {
      const clientX = element.getBoundingClientRect().right - 1;
      element.dispatchEvent(new WheelEvent("wheel", { deltaY, clientX, bubbles: true }));
      return element.toDataURL();
    }),
  );
  expect(new Set(pictures).size).toBe(5);
  await expect(page.getByRole("tooltip")).toContainText("/RD");

  await page.mouse.move(0, 0);
  await canvas.dispatchEvent("wheel", { deltaX: -400, clientX: 500 });
  const vcd = `${await app.downloaded(() => app.choose("Export", "VCD of this view"))}`;
  const code = vcd.match(/\$var wire 1 (\S+) nRD /)?.[1];
  const exported = vcd.split(/\s+/).filter((word) => word === `0${code}` || word === `1${code}`).length - 1;
  const lane = await waveform.getByRole("option", { name: "/RD" }).boundingBox();
  const drawn = await canvas.evaluate((element: HTMLCanvasElement, box) => {
    const y = box.y + box.height / 2 - element.getBoundingClientRect().top;
    const context = element.getContext("2d");
    const { data } = context.getImageData(box.width, y, element.width - box.width, 1);
    context.fillStyle = getComputedStyle(element).getPropertyValue("--green");
    const pixels = Array.from({ length: data.length / 4 }, (_, x) => [...data.subarray(x * 4, x * 4 + 3)]);
    const colours = pixels.map((rgb) => `#${rgb.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`);
    return colours.filter((colour) => colour === context.fillStyle).length;
  }, lane);
  expect(exported).toBeGreaterThan(150);
  // The export is of whole cycles, so it may have an edge more at each end.
  expect(Math.abs(exported - drawn)).toBeLessThanOrEqual(2);
});
