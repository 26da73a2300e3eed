import { beforeEach, describe, expect, test } from "vitest";
import { BUFFER, cartWith, FirmwareBench, QUICK } from "../../testing/firmware-bench.ts";
import { build } from "../../testing/test-machine.ts";

const bench = new FirmwareBench();
const [UP, DOWN, RIGHT, LEFT] = ["A", "B", "C", "D"].map((letter) => `\x1b[${letter}`);

beforeEach(() => void bench.boot(QUICK));

describe("commands", () => {
  test("help names each command, within 80 columns", () => {
    const lines = bench.command("help").split("\n");
    const names = lines.slice(0, 8).map((line) => line.split(" ")[0]);
    expect(names).toEqual(["help", "dump", "peek", "poke", "go", "memctl", "cart", "reset"]);
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(80);
  });

  test("poke writes each size, little-endian, and peek reads it", () => {
    bench.command("poke 80100000 11223344 55667788");
    bench.command("poke.h 80100002 AABB");
    bench.command("poke.b 80100005 CC DD");
    expect(bench.bytes(BUFFER, 8)).toEqual([0x44, 0x33, 0xbb, 0xaa, 0x88, 0xcc, 0xdd, 0x55]);
    expect(bench.command("peek 80100004")).toBe("80100004: 55DDCC88");
    expect(bench.command("peek.h 80100002")).toBe("80100002: AABB");
    expect(bench.command("peek.b 80100001")).toBe("80100001: 33");
  });

  test.each(["1f801008", "0x1F80_1008", "1F801008h", "EXP1_DELAY", "exp1_delay", "001F801008"])(
    "%s is an address",
    (address) => expect(bench.command(`  PEEK \t ${address} `)).toBe("1F801008: 0013243F"),
  );

  test("dump shows bytes and text, and goes on from where it ended", () => {
    const bytes = [...Buffer.from("Hello,\x1b\x7f\xffworld! 0123456", "latin1")];
    bench.input({ kind: "poke", address: BUFFER, bytes });
    expect(bench.command("dump 80100000 13")).toBe(
      "80100000: 48 65 6C 6C 6F 2C 1B 7F FF 77 6F 72 6C 64 21 20  Hello,...world! \n" +
        "80100010: 30 31 32                                         012",
    );
    const rows = bench.command("dump").split("\n");
    expect(rows).toHaveLength(8);
    expect(rows[0]).toMatch(/^80100013: 33 34 35 36 00/);
  });

  test("dump reads each byte of a device once", () => {
    bench.command("dump BF000000 10");
    const reads = bench.transactions.filter(({ address }) => (address & 0x1fffff00) === 0x1f000000);
    expect(
      reads
        .slice(-17)
        .map(({ address }) => address & 0xff)
        .slice(1),
    ).toEqual([...Array(16).keys()]);
  });

  test("Ctrl-C stops a dump", () => {
    bench.type("dump 0 100000\r", "atcons").runUntil("00000020:");
    bench.type("\x03", "atcons").untilPrompt(0.1);
    expect(bench.screen).toMatch(/\^C\nPSX> $/);
  });

  test("go passes four arguments, shows the result, and runs code that has been changed", () => {
    const { bytes } = build("addu $v0, $a0, $a1; addu $v0, $a2; jr $ra; addu $v0, $a3", BUFFER);
    bench.input({ kind: "poke", address: BUFFER, bytes: [...bytes] });
    expect(bench.command("go 80100000 1 20 300 4000")).toBe("Returned 00004321.");
    bench.command("poke 8010000C 0");
    expect(bench.command("go 80100000 1 20 300 4000")).toBe("Returned 00000321.");
  });

  test("memctl decodes each register", () => {
    bench.command("poke EXP1_DELAY 00153A5C");
    expect(bench.command("memctl").split("\n")).toEqual([
      "EXP1_BASE     1F801000 = 1F000000",
      "EXP2_BASE     1F801004 = 1F802000",
      "EXP1_DELAY    1F801008 = 00153A5C wr 12 rd 5  16-bit hold pre inc, 2 MiB",
      "EXP3_DELAY    1F80100C = 00003022 wr 2  rd 2  16-bit inc, 1 B",
      "BIOS_DELAY    1F801010 = 0013243F wr 15 rd 3   8-bit float inc, 512 KiB",
      "SPU_DELAY     1F801014 = 200931E1 wr 1  rd 14 16-bit rec inc",
      "CDROM_DELAY   1F801018 = 00020843 wr 3  rd 4   8-bit pre",
      "EXP2_DELAY    1F80101C = 00070777 wr 7  rd 7   8-bit rec hold float, 128 B",
      expect.stringMatching(/^COM_DELAY {5}1F801020 = ....1125 recovery 5, hold 2, float 1, pre-strobe 1$/),
      expect.stringMatching(/^RAM_SIZE {6}1F801060 = ....0B88 8 MiB bank$/),
      "CACHE_CONTROL FFFE0130 = 0001E988 i-cache scratchpad",
    ]);
  });

  test("cart shows the header, and where an ID is wrong", () => {
    expect(bench.command("cart")).toBe("EXP1 at 1F000000\npre-boot   no ID\npost-boot  no ID");
    const cart = cartWith({ pre: "", post: "", message: "Hi\\033[2J" });
    cart.image[0x8a] ^= 1;
    expect(
      bench
        .boot({ ...QUICK, cart })
        .command("cart")
        .split("\n"),
    ).toEqual([
      "EXP1 at 1F000000",
      "pre-boot   entry 1F000100, not called: the ID is wrong at 1F00008A",
      "post-boot  entry 1F000200",
      'message    "Hi.[2J"',
    ]);
  });

  test("cart follows EXP1's base and size", () => {
    bench.command("poke EXP1_BASE 1F100000");
    expect(bench.command("cart")).toContain("EXP1 at 1F100000");
    bench.command("poke EXP1_DELAY 0007243F");
    expect(bench.command("cart")).toContain("too small to hold a header");
  });

  test("reset boots again", () => {
    expect(bench.command("reset")).toContain("pioscope BIOS");
    expect(bench.postCodes.filter((code) => code === 0xf)).toHaveLength(2);
  });
});

