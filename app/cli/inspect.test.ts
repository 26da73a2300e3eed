import { mkdirSync, mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { noise, patched, sampleCart, sampleElf, sampleExe } from "../testing/sample-files.ts";
import { openInputFile, readInputFile } from "./files.ts";
import { inspect } from "./inspect.ts";
import { Refusal } from "./refusal.ts";

const folder = mkdtempSync(join(tmpdir(), "pioscope-"));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name: string, content: Uint8Array | string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const output = (path: string, json = false) => inspect(path, { json });

describe("inspect", () => {
  it("shows a cart's hooks and problems", async () => {
    const text = await output(save("typo.rom", patched(sampleCart(), { 137: "c" })));
    expect(text).toContain("typo.rom is a cart ROM");
    expect(text).toMatch(/pre-boot +mistyped, entry 0x1F000100/);
    expect(text).toMatch(/problem .*1F000089h/);
  });

  it("describes a program in JSON", async () => {
    expect(JSON.parse(await output(save("json.bin", sampleExe()), true))).toMatchObject({
      kind: "program",
      format: "PS-X EXE",
      entry: "0x80010010",
      sp: "0x801FFFF0",
      segments: [{ address: "0x80010000", size: 2048 }],
    });
  });

  it("refuses what it cannot tell, and says how to run it", async () => {
    await expect(output(save("bare", noise(256 * 1024)))).rejects.toThrow(
      /no known header.*--cart or --bios/,
    );
  });
});

describe("reading files", () => {
  it("refuses a missing file, a directory and a huge file", async () => {
    const huge = save("huge", "");
    truncateSync(huge, 3 * 2 ** 30);
    for (const [path, cause] of [
      [join(folder, "none"), "There is no such file."],
      [folder, "This is a directory, not a file."],
      [huge, "The file is 3 GiB, over the limit of 64 MiB."],
    ]) {
      await expect(readInputFile(path)).rejects.toEqual(new Refusal(`${path}: ${cause}`));
    }
  });

  it("takes symbols from beside a program", async () => {
    save("good.elf", sampleElf());
    const { items } = await openInputFile(save("good.ps-exe", sampleExe()), "program");
    expect(items).toMatchObject([{ name: "good.ps-exe", program: { symbols: [{ name: "main" }] } }]);
  });

  it("only warns of damaged or unreadable symbols", async () => {
    save("bad.elf", sampleElf().subarray(0, 70));
    mkdirSync(join(folder, "bad.map"));
    const { items, warnings } = await openInputFile(save("bad.EXE", sampleExe()), "program");
    expect(items).toMatchObject([{ kind: "program" }]);
    expect(warnings).toEqual([
      expect.stringContaining("bad.elf: No symbols"),
      expect.stringContaining("bad.map"),
    ]);
  });

  it("runs the ELF that was asked for, whatever lies beside it", async () => {
    save("twin.map", sampleElf(0x80020000));
    const { items } = await openInputFile(save("twin.elf", sampleElf()), "program");
    expect(items).toMatchObject([{ name: "twin.elf" }]);
  });

  it("finds a cue sheet's tracks", async () => {
    save("song.bin", new Uint8Array(2352 * 3));
    const cue = save("disc.cue", 'FILE "SONG.BIN" BINARY\nTRACK 01 AUDIO\nINDEX 01 00:00:00\n');
    expect((await openInputFile(cue, "disc")).items).toMatchObject([{ disc: { sectorCount: 3 } }]);
  });
});
