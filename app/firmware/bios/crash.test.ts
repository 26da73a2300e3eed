import { describe, expect, test } from "vitest";
import { hex } from "../../machine/format.ts";
import { A, B, C, cartWith, FirmwareBench, keep, QUICK } from "../../testing/firmware-bench.ts";

const bench = new FirmwareBench();
const FAULT = 0x80010400;

/** Runs the last instructions at `FAULT`, and returns the report. */
function crash(before: string, culprit: string) {
  return bench
    .start(`${before}\nj fault; nop; .balign 0x400; fault: ${culprit}; nop`, "", QUICK)
    .untilPrompt().screen;
}

describe("an unhandled exception", () => {
  test("prints every register as it was", () => {
    const fill = Array.from({ length: 31 }, (_, n) => `li $${n + 1}, ${0x01010101 * (n + 1)}`).join(";");
    const report = crash(`.set noat; ${fill}; mthi $1; mtlo $2`, "lw $t0, 2($a0); .set at");
    expect(report.split("\n")).toEqual([
      "",
      "Unhandled exception: address error on a load or fetch at 80010400",
      expect.stringMatching(/^ {2}EPC {2}80010400 {2}Cause .0000010 {2}SR 00000000 {2}BadVAddr 04040406$/),
      "  zero 00000000  at   01010101  v0   02020202  v1   03030303",
      "  a0   04040404  a1   05050505  a2   06060606  a3   07070707",
      "  t0   08080808  t1   09090909  t2   0A0A0A0A  t3   0B0B0B0B",
      "  t4   0C0C0C0C  t5   0D0D0D0D  t6   0E0E0E0E  t7   0F0F0F0F",
      "  s0   10101010  s1   11111111  s2   12121212  s3   13131313",
      "  s4   14141414  s5   15151515  s6   16161616  s7   17171717",
      "  t8   18181818  t9   19191919  k0   --------  k1   1B1B1B1B",
      "  gp   1C1C1C1C  sp   1D1D1D1D  fp   1E1E1E1E  ra   1F1F1F1F",
      "  hi   01010101  lo   02020202",
      "PSX> ",
    ]);
    expect(bench.command("peek 60")).toBe("00000060: 00000008");
  });

  test.each([
    ["", "sh $t0, 1($zero)", "address error on a store at 80010400"],
    ["li $t0, 0x1f080000", "lb $t0, 0($t0)", "bus error on a load or store at 80010400"],
    ["li $t0, 0x1f080000", "jr $t0", "bus error on a fetch at 1F080000"],
    ["", "break", "breakpoint at 80010400"],
    ["", ".word 0xfc000000", "reserved instruction at 80010400"],
    ["", "mfc2 $t0, $0", "coprocessor unusable at 80010400"],
    ["lui $t0, 0x7fff", "add $t0, $t0, $t0", "arithmetic overflow at 80010400"],
    ["", "b fault; break", "breakpoint at 80010404, in a delay slot"],
    ["", "jr $zero", "breakpoint at 00000000"],
    [
      `li $t0, ${FAULT}; mtc0 $t0, $3; li $t0, -1; mtc0 $t0, $11; lui $t0, 0xe180; mtc0 $t0, $7`,
      "nop",
      "breakpoint at 80010400",
    ],
  ])("%s %s is named", (before, culprit, name) => {
    expect(crash(before, culprit)).toContain(`Unhandled exception: ${name}\n`);
  });

  test("is reported even if the program had moved EXP2", () => {
    expect(crash("sw $zero, 0xbf801004", "break")).toMatch(/usual base.*\nUnhandled exception: breakpoint/);
  });

  test("is reported even if the console's driver is what crashed", () => {
    const breakDriver = "lw $t0, 0x150($zero); li $t1, 1; sw $t1, 0x18($t0)";
    expect(crash(breakDriver, A(0x3c, 0x41))).toContain("Unhandled exception: address error");
  });

  test("goes through A(40h), where a program may mend it and go on", () => {
    const mend = `mend: lw $t0, 0x108($zero); nop; lw $t0, 0($t0); nop; lw $t1, 0x88($t0); li $t2, 77
      addiu $t1, 4; sw $t1, 0x88($t0); jr $ra; sw $t2, 8 + 4 * 2($t0)`;
    bench.execute(`la $t0, mend; sw $t0, 0x200 + 4 * 0x40($zero); break; ${keep()}`, mend);
    expect(bench.results).toEqual([77]);
  });
});

describe("a pre-boot hook that goes wrong", () => {
  test("with an exception gets a register dump", () => {
    const report = bench.boot({ ...QUICK, cart: cartWith({ pre: "li $k1, 0x1234; break" }) }).screen;
    expect(report).toContain("Unhandled exception: breakpoint at 1F000104\n");
    expect(report).toContain("k1   00001234");
    expect(bench.command("cart")).toContain("pre-boot   entry 1F000100");
  });

  test.each([A, B, C])("with a kernel call is told that it is too early", (call) => {
    const report = bench.boot({ ...QUICK, cart: cartWith({ pre: call(0x12) }) }).screen;
    expect(report).toContain("The pre-boot hook made kernel call 12h from 1F000104, but the kernel\n");
  });
});

test.each([
  [A(0x06, 3), "The program exited with code 3."],
  [A(0x3a, -1), "The program exited with code -1."],
  [A(0xa1, 0x42, 908), "System error B 908."],
])("an ending says so, and starts the monitor", (call, message) => {
  expect(bench.start(call, "", QUICK).untilPrompt().screen).toBe(`\n${message}\nPSX> `);
});

describe("a call that the BIOS lacks", () => {
  test.each([
    ["A", 0x9e],
    ["A", 0xc0],
    ["B", 0x51],
    ["B", 0x1000],
    ["C", 0x1e],
  ] as const)("%s(%i) is named on the console and in Problems", (table, number) => {
    bench.execute({ A, B, C }[table](number) + keep(), "", QUICK);
    expect(bench.problems.entries).toMatchObject([
      {
        code: "missing-kernel-call",
        pc: 0x80010008,
        message: expect.stringContaining(`lacks ${table}(${hex(number, 2)}h)`),
      },
    ]);
    expect(bench.screen).toContain(`Kernel call ${table}(${hex(number, 2)}h), from 80010008, is missing`);
    expect(bench.results).toEqual([0]);
  });

  test("is not one of those that only return 0 on a retail BIOS", () => {
    const calls = [A(0x57), A(0x5a), A(0x7d), A(0x8f), A(0xb3), C(0x0e), C(0x14)];
    bench.execute(calls.map((call) => `li $v0, 1; ${call}${keep()}`).join(""));
    expect(bench.results).toEqual(calls.map(() => 0));
    expect(bench.printed).toBe("");
  });
});
