// `npm run pictures` makes the manual's pictures from the built page. It is no part of `npm test`.
import { defineConfig } from "@playwright/test";
import tests from "../../playwright.config.ts";

export default defineConfig({
  ...tests,
  testDir: ".",
  testMatch: "*.pictures.ts",
  outputDir: "../../test-results",
  webServer: tests.webServer && { ...tests.webServer, cwd: "../.." },
});
