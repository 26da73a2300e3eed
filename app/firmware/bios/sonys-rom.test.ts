import { expect, test } from "vitest";
import { A, BUFFER, cartWith, FirmwareBench, keep, QUICK } from "../../testing/firmware-bench.ts";

const bench = new FirmwareBench();

test.for([0xbfc00420, 0x9fc06ea4, 0x1fc18000])(
  "a cart that jumps to %i stops there, and is told why",
  (address) => {
    const stop = bench.restart({ cart: cartWith({ pre: `li $t0, ${address}; jalr $t0; nop` }) }).runFor(0.1);
    const explanation = expect.stringMatching(new RegExp(`jumps to ${address.toString(16)}h.*your own`, "i"));
    expect(stop).toEqual({ reason: "crash", explanation });
    expect(bench.problems.entries).toMatchObject([
      { code: "needs-own-bios", message: explanation, pc: address },
    ]);
  },
);

test.for([
  ["lbu $t0, 0xbfc06000", /reads BFC06000h.*kernel/],
  ["lw $t0, 0x200 + 4 * 0xa0; nop; lw $t0, 48($t0)", /reads BFC00228h.*kernel/],
  ["lw $t0, 0x9fc7f8e0", /reads 9FC7F8E0h.*fonts/],
  [A(0x2a, BUFFER, 0xbfc18000, 0x400), /reads BFC18000h.*shell/],
])("a program that reads Sony's ROM is told once, and runs on: %#", ([source, message]) => {
  expect(bench.execute(source, "", QUICK).problems.entries).toMatchObject([
    { code: "needs-own-bios", message: expect.stringMatching(message) },
  ]);
});

test.for([
  ["ntsc", "A"],
  ["pal", "E"],
])("on %s the version text ends in the region's letter", ([video, letter]) => {
  bench.execute(`lbu $v0, 0xbfc7ff52; ${keep()}`, "", { ...QUICK, video });
  expect([bench.results, bench.problemCodes]).toEqual([[letter.charCodeAt(0)], []]);
});

test("the header, a warm boot and the monitor's dump are no problem", () => {
  const once =
    "lw $t0, 0x80100000; nop; bnez $t0, 1f; nop; sw $sp, 0x80100000; li $t2, 0xa0; jr $t2; li $t1, 0xa0; 1:";
  bench.boot({ ...QUICK, cart: cartWith({ post: `lw $t0, 0xbfc00100; ${once}` }) }).command("dump bfc7ff00");
  expect([bench.postCodes.filter((code) => code === 0xf).length, bench.problemCodes]).toEqual([2, []]);
});
