import { expect, test } from "./support/app.ts";
import { untilStored } from "./support/work.ts";

/** What programs one byte of an SST39SF040. */
const PROGRAM_BYTE = ["1f005555 aa", "1f002aaa 55", "1f005555 a0", "1f000010 5a"];

test("blank flash is written and kept, and a board's panel and channel follow from its definition", async ({
  app,
  page,
}) => {
  const cart = app.panel("Cart");
  await cart.getByRole("button", { name: "Insert blank flash" }).click();
  await expect(cart).toContainText("SST39SF040");
  for (const write of PROGRAM_BYTE) await app.type(`poke.b ${write}`);
  await untilStored(page, ({ cart }) => cart?.original);
  await app.boot();
  await app.type("peek 1f000010");
  await app.expectText("FFFFFF5A");

  await cart.getByLabel("Cart board").selectOption({ label: "psx232h" });
  const devices = await app.showPanel("Devices");
  await page.getByRole("button", { name: "USB" }).click();
  await expect(devices.getByLabel("FT232H_STATUS value")).toHaveValue("0A");
  await app.type("A");
  await expect(devices.getByLabel("FT232H_STATUS value")).toHaveValue("0B");
  await devices.getByLabel("FT232H_DATA value").fill("7e");
  await page.keyboard.press("Enter");
  await app.expectText("~");
});
