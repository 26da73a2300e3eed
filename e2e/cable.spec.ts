import { mergeTests } from "@playwright/test";
import { ECHO_GUESTS, EVERY_BYTE } from "../app/testing/echo-guests.ts";
import { App, test as appTest, expect } from "./support/app.ts";
import { startWithCable, tcpClient } from "./support/cable.ts";
import { cart, print } from "./support/carts.ts";
import { test as commandTest, oneLine } from "./support/command.ts";

const test = mergeTests(appTest, commandTest);
const ECHO = cart(`.set reorder\n${ECHO_GUESTS.sio1()}`);

test("run --serial serves one client after another, for as long as it takes", async ({ shell }) => {
  const rom = shell.write(ECHO.name, ECHO.bytes);
  const began = performance.now();
  const { port, seen, ended } = await startWithCable(
    shell,
    "run",
    "SIO1",
    "--cart",
    rom,
    "--until",
    "bye",
    "--json",
  );
  expect(shell.pioscope("run", "--serial", `sio1=${port}`)).toMatchObject({
    status: 2,
    stderr: oneLine(/in use/),
  });
  for (const bytes of [EVERY_BYTE, Buffer.from("bye")]) {
    const { socket, heard } = await tcpClient(port);
    socket.write(bytes);
    await expect.poll(() => heard).toEqual([...bytes]);
    socket.destroy();
  }
  expect(await ended).toBe(0);
  // It waits nearly all the time, so unthrottled it would be far ahead of the clock. A busy host only slows it.
  const { cycles } = JSON.parse(seen.text.slice(seen.text.indexOf("{")));
  expect(cycles / 33_868.8).toBeLessThan(performance.now() - began);
});

test("run --press drives a program, and wrong values are refused", ({ shell }) => {
  const waitsForStart = `.set reorder
    li a0, 0x80020000; li a1, 34; li a2, 0x80020040; li a3, 34; li t1, 0x12; li t2, 0xb0; jalr t2
    li t1, 0x13; li t2, 0xb0; jalr t2
    1: lbu t0, 0x80020002; bne t0, 0xf7, 1b
    .set noreorder
    ${print("Pressed")}`;
  const run = [
    "run",
    "--cart",
    shell.write("a.rom", cart(waitsForStart).bytes),
    "--until",
    "Pressed",
    "--json",
  ];
  const { cycles } = JSON.parse(
    shell.pioscope(...run, "--press", "select@0x100000:5", "--press", "Start@9000000").stdout,
  );
  expect(cycles).toBeGreaterThan(9_000_000);
  expect(cycles).toBeLessThan(11_000_000);
  for (const [option, value, cause] of [
    ["--press", "jump@1", /The buttons are/],
    ["--speed", "fast", /Give a number/],
    ["--serial", "atcons=0", /On this machine, a channel must be/],
  ] as const)
    expect(shell.pioscope("run", option, value)).toMatchObject({ status: 2, stderr: oneLine(cause) });
});

/** Stands in for Web Serial, with one port whose far end is `window.farEnd`. */
function mockSerialPort() {
  const farEnd = { options: null, heard: [] as number[], isOpen: false, line: null };
  const readable = () =>
    new ReadableStream({ start: (controller) => Object.assign(farEnd, { line: controller }) });
  const port = {
    open: async (options: object) => {
      const writable = new WritableStream({ write: (bytes) => void farEnd.heard.push(...bytes) });
      Object.assign(port, { readable: readable(), writable });
      Object.assign(farEnd, { options, isOpen: true });
    },
    close: async () => Object.assign(farEnd, { isOpen: false }),
  };
  const fail = (message: string, isGone: boolean) => {
    farEnd.line.error(new Error(message));
    Object.assign(port, { readable: isGone ? null : readable() });
  };
  Object.assign(window, { farEnd: Object.assign(farEnd, { fail }) });
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
}

test("the page's machine is reached through the relay and through Web Serial", async ({
  shell,
  page,
  pageErrors: _,
}) => {
  const { port, url } = await startWithCable(shell, "serve", "sio1");
  const app = new App(page);
  await page.addInitScript(mockSerialPort);
  await page.goto(url);
  await app.expectText("PSX>");
  await app.drop(ECHO);
  await expect(page.getByTestId("post-display")).toHaveAttribute("data-value", "EC");
  await page.getByRole("button", { name: "SIO1", exact: true }).click();
  const cable = page.getByTestId("cable");
  await expect(cable).toHaveText(`:${port} listening`);

  const { socket, heard } = await tcpClient(port);
  const sent = [...EVERY_BYTE, ...Buffer.from("\x1bc first")];
  socket.write(Uint8Array.from(sent));
  await expect.poll(() => heard).toEqual(sent);
  await expect(cable).toHaveText(`:${port} connected`);

  await test.step("going back replays what came, and what comes meanwhile waits", async () => {
    await app.pause();
    await app.panel("POST").getByRole("row").last().getByRole("button").first().click();
    await expect(app.terminal).not.toContainText("first");
    socket.write(" second");
    await page.keyboard.press("F5");
    await app.expectText("first second");
    await expect.poll(() => heard).toEqual([...sent, ...Buffer.from(" second")]);
    socket.destroy();
  });

  await test.step("a real port outlasts a bad character, but not being pulled out", async () => {
    await cable.click();
    const dialog = page.getByRole("dialog");
    await dialog.getByLabel("Baud rate").fill("57600");
    await dialog.getByRole("button", { name: "Choose a port…" }).click();
    await expect(dialog).toContainText("Wired to a port at 57600 8N1");
    await page.keyboard.press("Escape");
    await page.evaluate(() => farEnd.fail("Framing error", false));
    await expect(app.notices).toContainText("Framing error");
    await page.evaluate((bytes) => farEnd.line.enqueue(Uint8Array.from(bytes)), [...EVERY_BYTE]);
    await expect.poll(() => page.evaluate(() => farEnd.heard)).toEqual([...EVERY_BYTE]);
    expect(await page.evaluate(() => farEnd.options)).toMatchObject({ baudRate: 57600, flowControl: "none" });
    await page.evaluate(() => farEnd.fail("The device has been lost.", true));
    await expect(app.notices).toContainText("sio1 is no longer wired to its port. The device has been lost.");
    await expect.poll(() => page.evaluate(() => farEnd.isOpen)).toBe(false);
    await expect(cable).toHaveText(`:${port} listening`);
  });
});
