import { availableParallelism } from "node:os";
import { defineConfig } from "@playwright/test";
import { findBrowser } from "./e2e/support/browser.ts";
import { BASE_URL, OWN_SERVER, PORT } from "./e2e/support/server.ts";

const UNWANTED_FEATURES = [
  // Each test's window would load the address bar's pages, which costs more than booting the app.
  ...["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup"],
  // Chromium heeds only the last such flag, so these repeat Playwright's, for steady tests and no outside requests.
  ...[
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsUpgrades",
    "PaintHolding",
  ],
  ...["AimEnabled", "LensOverlay", "MediaRouter", "NetworkTimeServiceQuerying", "OptimizationHints"],
  "PreconnectToSearch",
].join();

export default defineConfig({
  testDir: "e2e",
  testMatch: "**/*.spec.ts",
  outputDir: process.env.PIOSCOPE_RESULTS ?? "test-results",
  timeout: 60_000,
  expect: { timeout: 15_000 },
  fullyParallel: true,
  workers: Math.min(availableParallelism(), 4),
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    baseURL: BASE_URL,
    actionTimeout: 15_000,
    // Only the hosting tests want the whole app fetched again behind each page.
    serviceWorkers: "block",
    viewport: { width: 1280, height: 720 },
    colorScheme: "dark",
    // With no GPU, the browser would emulate one, at more cost than drawing by itself.
    launchOptions: {
      executablePath: await findBrowser("quickest"),
      args: ["--disable-gpu", `--disable-features=${UNWANTED_FEATURES}`],
    },
  },
  webServer: OWN_SERVER
    ? { command: `node dist/cli/pioscope.js serve --port ${PORT} --no-open`, url: BASE_URL }
    : undefined,
});
