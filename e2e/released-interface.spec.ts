// Scripts depend on every name in released-interface.json, which was recorded from the build of each release.
// Add to it at a release. Never change or remove a line.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findFlashPart } from "../app/machine/expansion/cart/flash-parts.ts";
import released from "./released-interface.json" with { type: "json" };
import { expect, test as pageTest } from "./support/app.ts";
import { ROOT, test } from "./support/command.ts";
import { OBSERVERS } from "./support/interface.ts";

function textOf(folder: string, extension: string) {
  const names = readdirSync(join(ROOT, folder)).filter((name) => name.endsWith(extension));
  return names.map((name) => readFileSync(join(ROOT, folder, name), "utf8")).join("\n");
}

for (const [kind, observe] of Object.entries(OBSERVERS)) {
  test(`the released ${kind} are all there`, ({ shell }) => {
    const present = observe(shell);
    expect(released[kind].filter((name) => !present.includes(name))).toEqual([]);
  });
}

test("each released name of a flash part gives a part of the same size", () => {
  const sizes = Object.keys(released["flash parts"]).map((name) => [name, findFlashPart(name)?.bytes]);
  expect(Object.fromEntries(sizes)).toEqual(released["flash parts"]);
});

// The unit tests provoke each of these. This keeps one from being renamed there and in the code together.
test("the released problem codes and other names are in the command, and the codes in the manual", () => {
  const [command, manual] = [textOf("dist/cli", ".js"), textOf("docs", ".md")];
  const codes = released["problem codes"];
  expect([...codes, ...released["other names"]].filter((name) => !command.includes(`"${name}"`))).toEqual([]);
  expect(codes.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});

pageTest("the released test ids are on the page", async ({ app, page }) => {
  for (const id of released["test ids"]) await expect(page.getByTestId(id), id).toHaveCount(1);
  await app.pause();
  await expect(page.getByTestId("post-display")).toHaveAttribute("data-value", /^[\dA-F]{2}$/);
  await expect(page.getByTestId("open-file")).toHaveAttribute("type", "file");
  await expect(app.terminal.locator(".xterm")).toBeVisible();
});
