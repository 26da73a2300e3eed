import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import {
  drop,
  intelHex,
  sampleBios,
  sampleCart,
  sampleElf,
  sampleExe,
  sampleSession,
  sRecords,
  utf8,
} from "../testing/sample-files.ts";
import { readCartHeader } from "./cart-header.ts";
import { FormatError } from "./format-error.ts";
import { identify } from "./identify.ts";
import { KIND_TITLES } from "./opened.ts";
import { readBiosHeader } from "./rom-image.ts";
import { decodeText } from "./text.ts";
import { listZip, unpackEntry } from "./zip.ts";

const cart = sampleCart(0x120);
const SAMPLES = {
  cart,
  bios: sampleBios(64 * 1024),
  exe: sampleExe(),
  elf: sampleElf(),
  cartElf: sampleElf(0x1f000000, cart),
  hex: utf8(intelHex(cart, 0x1f000000)),
  srec: utf8(sRecords(cart, 0x80010000)),
  sym: utf8("00000000 0\n80010000 main,00000010\n80010010 T other\n"),
  map: utf8("Linker script and memory map\n  0x80010000  main\n  0x80010004  PROVIDE (end = .)\n"),
  source: new Uint8Array(Buffer.from("\ufeffa: lui $t0, 1 /* b */\r\n.word 1\r\n", "utf16le")),
  vcd: utf8(
    "$timescale 1 ns $end\n$scope module m $end\n$var wire 1 ! nRD $end\n$var wire 8 % D [7:0] $end\n" +
      "$upscope $end\n$enddefinitions $end\n#0\n$dumpvars 1! bx % $end\n#30\n0!\nb101 %\n#148\n1!\n#200\n",
  ),
  sigrok: sampleSession(),
  zip: zipSync({ a: cart, b: [utf8("nop\n"), { level: 0 }] }, { mtime: "2000-01-01" }),
};

/** Headers matter most, so offsets stay in the first 512 bytes, and the values are mostly the extreme ones. */
function damaged(sample: Uint8Array): fc.Arbitrary<Uint8Array> {
  const edit = fc.record({
    at: fc.noBias(fc.nat(Math.min(sample.length - 1, 511))),
    value: fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255)),
    run: fc.constantFrom(1, 1, 2, 4),
  });
  const length = fc.oneof(
    { arbitrary: fc.constant(sample.length), weight: 4 },
    { arbitrary: fc.nat(sample.length), weight: 1 },
  );
  return fc.tuple(fc.array(edit, { minLength: 1, maxLength: 4 }), length).map(([edits, kept]) => {
    const bytes = sample.slice();
    for (const { at, value, run } of edits) bytes.fill(value, at, at + run);
    return bytes.subarray(0, kept);
  });
}

/** `openFiles` would hide a slip of ours in an error message, so the readers are called bare. */
function allowRefusal(read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
}

const kinds = fc.constantFrom(undefined, ...(Object.keys(KIND_TITLES) as (keyof typeof KIND_TITLES)[]));
const inputs = [
  ...Object.entries(SAMPLES).map(([name, sample]) => [`a damaged ${name}`, damaged(sample)] as const),
  ["random bytes", fc.uint8Array({ maxLength: 600, size: "max" })] as const,
];

it.each(inputs)("opens, asks about or refuses %s, and never throws", (_, files) => {
  const property = fc.property(files, kinds, (bytes, as) => {
    decodeText(bytes);
    readCartHeader(bytes);
    readBiosHeader(bytes);
    allowRefusal(() => identify({ name: "x", bytes }, { notes: [], warnings: [] }));
    allowRefusal(() => listZip(bytes).map((entry) => entry.size < 2 ** 24 && unpackEntry(bytes, entry)));

    const { items, errors, questions } = drop({ x: bytes }, { as });
    expect(items.length + errors.length + questions.length).toBeGreaterThan(0);
    if (as && questions.length === 0) expect(items.some(({ kind }) => kind === as)).toBe(errors.length === 0);
  });
  fc.assert(property, { seed: 1994, numRuns: 150 });
});
