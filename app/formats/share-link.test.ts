import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { sampleBios, sampleCart } from "../testing/sample-files.ts";
import { FormatError } from "./format-error.ts";
import { WORK_VERSION } from "./migrations/chain.ts";
import { LINK_PREFIX, MAX_LINK_BYTES, MAX_LINK_CHARACTERS, readLink, writeLink } from "./share-link.ts";
import { DEFAULT_MACHINE, readRecord } from "./work.ts";

const WORK = {
  "source:cart.s": "nop # é 漢字 😀\n",
  "source:logo.bin": Uint8Array.from({ length: 300 }, (_, n) => n),
  "breakpoint:a": { id: "a", trigger: { kind: "line", file: "cart.s", line: 1 }, enabled: true },
  watches: ["[sp]"],
  editor: { main: "cart.s", open: null },
  cart: { name: "cart.rom", image: new Uint8Array(sampleCart()) },
  machine: { ...DEFAULT_MACHINE, video: "pal" },
};
const LINK = await writeLink(WORK, []);

const archiveOf = (link: string) => new Uint8Array(Buffer.from(link.slice(LINK_PREFIX.length), "base64url"));
const linkOf = (archive: Uint8Array) => LINK_PREFIX + Buffer.from(archive).toString("base64url");

/** A link whose checksums are right, as one made on purpose would be. */
function forged(edit: (manifest, entries) => unknown) {
  const entries = unzipSync(archiveOf(LINK));
  const manifest = JSON.parse(Buffer.from(entries["link.json"]).toString());
  edit(manifest, entries);
  return linkOf(zipSync({ ...entries, "link.json": Buffer.from(JSON.stringify(manifest)) }, { level: 1 }));
}

const noise = (length: number) => crypto.getRandomValues(new Uint8Array(length));

test("a link gives back its work, and needs no escaping in an address", () => {
  expect(readLink(LINK)).toEqual({ records: WORK, leftBehind: [], bad: [] });
  expect(new URL(`https://example.org/${LINK}`).hash).toBe(LINK);
});

test("a BIOS, a disc, a memory card and the browser's own records are never written", async () => {
  const link = await writeLink(
    {
      ...WORK,
      bios: { name: "secret.bin", image: sampleBios() },
      disc: { name: "secret.iso", files: [new File(["secret"], "secret.iso")] },
      memoryCard: { name: "secret.mcr", image: new Uint8Array(128) },
      "undo:a": { verb: "secret", time: 0, records: {} },
      preferences: { theme: "light", pace: "real-time" },
    },
    ["bios", "disc"],
  );
  const entries = unzipSync(archiveOf(link));
  expect(Object.keys(entries)).toEqual(Object.keys(unzipSync(archiveOf(LINK))));
  expect(Buffer.from(entries["link.json"]).toString()).not.toContain("secret");
  expect(readLink(link)).toEqual({ records: WORK, leftBehind: ["bios", "disc"], bad: [] });
});

test.each([
  ["bios", { name: "a", image: { $: "Uint8Array", items: [1] } }, /does not carry/],
  ["undo:a", { verb: "a", time: 0, records: {} }, /does not carry/],
  ["cart:a", { name: "a", image: { $: "Uint8Array", items: [1] } }, /does not carry/],
  ["source:", "a", /does not carry/],
  ["source:b.s", 5, /wrong kind/],
  ["source:b.bin", { $: "Uint8Array", entry: "data/0" }, /data\/0 is missing/],
  ["breakpoint:b", WORK["breakpoint:a"], /id/],
])("a forged %s is named, and costs no other piece", (key, value, cause) => {
  const { records, bad } = readLink(forged((manifest) => Object.assign(manifest.records, { [key]: value })));
  expect(records).toEqual(WORK);
  expect(bad).toMatchObject([{ key, cause: expect.stringMatching(cause) }]);
});

test("a setting that is newer than the link takes its default", () => {
  const { records } = readLink(forged(({ records }) => delete records.machine.expansion.duart));
  expect(records.machine).toEqual(WORK.machine);
});

test("a link from a newer release is refused as that", () => {
  const newer = forged((manifest) => Object.assign(manifest, { version: WORK_VERSION + 1 }));
  expect(() => readLink(newer)).toThrow(/newer pioscope/);
});

