import { expect, test } from "vitest";
import { probe } from "../testing/script-bench.ts";
import { defineDevice, loadDeviceFile } from "./load.ts";
import { loadFiles } from "./load-files.ts";

const GOOD = { name: "Counter", address: 0x1f802050, size: 4, read: () => 0 };
const register = (changes) => ({ registers: [{ offset: 0, name: "COUNT", ...changes }] });
const loop = {};
loop.self = loop;

test.each([
  [{ name: undefined }, "name is missing"],
  [{ name: "" }, "name must be up to 40 characters"],
  [{ name: "a\nb" }, "name must be up to 40 characters"],
  [{ address: undefined }, "address is missing"],
  [{ address: "1f802050" }, 'address must be a number, such as 0x1f802050, not "1f802050"'],
  [{ address: 0x80010000 }, "address must be in EXP1 (0x1F000000-0x1F7FFFFF), EXP2"],
  [{ size: 0 }, "size must be a count of bytes, 1 or more, not 0"],
  [{ size: 1.5 }, "size must be a count of bytes"],
  [{ size: 0x2000 }, "size 0x2000 takes it past the end of EXP2"],
  [{ width: 32 }, "width must be 8 or 16, not 32"],
  [{ width: 16, size: 3 }, "address and size must be even"],
  [{ read: undefined }, "read or write is missing"],
  [{ peek: 5 }, "peek must be a function"],
  [{ write: async () => {} }, "write must be an ordinary function"],
  [{ state: 5 }, "state must be an object"],
  [{ state: { deep: [new Map()] } }, "state.deep.0 must be plain data, and a Map is not"],
  [{ state: loop }, "state must be plain data, and it holds itself"],
  [{ registers: {} }, "registers must be a list"],
  [{ registers: [5] }, "registers[0] must be an object"],
  [register({ offset: 4 }), "registers[0].offset puts it outside the device's 4 bytes"],
  [register({ name: "two words" }), "registers[0].name must be up to 32 letters"],
  [register({ fields: [{ name: "a" }] }), "registers[0].fields[0].bits is missing"],
  [
    register({ fields: [{ name: "a", bits: "high" }] }),
    "registers[0].fields[0].bits must be a bit, or a range",
  ],
  [
    register({ fields: [{ name: "a", bits: "8-0" }] }),
    "registers[0].fields[0].bits go past the register's 8 bits",
  ],
  [
    register({
      fields: [
        { name: "a", bits: "3-0" },
        { name: "b", bits: 3 },
      ],
    }),
    "registers[0].fields[1].bits overlap those of a",
  ],
  [
    {
      registers: [
        { offset: 0, name: "A" },
        { offset: 1, name: "a" },
      ],
    },
    "registers[1].name, a, is used twice",
  ],
])("%o is refused by the field's name", (changes, cause) => {
  expect(() => defineDevice({ ...GOOD, ...changes }, "devices[0]")).toThrow(`devices[0]: ${cause}`);
});

test("registers become a table like ours, under names that the assembler takes", () => {
  const fields = [
    { name: "high", bits: "7-4" },
    { name: "low", bits: "0-1" },
  ];
  const device = defineDevice(
    { ...GOOD, name: "16550 uart", address: 0xbf802050, ...register({ offset: 1, fields }) },
    "",
  );
  expect(device.registers).toMatchObject([
    {
      name: "_16550_UART_COUNT",
      address: 0x1f802051,
      bytes: 1,
      fields: [
        { name: "low", low: 0, bits: 2 },
        { name: "high", low: 4, bits: 4 },
      ],
    },
  ]);
});

test.each([
  ["a.js", "\n\nexport default {{", /^a.js:3: SyntaxError: /],
  ["a.ts", "\nlet a: = 5;", /^a.ts:2: SyntaxError: /],
  ["a.js", "\nlet a: number;", /^a.js:2: SyntaxError: /],
  ["a.ts", `${"<T>(".repeat(40)}1${")".repeat(40)}`, /^a.ts: SyntaxError: it is nested too deeply/],
  ["a.js", "export const device = {};", /^a.js: a device must be an object, as in: export default/],
  ["a.js", "", /^a.js: a device must be an object/],
  [
    "a.js",
    "\nmodule.exports = {};",
    /^a.js:2: while loading, it threw ReferenceError: 'module' is not defined/,
  ],
  ["a.js", 'import fs from "node:fs";', /^a.js: a device is one file, and can import nothing but types/],
  ["a.js", "\nnew Uint8Array(1e8);", /^a.js:2: while loading, it outgrew its 16 MiB/],
  ["a.js", "await 1; export default {};", /^a.js: while loading, it used a promise or await/],
  ["a.js", "export default { name: 'A', address: 5n };", /^a.js: address must be a number/],
  ["a.js", "export default { name: 'A', address: NaN };", /^a.js: address must be a number/],
  [
    "a.js",
    "export default { get name() { throw new Error('no'); } };",
    /^a.js:1: while loading, it threw Error: no/,
  ],
])("%s holding %j is refused", async (name, source, cause) => {
  await expect(loadDeviceFile({ name, source })).rejects.toThrow(cause);
});

test("TypeScript may import types, and use enums and classes", async () => {
  const source = `import type { Device } from "pioscope"; import { Port } from "pioscope";
    enum At { Base = 0x1f802050 }
    class Chip implements Device { name = "Chip"; address = At.Base; constructor(readonly size: number) {} read(_: Port) {} }
    export default new Chip(2);`;
  expect((await loadDeviceFile({ name: "chip.ts", source })).claims()).toEqual([
    { address: 0x1f802050, size: 2 },
  ]);
});

test("only a device that receives has a channel to type into", async () => {
  const devices = await Promise.all([probe("read() {}"), probe("read() {}, receive() {}")]);
  expect(devices.map(({ channels }) => channels[0].takesInput)).toEqual([false, true]);
});

test("too many files are refused before any is run", async () => {
  const files = Array.from({ length: 17 }, (_, index) => ({ name: `${index}.js`, source: "throw 1" }));
  await expect(loadFiles(files)).rejects.toThrow("There are 17 devices' files, and room for 16.");
});
