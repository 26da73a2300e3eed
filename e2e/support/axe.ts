import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";

async function seriousOf(page: Page, colorScheme: "light" | "dark", within?: string): Promise<string[]> {
  await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
  await page.locator(`html[data-theme="${colorScheme}"]`).waitFor();
  await page.evaluate(() => Promise.allSettled(document.getAnimations().map(({ finished }) => finished)));
  // What passes is not described, and the page has no frame that needs a second page.
  const axe = new AxeBuilder({ page }).options({ resultTypes: ["violations"] }).setLegacyMode();
  // A theme changes only colours, so the other rules run once.
  if (colorScheme === "light") axe.withRules(["color-contrast", "link-in-text-block"]);
  const { violations } = await (within ? axe.include(within) : axe).analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes: [{ html, failureSummary }] }) =>
      [colorScheme, id, html.slice(0, 150), failureSummary?.slice(0, 200)].join(": "),
    );
}

/** What axe calls serious or critical, in the whole page or in the part that a selector names. */
export async function seriousInEitherTheme(page: Page, within?: string): Promise<string[]> {
  return [...(await seriousOf(page, "light", within)), ...(await seriousOf(page, "dark", within))];
}
