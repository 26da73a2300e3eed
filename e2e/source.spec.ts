import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { CWorkshop, HAS_GCC, NO_GCC } from "../app/testing/c-programs.ts";
import { expect, test } from "./support/app.ts";
import { untilStored } from "./support/work.ts";

test("a C program is dropped, stopped on a line, and taken back to the line that corrupted its struct", async ({
  app,
  page,
}, info) => {
  test.skip(!HAS_GCC, NO_GCC);
  const gcc = new CWorkshop();
  const project = info.outputPath("game");
  mkdirSync(project);
  cpSync(gcc.build("-O0 -g", "src/scores.c").path, join(project, "scores.elf"));
  for (const name of ["src/scores.c", "src/start.s", "link.ld"])
    cpSync(join(gcc.folder, name), join(project, name));
  const text = gcc.read("src/scores.c");
  gcc.remove();
  const lineOf = (part: string) => text.split("\n").findIndex((line) => line.includes(part)) + 1;
  const [source, variables] = [app.panel("Source"), app.panel("Variables")];
  const variable = (name: string) => variables.locator(`[data-variable="${name}"]`);
  const expectAt = async (name: string, part: string) =>
    expect(app.panel("Call stack").locator("tr[aria-current]")).toContainText(
      `${name}scores.c:${lineOf(part)}`,
    );

  // Only the browser itself can make a drop that holds a folder.
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [project], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const)
    await browser.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data });
  await expect(app.statusBar).toContainText("exited with code 1");
  await source.getByText("0x42").click();
  await page.keyboard.press("F9");

  // The sources and the breakpoint are stored work.
  await expect(source.locator(".source-breakpoint")).toBeVisible();
  await untilStored(page, (records) => Object.keys(records).some((key) => key.startsWith("breakpoint:")));
  await page.reload();
  await expectAt("main", "0x42");
  await expect(variable("level")).toContainText("3");
  await variable("hero").getByRole("button", { name: "hero", exact: true }).click();
  await expect(variable("hero.name")).toContainText('"Alexandr"');
  await expect(variable("hero.place")).toContainText("{x = 12, y = -4}");
  await expect(variable("hero.score")).toContainText(`${Buffer.from("ia").readUint16LE()}`);
  const name = source.locator(".view-line span span").filter({ hasText: /^\shero\.score\s==\s$/ });
  await name.hover({ position: { x: ((await name.boundingBox())?.width ?? 0) * 0.55, y: 6 } });
  await expect(page.locator(".monaco-hover").filter({ hasText: "int hero.score = 24937" })).toBeVisible();

  await variables.getByRole("button", { name: "Who last wrote hero.score?" }).click();
  await expectAt("rename_player", "*to++");
  await expect(app.statusBar).toContainText("This instruction wrote it last");
  await expect(variable("who")).toBeVisible();
  const { violations } = await new AxeBuilder({ page })
    .exclude(".monaco-editor")
    .include("[data-panel]")
    .analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes[0].html])).toEqual([]);
  await app
    .panel("Call stack")
    .getByRole("button", { name: `scores.c:${lineOf("Alexandria")}` })
    .click();
  await expect(variable("level")).toBeVisible();

  for (const [key, name, part] of [
    ["Alt+Shift+F11", "main", "Alexandria"],
    ["Shift+F10", "main", "Alexandria"],
    ["Shift+F10", "main", "= bonus"],
    ["F11", "bonus", "level > 9"],
    ["F10", "bonus", "10 * level"],
    ["Shift+F11", "main", "= bonus"],
    ["F5", "main", "0x42"],
    ["F10", "main", "== 30"],
  ]) {
    await app.stepWith(key);
    await expectAt(name, part);
  }

  await page.getByRole("tab", { name: "Profile" }).click();
  const profile = app.panel("Profile");
  await profile.getByRole("button", { name: "Profile", exact: true }).click();
  await expect(profile.getByRole("row").filter({ hasText: "rename_player" })).toBeVisible();
  await expect(source.locator(".view-line").filter({ hasText: "*to++" })).toContainText("10×");
  await profile.getByRole("button", { name: "Coverage" }).click();
  await profile.getByRole("button", { name: `${lineOf("1000")}`, exact: true }).click();
  await expect(source.locator(".view-line").filter({ hasText: "1000" })).toContainText(/did\snot\srun/);

  await app.stepWith("F5");
  await page.getByRole("tab", { name: "Transactions" }).click();
  await expect(
    app.panel("Transactions").getByRole("button", { name: `scores.c:${lineOf("0x42")}` }),
  ).toBeVisible();
  await app
    .panel("Transactions")
    .getByRole("button", { name: `scores.c:${lineOf("0x42")}` })
    .click();
  await expect(source).toContainText("0x42");

  await app.drop({ name: "game/src/scores.c", bytes: Buffer.from(`\n${text}`) });
  await expect(source.getByRole("alert")).toContainText("is not the one that was compiled");
  await app.notices.getByRole("button", { name: "Undo" }).click();
  await expect(source.getByRole("alert").filter({ hasText: "compiled" })).toHaveCount(0);
});
