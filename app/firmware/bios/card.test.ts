import { describe, expect, test } from "vitest";
import { formattedMemoryCard } from "../../machine/chips/memory-card.ts";
import { createFile, FRAGMENTED_FILE, START_CARDS } from "../../testing/card-guest.ts";
import {
  A,
  B,
  BUFFER,
  C,
  FirmwareBench,
  keep,
  keepEach,
  listen,
  QUICK,
  TURBO,
} from "../../testing/firmware-bench.ts";
import { noise } from "../../testing/sample-files.ts";

const bench = new FirmwareBench();
const ERRNO = B(0x54);
const [HARDWARE, FILES] = [0xf0000011, 0xf4000001];

function withBytes(card, changes) {
  const changed = card.slice();
  for (const [at, bytes] of Object.entries(changes)) changed.set(bytes, Number(at));
  return changed;
}

/** A directory sector, as psx-spx lays it out. */
function record(state, size, next, name = "") {
  const bytes = Buffer.alloc(128);
  bytes.writeUInt32LE(state, 0);
  bytes.writeUInt32LE(size, 4);
  bytes.writeInt16LE(next, 8);
  bytes.write(name, 10);
  bytes[127] = bytes.reduce((sum, byte) => sum ^ byte);
  return [...bytes];
}

const DATA = [...noise(0x100)];
/** SAVE is in blocks 3 and 1, and GONE was in block 2. DATA lies across the end of SAVE's first block. */
const CARD = withBytes(formattedMemoryCard(), {
  128: [...record(0x53, 0, -1), ...record(0xa1, 0x2000, -1, "GONE"), ...record(0x51, 0x4000, 0, "SAVE")],
  [4 * 0x2000 - 0x80]: DATA.slice(0, 0x80),
  8192: DATA.slice(0x80),
});

const run = (source, image = CARD, start = START_CARDS) =>
  bench.execute(start + source, "", { ...QUICK, memoryCard: image && { name: "card", image } });
const sectors = (first, count = 1) => [
  ...bench.machine.chips.memoryCardContents().subarray(first * 128, (first + count) * 128),
];
const openAcross = (mode) => A(0x00, '"bu00:SAVE"', mode) + A(0x01, 2, 0x1f80, 0);

