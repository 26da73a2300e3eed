import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, it } from "vitest";
import { cached } from "./build-cache.ts";

let folder: string;
let source: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "pioscope-"));
  source = join(folder, "source");
  writeFileSync(source, "one");
});
afterEach(() => rmSync(folder, { recursive: true }));

const build = (make: () => string) => cached("module", [source], make, join(folder, "cache"));

it("makes a module once for each content of its inputs", async () => {
  expect([await build(() => "first"), await build(() => "again")]).toEqual(["first", "first"]);
  writeFileSync(source, "two");
  expect(await build(() => "second")).toBe("second");
  writeFileSync(source, "one");
  expect(await build(() => "again")).toBe("first");
});

it("keeps nothing that was made while an input changed", async () => {
  await build(() => {
    writeFileSync(source, "two");
    return "mixed";
  });
  writeFileSync(source, "one");
  expect(await build(() => "first")).toBe("first");
});

it("builds where no cache can be written", async () => {
  writeFileSync(join(folder, "cache"), "a file in the folder's way");
  expect(await build(() => "first")).toBe("first");
});
