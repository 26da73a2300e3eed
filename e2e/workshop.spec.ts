import type { Page } from "@playwright/test";
import { type App, expect, test } from "./support/app.ts";
import { cart, cartSource, print } from "./support/carts.ts";

const FAULTY_LINE = "sb $t1, 0x2080($t0)";
const FAULTY = cartSource(["lui $t0, 0xbf80", "li $t1, 0x42", FAULTY_LINE, print("It works\n")].join("\n"));

async function typeSource(app: App, source: string) {
  await app.layout("Code");
  await app.page.getByRole("button", { name: "Post-boot hook" }).click();
  await app.page.locator(".view-lines").click();
  await app.page.keyboard.press("Control+a");
  await app.page.keyboard.insertText(source);
}

function line(page: Page, text: string) {
  return page.locator(".view-line", { hasText: text });
}

async function expectCurrentLine(page: Page, text: string) {
  const top = async (selector) => (await selector.boundingBox())?.y;
  await expect
    .poll(async () => (await top(page.locator(".source-current"))) === (await top(line(page, text))))
    .toBe(true);
}

test("a faulty cart is typed, explained, stepped back to and fixed, and survives a reload", async ({
  app,
  page,
}) => {
  await typeSource(app, FAULTY);
  await page.keyboard.press("Control+Enter");
  await app.expectText(/t0 +BF800000.*PSX>/);

  const problems = await app.showPanel("Problems");
  await problems.getByText(/Write of BF802080h is outside EXP2's 128-byte window/).click();
  await expectCurrentLine(page, FAULTY_LINE);
  await page.keyboard.press("F11");
  await expect(app.statusBar).toContainText("Paused at 80000080");
  await app.stepWith("Shift+F10");
  await expect(app.panel("Disassembly").locator("[aria-current]")).toContainText("sb");
  await expectCurrentLine(page, FAULTY_LINE);

  await line(page, FAULTY_LINE).click();
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.type("sb $t1, 0x2041($t0) ");
  await page.keyboard.press("F9");
  await page.keyboard.press("Control+Enter");
  await expect(app.statusBar).toContainText("Breakpoint at 1F00010Ch");
  await page.keyboard.press("F5");
  await app.showPanel("Console");
  await app.expectText(/It works\s*PSX>/);

  await page.reload();
  await expect(app.statusBar).toContainText("Breakpoint at 1F00010Ch");
  await expectCurrentLine(page, "sb $t1, 0x2041($t0)");
  await expect(app.panel("Breakpoints")).toContainText("cart.s:8");
  await page.keyboard.press("F5");
  await app.expectText(/It works\s*PSX>/);

  await test.step("Undo leaves the source in view, however long the machine waits at its reset", async () => {
    await page.getByRole("button", { name: "Remove all breakpoints" }).click();
    await app.open(cart(print("Another")));
    await app.open(cart(print("A third"), "third.rom"));
    await app.expectText("A third");
    await page.evaluate(`{
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (...message) {
        if (!message[0].argumentList?.some(({ value }) => value === "resume")) postMessage.apply(this, message);
      };
    }`);
    await app.notices.getByRole("button", { name: "Undo" }).click();
    await expect(app.statusBar).toContainText("Paused at BFC00000");
    await expect(app.panel("Disassembly").locator("[aria-current]")).toContainText("BFC00000");
    await expect(line(page, "sb $t1, 0x2041($t0)")).toBeVisible();
    await expect(page.getByRole("group", { name: "Files" })).toHaveText("cart.s");
  });
});

test("the editor marks errors, completes, explains and finds definitions", async ({ app, page }) => {
  await typeSource(app, "target: nop\naddu $t0, $t1, $oops\nj target\nsw $t0, ");
  await expect(app.panel("Editor").getByRole("status").last()).toContainText("cart.s:2");
  await expect(page.locator(".squiggly-error").first()).toBeAttached();
  await page.keyboard.type("EXP1_DE");
  await expect(page.locator(".suggest-widget")).toContainText("EXP1_DELAY");
  await page.keyboard.press("Tab");
  await line(page, "sw $t0").getByText("EXP1_DELAY").hover();
  await expect(page.locator(".monaco-hover").first()).toContainText("Read delay");
  await line(page, "j target").getByText("target").click();
  await page.keyboard.press("F12");
  await expect(page.locator(".active-line-number")).toHaveText("1");
});

test("dropped sources include each other, and the ROM is downloaded at a chip's size", async ({
  app,
  page,
}) => {
  const text = (name, source) => ({ name, bytes: new TextEncoder().encode(source) });
  await app.drop(
    text("part.s", `nop\naddiu $t0, $zero, 1\n${print("From two files")}`),
    text("main.s", cartSource('.include "lib/part.s"')),
  );
  await expect(app.panel("Editor")).toContainText(/main\.s: \d+ bytes/);
  await page.keyboard.press("Control+Enter");
  await app.expectText("From two files");
  const rom = await app.downloaded(() => app.choose("Download", "The ROM, padded to 128 KiB"));
  expect([rom.length, rom.readUInt32LE(0), rom.at(-1)]).toEqual([128 * 1024, 0x1f000100, 0xff]);
});

test("the built-in BIOS is stepped through in its source, with its call stack", async ({ app, page }) => {
  await app.layout("Code");
  await app.choose("Add", "Code address…");
  await page.getByRole("dialog").getByLabel("Address").fill("nowhere");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText(
    'no symbol or register named "nowhere"',
  );
  await page.getByRole("dialog").getByLabel("Address").fill("find_console");
  await page.keyboard.press("Enter");
  await expect(app.panel("Breakpoints")).toContainText("find_console");
  await page.keyboard.press("Control+Shift+F5");
  await expect(app.panel("Editor")).toContainText("bios/console.s");
  await expect(await app.showPanel("Call stack")).toContainText(/find_console.*start_kernel.*boot/);
  await app.stepWith("Shift+F11");
  await expect(app.panel("Editor")).toContainText("bios/boot.s");
  await app.stepWith("Shift+F6");
  await expect(app.statusBar).toContainText("Breakpoint at");
});

test("registers, memory and code are edited, and a byte's last writer is found", async ({ app, page }) => {
  await app.open(cart("lui $s0, 0x8002; li $t0, 0x5a; sb $t0, 3($s0); 1: b 1b; nop"));
  await app.expectText("Licensed");
  await app.layout("Code");
  await expect(app.panel("Registers").getByRole("textbox", { name: "s0", exact: true })).toHaveValue(
    "80020000",
  );
  await app.pause();
  const fill = async (locator, text) => {
    await locator.fill(text);
    await page.keyboard.press("Enter");
  };
  await fill(app.panel("Registers").getByRole("textbox", { name: "s1", exact: true }), "$s0 + d2ac");
  await expect(app.panel("Registers").getByRole("textbox", { name: "s1", exact: true })).toHaveValue(
    "8002D2AC",
  );

  const memory = app.panel("Memory");
  await fill(memory.getByLabel("Go to memory"), "s0");
  await memory.getByRole("application").focus();
  await expect(memory).toContainText("word 5A000000");
  await page.keyboard.type("c3");
  await expect(memory.locator(".hex-changed")).toHaveText("C3");
  await fill(memory.getByLabel("Search memory"), "5A");
  await expect(memory.locator(".hex-cursor")).toHaveText("5A");
  await memory.getByRole("button", { name: "Who wrote this byte last?" }).click();
  const current = app.panel("Disassembly").locator("[aria-current]");
  await expect(current).toContainText(/sb\s+t0, 3\(s0\)/);

  await current.dblclick({ position: { x: 40, y: 8 } });
  await fill(page.getByLabel(/^Instruction at/), "sb t0, 2(s0)");
  await expect(current).toContainText(/sb\s+t0, 2\(s0\)/);
  await app.stepWith("F11");
  await expect(memory).toContainText("word 005A0000");
});

test("a stale line of the cache is marked, and a symbol file names addresses", async ({ app }) => {
  const routine =
    "li $s0, 0x80020000; li $t0, 0x03e00008; sw $t0, 0($s0); jalr $s0; nop; sw $zero, 0($s0); 1: b 1b; nop";
  await app.open(cart(routine), {
    name: "names.sym",
    bytes: new TextEncoder().encode("80020000 routine\r\n1F000100 my_hook\r\n"),
  });
  await app.expectText("Licensed");
  await app.layout("Code");
  await app.pause();
  await app.panel("Disassembly").getByLabel("Go to code").fill("my_hook");
  await app.page.keyboard.press("Enter");
  await expect(app.panel("Disassembly")).toContainText("my_hook:");
  await expect(await app.showPanel("Cache")).toContainText(/1 stale.*03E00008!/s);
});

test("clicking a POST code takes the terminal back too, and running on brings it forward", async ({
  app,
  page,
}) => {
  await app.type("help");
  await app.expectText("poke");
  await app.panel("POST").getByRole("button", { name: "07", exact: true }).click();
  await expect(page.getByTestId("post-display")).toHaveAttribute("data-value", "06");
  await expect(app.terminal).not.toContainText("PSX>");
  await app.statusBar.getByRole("button", { name: /in the past/ }).click();
  await app.expectText("poke");
});
