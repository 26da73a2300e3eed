import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { unpackedEarlier, unpackedFromDebian } from "./debian-chromium.ts";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const INSTALL_TIMEOUT_MS = 300_000;

function onPath(): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  // Ubuntu's chromium-browser is a stub that fails until its snap is installed.
  return candidates.find((path) => existsSync(path) && spawnSync(path, ["--version"]).status === 0);
}

function inPlaywrightCache(): string | undefined {
  const path = chromium.executablePath();
  return existsSync(path) ? path : undefined;
}

function installed(): string | undefined {
  const playwright = createRequire(import.meta.url).resolve("@playwright/test/cli");
  spawnSync(process.execPath, [playwright, "install", "chromium", "--no-shell"], {
    stdio: "inherit",
    timeout: INSTALL_TIMEOUT_MS,
  });
  return inPlaywrightCache();
}

/** The path of a Chromium: from CHROMIUM, PATH or an earlier run, or else newly got from Playwright or Debian. */
export async function findBrowser(): Promise<string> {
  const path =
    process.env.CHROMIUM ||
    (onPath() ?? inPlaywrightCache() ?? unpackedEarlier() ?? installed() ?? unpackedFromDebian());
  if (!path) throw new Error("No Chromium was found, and none could be got. Set CHROMIUM to its executable.");
  // Playwright's own child processes inherit the answer.
  process.env.CHROMIUM = path;
  return path;
}