describe("bad input", () => {
  test.each([
    ["", ""],
    ["frob %s", 'Unknown command "frob". Type help for a list.'],
    ["%s%n", 'Unknown command "%s%n". Type help for a list.'],
    ["peek", "This command needs an address. Type help for its form."],
    ["poke 80100000", "This command needs a value. Type help for its form."],
    ["peek 0 0", 'This command has no use for "0". Type help for its form.'],
    ["go 80100000 1 2 3 4 5", 'This command has no use for "5". Type help for its form.'],
    ...["12g", "0x", "h", "-1", "100000000", "1hh"].map((word) => [
      `peek ${word}`,
      `"${word}" is not a 32-bit hexadecimal number or a register's name.`,
    ]),
    ["peek 80100002", "Address 80100002 is not a multiple of 4."],
    ["poke.h 80100001 0", "Address 80100001 is not a multiple of 2."],
    ["poke.b 80100000 1 100", "Value 100 does not fit in 8 bits."],
    ["poke 80100000 1 x", `"x" is not a 32-bit hexadecimal number or a register's name.`],
    ["peek 1F080000", "Bus error: nothing answers at 1F080000. memctl shows each window."],
    ["dump 1F07FFFF 2", "Bus error: nothing answers at 1F080000. memctl shows each window."],
    ["poke.b 1F802080 0", "Bus error: nothing answers at 1F802080. memctl shows each window."],
    ["go 1F080000", "Bus error: nothing answers at 1F080000. memctl shows each window."],
  ])("%j is answered, and changes nothing", (line, answer) => {
    expect(bench.command(line)).toBe(answer);
    expect(bench.command("peek 80100000")).toBe("80100000: 00000000");
  });

  test.each(["poke EXP2_BASE 1F803000", "poke EXP2_DELAY 00000777"])(
    "%s does not lose the console",
    (line) => {
      expect(bench.command(line)).toContain("EXP2 has its usual base and size again");
      expect(bench.command("peek EXP2_DELAY")).toBe("1F80101C: 00070777");
    },
  );

  test("a line of 255 characters runs, and a longer one is refused whole", () => {
    const line = `poke.b 80100000${" 7".repeat(120)}`;
    expect(bench.command(`${line}7`)).toBe(
      "A line holds 255 characters, and that one had more. Nothing was done.",
    );
    expect(bench.bytes(BUFFER, 1)).toEqual([0]);
    expect(bench.command(line)).toBe("");
    expect(bench.bytes(BUFFER, 121)).toEqual([...Array(120).fill(7), 0]);
  });
});

