import { expect, test } from "vitest";
import { PortBench } from "../../testing/port-bench.ts";
import { WR1 } from "../device.ts";
import { describeField, fieldMask } from "../register-table.ts";
import { BUILT_INS } from "./catalog.ts";
import type { ExpansionInput } from "./input.ts";

const EXPANSION_REGISTERS = BUILT_INS.flatMap(({ registers = [] }) => registers);

test.each([
  [0x1f802041, "post"],
  [0x1f802070, "post2"],
  [0x1fa00000, "post3"],
] as const)("a write to %i goes to the %s display, which cannot be read", (address, port) => {
  const bench = new PortBench();
  const shown = () => bench.port.reading("post").registers[port.toUpperCase()];
  expect(shown()).toBeNull();
  bench.write(address, 0x8f);
  expect([bench.posts, shown(), bench.read(address)]).toEqual([[{ port, value: 0x8f }], 0x8f, 0xff]);
});

test("EXP2's ports are on D7-D0 and have no mirrors", () => {
  const bench = new PortBench();
  bench.port.exp2.write(0x802041, 0x0101, WR1);
  expect([0x802060, 0x802160, 0x802050].map((at) => bench.port.exp2.read(at))).toEqual([
    0xff45, 0xffff, 0xffff,
  ]);
  expect(bench.posts).toEqual([]);
});

test("a port with everything fitted books no task", () => {
  expect(new PortBench({ board: "dtl-h2000", cartType: "xplorer" }, new Uint8Array(1)).idle).toBe(true);
});

test("every register has its own name, and fields that cover each bit once", () => {
  expect(new Set(EXPANSION_REGISTERS.map(({ name }) => name)).size).toBe(EXPANSION_REGISTERS.length);
  for (const { name, bytes, fields } of EXPANSION_REGISTERS) {
    expect([name, fields.reduce((sum, field) => sum + fieldMask(field), 0)]).toEqual([
      name,
      256 ** bytes - 1,
    ]);
  }
});

test("the DUART's register values are all named in the table", () => {
  const names = Object.keys(new PortBench().view.duart.registers);
  expect(EXPANSION_REGISTERS.map(({ name }) => name)).toEqual(expect.arrayContaining(names));
});

test.each<[ExpansionInput, string]>([
  [
    { kind: "type", channel: "duartA", bytes: [1, 256] },
    "A byte must be a whole number from 0 to 255, not 256.",
  ],
  [{ kind: "break", channel: "duartB", characters: 0 }, "The length of a break"],
  [{ kind: "duartPin", pin: 7, level: 0 }, "An input pin"],
  [{ kind: "duartClock", pin: 2, hz: Number.NaN }, "from 0 to 4000000 Hz"],
  [{ kind: "linkReceive", count: 1.5 }, "The number of bytes"],
  [{ kind: "atconsWords", words: [-1] }, "An ATCONS word"],
])("%j is refused and changes nothing", (input, reason) => {
  const bench = new PortBench();
  const before = bench.snapshot();
  expect(() => bench.port.apply(input)).toThrow(reason);
  expect(bench.snapshot()).toEqual(before);
});

test("what is fitted can be posted to the page, with the meanings of its fields' values", () => {
  const fitted = structuredClone(new PortBench({ board: "dtl-h2000" }).port.fitted);
  const dip = fitted.flatMap(({ registers = [] }) => registers).find(({ name }) => name === "DTL_DIP");
  expect(describeField(dip.fields[0], 1)).toBe("debug stub");
});
