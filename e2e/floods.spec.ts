import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mergeTests } from "@playwright/test";
import { expect, test as pageTest } from "./support/app.ts";
import { assembled } from "./support/carts.ts";
import { test as commandTest, PIOSCOPE } from "./support/command.ts";

const test = mergeTests(pageTest, commandTest);
const FLOOD = assembled(readFileSync(join(import.meta.dirname, "support/gpu-flood.s"), "utf8"));

test.describe("while a guest floods the GPU", () => {
  test("--cycles is heard, and the report says what was wrong", async ({ shell }) => {
    const args = [PIOSCOPE, "run", "--cart", shell.write("a.rom", FLOOD), "--cycles", "3000000", "--json"];
    const { seen, ended } = await shell.start(process.execPath, args, /"stop"/);
    expect(await ended).toBe(0);
    expect(JSON.parse(seen.text)).toMatchObject({ stop: "cycles", diagnostics: [{ code: "gpu-overrun" }] });
  });

  test("Ctrl-C is heard", async ({ shell }) => {
    const args = [PIOSCOPE, "run", "--cart", shell.write("a.rom", FLOOD), "--cycles", "0"];
    const { child, seen, ended } = await shell.start(process.execPath, args, /Flooding the GPU/);
    // The text comes just before the flood.
    await new Promise((resolve) => setTimeout(resolve, 500));
    child.kill("SIGINT");
    expect(await ended, seen.text).toBe(130);
  });

  test("Pause is heard", async ({ app }) => {
    await app.open({ name: "flood.rom", bytes: FLOOD });
    await expect(await app.showPanel("Problems")).toContainText("16-word FIFO");
    await app.pause();
  });
});
