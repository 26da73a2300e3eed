import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { openCueSheet, openDiscImage } from "../../formats/disc.ts";
import { buildIso, isoToBin } from "../../testing/disc-image.ts";
import {
  A,
  B,
  BUFFER,
  cartWith,
  FirmwareBench,
  keep,
  keepEach,
  listen,
  QUICK,
  TURBO,
} from "../../testing/firmware-bench.ts";
import { concat, noise, patched, utf8 } from "../../testing/sample-files.ts";
import { build } from "../../testing/test-machine.ts";

const bench = new FirmwareBench();
const ERRNO = B(0x54);
const DATA = noise(5000);
/** Where buildIso puts its first file. */
const DATA_SECTOR = 23;

const withDisc = (image) => ({ ...QUICK, disc: { name: "test", disc: openDiscImage(image) } });
const DATA_DISC = withDisc(buildIso({ "DATA.BIN": DATA }));
const open = (path) => A(0x00, JSON.stringify(path), 1);

function exe(source) {
  const { bytes, base } = build(source, 0x80010000);
  const fields = { 0: "PS-X EXE", 16: base, 24: base, 28: 0x1000, 48: 0x801ffff0 };
  return concat(patched(new Uint8Array(0x800), fields), bytes, new Uint8Array(0x1000 - bytes.length));
}

describe("booting", () => {
  const PROGRAM = exe(`${keep("$sp")} move $s1, $ra; ${A(0x3e, '"Booted"')} jr $s1; nop`);
  const boot = (files, setup = {}) => bench.boot({ ...withDisc(buildIso(files)), ...setup });
  const said = () => bench.screen.split("\n").slice(2).join("\n");

  test("follows SYSTEM.CNF", () => {
    const lines = "BOOT = cdrom:\\abcd_123.45;1 two words\r\nTCB = 6\r\nEVENT = 1A\r\nSTACK = 801FF000\r\n";
    boot({ "SYSTEM.CNF": utf8(lines), "ABCD_123.45": PROGRAM });
    expect(said()).toBe("Booting cdrom:\\abcd_123.45;1\nBooted\nPSX> ");
    expect(bench.results).toEqual([0x801ff000 | 0]);
    expect([bench.word(0x114), bench.word(0x124), bench.string(0x180)]).toEqual([
      6 * 0xc0,
      26 * 0x1c,
      "two words",
    ]);
    expect(bench.problemCodes).toEqual([]);
  });

  test.for([
    "BOOT=cdrom:A.EXE",
    "VMODE = NTSC\n\n\tboot\t=\tcdrom:/a.exe;1  \nSTACK",
    "BOOT2 = cdrom:B.EXE\rBOOT = cdrom0:\\A.EXE;1\x1a",
  ])("reads %j, and has the usual stack", (lines) => {
    boot({ "SYSTEM.CNF": utf8(lines), "A.EXE": PROGRAM });
    expect([bench.results, bench.string(0x180)]).toEqual([[0x801fff00 | 0], ""]);
  });

  test("falls back on PSX.EXE, after the post-boot hook, from a .bin", () => {
    const cart = cartWith({ post: keep("$zero") });
    bench.boot({ ...withDisc(isoToBin(buildIso({ "PSX.EXE": PROGRAM }))), cart });
    expect(bench.results).toEqual([0, 0x801fff00 | 0]);
  });

  test("goes on to the disc when a program returns from the shell's place", () => {
    bench.start("addiu $sp, 64; jr $ra; nop", "", withDisc(buildIso({ "PSX.EXE": PROGRAM }))).untilPrompt();
    expect(bench.screen).toContain("Booted");
  });

  test.for([
    [{ "A.TXT": DATA }, "Cannot load cdrom:\\PSX.EXE;1."],
    [{ "PSX.EXE": PROGRAM.subarray(0, 0x1000) }, "Cannot load cdrom:\\PSX.EXE;1."],
    [{ "SYSTEM.CNF": utf8(`BOOT = cdrom:${"x".repeat(1500)}`) }, "Cannot load cdrom:xxx"],
    [{ "SYSTEM.CNF": noise(4000) }, "Cannot load cdrom:\\PSX.EXE;1."],
    [{ "SYSTEM.CNF": utf8("TCB = 100") }, "asks for 10h events and 100h threads"],
  ])("says why it cannot, and prompts: %#", ([files, reason]) => {
    expect(boot(files).screen).toContain(reason);
    expect(bench.problemCodes).toEqual([]);
  });

  test("says that a music disc has nothing to boot", () => {
    const disc = openCueSheet(
      'FILE "a" BINARY\nTRACK 1 AUDIO\nINDEX 1 00:00:00\n',
      () => new Uint8Array(99 * 2352),
    );
    expect(bench.boot({ ...QUICK, disc: { name: "music", disc } }).screen).toContain("no ISO 9660 volume");
  });
});