describe("files", () => {
  test("are made, renamed, erased and written", () => {
    run(FRAGMENTED_FILE, formattedMemoryCard());
    expect(bench.results).toEqual([2, 2, 1, 1, 2, 0x1f80, 0x100, 2]);
    expect(sectors(1, 5)).toEqual(
      [
        record(0x51, 0x6000, 2, "C"),
        record(0x51, 0x2000, -1, "B"),
        record(0x52, 0, 3),
        record(0x53, 0, -1),
        record(0xa0, 0, -1),
      ].flat(),
    );
    expect([127, 192].map((sector) => String.fromCharCode(...sectors(sector).slice(0, 5)))).toEqual([
      "befor",
      "after",
    ]);
    expect(bench.problemCodes).toEqual([]);
  });

  test("are read along their blocks, and from the spare of a broken sector", () => {
    const broken = withBytes(CARD, {
      [17 * 128]: record(64, 0, -1),
      [37 * 128]: DATA.slice(0x80),
      8192: [0, 0, 0],
    });
    expect(run(openAcross(1) + keepEach(A(0x02, 2, BUFFER, 0x100)), broken).results).toEqual([0x100]);
    expect(bench.bytes(BUFFER, 0x100)).toEqual(DATA);
  });

  test("are read while the program goes on, and the pad is still read", () => {
    const pads = B(0x12, BUFFER + 0x200, 0x22, BUFFER + 0x240, 0x22);
    const events = listen("$s0", FILES, 4) + listen("$s1", 2, 4);
    const calls = [A(0x02, 2, BUFFER, 0x100), B(0x0b, "$s0"), B(0x0a, "$s0"), B(0x0b, "$s1")];
    run(pads + events + openAcross(0x8001) + keepEach(...calls));
    expect([bench.results, bench.bytes(BUFFER, 0x100)]).toEqual([[0, 0, 1, 1], DATA]);
    expect(bench.bytes(BUFFER + 0x200, 4)).toEqual([0, 0x41, 0xff, 0xff]);
  });

  test("are read in turbo", () => {
    bench.execute(TURBO + START_CARDS + openAcross(1) + A(0x02, 2, BUFFER, 0x100), "", {
      memoryCard: { name: "card", image: CARD },
    });
    expect([bench.machine.context.turbo(), bench.bytes(BUFFER, 0x100)]).toEqual([7, DATA]);
  });

  test("are listed, and so are the deleted ones", () => {
    const first = (to) => B(0x42, '"bu00:*"', to);
    run(keepEach(first(BUFFER), B(0x43, BUFFER), C(0x1a, 1) + first(BUFFER + 0x40), C(0x1d)));
    const entry = (at) => [bench.string(at), ...[0x14, 0x18, 0x20].map((offset) => bench.word(at + offset))];
    expect(bench.results).toEqual([BUFFER | 0, 0, (BUFFER + 0x40) | 0, 1]);
    expect([entry(BUFFER), entry(BUFFER + 0x40)]).toEqual([
      ["SAVE", 0x50, 0x4000, 192],
      ["GONE", 0xa0, 0x2000, 128],
    ]);
  });

  test("come back as they were, unless a block has been used since", () => {
    const [erase, undelete] = [0x45, 0x46].map((call) => B(call, '"bu00:SAVE"'));
    expect(run(keepEach(erase, undelete)).results).toEqual([1, 1]);
    expect(sectors(1, 3)).toEqual([...CARD.subarray(128, 512)]);
    expect(run(keepEach(erase, createFile("NEW", 1), undelete)).results).toEqual([1, 2, 0]);
  });

  test("a file whose blocks go in a circle can be erased", () => {
    run(B(0x45, '"bu00:SAVE"'), withBytes(CARD, { 128: record(0x52, 0, 0) }));
    expect([sectors(1)[0], sectors(3)[0]]).toEqual([0xa2, 0xa1]);
  });

  test.for([
    ["a file that is not there", A(0x00, '"bu00:save"', 1), -1, 0x02],
    ["a star outside a search", B(0x45, '"bu00:*"'), 0, 0x02],
    ["making one that is", createFile("SAVE", 1), -1, 0x11],
    ["renaming one to a name in use", B(0x44, '"bu00:SAVE"', '"bu00:SAVE"'), 0, 0x11],
    ["renaming one to another card", B(0x44, '"bu00:SAVE"', '"bu10:NEW"'), 0, 0x12],
    ["more blocks than are free", createFile("NEW", 14), -1, 0x1c],
    ["no blocks", createFile("NEW", 0), -1, 0x16],
    ["a name of 21 characters", createFile("X".repeat(21), 1), -1, 0x16],
    ["part of a sector", openAcross(3) + A(0x03, 2, BUFFER, 0x81), -1, 0x16],
    ["an empty slot", A(0x00, '"bu10:SAVE"', 1), -1, 0x10],
    ["a driver that has been stopped", B(0x4c) + A(0x00, '"bu00:SAVE"', 1), -1, 0x10],
  ])("%s is an error, and changes nothing", ([, call, result, error]) => {
    expect(run(keepEach(call, ERRNO)).results).toEqual([result, error]);
    expect(Buffer.compare(bench.machine.chips.memoryCardContents(), CARD)).toBe(0);
  });

  test.for([B(0x41, '"bu00:"'), A(0xad, 1)])(
    "a blank card is of no use until it is formatted: %#",
    (format) => {
      const search = A(0x00, '"bu00:A"', 1) + ERRNO;
      expect(run(keepEach(search, format + search), new Uint8Array(CARD.length)).results).toEqual([
        0x10, 0x02,
      ]);
      expect(sectors(0, 36)).toEqual([...formattedMemoryCard().subarray(0, 36 * 128)]);
    },
  );
});

describe("sectors", () => {
  const START = B(0x4a, 0) + B(0x4b);
  const wait = (slot = 0) => B(0x5d, slot) + keep();

  test("a new card is refused until the kernel is told, or the card is written to", () => {
    const read = B(0x4f, 0, 64, BUFFER) + wait();
    run(read + B(0x50) + read + read + A(0xaf, 0) + wait() + read, CARD, START);
    expect([bench.results, bench.bytes(BUFFER, 0x80)]).toEqual([[0x21, 1, 0x21, 1, 1], DATA.slice(0x80)]);
  });

  test("a slot takes one request at a time, and an empty one times out", () => {
    const write = (port, sector) => B(0x4e, port, sector, 0x80010000);
    const calls = [write(0, 0x400), write(0, 0x3ff), write(0, 5), B(0x5c, 0), write(0x10, 5)];
    run(keepEach(...calls) + wait(0) + wait(1));
    expect([bench.results, sectors(0x3ff)]).toEqual([
      [0, 1, 0, 4, 1, 1, 0x11],
      bench.bytes(0x80010000, 0x80),
    ]);
  });

  test.for([
    ["a new card", A(0xab, 0), CARD, 0x2000],
    ["the same card", A(0xaf, 0) + B(0x5d, 0) + A(0xab, 0), CARD, 4],
    ["no card", A(0xab, 0), null, 0x100],
    ["a directory that is loaded", A(0xac, 0), CARD, 4],
  ])("events tell of %s", ([, call, card, spec]) => {
    const events = listen("$s0", FILES, spec) + listen("$s1", HARDWARE, spec);
    expect(run(events + keepEach(call, B(0x0a, "$s0"), B(0x0b, "$s1")), card, START).results).toEqual([
      1, 1, 1,
    ]);
  });
});
