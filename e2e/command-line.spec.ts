import { expect } from "@playwright/test";
import { decode } from "fast-png";
import { assembled, cart, cartSource, OPEN_REDUX_PORTS, print, reduxBios } from "./support/carts.ts";
import { PIOSCOPE, test } from "./support/command.ts";

const QUICK = ["--board", "dtl-h2000"];

test.describe("run", () => {
  test("boots to the prompt, answers --input, and prints each character once", ({ shell }) => {
    const { status, stdout } = shell.pioscope("run", "--input", "peek 1f801008\\r", "--until", "0013243F");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^pioscope BIOS\r\n.*\r\nPSX> peek 1f801008\r\n1F801008: 0013243F$/);
  });

  test("types stdin", ({ shell }) => {
    const { stdout } = shell.exec(process.execPath, [PIOSCOPE, "run", "--cycles", "20000000"], "help\n");
    expect(stdout).toContain("poke");
  });

  test("reports the run as JSON", ({ shell }) => {
    const hook = `${print("hi")}; li $t0, 0x1234; sw $t0, 0x80010000; lw $t0, 0x1f801024; nop`;
    const rom = shell.write("a.rom", cart(hook).bytes);
    const { status, stdout } = shell.pioscope(
      "run",
      "--cart",
      rom,
      "--json",
      "--cycles",
      "0x500000",
      "--dump",
      "0x80010000:2",
      "--dump",
      "0x1F000004:3",
    );
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      stop: "cycles",
      exitCode: null,
      pc: expect.stringMatching(/^0x[\dA-F]{8}$/),
      post: expect.arrayContaining([15, 14]),
      tty: {
        duartA: expect.stringContaining("hi"),
        duartB: "",
        atcons: "",
        redux: "",
        sio1: "",
        kernel: expect.stringContaining("hi"),
      },
      dumps: [
        { address: "0x80010000", hex: "3412" },
        { address: "0x1F000004", hex: "4c6963" },
      ],
      diagnostics: [
        {
          code: "locked-address",
          message: expect.stringContaining("1F801024h"),
          pc: expect.stringMatching(/^0x1F0001/),
          cycle: expect.any(Number),
        },
      ],
    });
  });

  for (const [name, hook, flags, expected] of [
    ["the program's own code", `${OPEN_REDUX_PORTS}; li $t0, 7; sh $t0, REDUX_EXIT`, [], 7],
    ["124 if --until never matches", "", ["--until", "never", "--cycles", "3000000"], 124],
    ["125 at the debug-break port", `${OPEN_REDUX_PORTS}; sb $zero, REDUX_BREAK`, [], 125],
    ["125 on a crash", "sw $zero, RAM_SIZE", [], 125],
  ] as const) {
    test(`exits with ${name}`, ({ shell }) => {
      expect(
        shell.pioscope("run", ...QUICK, "--cart", shell.write("a.rom", cart(hook).bytes), ...flags).status,
      ).toBe(expected);
    });
  }

  test("prints a BIOS that speaks on the Redux port", ({ shell }) => {
    expect(
      shell.pioscope("run", "--bios", shell.write("b", reduxBios("Hello").bytes), "--until", "Hello").stdout,
    ).toBe("Hello");
  });

  test("saves the picture", ({ shell }) => {
    const gpu = (port, words) => words.map((word) => `li $t0, ${word}; sw $t0, ${port}`).join("\n");
    const hook = `${gpu("GP1", [0, 0x08000001, 0x03000000])}\n${gpu("GP0", [0x020000ff, 0, 0x00f00140])}`;
    shell.pioscope(
      "run",
      ...QUICK,
      "--cart",
      shell.write("a.rom", cart(hook).bytes),
      "--cycles",
      "3000000",
      "--screenshot",
      "s.png",
    );
    const { width, data } = decode(shell.read("s.png"));
    expect([width, data[0] >> 3, data[1], data[2]]).toEqual([320, 31, 0, 0]);
  });

  test("writes the bus trace", ({ shell }) => {
    shell.pioscope("run", "--cycles", "2000", "--trace", "t.csv");
    expect(shell.read("t.csv").toString().split("\n")[1]).toMatch(/1FC00000/i);
  });
});

test("a wrong call or a refused file exits with 2, and one line that names the cause", ({ shell }) => {
  shell.write("text.rom", "hello");
  shell.write("empty", "");
  for (const [args, cause] of [
    [["run", "--cart", "missing.rom"], /missing\.rom.*no such file/i],
    [["run", "--bios", "empty"], /empty/],
    [["run", "--cycles", "ten"], /--cycles/],
    [["run", "--cart-type", "datel", "--flash", "X99"], /no flash part named "X99"/],
    [["run", "--screenshot", "no/s.png"], /no directory/],
    [["run", "--nonsense"], /--nonsense/],
    [["asm", "text.rom"], /--output/],
    [["timing", "zzz"], /zzz/],
    [["frobnicate"], /no command "frobnicate"/],
  ] as const) {
    const { status, stdout, stderr } = shell.pioscope(...args);
    expect([status, stdout, stderr.trimEnd().split("\n")], args.join(" ")).toEqual([
      2,
      "",
      [expect.stringMatching(cause)],
    ]);
  }
});

test.describe("asm", () => {
  test("writes the image, at the base that is asked for, with includes and symbols", ({ shell }) => {
    shell.write("inc/word.s", "here: .word here");
    shell.write("a.s", 'nop\n.include "inc/word.s"');
    expect(shell.pioscope("asm", "a.s", "-o", "a.bin").status).toBe(0);
    expect(shell.read("a.bin").readUInt32LE(4)).toBe(0x1f000004);
    shell.pioscope("asm", "a.s", "-o", "a.bin", "--base", "0x80010000", "--pad", "1K", "--symbols", "a.sym");
    expect([
      shell.read("a.bin").readUInt32LE(4),
      shell.read("a.bin").length,
      `${shell.read("a.sym")}`,
    ]).toEqual([0x80010004, 1024, "80010004 here\n"]);
  });

  test("names the line of an error, and leaves the old image alone", ({ shell }) => {
    shell.write("a.bin", "old");
    const { status, stderr } = shell.pioscope(
      "asm",
      shell.write("a.s", "nop\naddu $t0, $t1, $bad"),
      "-o",
      "a.bin",
    );
    expect([status, stderr, `${shell.read("a.bin")}`]).toEqual([
      2,
      expect.stringMatching(/^a\.s:2:\d+: error/),
      "old",
    ]);
  });

  test("gives the same bytes from UTF-16 with CRLF in capitals, and says what it converted", ({ shell }) => {
    const source = "start: addiu $t0, $zero, 1 # é\n.word 5\n";
    const shouted = `\ufeff${source.toUpperCase().replaceAll("\n", "\r\n")}`;
    const { stderr } = shell.pioscope(
      "asm",
      shell.write("a.s", Buffer.from(shouted, "utf16le")),
      "-o",
      "a.bin",
    );
    expect([stderr, [...shell.read("a.bin")]]).toEqual([
      expect.stringContaining("UTF-16"),
      [...assembled(source)],
    ]);
  });

  test("makes a cart that inspect knows and run enters", ({ shell }) => {
    shell.pioscope("asm", shell.write("c.s", cartSource(print("made here"))), "-o", "c.rom");
    expect(shell.pioscope("inspect", "c.rom").stdout).toContain("1F000100");
    expect(shell.pioscope("run", "--cart", "c.rom", "--until", "made here").status).toBe(0);
  });
});
