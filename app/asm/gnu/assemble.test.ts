import { describe, expect, test } from "vitest";
import { EXAMPLE_SOURCES } from "../../firmware/example-sources.ts";
import { IO_SYMBOLS } from "../../machine/io-map.ts";
import { expectToSurviveDamage } from "../../testing/damaged-source.ts";
import { assemble } from "../assemble.ts";

const words = (source, options = {}) => [...new Uint32Array(assemble(source, options).bytes.slice().buffer)];
const reports = (source, options = {}) =>
  assemble(source, options).diagnostics.map(
    ({ severity, line, message }) => `${line} ${severity}: ${message}`,
  );

describe("an error names its line and its cause", () => {
  test.for([
    ["addu $t0, $t1, $t99", /\$t99/],
    ["addiuu $t0, $t0, 1", /addiuu/],
    ["b nowhere", /nowhere/],
    ["andi $t0, $t0, 0x10000", /65535|0xFFFF/i],
    ["sll $t0, $t0, 32", /31/],
    ["first: nop", /first.*already/],
    ['.ascii "open', /quote|string/],
    [".word 1 / 0", /zero/],
    [".word (1", /\)/],
    [".endif", /\.if/],
    [".macro open", /\.endm/],
    ['.include "absent.s"', /absent\.s/],
    ['.error "my words"', /my words/],
    [".set noat; sw $t0, 0x12345678", /at register/],
    ["beq $t0, $t1, first + 0x40000", /far|reach|range/],
    ["j 0x80000000", /256|region|reach/],
    [".set X, $t4; mfc0 $t0, X", /'X', which stands for \$t4, is not a register that mfc0/],
    ["lw $t0, %gp_rel(first + 0x20000)($gp)", /from _gp.*32 KiB/],
    ["lw $t0, %got(first)($gp)", /-mno-abicalls -fno-pic/],
    [".cpload $25", /-mno-abicalls -fno-pic/],
    [".module arch=mips32r2", /-march=r3000/],
    [".section .debug_info; nop", /not in the image/],
  ])("%s", ([line, cause]) => {
    const source = `first: nop\n${line}\n`;
    expect(assemble(source)).toMatchObject({ ok: false, bytes: { length: 0 } });
    expect(reports(source)).toEqual([expect.stringMatching(/^2 error/)]);
    expect(reports(source)[0]).toMatch(cause);
  });

  test("and the lines after it are still checked", () => {
    expect(reports("bad\nnop\nworse").map((report) => report[0])).toEqual(["1", "3"]);
  });

  test("in the file that holds it", () => {
    const { diagnostics } = assemble('.include "lib/a.s"', { readFile: () => "nop\nnop\nbad" });
    expect(diagnostics).toMatchObject([{ file: "lib/a.s", line: 3 }]);
  });
});

describe("a hazard", () => {
  test.for([
    ["lw $t0, 0($a0)\naddu $t1, $t0, $t0", /^3 warning: load delay: \$?t0/],
    ["mfc0 $t0, $12\nsw $t0, 0($a0)", /^3 warning: load delay/],
    ["1: addu $t1, $t0, $t0\nb 1b\nlw $t0, 0($a0)", /^2 warning: load delay/],
    ["mflo $t0\nnop\nmult $a0, $a1", /^4 warning: MIPS I needs two/],
    ["1: b 1b\nb 1b\nnop", /^3 warning: .*delay slot/],
  ])("is warned of in %j", ([code, warning]) => {
    expect(reports(`.set noreorder\n${code}`)).toEqual([expect.stringMatching(warning)]);
  });

  test.for([
    "lw $t0, 0($a0); nop; addu $t1, $t0, $t0",
    "lwl $t0, 3($a0); lwr $t0, 0($a0)",
    "lw $zero, 0($a0); addu $t1, $zero, $zero",
    "jr $ra; lw $t0, 0($a0); addu $t1, $t0, $t0",
    ".set reorder; lw $t0, 0($a0); addu $t1, $t0, $t0",
  ])("is not seen in %j", (code) => {
    expect(reports(`.set noreorder\n${code}`)).toEqual([]);
  });
});

describe("beyond GNU as", () => {
  test("letter case and $ do not matter", () => {
    expect(words(".SET NOREORDER; LUI T0, 0X1F80; Sw $Zero, 4($t0); .WORD 7")).toEqual([
      0x3c081f80, 0xad000004, 7,
    ]);
  });

  test("an opening .org sets the base, and the option wins over it", () => {
    expect(words(".org 0x80010000; here: .word here")).toEqual([0x80010000]);
    expect(words(".org 0x80010000; here: .word here", { base: 0x1f000000 })).toEqual([0x1f000000]);
  });

  test("li of a label loads all of its address, where GNU as keeps the low half", () => {
    expect(words("li $t0, there; there:")).toEqual([0x3c081f00, 0x35080008]);
  });

  test(".phase gives labels the addresses of the copy", () => {
    expect(words(".phase 0x80000040; a: .word a; .dephase; b: .word b")).toEqual([0x80000040, 0x1f000004]);
  });

  test("a number that the source gives a coprocessor's register wins, with a warning, and a label does not", () => {
    const source = "ctc2 $t0, OFX; OFX = 25\nepc: mtc0 $t0, epc";
    expect(words(source)).toEqual([0x48c8c800, 0x40887000]);
    expect(reports(source)).toEqual([expect.stringMatching(/^1 warning: .*'OFX' to 25.*not register 24/)]);
  });

  test("a register that is named after its use is warned of", () => {
    expect(reports("ctc2 $t0, OFX\n.set OFX, $25")).toEqual([
      expect.stringMatching(/^2 warning: 'OFX' is set too late for source.s:1.*24/),
    ]);
    expect(reports("ctc2 $t0, OFX\n.set OFX, $24")).toEqual([]);
  });

  test("the source's own _gp is the one that %gp_rel counts from", () => {
    expect(words("lw $t0, %gp_rel(x)($gp); x: .word 0; _gp = x + 8")).toEqual([0x8f88fff8, 0]);
  });

  test("a register's name gives way to the source's own", () => {
    const predefined = IO_SYMBOLS;
    expect(words(".word POST, EXP1_DELAY; .equ POST, 5", { predefined })).toEqual([5, 0x1f801008]);
  });
});

test.for([
  ["the image", ".space 0x1000001", /16 MiB/],
  ["includes", '.include "self.s"', /32/],
  ["macros", ".macro m; m; .endm; m", /100/],
  ["parentheses", `.word ${"(".repeat(5000)}1${")".repeat(5000)}`, /100/],
  ["statements", ".rept 100000; .rept 100000; x = 1; .endr; .endr", /1,000,000/],
  ["text that doubles", ".macro m a; m \\a\\a; .endm; m x", /limit/],
  ["passes", ".space 8 - (b - a); a: .space 8 - (b - a); b:", /settled|known|before/],
])("the limit on %s is named", ([, source, limit]) => {
  expect(reports(source, { readFile: () => source }).join("\n")).toMatch(limit);
});

test("a damaged source gives bytes or errors, and never a slip of the assembler's", () => {
  const signs = [
    ..."\n;:,()\"'\\$%.=-~<>#",
    "/*",
    "0x7fffffff",
    "%gp_rel(",
    ".uleb128 ",
    ".section .debug_info",
  ];
  const options = { predefined: IO_SYMBOLS, readFile: (name) => EXAMPLE_SOURCES[name] };
  expectToSurviveDamage(Object.values(EXAMPLE_SOURCES), signs, options, 500);
});
