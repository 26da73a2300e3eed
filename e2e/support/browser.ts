import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { unpackedEarlier, unpackedFromDebian } from "./debian-chromium.ts";

const WHOLE = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const SHELL = "chromium-headless-shell";
const NAMES = {
  /** The shell has no windows of its own to build, so it starts each page sooner. */
  quickest: [SHELL, ...WHOLE],
  asUsersHave: [...WHOLE, SHELL],
};
const INSTALL_TIMEOUT_MS = 300_000;

function onPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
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
export async function findBrowser(kind: keyof typeof NAMES): Promise<string> {
  const path =
    process.env.CHROMIUM ||
    (onPath(NAMES[kind]) ?? inPlaywrightCache() ?? unpackedEarlier() ?? installed() ?? unpackedFromDebian());
  if (!path) throw new Error("No Chromium was found, and none could be got. Set CHROMIUM to its executable.");
  // Playwright's own child processes inherit the answer.
  process.env.CHROMIUM = path;
  return path;
}
