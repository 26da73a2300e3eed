import { expect, test } from "vitest";
import { readWorkspace } from "../formats/workspace.ts";
import { assemble, createMachine, OptionError } from "../index.ts";

const SOURCE = `export default {
  name: "Counter", address: 0x1f802050, size: 4, width: 8,
  registers: [{ offset: 0, name: "COUNT", fields: [{ name: "value", bits: "7-0" }] }],
  state: { count: 0 },
  read(port, offset) { return port.state.count++; },
  peek(port, offset) { return port.state.count; },
  write(port, offset, value) { port.after(1000, "ring"); },
  event(port, name) { port.irq(true); port.print("rang\\n"); },
};`;
const counter = new Function(SOURCE.replace("export default", "return"))();
const file = { name: "counter.js", source: SOURCE };

const bios = await assemble(
  `.org 0xbfc00000; li $t0, 0x00070777; sw $t0, EXP2_DELAY; li $t0, 0x1f802000; sw $t0, EXP2_BASE
  li $a0, 0xbf802050; 1: lbu $t0, 0($a0); lbu $t0, 0($a0); sb $t0, 0($a0); li $t1, 100; 2: addiu $t1, -1; bnez $t1, 2b; b 1b
  .org 0xbfc80000`,
);
const count = (psx) => psx.peek(0x1f802050, 1)[0];

test.each([
  ["an object", counter],
  ["source", file],
  ["bytes", Buffer.from(SOURCE)],
])("a device given as %s runs, goes back, and is saved and restored", async (_, device) => {
  const psx = await createMachine({ bios, devices: [device] });
  const first = await psx.run({ until: "rang\n" });
  const saved = await psx.save();
  const second = await psx.run({ until: "rang\n" });
  expect([first.tty.Counter, count(psx), counter.state.count]).toEqual(["rang\n", 4, 0]);
  await psx.goTo(first.cycles);
  expect(count(psx)).toBe(2);
  const other = await createMachine({ bios, devices: device === counter ? [counter] : [] });
  await other.restore(saved);
  expect([await other.run({ until: "rang\n" }), count(other)]).toEqual([second, 4]);
  expect(readWorkspace(saved).records.devices?.[0].source).toBe(device === counter ? undefined : SOURCE);
});

test("a workspace whose device was an object needs that object", async () => {
  const saved = await (await createMachine({ devices: [counter] })).save();
  await expect((await createMachine()).restore(saved)).rejects.toThrow(/needs the device Counter/);
});

test.each([
  [[file, { ...counter, name: "Other", address: 0x1f802053 }], "Other and Counter both answer at 1F802053h."],
  [[{ ...counter, address: 0x1f802020 }], "Counter and DUART both answer at 1F802020h."],
  [[counter, { ...counter, size: undefined }], "devices[1]: size is missing"],
  [["counter.js"], "devices[0] must be a device, or its file"],
  [[{ name: "empty.js", source: "" }], "empty.js: The file is empty."],
  [[{ name: "bad.ts", source: "\nexport default {{" }], "bad.ts:2: SyntaxError"],
])("a wrong device is refused: %#", async (devices, cause) => {
  const error = await createMachine({ devices }).catch((thrown) => thrown);
  expect([error instanceof OptionError, error.message]).toEqual([true, expect.stringContaining(cause)]);
});
