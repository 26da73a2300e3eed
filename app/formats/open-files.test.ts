import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import {
  concat,
  drop,
  intelHex,
  LICENCE,
  latin1,
  noise,
  patched,
  sampleBios,
  sampleCart,
  sampleElf,
  sampleExe,
  utf8,
} from "../testing/sample-files.ts";

const cart = sampleCart();
const otherCart = sampleCart(0x800, 2);
const exe = sampleExe();
const PNG = concat(latin1("\x89PNG\r\n\x1a\n"), noise(100));
const README = utf8("Flash this with your programmer\nand then switch on.\n");
const SOURCE = "\t.ORG 0x1F000000\nStart:\tLUI $T0, 0x1F80 # POST\n\tmy_macro 1\n\tJR $RA\n";
const TRACK = patched(new Uint8Array(2352 * 2), { 0: `\0${"\xff".repeat(10)}\0\0\x02\0\x02` });
const CUE = 'FILE "C:\\rips\\GAME.BIN" BINARY\r\n TRACK 01 MODE2/2352\r\n  INDEX 01 00:00:00\r\n';
const CARD = patched(new Uint8Array(128 * 1024), { 0: "MC", 127: "\x0e" });

const summary = (opened: ReturnType<typeof drop>) => opened.items.map(({ kind, name }) => `${kind} ${name}`);

describe("a drop", () => {
  it("knows each file by content", () => {
    const opened = drop({
      a: sampleBios(),
      b: cart,
      c: exe,
      d: TRACK,
      e: "80010000 main\n",
      f: SOURCE,
      g: CARD,
    });
    expect(summary(opened)).toEqual([
      "bios a",
      "cart b",
      "program c",
      "disc d",
      "symbols e",
      "source f",
      "memoryCard g",
    ]);
    expect(opened).toMatchObject({ notes: [], warnings: [], errors: [], questions: [] });
  });

  it.each([
    "POST equ 0x1f802041\n",
    "POST = 0x1f802041\n",
    "/* A long\nremark in prose */\nnop",
    ".macro x\n.endm\n",
    "; for armips\n.psx\nheader\nboot_hook\nfooter\n",
    "sine:\n\tdh 0, 100\n\tDW 200\n@LIMIT equ 2\n",
  ])("takes %j for source", (text) => expect(summary(drop({ x: text }))).toEqual(["source x"]));

  it("gives a source the files that it reads, whatever else they might be", () => {
    const opened = drop({
      "main.asm": '.psx\n.include "lib\\Calls.inc"\n.incbin "payload.exe"\n',
      "calls.inc": 'first_macro\nsecond_macro\nthird_macro\nlogo "x" :: .import "font.raw"\n',
      "payload.exe": exe,
      "font.raw": Uint8Array.of(0, 1, 2),
    });
    expect(opened).toMatchObject({ errors: [], questions: [] });
    expect(summary(opened)).toEqual([
      "source main.asm",
      "source calls.inc",
      "source payload.exe",
      "source font.raw",
    ]);
    expect(opened.items.map(({ data }) => data?.length)).toEqual([undefined, undefined, exe.length, 3]);
  });

  it("opens the good files beside a bad one", () => {
    const opened = drop({ a: PNG, b: cart });
    expect(summary(opened)).toEqual(["cart b"]);
    expect(opened.errors).toEqual(["a: This is a PNG picture, which pioscope does not open."]);
  });

  it("joins a cue sheet to its track, whatever the case and folder", () => {
    for (const as of [undefined, "disc"] as const) {
      expect(drop({ "game.bin": TRACK, "game.cue": CUE }, { as }).items).toMatchObject([
        { name: "game.cue", disc: { sectorCount: 2 }, files: [{ name: "game.cue" }, { name: "game.bin" }] },
      ]);
    }
    expect(drop({ "game.cue": CUE }).errors).toEqual([expect.stringContaining("GAME.BIN")]);
  });

  it("takes the header off a DexDrive card", () => {
    const [item] = drop({ x: concat(noise(0xf40), CARD) }).items;
    expect(item.kind === "memoryCard" && Buffer.from(item.image).equals(CARD)).toBe(true);
  });

  it("takes one build in three formats as one cart, with its symbols", () => {
    const opened = drop({
      a: sampleElf(0x1f000000, cart),
      b: intelHex(cart, 0),
      c: concat(cart, new Uint8Array(64)),
    });
    expect(summary(opened)).toEqual(["cart c", "symbols a"]);
    expect(opened.questions).toEqual([]);
  });

  it("names the line of a stray zero byte in text", () => {
    expect(drop({ x: `${SOURCE.repeat(3)}\0nop\n` }).errors).toEqual([expect.stringContaining("Line 13 ")]);
  });

  it("tells a cart that is mostly text from a source that quotes the ID", () => {
    const wordy = patched(utf8("Some help text.\n".repeat(600)), { 128: 0x1f000100, 132: LICENCE });
    const quoting = `${"nop\n".repeat(31)}.ascii "${LICENCE}"\n`;
    expect(summary(drop({ wordy, quoting }))).toEqual(["cart wordy", "source quoting"]);
  });

  it("refuses an outsize source", () => {
    expect(drop({ x: "nop\n".repeat(9 * 2 ** 18) }).errors).toEqual([
      "x: This text file is 9 MiB, over the limit of 8 MiB.",
    ]);
  });

  it("keeps a message on one line, whatever the name", () => {
    expect(drop({ "a\n\x1b[2Jb": "" }).errors).toEqual(["a\\x0A\\x1B[2Jb: The file is empty."]);
  });
});