describe("files", () => {
  test("are read in whole sectors, and the count stops at the end", () => {
    const calls = [
      open("cdrom:DATA.BIN;1"),
      A(0x01, 2, 0x800, 0),
      A(0x02, 2, BUFFER, 0x2000),
      A(0x02, 2, BUFFER, 0x800),
      ERRNO,
    ];
    bench.execute(keepEach(...calls, A(0x03, 2, BUFFER, 0x800), A(0x04, 2)), "", DATA_DISC);
    expect(bench.results).toEqual([2, 0x800, 5000 - 0x800, -1, 0x16, 0, 2]);
    expect(bench.bytes(BUFFER, 5000 - 0x800)).toEqual([...DATA.subarray(0x800)]);
    expect(bench.word(BUFFER + 0x1000)).toBe(0);
  });

  test.for([
    ["a file that is not there", open("cdrom:DATA.BI"), DATA_DISC, 0x02],
    ["a file as a directory", open("cdrom:DATA.BIN\\DATA.BIN"), DATA_DISC, 0x02],
    ["part of a sector", open("cdrom:DATA.BIN") + A(0x02, 2, BUFFER, 100), DATA_DISC, 0x16],
    ["no disc", A(0x71) + open("cdrom:DATA.BIN"), QUICK, 0x10],
  ])("%s is an error", ([, call, setup, error]) => {
    expect(bench.execute(keepEach(call, ERRNO), "", setup).results).toEqual([-1, error]);
  });

  test("leave the drive's interrupt as they found it", () => {
    const registers = `lw $s0, I_MASK; lw $s1, I_STAT; nop; andi $s0, 0x7ff; andi $s1, 4; ${keep("$s0")} ${keep("$s1")}`;
    const read = A(0xa5, 1, DATA_SECTOR, BUFFER) + registers;
    expect(bench.execute(`${read} li $t0, 4; sw $t0, I_MASK; ${read}`, "", DATA_DISC).results).toEqual([
      0, 0, 4, 0,
    ]);
  });
});

