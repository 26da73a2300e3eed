import { readFileSync } from "node:fs";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { utf8 } from "../testing/sample-files.ts";
import { RELEASED_SAMPLES } from "../testing/samples/released.ts";
import { FormatError } from "./format-error.ts";
import { openFiles } from "./open-files.ts";
import { DEFAULT_MACHINE } from "./work.ts";
import { readWorkspace, writeWorkspace } from "./workspace.ts";
import { WORKSPACE_ENTRY } from "./zip.ts";

const RECORDS = {
  "source:cart.s": "nop",
  "source:data.bin": new Uint8Array(2000).fill(3),
  machine: DEFAULT_MACHINE,
};
const MOMENT = {
  leftOut: { bios: { name: "mine.bin", sha256: "00" }, disc: null },
  builtInBios: null,
  run: {
    parts: {
      part: { due: Number.POSITIVE_INFINITY, few: Int32Array.of(-1, 2), many: new Uint16Array(600).fill(7) },
    },
    logs: {},
  },
};

const SMALL = await writeWorkspace({ records: RECORDS, ...MOMENT });
const WHOLE = { records: RECORDS, moment: MOMENT, bad: [] };

function edited(change: (json: string) => string, archive = SMALL) {
  const entries = unzipSync(archive);
  const json = new TextDecoder().decode(entries[WORKSPACE_ENTRY]);
  return zipSync({ ...entries, [WORKSPACE_ENTRY]: utf8(change(json)) });
}

test("what JSON cannot hold comes back whole", () => {
  expect(readWorkspace(SMALL)).toEqual(WHOLE);
});

test("the stored sample of version 1 opens", () => {
  const { moment } = readWorkspace(new Uint8Array(readFileSync("e2e/samples/workspace-1.pioscope")));
  expect(moment.run.parts.memory).toMatchObject({ ram: { length: 0x200000 } });
});

test.for([
  ['"version":99,', /newer pioscope: its format is 99/],
  ['"version":0,', /no version/],
  ["", /no version/],
  ["]", /cannot be read/],
] as const)("with %j for its version, it is refused", ([version, cause]) => {
  expect(() => readWorkspace(edited((json) => json.replace(/"version":\d+,/, version)))).toThrow(cause);
});

test.for([
  ["data/1", "data/9", ["state"], /run.parts.part.many cannot be read. data\/9 is missing/],
  ["Int32Array", "Function", ["state"], /unknown kind/],
  ['"logs":{}', '"logs":5', ["state"], /run.logs/],
  ['"nop"', "5", ["source:cart.s"], /wrong kind of data/],
  ["data/0", "data/9", ["source:data.bin"], /data\/9 is missing/],
  ['"retail"', '"toaster"', ["machine", "state"], /expansion.board/],
] as const)("with %s made %s, it loses only %j", ([from, to, keys, cause]) => {
  const { records, moment, bad } = readWorkspace(edited((json) => json.replace(from, to)));
  expect(bad.map(({ key }) => key)).toEqual(keys);
  expect(bad[0].cause).toMatch(cause);
  expect(records).toEqual(Object.fromEntries(Object.entries(RECORDS).filter(([key]) => !keys.includes(key))));
  expect(moment).toEqual(keys.includes("state") ? null : MOMENT);
});

test("an entry that fails its CRC costs only its own piece", () => {
  const archive = zipSync(unzipSync(SMALL), { level: 0 });
  archive[Buffer.from(archive).indexOf(Buffer.alloc(100, 3))] = 4;
  const { bad, moment } = readWorkspace(archive);
  expect(bad).toMatchObject([{ key: "source:data.bin", cause: expect.stringContaining("CRC") }]);
  expect(moment).toEqual(MOMENT);
});

test("a setting that it lacks takes its default", () => {
  const archive = edited((json) => json.replace('"dip":2,', "").replace('"kernelTty":false,', ""));
  expect(readWorkspace(archive).records.machine).toMatchObject({ kernelTty: false, expansion: { dip: 2 } });
});

test.for(["", "work/", "./a/b/", "work\\"])("zipped again in another order under %j, it opens", (folder) => {
  const moved = Object.entries(unzipSync(SMALL)).map(([name, bytes]) => [folder + name, bytes]);
  const clutter = { [`__MACOSX/._${WORKSPACE_ENTRY}`]: utf8("fork"), "empty/": new Uint8Array() };
  const bytes = zipSync({ ...clutter, ...Object.fromEntries(moved.toReversed()) });
  expect(openFiles([{ name: "again.zip", bytes }]).items).toMatchObject([{ kind: "workspace" }]);
  expect(readWorkspace(bytes)).toEqual(WHOLE);
});

test("two in one .zip are refused", () => {
  const entries = unzipSync(SMALL);
  expect(() => readWorkspace(zipSync({ a: entries, b: entries }))).toThrow("holds 2 workspaces");
});

describe("version 1, which held written media only in the machine's state,", () => {
  const sample = (name: string) => RELEASED_SAMPLES.find((each) => each.name === `version-1/${name}`).bytes;
  const spoil = (json: string) => json.replace('"$":"Int16Array"', '"$":"Spoilt"');

  test.for([
    ["flash-datel-mid-page", 0x40000],
    ["flash-xplorer-programming", 0x80000],
  ] as const)("gives the flash of %s though that state is damaged", ([name, length]) => {
    const { records, moment } = readWorkspace(edited(spoil, sample(name)));
    expect(moment).toBeNull();
    const { image, original } = records.cart;
    // The guest's first call wrote 68h, and then went up in sevens.
    expect([image.length, ...image.subarray(0x10000, 0x10003)]).toEqual([length, 0x68, 0x6f, 0x76]);
    expect(image.subarray(0, original.length)).toEqual(original);
  });

  test("leaves a cart that was not written as it is", () => {
    expect(readWorkspace(sample("flash-par3-mid-command")).records.cart).not.toHaveProperty("original");
  });

  test("gives the memory card", () => {
    const entries = unzipSync(sample("xplorer-sram-banked-in"));
    const { run } = JSON.parse(new TextDecoder().decode(entries[WORKSPACE_ENTRY]));
    entries[run.parts.memoryCard.contents.entry][0x2000] = 0x53;
    expect(readWorkspace(zipSync(entries)).records.memoryCard.image[0x2000]).toBe(0x53);
  });
});

test("a damaged one opens or is refused, and nothing else is thrown", () => {
  const pieces = fc.constantFrom(
    "",
    "null",
    "[]",
    "{}",
    "-1",
    "1e99",
    '"$"',
    '"entry"',
    '"File"',
    '"data/0"',
  );
  const property = fc.property(fc.noBias(fc.nat()), pieces, (place, piece) => {
    const archive = edited((json) => {
      const tokens = json.match(/"[^"]*"|[\w-]+|./g) as string[];
      return tokens.with(place % tokens.length, piece).join("");
    });
    try {
      expect(readWorkspace(archive)).toHaveProperty("records");
    } catch (error) {
      expect(error).toBeInstanceOf(FormatError);
    }
  });
  fc.assert(property, { seed: 1994, numRuns: 500 });
});