test("what a mail program does to a link does no harm", () => {
  expect(readLink(`${LINK.slice(0, 70)}%0A%20${LINK.slice(70)}).`).records).toEqual(WORK);
});

describe("limits", () => {
  const withCart = (image: Uint8Array) => writeLink({ ...WORK, cart: { name: "a", image } }, []);

  test("22 KiB that does not pack fits, and 24 KiB is refused with its size", async () => {
    expect((await withCart(noise(22 * 1024))).length).toBeLessThanOrEqual(MAX_LINK_CHARACTERS);
    await expect(withCart(noise(24 * 1024))).rejects.toThrow(
      /[\d,]+ characters, over a link's limit of 32,000/,
    );
  });

  test("a 512 KiB chip that is mostly erased fits", async () => {
    const image = new Uint8Array(512 * 1024).fill(0xff);
    image.set(noise(4096));
    expect((await withCart(image)).length).toBeLessThan(10_000);
  });

  test("no link is made that would not be read", async () => {
    await expect(withCart(new Uint8Array(MAX_LINK_BYTES))).rejects.toThrow(/Unpacked.*4 MiB/);
    await expect(writeLink({ watches: Array(201).fill("a") }, [])).rejects.toThrow(/201 pieces/);
  });

  test("a small link that unpacks to much is refused, whether or not it says so", () => {
    const bomb = forged((_, entries) => Object.assign(entries, { "data/1": new Uint8Array(MAX_LINK_BYTES) }));
    expect(() => readLink(bomb)).toThrow(/Unpacked, this link is .* over the limit of 4 MiB/);
    const lying = Buffer.from(archiveOf(bomb));
    lying.writeUInt32LE(100, lying.lastIndexOf("data/1") - 46 + 24);
    expect(readLink(linkOf(lying)).bad).toMatchObject([
      { key: "cart", cause: expect.stringMatching(/more than its stated/) },
    ]);
  });

  test("a link cannot flood the page with sources or watches", () => {
    const many = Array.from({ length: 300 }, (_, n) => [`source:${n}`, ""]);
    expect(() => readLink(forged(({ records }) => Object.assign(records, Object.fromEntries(many))))).toThrow(
      /307 pieces/,
    );
    const { bad } = readLink(
      forged(({ records }) => Object.assign(records, { watches: Array(300).fill("a") })),
    );
    expect(bad).toMatchObject([{ key: "watches" }]);
  });
});

describe("fuzzing", () => {
  function attempt(link: string) {
    try {
      return readLink(link).records;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      return {};
    }
  }

  test("a link that is cut short anywhere says so", () => {
    for (let length = LINK_PREFIX.length; length < LINK.length; length++)
      expect(() => readLink(LINK.slice(0, length))).toThrow(/damaged or cut short/);
  });

  test("changed characters never give changed work", () => {
    const edit = fc.tuple(fc.noBias(fc.nat(LINK.length - 1)), fc.constantFrom(..."AZaz09-_%/é"));
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
        const records = attempt(edits.reduce((link, [at, to]) => link.with(at, to), [...LINK]).join(""));
        for (const [key, value] of Object.entries(records)) expect(value).toEqual(WORK[key]);
      }),
      { numRuns: 400 },
    );
  });

  test("any JSON in any place gives sound records or a refusal", () => {
    const tagged = fc.record({
      $: fc.constantFrom("Uint8Array", "Float64Array", "File", "number", "constructor"),
      entry: fc.option(fc.constantFrom("data/0", "data/1", "link.json", "__proto__"), { nil: undefined }),
      items: fc.jsonValue({ maxDepth: 1 }),
    });
    const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), tagged);
    const places = (tree) =>
      Object.keys(tree).flatMap((key) => [
        [tree, key],
        ...(tree[key] instanceof Object ? places(tree[key]) : []),
      ]);
    fc.assert(
      fc.property(fc.noBias(fc.nat()), junk, (choice, value) => {
        const link = forged((manifest) => {
          const all = places(manifest);
          const [parent, key] = all[choice % all.length];
          parent[key] = value;
        });
        for (const [key, record] of Object.entries(attempt(link))) {
          expect(WORK).toHaveProperty([key]);
          readRecord(key, record);
        }
      }),
      { numRuns: 400 },
    );
  });
});
