import { describe, expect, test } from "vitest";
import { FLASH_PARTS } from "../machine/expansion/cart/flash-parts.ts";
import type { ExpansionSettings } from "../machine/expansion/settings.ts";
import { FirmwareBench, HOOK_ID, PROMPT, QUICK } from "../testing/firmware-bench.ts";
import { EXAMPLE_SOURCES } from "./example-sources.ts";
import { buildExample, EXAMPLES } from "./examples.ts";

const bench = new FirmwareBench();

function setupFor(id: string, expansion: Partial<ExpansionSettings> = {}) {
  const { settings } = EXAMPLES.find((example) => example.id === id) ?? {};
  return { cart: { name: id, image: buildExample(id).bytes }, expansion: { ...settings, ...expansion } };
}

test.each(EXAMPLES)("$id assembles without a warning", ({ id }) => {
  expect(buildExample(id).diagnostics).toEqual([]);
});

test("an unknown example is refused, with the names of the others", () => {
  expect(() => buildExample("hello")).toThrow(/no example named "hello".*pre-boot, mid-boot/);
});

test.each([
  ["pre-boot", /^Hello from the pre-boot hook!\npioscope BIOS/],
  ["mid-boot", /^Hello from the mid-boot hook, at 80030000!\npioscope BIOS/],
  ["post-boot", new RegExp(`${HOOK_ID}\n.*header.\nHello from the post-boot hook, at 1F000100!\nPSX> $`)],
])("%s prints in its turn, and lets the boot go on", (id, text) => {
  expect(bench.boot(setupFor(id)).screen).toMatch(text);
  expect(bench.problemCodes).toEqual([]);
});

test("timing measures a console's figures at the usual setting, and a cycle a beat for each step", () => {
  const rows = bench.boot(setupFor("timing")).screen.match(/^001324.*/gm) ?? [];
  // The 7, 13 and 25 are from Jakub Czekański's access-time test, run on a console.
  const expected = [15, 7, 3, 2].map((delay) => [
    delay,
    7 + (delay - 3),
    13 + 2 * (delay - 3),
    25 + 4 * (delay - 3),
  ]);
  expect(rows.map((row) => row.split(/ +/).slice(1).map(Number))).toEqual(expected);
  expect(bench.word(0x1f801008)).toBe(0x0013243f);
  expect(bench.problemCodes).toEqual([]);
});

test("bus-loop puts nothing on the bus but its reads and writes", () => {
  bench.restart(setupFor("bus-loop", QUICK.expansion)).runUntil("for ever.").runFor(0.002);
  const seen = bench.transactions.slice(-60).map(({ device, kind, size }) => `${device} ${kind} ${size}`);
  const pass = ["load", "store"].flatMap((kind) => [1, 2, 4].map((size) => `exp1 ${kind} ${size}`));
  expect(new Set(seen)).toEqual(new Set(pass));
  expect(bench.problemCodes).toEqual([]);
});

describe("rewriting flash", () => {
  const NEW_IMAGE = "This is the new image";
  const flashContents = () => bench.machine.expansion.cartContents() as Uint8Array;

  test.each(["flash-datel", "flash-xplorer"])("%s erases and writes, and the new image boots", (id) => {
    const setup = setupFor(id);
    const original = setup.cart.image;
    const image = new Uint8Array(0x8000);
    image.set(original);
    bench.boot({ ...setup, cart: { name: id, image } });
    expect(bench.screen).toMatch(/Flash ID BF 10: SST29EE020.*Written and verified/s);
    expect(bench.screen).not.toContain(NEW_IMAGE);

    const flashed = flashContents();
    expect(original.filter((byte, index) => flashed[index] !== byte)).toHaveLength(1);
    expect(new Set(flashed.subarray(original.length))).toEqual(new Set([0xff]));
    expect(bench.command("reset")).toContain(NEW_IMAGE);
    expect(bench.problemCodes).toEqual([]);
  });

  test.each(["AT29C020", "AT29LV040A", "W29EE011", "SST39SF040", "M29F010B"])("works on the %s", (flash) => {
    bench.restart(setupFor("flash-xplorer", { flash, ...QUICK.expansion })).runUntil(PROMPT, 3);
    expect(bench.screen).toMatch(new RegExp(`${flash}.*Written and verified`, "s"));
    expect(bench.problemCodes).toEqual([]);
  });

  test("knows each part that takes JEDEC's commands, by its ID and page size", () => {
    const image = Buffer.from(buildExample("flash-datel").bytes);
    const unknown = FLASH_PARTS.filter(({ makerId, deviceId, pageBytes }) => {
      return !image.includes(
        Buffer.from([makerId ?? 0xff, deviceId ?? 0xff, pageBytes & 0xff, pageBytes >> 8]),
      );
    });
    expect(unknown.map(({ name }) => name)).toEqual(["AT28C256", "SST28SF040", "CAT28F010"]);
  });

  test.each([
    [{ cartSwitch: false }, "switch is off"],
    [{ flash: "CAT28F010" }, "Nothing was changed"],
    [{ cartType: "xplorer", flash: "SST28SF040" } as const, "Nothing was changed"],
  ])("with %j it leaves the flash alone", (expansion, message) => {
    const setup = setupFor("flash-datel", { ...expansion, ...QUICK.expansion });
    expect(bench.boot(setup).screen).toContain(message);
    expect(flashContents().slice(0, setup.cart.image.length)).toEqual(setup.cart.image);
  });
});

describe("echo-b", () => {
  test("echoes a long text on channel B while the monitor answers on A", () => {
    const text = "The quick brown fox jumps over the lazy dog. ".repeat(2);
    bench.boot(setupFor("echo-b")).type(`${text}\rend`, "duartB").type("peek 60\r").runUntil("\r\nend");
    expect(bench.text("duartB")).toBe(`Channel B echoes by interrupt. Type here.\r\n${text}\r\nend`);
    bench.runFor(0.01);
    expect(bench.screen).toContain("00000060: 00000002\nPSX> ");
    expect(bench.problemCodes).toEqual([]);
  });

  test("echoes nothing with the DUART's interrupt disconnected", () => {
    bench
      .boot(setupFor("echo-b", { duartIrq: false }))
      .type("x", "duartB")
      .runFor(0.005);
    expect(bench.text("duartB")).toMatch(/here\.\r\n$/);
  });
});

test("every comment of an example's cart fits the 80 columns that the editor shows at 1280x720", () => {
  const lines = Object.values(EXAMPLE_SOURCES).flatMap((text) => text.split("\n"));
  expect(lines.filter((line) => line.includes("#") && line.length > 80)).toEqual([]);
});