describe("a question", () => {
  it("settles a ROM with no header", () => {
    const files = { constructor: noise(512 * 1024) };
    const { items, questions } = drop(files);
    expect(items).toEqual([]);
    expect(questions[0].choices.map(({ id }) => id)).toEqual(["cart", "bios", "skip"]);
    const answer = (id: string) => drop(files, { answers: { [questions[0].fileName]: id } });
    expect(summary(answer("bios"))).toEqual(["bios constructor"]);
    expect(answer("skip")).toMatchObject({ items: [], questions: [], errors: [] });
    expect(answer("nonsense").questions).toEqual(questions);
  });

  it("chooses between two carts", () => {
    const files = { "all.zip": zipSync({ pal: cart, ntsc: otherCart }) };
    const [{ fileName, text, choices }] = drop(files, { as: "cart" }).questions;
    expect(text).toBe("2 files in all.zip are each a cart ROM. Which should be opened?");
    expect(drop(files, { answers: { [fileName]: choices[1].id } }).items).toMatchObject([
      { image: otherCart },
    ]);
  });
});

describe("a file given as one kind", () => {
  it.each([noise(3), new Uint8Array(100).fill(0xff), new Uint8Array(100).fill(0x55)])(
    "may be a bare ROM",
    (image) => {
      expect(drop({ x: image }, { as: "cart" }).items).toMatchObject([{ kind: "cart", image }]);
    },
  );

  it.each([
    [PNG, "cart", "This is a PNG picture, not a cart ROM."],
    [exe, "bios", "This is a program (PS-X EXE), not a BIOS."],
    [cart, "bios", "This is a cart ROM, not a BIOS."],
    [SOURCE, "cart", "This is assembly source, not a cart ROM."],
    [README, "cart", "This is plain text, not a cart ROM."],
    ["", "cart", "The file is empty."],
    ["<!DOCTYPE html>\n<html>", "cart", "This is a web page"],
    [noise(100), "program", "not a program. A program is a PS-X EXE or an ELF file."],
    [zipSync({ a: README, b: exe }), "cart", "Nothing in this .zip is a cart ROM. It holds a, b."],
  ] as const)("is refused if it is plainly another: %#", (file, as, cause) => {
    expect(drop({ x: file }, { as })).toMatchObject({ items: [], errors: [expect.stringContaining(cause)] });
  });
});

describe("a .zip", () => {
  const directoryOf = (zip: Uint8Array) => Buffer.from(zip).indexOf("PK\x01\x02");

  it.each([undefined, "cart"] as const)("gives up its cart from among other files (as %s)", (as) => {
    const zip = zipSync({
      "read me": README,
      "__MACOSX/._x": noise(9),
      "v1/x.dat": cart,
      shot: PNG,
      blob: noise(99),
    });
    expect(drop({ z: zip }, { as })).toMatchObject({
      items: [{ kind: "cart", name: "v1/x.dat", image: cart }],
      notes: ["z: Skipped 3 other files: read me, shot, blob.", "z: Unpacked v1/x.dat."],
      errors: [],
      questions: [],
    });
  });

  it("gives up a lone ROM with no header", () => {
    const zip = zipSync({ a: README, b: noise(99), empty: new Uint8Array() }, { level: 0 });
    expect(summary(drop({ z: zip }, { as: "cart" }))).toEqual(["cart b"]);
    expect(drop({ z: zip }).questions).toMatchObject([{ fileName: "z/b" }]);
  });

  it("unpacks an entry of many inflating steps", () => {
    const bios = sampleBios();
    const [item] = drop({ z: zipSync({ bios }) }).items;
    expect(item.kind === "bios" && Buffer.from(item.image).equals(bios)).toBe(true);
  });

  it("is passed through unopened if it is a workspace", () => {
    const bytes = zipSync({ "pioscope-workspace.json": utf8("{}"), cart });
    expect(drop({ w: bytes }).items).toMatchObject([{ kind: "workspace", bytes }]);
  });

  it("gives up a workspace file that it holds", () => {
    const bytes = zipSync({ "pioscope-workspace.json": utf8("{}") });
    expect(drop({ z: zipSync({ "bug.pioscope": bytes }) }).items).toMatchObject([
      { kind: "workspace", bytes },
    ]);
  });

  it("does not inflate an entry too large to be what was asked for", () => {
    const zip = zipSync({ cart });
    expect(
      drop({ z: patched(zip, { [directoryOf(zip) + 24]: 100 * 2 ** 20 }) }, { as: "cart" }).errors,
    ).toEqual(["z/cart: Unpacked, this entry is 100 MiB, over the limit of 64 MiB."]);
  });

  const stored = zipSync({ cart }, { level: 0 });
  const zeros = zipSync({ zeros: new Uint8Array(100_000) });
  const many = zipSync(Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`f${i}`, README])), {
    level: 0,
  });
  it.each([
    [stored.subarray(0, -30), "no directory at its end"],
    [patched(stored, { 900: "oops" }), "fails its CRC check"],
    [patched(stored, { [directoryOf(stored) + 8]: "\x01" }), "needs a password"],
    [patched(stored, { [directoryOf(stored) + 10]: "\x0e" }), "compression method 14"],
    [
      patched(zeros, { [directoryOf(zeros) + 24]: 2 ** 30 }),
      "unpacks to 1 GiB, which takes the drop over the limit of 256 MiB",
    ],
    [patched(zeros, { [directoryOf(zeros) + 24]: 1024 }), "more than its stated 1 KiB"],
    [many, "2,001 entries, over the limit of 2,000"],
    [zipSync({}), "holds no files"],
    [zipSync({ inner: stored }), "a .zip inside a .zip"],
  ])("is refused with the cause: %#", (zip, cause) => {
    for (const as of [undefined, "cart"] as const) {
      expect(drop({ z: zip }, { as })).toMatchObject({ items: [], errors: [expect.stringContaining(cause)] });
    }
  });
});