describe.skipIf(spawnSync("genisoimage", ["--version"]).status !== 0)(
  "directories that genisoimage made",
  () => {
    const names = Array.from({ length: 100 }, (_, n) => `F${String(n).padStart(2, "0")}.DAT`);
    let setup = {};
    beforeAll(() => {
      const folder = mkdtempSync(join(tmpdir(), "pioscope-iso-"));
      for (const path of [...names.map((name) => `MANY/${name}`), "ONE/TWO/DEEP.TXT", "TOP.TXT"]) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), path);
      }
      setup = withDisc(
        new Uint8Array(execFileSync("genisoimage", ["-quiet", "-xa", folder], { maxBuffer: 2 ** 24 })),
      );
      rmSync(folder, { recursive: true });
    });

    test.for([
      ["", "cdrom:\\ONE\\TWO\\DEEP.TXT;1", "ONE/TWO/DEEP.TXT"],
      ["", "cdrom:many\\f99.dat", "MANY/F99.DAT"],
      ["", "cdrom:MANY\\F7?.DAT;1", "MANY/F70.DAT"],
      ["ONE\\TWO", "cdrom:DEEP.TXT;1", "ONE/TWO/DEEP.TXT"],
      ["ONE\\TWO\\", "cdrom:..\\..\\TOP.TXT;1", "TOP.TXT"],
      ["ONE", "cdrom:\\TOP.TXT;1", "TOP.TXT"],
    ])("from %j, %s is %s", ([directory, path, contents]) => {
      bench.execute(
        keepEach(B(0x40, JSON.stringify(`cdrom:${directory}`)), open(path), A(0x02, 2, BUFFER, 0x800)),
        "",
        setup,
      );
      expect([bench.results, bench.string(BUFFER)]).toEqual([[1, 2, contents.length], contents]);
    });

    test.for([
      ["cdrom:", ["MANY", "ONE", "TOP.TXT;1"]],
      ["cdrom:\\MANY\\*", names.map((name) => `${name};1`)],
      ["cdrom:\\MANY\\F?5*", names.filter((name) => name[2] === "5").map((name) => `${name};1`)],
      ["cdrom:\\NONE\\*", []],
    ])("%s is listed", ([pattern, expected]) => {
      const print = A(0x3f, '"%s "', BUFFER);
      bench.execute(
        `${B(0x42, JSON.stringify(pattern), BUFFER)} 1: beqz $v0, 2f; nop; ${print} ${B(0x43, BUFFER)} b 1b; nop; 2:`,
        "",
        setup,
      );
      expect(bench.printed.split(" ").slice(0, -1)).toEqual(expected);
    });
  },
);

describe("sectors", () => {
  test("are found, read and refused", () => {
    const calls = [
      A(0xa4, '"DATA.BIN;1"'),
      A(0xa4, '"NONE"'),
      A(0xa5, 2, DATA_SECTOR, BUFFER),
      A(0xa6),
      A(0xa5, 1, 9999, BUFFER),
    ];
    bench.execute(keepEach(...calls) + A(0x94, BUFFER - 2, BUFFER - 1), "", DATA_DISC);
    expect(bench.results).toEqual([DATA_SECTOR, -1, 2, 2, -1]);
    expect(bench.bytes(BUFFER - 2, 0x1002)).toEqual([4, 4, ...DATA.subarray(0, 0x1000)]);
  });

  test("are read in turbo", () => {
    bench.execute(TURBO + A(0xa5, 3, DATA_SECTOR, BUFFER), "", { disc: DATA_DISC.disc });
    expect([bench.machine.context.turbo(), bench.bytes(BUFFER, DATA.length)]).toEqual([7, [...DATA]]);
  });

  const EVENTS = `${listen("$s0", 0xf0000003, 0x20)} ${listen("$s1", 0xf0000003, 0x8000)} li $a0, 2; syscall\n`;
  const seek = A(0x78, "place") + B(0x0a, "$s0");

  test.for([
    [0x80, 0x800, 0],
    [0x120, 0x924, 12],
  ])("are read in mode %i while the program goes on", ([mode, size, dataAt]) => {
    const calls = [
      A(0x7e, 2, BUFFER, mode),
      B(0x0b, "$s0"),
      B(0x0a, "$s0"),
      A(0x7c, BUFFER - 1),
      B(0x0a, "$s0"),
    ];
    const setup = withDisc(isoToBin(buildIso({ "DATA.BIN": DATA })));
    bench.execute(EVENTS + seek + keepEach(...calls), "place: .byte 0, 2, 0x23", setup);
    expect([bench.results, bench.bytes(BUFFER - 1, 1)]).toEqual([[1, 0, 1, 1, 1], [2]]);
    expect(bench.bytes(BUFFER + size + dataAt, 0x800)).toEqual([...DATA.subarray(0x800, 0x1000)]);
  });

  test("a seek with no disc ends in the error event", () => {
    bench.execute(
      EVENTS + keepEach(A(0x78, "place"), B(0x0a, "$s1"), B(0x0b, "$s0")),
      "place: .byte 0, 2, 0",
      QUICK,
    );
    expect(bench.results).toEqual([1, 1, 0]);
  });
});
