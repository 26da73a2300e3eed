import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "./support/app.ts";
import { cart, OPEN_REDUX_PORTS, print, reduxBios } from "./support/carts.ts";

test("the page reaches the prompt by itself, and answers a command", async ({ app, page }) => {
  await app.type("peek 1f801008");
  await app.expectText("0013243F");
  await expect(page.getByTestId("post-display")).toHaveAttribute("data-value", "09");
  await expect(app.panel("POST").getByRole("row").nth(1)).toContainText("0FCalls the pre-boot hook");
  await expect(page.getByTestId("memory-control")).toContainText(
    /bytehalfwordword.*?read, in a loop7 207 ns13 384 ns25 738 ns/,
  );
  await expect(app.statusBar).toContainText("waiting on DUART_SRA");
});

test("a dropped cart's hook runs and prints, and its panel says so", async ({ app }) => {
  await app.drop(cart(print("Dropped and running\n"), "no-extension"));
  await app.expectText("Dropped and running");
  await expect(app.panel("Cart").locator("[data-hook=postBoot]")).toContainText("1F000100 entered");
  await expect(app.panel("Cart").locator("[data-hook=preBoot]")).toHaveText("none");
});

test("a wrong file gets one message, and the machine runs on as it was", async ({ app }) => {
  await app.type("marker");
  await app.open({
    name: "<b>photo.png",
    bytes: Uint8Array.from([0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 0]),
  });
  await expect(app.notices.getByRole("alert")).toHaveText([/^<b>photo\.png: .*PNG/]);
  await app.type("peek 1f801020");
  await app.expectText(/marker.*00001125/);
});

test("a .zip with two carts gets a question", async ({ app, page }) => {
  const archive = zipSync({
    "one.rom": cart(print("First")).bytes,
    "two.rom": cart(print("Second")).bytes,
    "readme.txt": new TextEncoder().encode("Read me."),
  });
  await app.open({ name: "carts.zip", bytes: archive });
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /two\.rom/ })
    .click();
  await app.expectText("Second");
});

test("a BIOS that speaks on another channel brings that tab forward", async ({ app }) => {
  await app.open(reduxBios("Only here"));
  await app.expectText("Only here");
  await expect(app.terminal).toHaveAttribute("data-channel", "redux");
});

test("the console is searched and saved", async ({ app, page }) => {
  await app.terminal.click();
  await page.keyboard.press("Control+f");
  await page.getByLabel("Search the console").fill("absent");
  await expect(page.getByText("No match")).toBeVisible();
  await page.getByLabel("Search the console").fill("baud");
  await expect(page.getByText("No match")).toBeHidden();
  const saved = await app.downloaded(() => page.getByRole("button", { name: "Save as a file" }).click());
  expect(`${saved}`).toMatch(/^pioscope BIOS.*PSX> $/s);
});

test("a guest's text stays text, and cannot make the terminal type", async ({ app, page }) => {
  const message = `${OPEN_REDUX_PORTS}; b 1f; nop; 2: .asciz "<img src=x>"; .balign 4; 1: la $t0, 2b; sw $t0, REDUX_MESSAGE`;
  await app.open(cart(`${message}; ${print("<i>plain</i>\\033[c\\033[6n\n").replaceAll("\\\\", "\\")}`));
  await expect(app.notices).toContainText("<img src=x>");
  await app.expectText(/<i>plain<\/i>\s*PSX>\s*$/);
  await app.type("help");
  await app.expectText("PSX> help");
  await expect(page.locator("img, i")).toHaveCount(0);
});

test("the echo example answers on channel B, by interrupt", async ({ app, page }) => {
  await app.choose("Examples", "Echo on channel B");
  await app.expectText(/channel B.*PSX>/i);
  await page.getByRole("button", { name: "DUART B" }).click();
  await app.type("there and back");
  await app.expectText("there and back");
  await expect(app.terminal).toHaveAttribute("data-channel", "duartB");
  await expect(
    (await app.showPanel("DUART")).getByRole("group", { name: "DUART_IMR" }).getByLabel("DUART_IMR value"),
  ).not.toHaveValue("00");
});

test("the DUART panel sends a break, and its switches drive the input pins", async ({ app }) => {
  await app.open(cart("1: b 1b; nop"));
  await app.expectText("Licensed");
  const duart = await app.showPanel("DUART");
  await duart.getByRole("region", { name: "Channel A" }).getByRole("button", { name: "Send" }).click();
  await app.page.getByRole("menuitem", { name: /^A break/ }).click();
  await expect(duart.getByRole("region", { name: "Channel A" })).toContainText("break");
  const before = await duart.getByLabel("DUART_IP value").inputValue();
  await duart.getByRole("switch", { name: "IP3" }).click();
  await expect(duart.getByLabel("DUART_IP value")).toHaveValue(
    (Number.parseInt(before, 16) ^ 8).toString(16).toUpperCase(),
  );
});

test("the address map follows RAM_SIZE", async ({ app }) => {
  await app.type("poke 1f801060 d88");
  await expect(await app.showPanel("Address map")).toContainText(/00200000–003FFFFF\s*2 MiB\s*High-Z/);
});

test("the screen shows the picture, and its keys press the pad", async ({ app, page }) => {
  const store = (port, words) => words.map((word) => `li $t0, ${word}; sw $t0, ${port}`).join("\n");
  const waitForStart = `li $a0, 0x80020000; li $a1, 34; li $a2, 0x80020040; li $a3, 34; li $t2, 0xb0; jalr $t2; li $t1, 0x12
    li $t2, 0xb0; jalr $t2; li $t1, 0x13; li $a0, 2; syscall; 1: lhu $t0, 0x80020002; nop; bne $t0, 0xfff7, 1b; nop`;
  await app.open(
    cart(
      `${store("GP1", [0, 0x08000001, 0x03000000])}\n${waitForStart}\n${store("GP0", [0x0200ff00, 0, 0x00f00140])}`,
    ),
  );
  const screen = await app.showPanel("Screen");
  await expect(screen).toContainText("320 × 240");
  const green = () =>
    screen
      .locator("canvas")
      .evaluate((canvas: HTMLCanvasElement) => canvas.getContext("2d")?.getImageData(5, 5, 1, 1).data[1]);
  expect(await green()).toBe(0);
  await screen.getByRole("application").click();
  await page.keyboard.down("Enter");
  await expect.poll(green).toBeGreaterThan(240);
});

test("OpenBIOS shows its codes and its text, and its hooks can be forced", async ({ app, page }) => {
  const path = join(process.env.PIOSCOPE_OUTSIDE ?? "", "openbios.bin");
  test.skip(!existsSync(path), "needs openbios.bin in PIOSCOPE_OUTSIDE");
  await app.drop({ name: "openbios.bin", bytes: readFileSync(path) }, cart(print("Forced in")));
  await app.expectText("KERNEL SETUP!");
  await expect(app.panel("POST").locator("tbody td:first-child")).toHaveText(
    "0F 0E 01 02 03 04 01 03 04 05 06 02 05 06 07".split(" "),
  );
  await page.getByRole("button", { name: "Force the hooks" }).click();
  await app.expectText("Forced in");
});
