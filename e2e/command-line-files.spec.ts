import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, linkSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@playwright/test";
import { decode } from "fast-png";
import { zipSync } from "fflate";
import { cart, OPEN_REDUX_PORTS } from "./support/carts.ts";
import { HAS_SCRIPT, oneLine, PIOSCOPE, test } from "./support/command.ts";

const ROM = cart("").bytes;
const BRIEF = ["--cycles", "2000"];
const CHATTER = cart(`${OPEN_REDUX_PORTS}; li $t0, 65; 1: sb $t0, REDUX_PUTCHAR; b 1b; xori $t0, 3`).bytes;

test.describe("no output overwrites an input", () => {
  test("under any of its names", ({ shell }) => {
    shell.write("a.csv", ROM);
    symlinkSync("a.csv", join(shell.folder, "soft.png"));
    linkSync(join(shell.folder, "a.csv"), join(shell.folder, "hard.png"));
    for (const output of [
      ["--trace", "a.csv"],
      ["--screenshot", "./a.csv"],
      ["--screenshot", "soft.png"],
      ["--screenshot", "hard.png"],
    ]) {
      expect(shell.pioscope("run", ...BRIEF, "--cart", "a.csv", ...output), output[1]).toMatchObject({
        status: 2,
        stderr: oneLine(/would be overwritten/),
      });
      expect(shell.read("a.csv")).toEqual(Buffer.from(ROM));
    }
  });

  test("that is read along with another, or is not the cart's own", ({ shell }) => {
    const files = {
      "a.rom": ROM,
      "a.sym": "1F000100 hook\n",
      "a.zip": zipSync({ "a.rom": ROM }),
      "bios.bin": new Uint8Array(0x80000),
      "d.cue": 'FILE "d.bin" BINARY\nTRACK 01 AUDIO\nINDEX 01 00:00:00\n',
      "d.bin": new Uint8Array(2352 * 20),
      keys: "help\r",
    };
    for (const [name, contents] of Object.entries(files)) shell.write(name, contents);
    for (const flags of [
      "--cart a.rom --save-cart a.sym",
      "--cart a.zip --save-cart a.zip",
      "--cart a.rom --bios bios.bin --save-cart bios.bin",
      "--disc d.cue --screenshot d.bin",
      "--screenshot keys < keys",
    ]) {
      expect(shell.bash(`pioscope run --cycles 2000 ${flags}`), flags).toMatchObject({
        status: 2,
        stderr: oneLine(/would be overwritten/),
      });
    }
    for (const [name, contents] of Object.entries(files))
      expect(shell.read(name).equals(Buffer.from(contents)), name).toBe(true);
  });

  test("or another output", ({ shell }) => {
    symlinkSync(".", join(shell.folder, "here"));
    shell.write("a.s", "nop");
    for (const call of ["run --trace t.csv --screenshot here/t.csv", "asm a.s -o out --symbols here/out"])
      expect(shell.bash(`pioscope ${call}`)).toMatchObject({ status: 2, stderr: oneLine(/a file each/) });
  });

  test("but --save-cart may replace its cart, through a link, and the file keeps its mode", ({ shell }) => {
    const path = join(shell.folder, shell.write("a.rom", ROM));
    chmodSync(path, 0o640);
    symlinkSync("a.rom", join(shell.folder, "link.rom"));
    const flags = ["--cart", "a.rom", "--flash", "AT29C010A", "--save-cart", "link.rom"];
    expect(shell.pioscope("run", ...BRIEF, ...flags).status).toBe(0);
    expect(statSync(path)).toMatchObject({ size: 128 * 1024, mode: 0o100640 });
    expect(shell.read("a.rom").subarray(0, ROM.length)).toEqual(Buffer.from(ROM));
    expect(lstatSync(join(shell.folder, "link.rom")).isSymbolicLink()).toBe(true);
  });
});

