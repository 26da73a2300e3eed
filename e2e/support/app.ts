import { readFileSync } from "node:fs";
import { test as base, expect, type Locator, type Page } from "@playwright/test";

export { expect };

export interface TestFile {
  name: string;
  bytes: Uint8Array;
}

/** The page, driven as a user would. */
export class App {
  readonly terminal: Locator;
  readonly toolbar: Locator;
  readonly notices: Locator;
  readonly statusBar: Locator;

  constructor(readonly page: Page) {
    this.terminal = page.getByTestId("terminal");
    this.toolbar = page.getByRole("banner");
    this.statusBar = page.getByRole("contentinfo");
    this.notices = page.getByRole("region", { name: "Notices" });
  }

  async boot(): Promise<void> {
    await this.page.goto("./");
    await this.expectText("PSX>");
    await expect(this.page.getByRole("tab").first()).toBeVisible();
  }

  async expectText(text: string | RegExp): Promise<void> {
    await expect(this.terminal).toContainText(text);
  }

  /** Types a line into the terminal, and presses Enter. */
  async type(line: string): Promise<void> {
    await this.terminal.click();
    await this.page.keyboard.type(`${line}\n`);
  }

  /** The content of a panel that is already showing. */
  panel(title: string): Locator {
    return this.page.locator(`[data-panel-title="${title}"]`);
  }

  /** Presses a key that ends with the machine paused somewhere new. */
  async stepWith(key: string): Promise<void> {
    const cycle = this.toolbar.locator(".cycle");
    const before = await cycle.textContent();
    await this.page.keyboard.press(key);
    await expect(cycle).not.toHaveText(before as string);
    await this.expectPaused();
  }

  /** The contents of the file that an action downloads. */
  async downloaded(action: () => Promise<unknown>): Promise<Buffer> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return readFileSync(await download.path());
  }

  async pause(): Promise<void> {
    await this.page.keyboard.press("F6");
    await this.expectPaused();
  }

  async expectPaused(): Promise<void> {
    await expect(this.toolbar.getByRole("button", { name: "Run", exact: true })).toBeVisible();
  }

  async layout(name: "Boot" | "Timing" | "Code" | "C"): Promise<void> {
    await this.toolbar.getByRole("button", { name, exact: true }).click();
  }

  /** Chooses an item from a menu. */
  async choose(menu: string, item: string): Promise<void> {
    await this.page.getByRole("button", { name: menu, exact: true }).click();
    await this.page.getByRole("menu").getByText(item, { exact: true }).click();
  }

  /** Brings a panel forward by its title, and returns its content. */
  async showPanel(title: string): Promise<Locator> {
    await this.choose("Panels", title);
    const panel = this.panel(title);
    await expect(panel).not.toBeEmpty();
    return panel;
  }

  /** Through the file picker. */
  async open(...files: TestFile[]): Promise<void> {
    const payloads = files.map(({ name, bytes }) => ({
      name,
      mimeType: "application/octet-stream",
      buffer: Buffer.from(bytes),
    }));
    await this.page.getByTestId("open-file").setInputFiles(payloads);
  }

  async drop(...files: TestFile[]): Promise<void> {
    const encoded = files.map(({ name, bytes }) => ({ name, base64: Buffer.from(bytes).toString("base64") }));
    const dataTransfer = await this.page.evaluateHandle((dropped) => {
      const transfer = new DataTransfer();
      for (const { name, base64 } of dropped) {
        transfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], name));
      }
      return transfer;
    }, encoded);
    for (const type of ["dragenter", "dragover", "drop"])
      await this.toolbar.dispatchEvent(type, { dataTransfer });
  }
}

/** `app` is at the built-in BIOS's prompt. An uncaught error or a breach of the CSP fails the test. */
export const test = base.extend<{ app: App; pageErrors: string[] }>({
  pageErrors: async ({ page }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) errors.push(message.text());
    });
    await use(errors);
    expect(errors).toEqual([]);
  },
  app: async ({ page, pageErrors: _pageErrors }, use) => {
    const app = new App(page);
    await app.boot();
    await use(app);
  },
});
