import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createMachine } from "../index.ts";
import { withGcc } from "../testing/c-bench.ts";

const gcc = withGcc();
const lineOf = (file, text) =>
  gcc
    .read(file)
    .split("\n")
    .findIndex((line) => line.includes(text)) + 1;

async function stoppedAt(flags, file, text) {
  const psx = await createMachine({ exe: gcc.build(flags).bytes });
  psx.breakOn({ kind: "line", file, line: lineOf(file, text) });
  expect((await psx.run()).stop).toBe("breakpoint");
  return psx;
}

test("variables are read as C names them, in any frame", async () => {
  const psx = await stoppedAt("-O0 -g", "src/shapes.c", "last = across");
  const texts = (...paths) => paths.map((path) => psx.variable(path).text);
  expect(psx.callStack().slice(0, 2)).toMatchObject([
    { function: "area", file: "src/shapes.c", line: lineOf("src/shapes.c", "last = across") },
    { function: "main", file: "src/main.c", line: lineOf("src/main.c", "area(each)") },
  ]);
  expect(
    texts("which->corners", "which->next->name", "which->bytes[3]", "*greeting", "grid", "style"),
  ).toEqual([
    "{{x = 1, y = 2}, {x = 11, y = 22}}",
    '"it\'s"',
    "128 '\\200'",
    "104 'h'",
    "{{1, -2, 3}, {4, 5, -6}}",
    "(SOLID | HOLLOW)",
  ]);
  expect(texts("calls", "'src/main.c'::calls", "ratio")).toEqual(["1", "7", "0.1"]);
  expect(psx.variable("greeting").text).toMatch(/^0x8001\w{4} "hello\\n"$/);
  expect([psx.variable("calls", 1).value, psx.variable("huge").value]).toEqual([7, 0xfedcba9876543210n]);
  expect(
    ["grid", "grid[0]", "callback", "which", "greeting", "shapes[0].corners"].map(
      (path) => psx.variable(path).type,
    ),
  ).toEqual([
    "short int[2][3]",
    "short int[3]",
    "int (*)()",
    "const shape *",
    "const char *",
    "struct point[2]",
  ]);
  expect(psx.variable("shapes[1].depth")).toMatchObject({
    value: 9,
    address: psx.evaluate("shapes") + 32 + 20,
  });
  for (const [path, cause] of [
    ["nobody", "no variable named nobody"],
    ["which->side", "which has no member side"],
    ["grid[2]", "grid has no element 2"],
    ["*shapes[1].next", "points to nothing"],
    ["1 + 2", "Write a variable as C does"],
  ])
    expect(() => psx.variable(path)).toThrow(cause);
});

test("a value that the optimiser has dropped says so", async () => {
  const psx = await stoppedAt("-O2 -g", "src/main.c", "return total & 127");
  expect(psx.variable("wide")).toMatchObject({ text: "<optimised out>", value: null, address: null });
});

test("the last write to any byte of a struct leads to its line, and steps go on from there", async () => {
  const psx = await stoppedAt("-O0 -g", "src/main.c", "return width(&origin");
  const { address, size } = psx.variable("end");
  const { location } = await psx.lastWrite(address, size);
  expect(location).toEqual({
    function: "moved",
    file: "src/main.c",
    line: lineOf("src/main.c", "struct point end"),
  });
  expect((await psx.stepLine()).location.line).toBe(location.line + 1);
  expect((await psx.stepLineBack()).location.line).toBe(location.line);
  expect((await psx.stepLine("out")).stop).toBe("breakpoint");
  await psx.stepLine();
  expect((await psx.stepLine("out")).location.function).toBe("main");
});

test("a cart's problems have their lines, from its ELF, from symbols beside a raw image, and after a restore", async () => {
  const source = [
    'struct { int (*entry)(void); char id[44]; } header __attribute__((section(".header"), used));',
    "int main(void) {",
    "  return *(volatile char *)0xBF400000;",
    "}",
    '__typeof(header) header = {main, "Licensed by Sony Computer Entertainment Inc."};',
  ];
  gcc.write("src/cart.c", source.join("\n"));
  const { path, bytes } = gcc.build(
    "-O1 -g",
    "src/cart.c",
    ". = 0x1f000000; .header : { LONG(0); . = 0x80; KEEP(*(.header)) . = 0x100; }",
  );
  gcc.tool("objcopy", ["-O", "binary", path, "cart.rom"]);
  const cart = readFileSync(`${gcc.folder}/cart.rom`);
  const restored = await createMachine();
  await restored.restore(await (await createMachine({ cart, symbols: bytes })).save());
  const firstPlace = async (psx) => (await psx.run({ cycles: 300_000 })).diagnostics[0].location;
  for (const psx of [
    await createMachine({ cart: bytes }),
    await createMachine({ cart, symbols: [bytes] }),
    restored,
  ])
    expect(await firstPlace(psx)).toEqual({ function: "main", file: "src/cart.c", line: 3 });
  const symbols = { name: "cart.sym", bytes: Buffer.from(gcc.tool("nm", [path])) };
  expect(await firstPlace(await createMachine({ cart, symbols }))).toEqual({
    function: "main",
    file: null,
    line: null,
  });
  expect(await firstPlace(await createMachine({ cart }))).toBeNull();
});