test.describe("a file is written whole or not at all", () => {
  for (const call of [
    "run --cycles 2000 --cart old.csv --flash AT29C010A --save-cart old.csv",
    "run --cycles 100000 --trace old.csv",
    "asm a.s --pad 64K -o old.csv",
    "asm labels.s -o old.csv --symbols new.sym",
  ]) {
    test(`when there is no room for "${call}"`, ({ shell }) => {
      shell.write("old.csv", ROM);
      shell.write("a.s", "nop");
      shell.write("labels.s", `${Array.from({ length: 200 }, (_, n) => `label${n}:`).join("\n")} nop`);
      expect(shell.bash(`ulimit -f 1; pioscope ${call}`)).toMatchObject({
        status: 2,
        stderr: oneLine(/(old\.csv|new\.sym): It cannot be written/),
      });
      expect(shell.read("old.csv")).toEqual(Buffer.from(ROM));
      expect(readdirSync(shell.folder).sort()).toEqual(["a.s", "labels.s", "old.csv"]);
    });
  }

  test("when the run is killed", async ({ shell }) => {
    shell.write("t.csv", "old");
    const args = [PIOSCOPE, "run", "--cycles", "0", "--trace", "t.csv"];
    const { child, ended } = await shell.start(process.execPath, args, /PSX>/);
    child.kill("SIGTERM");
    await ended;
    expect([child.signalCode, readdirSync(shell.folder)]).toEqual(["SIGTERM", ["t.csv"]]);
    expect(shell.read("t.csv").toString("latin1", 0, 10)).toBe("old");
  });

  test("and a pipe is written where it is", ({ shell }) => {
    shell.write("a.s", '.ascii "text"');
    expect(shell.bash("pioscope asm a.s -o /dev/stdout | cat")).toMatchObject({ status: 0, stdout: "text" });
  });
});

test.describe("with stdout closed early", () => {
  test("the run goes on to its files and its status", ({ shell }) => {
    const call = `pioscope run --cart ${shell.write("a.rom", CHATTER)} --cycles 8000000 --until never`;
    const files = "--screenshot s.png --save-cart c.rom --trace t.csv --trace-from 7999000";
    expect(shell.bash(`${call} ${files} 2>&1 | head -c1`)).toMatchObject({ status: 124, stderr: "" });
    expect(decode(shell.read("s.png")).height).toBe(240);
    expect(shell.read("c.rom").subarray(0, CHATTER.length)).toEqual(Buffer.from(CHATTER));
    expect(`${shell.read("t.csv")}`).toMatch(/\n79999\d\d,/);
  });

  test("a run with no limit stops, writes its files, and does not claim success", ({ shell }) => {
    const call = `pioscope run --cart ${shell.write("a.rom", CHATTER)} --cycles 0 --screenshot s.png`;
    expect(shell.bash(`${call} | head -c1`)).toMatchObject({ status: 141, stderr: "" });
    expect(decode(shell.read("s.png")).height).toBe(240);
  });
});

test("Ctrl-C is heard while a reader takes nothing", async ({ shell }) => {
  const args = ["run", "--cart", shell.write("a.rom", CHATTER), "--cycles", "0", "--screenshot", "s.png"];
  const child = spawn(process.execPath, [PIOSCOPE, ...args, "--trace", "t.csv"], { cwd: shell.folder });
  shell.adopt(child);
  // The trace stops growing once the pipe is full.
  await once(child.stdout, "readable");
  const written = () =>
    readdirSync(shell.folder).reduce((n, f) => n + statSync(join(shell.folder, f)).size, 0);
  for (let last = -1; last !== written(); await sleep(300)) last = written();
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(decode(shell.read("s.png")).height).toBe(240);
});

test("Ctrl-C typed at a terminal stops the run, and its files are written", async ({ shell }) => {
  test.skip(!HAS_SCRIPT, "It needs util-linux's script.");
  const call = `exec "${process.execPath}" "${PIOSCOPE}" run --cycles 0 --trace t.csv`;
  const { child, ended } = await shell.start("script", ["-qec", call, "/dev/null"], /PSX>/);
  child.stdin.write("\x03");
  expect([await ended, readdirSync(shell.folder)]).toEqual([130, ["t.csv"]]);
});

test.describe("a full disk is one line on stderr and a failing status", () => {
  test.skip(!existsSync("/dev/full"), "It needs /dev/full.");

  test("for every command", ({ shell }) => {
    shell.write("a.rom", ROM);
    shell.write("a.s", "nop");
    for (const call of [
      "run --until 'PSX>' > /dev/full",
      "run --cycles 0 > /dev/full",
      "run --cycles 2000 --json > /dev/full",
      "run --cycles 2000 --screenshot /dev/full --trace t.csv",
      "asm a.s -o /dev/full",
      "inspect a.rom > /dev/full",
      "timing 0 > /dev/full",
      "serve --port 0 --no-open > /dev/full",
      "--help > /dev/full",
      "--version > /dev/full",
    ])
      expect(shell.bash(`pioscope ${call}`), call).toMatchObject({
        status: 2,
        stderr: oneLine(/no space left/),
      });
    expect(`${shell.read("t.csv")}`).toContain("1FC00000");
  });

  test("also when it fills in the middle of the last write", ({ shell }) => {
    expect(shell.bash("ulimit -f 1; pioscope timing 0 --json > out.json")).toMatchObject({
      status: 2,
      stderr: oneLine(/stdout: It cannot be written/),
    });
  });
});
