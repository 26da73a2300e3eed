import { RELEASED_SAMPLES } from "../app/testing/samples/released.ts";
import { expect, test } from "./support/app.ts";

const hex = (code: number) => code.toString(16).toUpperCase().padStart(2, "0");

// One page serves them all, since loading it takes longer than running any of them.
test("every workspace that a release saved opens whole, and runs on as it did there", async ({
  app,
  page,
}) => {
  test.slow();
  const posts = (await app.showPanel("POST")).locator("tbody td:first-child");
  for (const { name, bytes, output } of RELEASED_SAMPLES) {
    await test.step(name, async () => {
      const file = name.replace("/", "-");
      await app.open({ name: file, bytes });
      await expect(app.notices).toContainText(`Opened ${file}, paused where it was saved.`);
      await app.expectPaused();
      await page.keyboard.press("F5");
      // The terminal's rows run together, and those that have scrolled off are not in the page.
      const lines = (output.tty.atcons ?? output.tty.duartA).split("\r\n").slice(-5);
      await expect
        .poll(async () => (await app.terminal.textContent())?.replace(/\s/g, ""), { intervals: [50] })
        .toContain(lines.join("").replace(/\s/g, ""));
      await expect(posts).toHaveText(output.post.map(hex));
    });
  }
  await app.layout("Code");
  await expect(app.panel("Breakpoints")).toContainText("write of 801E0000");
  await expect(page.getByRole("group", { name: "Files" })).toContainText("sample.s");
});
