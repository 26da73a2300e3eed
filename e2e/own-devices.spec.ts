import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/app.ts";
import { cart, cartSource } from "./support/carts.ts";
import { test as commandTest, oneLine, ROOT } from "./support/command.ts";
import { saveWorkspace, source } from "./support/work.ts";

const SANDBOX = /load-script-|strip-types-|ts\.worker-/;

const ADDER = `import type { Device } from "pioscope"; let beats: number = 0;
export default { name: "Adder", address: 0x1f802050, size: 2, state: { sum: 0 },
registers: [{ offset: 0, name: "SUM" }, { offset: 1, name: "BEATS" }],
peek: (port, offset) => (offset ? beats : port.state.sum),
write(port, offset, value) { beats++; port.state.sum += value; if (offset) throw new Error("Not there."); },
} satisfies Device<{ sum: number }>;`;

const CART = cartSource("li $t0, 0x11; sb $t0, ADDER_SUM; nop; nop\nli $t0, 0x22; sb $t0, ADDER_SUM");

test("a device is typed in the editor, talked to, seen, taken back, and still there after a reload", async ({
  app,
  page,
}) => {
  const fetched: string[] = [];
  page.context().on("request", (request) => fetched.push(request.url()));
  const replaceText = async (text: string) => {
    await page.locator(".view-lines").click();
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText(text);
  };
  await page.reload();
  await app.layout("Code");
  await page.getByRole("button", { name: "Post-boot hook" }).click();
  await replaceText(CART);
  await app.expectText("PSX>");
  expect(fetched.filter((url) => /assets/.test(url)).length).toBeGreaterThan(5);
  expect(fetched.filter((url) => SANDBOX.test(url))).toEqual([]);

  await app.choose("New file", "Device");
  await expect(page.locator(".view-lines")).toContainText("A device on the expansion port");
  await replaceText(ADDER);
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("End");
  await page.keyboard.type("reset: (port) => port.dr");
  await expect(page.locator(".suggest-widget")).toContainText("dreq");
  await page.keyboard.press("Tab");
  await page.keyboard.type('("no"),');
  await expect(page.locator(".squiggly-warning")).toHaveCount(1);
  await expect(app.panel("Editor")).toContainText("device.ts has changed since it was plugged in");
  await page.keyboard.press("Control+Enter");

  const devices = await app.showPanel("Devices");
  const expectRegisters = async (sum: string, beats: string) => {
    await expect(devices.getByLabel("ADDER_SUM value")).toHaveValue(sum);
    await expect(devices.getByLabel("ADDER_BEATS value")).toHaveValue(beats);
  };
  await expectRegisters("33", "02");
  expect(fetched.filter((url) => SANDBOX.test(url))).toHaveLength(3);
  await app.pause();

  const list = await app.showPanel("Transactions");
  await list.getByLabel("Address range").fill("ADDER_SUM");
  await page.keyboard.press("Enter");
  const beats = list.getByRole("row");
  await expect(beats).toHaveText([/EXP2 writeADDER_SUM11.*1F802050/, /EXP2 writeADDER_SUM22.*1F802050/]);
  await beats
    .last()
    .getByTitle(/Travel to cycle/)
    .click();
  await app.showPanel("Devices");
  await expectRegisters("11", "01");

  await page.reload();
  await app.showPanel("Devices");
  await expectRegisters("33", "02");
  await devices.getByRole("button", { name: "device.ts" }).click();
  await expect(page.locator(".view-lines")).toContainText('port.dreq("no")');
});

test("a dropped device that throws is shown at its line, and comes back by Undo and in a workspace", async ({
  app,
  page,
}) => {
  await app.drop(source("adder.ts", ADDER), cart("li $t0, 7; sb $t0, 0x1f802050; sb $t0, 0x1f802051"));
  const crash = "adder.ts:5: write() of the device Adder threw Error: Not there.";
  await expect(app.statusBar).toContainText(crash);
  const workspace = await saveWorkspace(app);
  await (await app.showPanel("Problems")).getByRole("button", { name: "Show the line" }).click();
  await expect(page.locator(".active-line-number")).toHaveText("5");

  await app.drop(
    source("rival.js", 'export default { name: "Rival", address: 0x1f802051, size: 1, read() {} };'),
  );
  await expect(app.notices).toContainText("Rival and Adder both answer at 1F802051h.");

  const devices = await app.showPanel("Devices");
  const unplug = () => devices.getByRole("button", { name: "Unplug" }).click();
  await unplug();
  await expect(app.notices).toContainText("Removed the device adder.ts.");
  await app.expectText("PSX>");
  await app.notices.getByRole("button", { name: "Undo" }).click();
  await expect(app.statusBar).toContainText(crash);

  await unplug();
  await app.expectText("PSX>");
  await app.open({ name: "saved.pioscope", bytes: workspace });
  await expect(app.notices).toContainText("paused where it was saved");
  await app.showPanel("Devices");
  await expect(devices.getByLabel("ADDER_BEATS value")).toHaveValue("02");
});

commandTest("--device runs scripts, and a run with none does not load the sandbox", ({ shell }) => {
  const rom = shell.write(
    "cart.rom",
    cart("li $t0, 7; sb $t0, 0x1f802050; sb $t0, 0x1f802058; sb $t0, 0x1f802051").bytes,
  );
  const adder = shell.write("adder.ts", ADDER);
  const bell = shell.write(
    "bell.js",
    'export default { name: "Bell", address: 0x1f802058, size: 1, write: (port) => port.print("ding") };',
  );
  const { status, stdout } = shell.pioscope(
    "run",
    "--cart",
    rom,
    "--device",
    adder,
    "--device",
    bell,
    "--dump",
    "0x1f802050:2",
    "--json",
  );
  expect([status, JSON.parse(stdout)]).toMatchObject([
    125,
    {
      stop: "crash",
      tty: { Bell: "ding" },
      dumps: [{ hex: "0e02" }],
      diagnostics: [{ code: "device-failed", message: expect.stringMatching(/^adder.ts:5: .*Not there/) }],
    },
  ]);
  expect(
    shell.pioscope(
      "run",
      "--device",
      adder,
      "--device",
      shell.write("twin.ts", ADDER.replace("Adder", "Twin")),
    ),
  ).toMatchObject({
    status: 2,
    stderr: oneLine(/Twin and Adder both answer at 1F802050h/),
  });

  const copy = join(shell.folder, "without");
  cpSync(join(ROOT, "dist/cli"), join(copy, "dist/cli"), { recursive: true });
  cpSync(join(ROOT, "package.json"), join(copy, "package.json"));
  for (const name of readdirSync(join(copy, "dist/cli")).filter((each) => SANDBOX.test(each)))
    rmSync(join(copy, "dist/cli", name));
  const runWithout = (...args: string[]) =>
    shell.exec(process.execPath, [join(copy, "dist/cli/pioscope.js"), "run", "--until", "PSX>", ...args])
      .status;
  expect(runWithout()).toBe(0);
  expect(runWithout("--device", bell)).not.toBe(0);
});
