import { expect, type Page } from "@playwright/test";
import { unzipSync, zipSync } from "fflate";
import { RELEASED_SAMPLES } from "../../app/testing/samples/released.ts";
import type { App } from "./app.ts";

export const MANIFEST = "pioscope-workspace.json";
export const source = (name: string, text: string) => ({ name, bytes: new TextEncoder().encode(text) });

/** Runs in the page. With `rows` it fills the store; it gives what the store then holds. */
export function withStore(page: Page, version?: number, rows: string | null = null) {
  return page.evaluate(
    async ([version, json]) => {
      const done = (request) =>
        new Promise<IDBDatabase>((resolve) =>
          request.addEventListener("success", () => resolve(request.result)),
        );
      const opening = indexedDB.open("pioscope", version);
      opening.onupgradeneeded = () => opening.result.createObjectStore("work");
      const database = await done(opening);
      const store = database.transaction("work", "readwrite").objectStore("work");
      const revive = (_, value) =>
        value?.bytes64 ? Uint8Array.from(atob(value.bytes64), (char) => char.charCodeAt(0)) : value;
      for (const [key, row] of Object.entries(JSON.parse(json ?? "{}", revive))) store.put(row, key);
      const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
      database.close();
      return Object.fromEntries(keys.map((key, index) => [key, values[index].value]));
    },
    [version, rows] as const,
  );
}

/** For a test that reloads or closes the page sooner after a change than a person could. */
export function untilStored(page: Page, holds: (records) => unknown) {
  return expect.poll(async () => holds(await withStore(page)), { intervals: [50] }).toBeTruthy();
}

/** Flash is stored twice a second, so the first copy that has changed may be from the middle of the writing. */
export async function untilCartStored(app: App) {
  const contents = await cartContents(app);
  await untilStored(app.page, ({ cart }) => cart && contents.equals(cart.image));
}

/** A page of the app's origin that does not start the app. */
export async function beforeTheApp(page: Page) {
  await page.goto("./service-worker.js");
}

export async function saveWorkspace(app: App) {
  await app.page.keyboard.press("Control+s");
  return app.downloaded(() => app.page.getByRole("dialog").getByRole("button", { name: "Save" }).click());
}

export function sample(name: string) {
  return { name: "sample.pioscope", bytes: RELEASED_SAMPLES.find((each) => each.name === name).bytes };
}

export function manifestOf(workspace: Uint8Array) {
  return JSON.parse(new TextDecoder().decode(unzipSync(workspace)[MANIFEST]));
}

export function edited({ name, bytes }, edit) {
  const manifest = manifestOf(bytes);
  const entries = unzipSync(bytes);
  edit(manifest, entries);
  return { name, bytes: zipSync({ ...entries, [MANIFEST]: Buffer.from(JSON.stringify(manifest)) }) };
}

/** What the cart holds now. */
export async function cartContents(app: App) {
  const cart = await app.showPanel("Cart");
  return app.downloaded(() => cart.getByRole("button", { name: "Download what the cart holds now" }).click());
}

export async function earlierWork(app: App) {
  await app.page.keyboard.press("Alt+u");
  return app.page.getByRole("dialog", { name: "Earlier work" });
}
