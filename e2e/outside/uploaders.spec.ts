/** Other people's uploaders, unchanged, on a device file that socat joins to a cable. */
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mergeTests } from "@playwright/test";
import { GREETING, greeterExe } from "../../app/testing/outside/greeter.ts";
import { outside } from "../../app/testing/outside/outside-files.ts";
import { App, test as appTest, expect } from "../support/app.ts";
import { startWithCable } from "../support/cable.ts";
import { test as commandTest, type Shell } from "../support/command.ts";

const test = mergeTests(appTest, commandTest);
const find = (name: string) => outside.path({ skip: (why) => test.skip(true, why) }, name);

test.skip(() => spawnSync("socat", ["-V"]).status !== 0, "It needs socat.");

async function deviceFile(shell: Shell, port: number) {
  const path = join(shell.folder, "psx");
  await shell.start(
    "socat",
    ["-d", "-d", `PTY,link=${path},rawer`, `TCP:127.0.0.1:${port}`],
    /data transfer loop/,
  );
  return path;
}

async function uploadWithMcomms(shell: Shell, mcomms: string, port: number) {
  const args = [
    "-dev",
    await deviceFile(shell, port),
    "-nocons",
    "run",
    shell.write("greeter.exe", greeterExe()),
  ];
  const { status, stdout } = shell.exec(mcomms, args);
  expect(stdout).not.toContain("ERROR");
  expect(status).toBe(0);
}

test("mcomms uploads to n00bROM under run, and the program runs", async ({ shell }) => {
  const [mcomms, rom] = ["mcomms", "n00brom.rom"].map(find);
  const { port, ended, seen } = await startWithCable(
    shell,
    "run",
    "sio1",
    "--cart",
    rom,
    "--until",
    GREETING,
  );
  await uploadWithMcomms(shell, mcomms, port);
  expect(await ended).toBe(0);
  expect(seen.text).toContain(GREETING);
});

test("mcomms uploads to n00bROM in the page, and the program runs", async ({ shell, page }) => {
  const [mcomms, rom] = ["mcomms", "n00brom.rom"].map(find);
  const { port, url } = await startWithCable(shell, "serve", "sio1");
  const app = new App(page);
  await page.goto(url);
  await app.expectText("PSX>");
  await app.drop({ name: "n00brom.rom", bytes: readFileSync(rom) });
  await expect(app.notices).toContainText("Opened n00brom.rom");
  await uploadWithMcomms(shell, mcomms, port);
  await page.getByRole("button", { name: "Kernel", exact: true }).click();
  await app.expectText(GREETING);
});

test("psx232h's client uploads, reads the same bytes back, and runs a program", async ({ shell }) => {
  const [client, firmware] = ["psx232h.py", "psx232h_debug.elf"].map(find);
  test.skip(shell.exec("python3", ["-c", "import serial"]).status !== 0, "It needs Python with pyserial.");
  const options = ["--cart-type", "psx232h", "--exe", firmware, "--until", GREETING];
  const { port, ended } = await startWithCable(shell, "run", "usb", ...options);
  const device = await deviceFile(shell, port);
  const call = (command: string, ...args: string[]) =>
    expect(shell.exec("python3", [client, command, device, ...args]).stdout).toContain("Operation Complete");
  const data = randomBytes(0x20000);
  call("-bin", shell.write("sent.bin", data), "80040000");
  call("-dump", "back.bin", "80040000", "20000");
  expect(shell.read("back.bin").equals(data)).toBe(true);
  call("-exe", shell.write("greeter.exe", greeterExe()));
  expect(await ended).toBe(0);
});
