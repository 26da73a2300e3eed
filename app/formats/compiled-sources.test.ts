import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { drop, sampleElf, utf8 } from "../testing/sample-files.ts";
import { isWantedFromFolder } from "./folder.ts";
import { openFiles } from "./open-files.ts";

const C = "int main(void) {\n  return 0;\n}\n";
const kinds = ({ items }) => Object.fromEntries(items.map(({ name, kind }) => [name, kind]));

test("C is known by its name, even where it looks like assembly, in any encoding and in a .zip", () => {
  const files = {
    "a.c": utf8("x = 1;\ny = 2;\n"),
    "B.CPP": new Uint8Array(Buffer.from(`\ufeff${C}`, "utf16le")),
    "a.h": utf8("A = 1,\n"),
  };
  const expected = { "a.c": "compiledSource", "B.CPP": "compiledSource", "a.h": "compiledSource" };
  expect([kinds(drop(files)), kinds(drop({ "a.zip": zipSync(files) }))]).toEqual([expected, expected]);
  expect(drop(files).items[1].text).toBe(C);
});

test("a header stays with the assembly that includes it", () => {
  const opened = drop({ "cart.s": utf8('.include "io.h"\nnop\n'), "io.h": utf8(".set POST, 0x1f802041\n") });
  expect(kinds(opened)).toEqual({ "cart.s": "source", "io.h": "source" });
});

test("of a folder, only sources and ELF files are taken, and what is of no use asks nothing", () => {
  const paths = [
    "src/a.c",
    "a.o",
    "build/a.elf",
    ".git/a.c",
    "build/CMakeFiles/id.c",
    "node_modules/x/a.h",
    "crt0.S",
  ];
  expect(paths.filter((path) => isWantedFromFolder(`.game/${path}`))).toEqual([
    "src/a.c",
    "build/a.elf",
    "crt0.S",
  ]);
  const files = {
    "game/a.c": utf8(C),
    "game/a.elf": sampleElf(),
    "game/notes.inc": utf8("Some words of prose.\n"),
  };
  const opened = openFiles(Object.entries(files).map(([name, bytes]) => ({ name, bytes, folder: "game" })));
  expect(kinds(opened)).toEqual({ "game/a.c": "compiledSource", "game/a.elf": "program" });
  expect([opened.questions, opened.notes]).toEqual([[], ["game: Skipped 1 other file: game/notes.inc."]]);
});
