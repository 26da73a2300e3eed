import { expect, test, vi } from "vitest";
import { blankCart } from "../../../debug/setup.ts";
import { CartBench, KIB } from "../../../testing/cart-bench.ts";
import { build, TestMachine } from "../../../testing/test-machine.ts";

test.each([
  ["SST39SF040", 512, 0x33],
  ["SST39SF010A", 128, 0x03],
  ["AT28C256", 32, 0x03],
])("a %s lies in one piece, and repeats after its %i KiB", (flash, kib, last) => {
  const bench = new CartBench({ cartType: "flash", flash }, kib);
  const end = kib * KIB;
  expect([1, end - 13, end + 1, 0x7ffff3].map((at) => bench.get(at))).toEqual([0x01, last, 0x01, last]);
  expect(bench.cart.map).toMatchObject([
    { start: 0, length: end, kind: "flash", label: `${flash}, ${kib} KiB` },
  ]);
});

test.each([
  [{ flash: "SST39SF010A" }, 129, "One SST39SF010A holds 128 KiB, and the image is 129 KiB"],
  [{ flashChips: 2 }, 1, "takes one flash chip, not two"],
] as const)("%j with %i KiB is refused", (settings, kib, reason) => {
  expect(() => new CartBench({ cartType: "flash", ...settings }, kib)).toThrow(reason);
});

test("a flasher writes a cart into a blank chip, and the BIOS enters it after a reset", () => {
  const { bytes } = build(`.org 0x1f000080; .word hook; .ascii "Licensed by Sony Computer Entertainment Inc."
    .org 0x1f000100; hook: li t0, 0x5a; sb t0, POST; jr ra; nop`);
  const command = (byte: number) =>
    `li t0, 0xaa; sb t0, 0x5555(s0); li t0, 0x55; sb t0, 0x2aaa(s0); li t0, ${byte}; sb t0, 0x5555(s0)`;
  const flasher = `lui s0, 0xbf00; lw s4, 0x84(s0)
    ${command(0x90)}; lbu s5, 0(s0); lbu s6, 1(s0); ${command(0xf0)}
    la t1, image; addiu t2, s0, 0x80; la t3, end
    1: ${command(0xa0)}; lbu t4, 0(t1); addiu t1, 1; sb t4, 0(t2)
    2: lbu t5, 0(t2); nop; bne t5, t4, 2b; nop
    bne t1, t3, 1b; addiu t2, 1
    jr fp; nop
    image: .byte ${bytes.subarray(bytes.length - 0x94)}; end:`;
  const psx = TestMachine.ran(flasher, { cart: blankCart(), expansion: { cartType: "flash" } });
  // The SST39SF040's ID, from its datasheet.
  expect(["s4", "s5", "s6"].map((name) => psx.register(name))).toEqual([0xffffffff, 0xbf, 0xb7]);
  expect(psx.problemCodes).toEqual([]);

  psx.reset({ bios: null, program: null });
  const read = vi.spyOn(psx.machine.expansion.exp1, "read");
  psx.run(100_000);
  expect(psx.postCodes.slice(0, 2)).toEqual([0x0f, 0x5a]);
  expect(read).not.toHaveBeenCalled();
});
