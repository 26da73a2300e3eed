import { availableParallelism } from "node:os";
import { defineConfig } from "@playwright/test";
import { findBrowser } from "./e2e/support/browser.ts";
import { BASE_URL, OWN_SERVER, PORT } from "./e2e/support/server.ts";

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
    launchOptions: { executablePath: await findBrowser() },
  },
  webServer: OWN_SERVER
    ? { command: `node dist/cli/pioscope.js serve --port ${PORT} --no-open`, url: BASE_URL }
    : undefined,
});
