import { readdirSync } from "node:fs";
import { join } from "node:path";
import { caseText } from "../app/testing/case-files.ts";
import { expect, test as inPage } from "./support/app.ts";
import { oneLine, test } from "./support/command.ts";

const TWO_FILES = String.raw`.psx
.create "..\build\ram.bin", 0x80100000
  .ascii name
.close
.create "head.bin", 0x1f000000
  .db size, LEVEL
.close`;
const NAMES = ["--strequ", 'name=a"\\', "--equ", "size=1+2", "-D", "LEVEL=4"];

test("asm knows armips source, and run enters the cart", ({ shell }) => {
  const source = shell.write("a.txt", caseText("armips-cart.asm"));
  expect(shell.pioscope("asm", source, "-o", "t.rom")).toMatchObject({ status: 0, stderr: "" });
  expect([shell.read("t.rom").length, readdirSync(shell.folder).sort()]).toEqual([234, ["a.txt", "t.rom"]]);
  const { post } = JSON.parse(
    shell.pioscope("run", "--cart", "t.rom", "--cycles", "100000", "--json").stdout,
  );
  expect(post.slice(0, 2)).toEqual([0x0f, 0x5a]);
});

test("asm writes each of several files beside the image, and nowhere else", ({ shell }) => {
  const source = shell.write("out/a.asm", TWO_FILES);
  const { status, stderr } = shell.pioscope("asm", source, "-o", "out/all.rom", ...NAMES);
  expect([status, stderr]).toEqual([0, oneLine(/'head.bin', then '.*ram.bin'/)]);
  expect(readdirSync(join(shell.folder, "out")).sort()).toEqual(["a.asm", "all.rom", "head.bin", "ram.bin"]);
  expect(["all.rom", "head.bin", "ram.bin"].map((name) => `${shell.read(`out/${name}`)}`)).toEqual([
    '\x03\x04a"\\',
    "\x03\x04",
    'a"\\',
  ]);
  shell.pioscope("asm", source, "-o", "head.bin", ...NAMES);
  expect([...shell.read("head.bin")]).toEqual([3, 4]);
});

test("asm lets no file of the source's overwrite the source", ({ shell }) => {
  const { status, stderr } = shell.pioscope(
    "asm",
    shell.write("ram.bin", TWO_FILES),
    "-o",
    "all.rom",
    ...NAMES,
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining("part of the source")]);
  expect(`${shell.read("ram.bin")}`).toBe(TWO_FILES);
});

test("asm names a dialect that it lacks, in one line", ({ shell }) => {
  const source = shell.write("a.asm", 'arch psx.cpu\noutput "a.bin", create\norigin 0\nlui t0,$1F80\n');
  expect(shell.pioscope("asm", source, "-o", "a.bin")).toMatchObject({ status: 2, stderr: oneLine(/bass/) });
});

inPage("a dropped armips project is explained, built and stopped on a line", async ({ app, page }) => {
  const source = caseText("armips-cart.asm").replace(".db     0x5A, 0", '.incbin "codes.raw"');
  await app.drop(
    { name: "cart.asm", bytes: Buffer.from(source) },
    { name: "codes.raw", bytes: Uint8Array.of(0x5a, 0) },
  );
  await expect(app.panel("Editor").getByRole("status")).toContainText("cart.asm: 234 bytes at 1F000000h");

  await page.locator(".view-line").getByText(".create", { exact: true }).hover();
  await expect(page.getByText("Start an output file, whose first byte")).toBeVisible();

  await page.locator(".view-line").first().click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("remark");
  await page.keyboard.press("Control+/");
  await expect(page.locator(".view-line", { hasText: "remark" })).toHaveText(/^;\sremark$/);
  for (let line = 0; line < 4; line++) await page.keyboard.press("ArrowUp");
  await page.keyboard.press("F9");
  await page.keyboard.press("Control+Enter");
  await expect(app.statusBar).toContainText("Breakpoint at 1F0000E4h");
  await expect(page.getByTestId("post-display")).toHaveAttribute("data-value", "5A");
});