describe("line editing", () => {
  /** The last line as a terminal shows it. */
  function shown() {
    const cells: string[] = [];
    let cursor = 0;
    for (const character of bench.screen.split("\n").at(-1) as string) {
      if (character === "\b") cursor--;
      else cells[cursor++] = character;
    }
    return `${cells.slice(0, cursor).join("")}|${cells.slice(cursor).join("").trimEnd()}`;
  }

  test.each([
    ["abc\b\x7fx", "ax|"],
    ["\b\x7fa", "a|"],
    [`ac${LEFT}b`, "ab|c"],
    [`abc${LEFT}${LEFT}\b`, "|bc"],
    [`ab${LEFT.repeat(5)}${RIGHT}\x1b[3~`, "a|"],
    [`ab${RIGHT}\x1b[3~c`, "abc|"],
    ["bc\x01a\x05d", "abcd|"],
    ["bc\x1b[Ha\x1bOFd\x1b[1~", "|abcd"],
    ["abc\x15x", "x|"],
    ["a\x1b[15~\x1b[200~é\x00b", "ab|"],
    ["abc\x03x", "x|"],
    [`one\rsecond\r${UP}`, "second|"],
    [`one\rsecond\rsecond\r\r${UP}${UP}${UP}`, "one|"],
    [`one\rdraft${UP}${DOWN}${DOWN}`, "draft|"],
    [`${[..."0123456789"].join("\r")}\r${UP.repeat(12)}`, "2|"],
  ])("%j leaves %j", (keys, line) => {
    bench.type(keys, "atcons").runFor(0.03);
    expect(shown()).toBe(`PSX> ${line}`);
    const word = line.replace("|", "");
    expect(bench.command("")).toContain(`"${word}"`);
  });

  test("CR, LF and CR LF each end one line", () => {
    bench.type("a\rb\nc\r\nend\r", "atcons").runUntil('"end"');
    expect(bench.screen.match(/PSX> .*/g)).toEqual(["PSX> a", "PSX> b", "PSX> c", "PSX> end"]);
  });
});

test.each([
  ["duartA", {}, 20],
  ["atcons", QUICK, 200],
] as const)("a long paste on %s loses nothing, even during a dump", (channel, setup, count) => {
  const values = Array.from({ length: count }, (_, index) => (index * 0x01234567) >>> 0);
  const pokes = values.map(
    (value, index) => `poke ${(BUFFER + 4 * index).toString(16)} ${value.toString(16)}\n`,
  );
  bench
    .boot(setup)
    .type(`dump 0 40\n${pokes.join("")}end\n`, channel)
    .runUntil('"end"');
  expect(values.map((_, index) => bench.word(BUFFER + 4 * index))).toEqual(values);
  expect(bench.screen).toContain(pokes.join("PSX> "));
  expect(bench.problemCodes).toEqual([]);
});

test("still hears the keyboard after a dump has read its own empty FIFO", () => {
  const psx = bench.boot({ expansion: { board: "retail" } });
  psx.command("dump 1f802023 1");
  expect([psx.command("peek 60"), psx.problemCodes]).toEqual([
    expect.stringContaining("00000060: 00000002"),
    [],
  ]);
});
