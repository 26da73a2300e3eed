import { describe, expect, test } from "vitest";
import { IO_SYMBOLS } from "../../machine/io-map.ts";
import { ARMIPS_FILES, ARMIPS_SAMPLES, hexOf, inOneFile } from "../../testing/armips-samples.ts";
import { caseText } from "../../testing/case-files.ts";
import { expectToSurviveDamage } from "../../testing/damaged-source.ts";
import { TestMachine } from "../../testing/test-machine.ts";
import { assemble, resolvePath } from "../assemble.ts";
import { DIRECTIVE_NAMES, MNEMONICS } from "./reader.ts";
import { ARMIPS_WORDS } from "./reference.ts";
import { FUNCTION_NAMES } from "./scope.ts";

const readFile = (name, from) => ARMIPS_FILES[resolvePath(name, from)];
const build = (body, options = {}) => assemble(inOneFile(body), { readFile, ...options });
const words = ({ bytes }) => [...new Uint32Array(bytes.slice().buffer)];
const reports = ({ diagnostics }) =>
  diagnostics.map(({ severity, line, message }) => `${line} ${severity}: ${message}`);

test.for(ARMIPS_SAMPLES)("the bytes of armips for %s", ([, body, bytes]) => {
  const assembly = build(body);
  expect(reports(assembly).filter((report) => report.includes("error"))).toEqual([]);
  expect(hexOf(assembly.bytes)).toBe(bytes);
});

test("a cart assembles to armips's bytes, and runs", () => {
  const assembly = assemble(caseText("armips-cart.asm"));
  const { bytes, base } = assembly;
  expect(reports(assembly)).toEqual([]);
  expect([base, bytes.length]).toEqual([0x1f000000, 234]);
  expect(words({ bytes: bytes.subarray(0xb0, 0xe8) })).toEqual([
    0x3c081f80, 0x25082041, 0x3c091f00, 0x252900e8, 0x912a0000, 0x25290001, 0x11400003, 0, 0x1000fffb,
    0xa10a0000, 0x10000001, 0, 0x03e00008, 0,
  ]);
  const psx = new TestMachine({ cart: { name: "cart.rom", image: bytes } });
  psx.run(100_000);
  expect(psx.postCodes.slice(0, 2)).toEqual([0x0f, 0x5a]);
});

describe("output files", () => {
  const made = (source) => assemble(`.psx\n${source}`, { readFile });
  const listed = ({ outputs }) => outputs.map(({ name, base, bytes }) => [name, base, hexOf(bytes)]);

  test("see one another's labels, and a ROM's image takes those for RAM along", () => {
    const assembly = made(`.create "ram.bin", 0x80100000 :: a: .dw b :: .close
      .create "pal.rom", 0x1f000000 :: b: .dw a :: .close
      .create "ntsc.rom", 0x1f000000 :: .db 1 :: .close`);
    expect(listed(assembly)).toEqual([
      ["ram.bin", 0x80100000, "0000001f"],
      ["pal.rom", 0x1f000000, "00001080"],
      ["ntsc.rom", 0x1f000000, "01"],
    ]);
    expect([assembly.base, hexOf(assembly.bytes)]).toEqual([0x1f000000, "00001080 0000001f"]);
    expect(reports(assembly)).toEqual([expect.stringMatching(/^3 note: .*'pal.rom', then 'ram.bin'$/)]);
  });

  test("with no ROM among them, the first is the image", () => {
    const { bytes } = made(
      '.create "a", 0x80010000 :: .db 1 :: .close :: .create "b", 0x80020000 :: .db 2 :: .close',
    );
    expect([...bytes]).toEqual([1]);
  });

  test("may be a patched copy, which leaves what was read as it was", () => {
    const original = Buffer.from("ABCDEFGH");
    const source = '.psx :: .open "old.rom", "new.rom", 0x1f000000 :: .org 0x1f000002 :: .db "x" :: .close';
    const { bytes, outputs } = assemble(source, { readFile: () => original });
    expect([Buffer.from(bytes).toString(), outputs[0].name, `${original}`]).toEqual([
      "ABxDEFGH",
      "new.rom",
      "ABCDEFGH",
    ]);
  });

  test("take their address from the header size of their first byte", () => {
    expect(
      made('.create "a", 0 :: .headersize 0x1f000000 :: nop :: .headersize 0 :: nop :: .close').base,
    ).toBe(0x1f000000);
  });

  test("are missed once, however much has nowhere to go", () => {
    expect(reports(made("nop\n.db 1\nnop"))).toEqual([
      expect.stringMatching(/^2 error: no file is open.*\.create/),
    ]);
  });

  test("take no other base", () => {
    expect(build("nop", { base: 0x80010000 }).ok).toBe(true);
    expect(reports(build("nop", { base: 0 }))).toEqual([
      expect.stringMatching(/own address, here 0x80010000/),
    ]);
  });
});

describe("names from outside the source", () => {
  test("are text or labels", () => {
    const options = { equ: { Date: '"today"', slot: "4(sp)" }, define: { PAL: 2 } };
    const { bytes } = build("lw t0, SLOT :: .ifdef pal :: .db pal, date :: .endif", options);
    expect(hexOf(bytes)).toBe(`0400a88f ${hexOf(Buffer.from("\x02today"))}`);
  });

  test("cannot be defined again, or be blank", () => {
    expect(reports(build("x equ 2", { equ: { x: "1" } }))[0]).toMatch(
      /'x' is already defined, outside the source/,
    );
    expect(reports(build("nop", { equ: { x: " " } }))[0]).toMatch(/'x' must be one line/);
  });

  test("of hardware registers give way to the source's, and .ifdef does not see them", () => {
    const source = ".dw POST, EXP1_DELAY, defined(EXP1_DELAY) :: post:";
    expect(words(build(source, { predefined: IO_SYMBOLS }))).toEqual([0x8001000c, 0x1f801008, 0]);
  });
});

test("a debugger gets labels, numeric equs and the lines of code", () => {
  const { symbols, lines } = build(`Size equ 4*4\nreg equ t0\n.macro two\nnop :: nop\n.endmacro
    Main: two\n@@loop: li reg, 0x12345\n.sym off\n.definelabel Red, 1`);
  expect(symbols.map(({ name, kind, value, line }) => [name, kind, value, line])).toEqual([
    ["Main", "label", 0x80010000, 8],
    ["@@loop", "label", 0x80010008, 9],
    ["Red", "constant", 1, 11],
    ["Size", "constant", 16, 3],
  ]);
  expect(lines).toMatchObject([
    { address: 0x80010000, size: 8, line: 8 },
    { address: 0x80010008, size: 8, line: 9 },
  ]);
});

test("an include may name its encoding", () => {
  const file = Uint8Array.from([...Buffer.from('.sjisn "'), 0x95, 0x5c, 0x22]);
  expect(hexOf(build('.include "a.inc", "Shift-JIS"', { readFile: () => file }).bytes)).toBe("955c");
});

test("under .fixloaddelay a branch keeps its target, which armips misses by a word", () => {
  const source = ".fixloaddelay :: lw t0, 0(a0) :: beqz t0, out :: nop :: out:";
  expect(words(build(source))).toEqual([0x8c880000, 0, 0x11000001, 0]);
});

describe("an error names its line and its cause", () => {
  test.for([
    ["addu t0, t1, t99", /register, not 't99'/],
    ["addiuu t0, 1", /did you mean 'addiu'/],
    ["b nowhere", /'nowhere' is not defined/],
    ["li t0, FFh", /'0FFh'/],
    ["li t0, $1F00", /0x1F00/],
    ["li t0, 0x100000000", /out of range/],
    ["andi t0, 0x10000", /0xFFFF/],
    ["lw t0, 0x10000(a0)", /0xFFFF/],
    ["mfc0 t0, 12", /such as \$12/],
    ["div t0, t1, t2", /HI and LO/],
    ["ulw t0, 0(t0)", /base/],
    ["b first + 0x40000", /128 KiB/],
    [".db 1 :: nop", /\.align 4/],
    ["FIRST:", /already defined, at .*:3 as 'first'/],
    ["x equ 1 :: x:", /already an 'equ'/],
    ["x equ x + 1", /itself/],
    [".db x :: x equ 1", /before its 'equ'/],
    ["@@a: b: .dw @@a", /from one ordinary label/],
    [".ifndef a :: a: .endif :: .dw a", /branch that is not assembled/],
    [".definelabel a, a", /'a' is not defined|no value/],
    ["x = 5", /x equ value/],
    ["# a comment", /';' or '\/\/'/],
    [".set noreorder", /'\.set'/],
    ['.db "open', /closing quote/],
    ['.db "é"', /not ASCII/],
    [".db 1.5", /float/],
    ['.db "a" * 2', /a string and an integer/],
    [".db (1", /\)/],
    [".db strlen(1)", /must be a string/],
    [".db strlne()", /did you mean 'strlen'/],
    ['.db readu32("data.bin", 6)', /8 bytes/],
    ['.db regex_match("a", "(")', /not a regular expression/],
    ['.string "a"', /\.loadtable/],
    ['.sjis "€"', /Shift-JIS has no '€'/],
    [".align 3", /power of two/],
    [".org 0x80000000", /before the start/],
    [".area 1 :: .dh 0 :: .endarea", /1 byte more than its 1/],
    [".area 1", /\.endarea/],
    [".autoregion :: nop :: .endautoregion", /no region has room for the 4 bytes/],
    [".if 1", /\.endif/],
    [".macro m", /\.endmacro/],
    [".macro m a :: .endmacro", /comma after the name/],
    [".macro m, a :: .endmacro :: m", /takes 1 argument, not 0/],
    [".macro m :: bad :: .endmacro :: m", /'bad'.*in macro 'm'/],
    ["/* open", /\*\//],
    ['.include "absent.inc"', /absent\.inc/],
    ['.error "at " + tohex(first)', /at 80010000/],
    ['.warning "mine" :: .erroronwarning on', /mine/],
    ['.importobj "a.o"', /linker/],
    [".gba :: mov r0, r1", /another machine/],
  ])("%s", ([line, cause]) => {
    const assembly = build(`first: nop\n${line}`);
    expect(assembly).toMatchObject({ ok: false, bytes: { length: 0 }, outputs: [] });
    expect(reports(assembly)).toEqual([expect.stringMatching(/^4 error/)]);
    expect(reports(assembly)[0]).toMatch(cause);
  });

  test("and its columns, after comments, long lines and equs", () => {
    const { diagnostics } = build("far equ 1+nowhere\n/* a\n b */ .db 1, \\\n 2\n  nop :: li t0, far");
    expect(diagnostics.at(-1)).toMatchObject({ line: 7, column: 17, endColumn: 20 });
  });
});

describe("what armips takes, and is likely wrong, keeps its bytes and gets a warning", () => {
  test.for([
    ["lw t0, 0(a0) :: addu t1, t0, t0", /load delay/],
    ["b . :: li t0, 0x12345", /only the first is in the delay slot/],
    ["sgt t0, t0, 5", /spoils the result/],
    ["ulh t0, 0(a0)", /sign/],
    ["jalr ra, t0", /target first/],
    ["addiu t0, -0x8001", /becomes 0x7FFF/],
    ["j 0x1f000000", /256 MiB/],
  ])("%s", ([body, warning]) => {
    const assembly = build(`.erroronwarning on :: ${body}`);
    expect(assembly.ok).toBe(true);
    expect(reports(assembly)).toEqual([expect.stringMatching(warning)]);
  });

  test.for(["lw t0, 0(a0) :: .resetdelay :: addu t1, t0, t0", "j 0xa0010000", "b . :: li t0, 5"])(
    "but not %s",
    (body) => {
      expect(reports(build(body))).toEqual([]);
    },
  );
});

test("every .notice is shown once, with its final values", () => {
  const source = '.macro say, n :: .notice "a" + (n) :: .notice "b" :: .endmacro\nsay end - .\nnop :: end:';
  expect(reports(build(source))).toEqual([
    expect.stringMatching(/^4 note: a4/),
    expect.stringMatching(/^4 note: b/),
  ]);
});

const numbered = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("\n");

test.for([
  ["the output", ".fill 0x1000000 :: .db 1", /16 MiB/],
  ["a far move", ".orga 0x7fffffff :: .db 1", /16 MiB/],
  ["writing over", numbered(9, () => ".orga 0 :: .fill 0x800000"), /64 MiB/],
  ["output files", numbered(300, (n) => `.close :: .create "${n}", 0`), /256/],
  ["regions", numbered(5000, () => ".region 0 :: .endregion"), /4,096/],
  ["includes", '.include "self.inc"', /64/],
  ["macros", ".macro m :: m :: .endmacro :: m", /128/],
  ["parentheses", `.dw ${"(1||1&&1|1^1&1==1<1<<1+1*".repeat(5000)}1${")".repeat(5000)}`, /400/],
  ["functions", ".expfunc f(n), f(n) :: .dw f(1)", /400/],
  ["calls that double", ".expfunc f(n), n ? f(n-1) + f(n-1) : 1 :: .dw f(60)", /4,000,000 tokens/],
  ["arguments that double", ".macro m, a :: m a a :: .endmacro :: m 1", /4,000,000 tokens/],
  ["equs that double", numbered(40, (n) => `e${n + 1} equ e${n} e${n}`), /4,000,000 tokens/],
  ["strings that double", '.expfunc f(s), f(s + s) :: .db f("a")', /1 MiB/],
  ["patterns", `.db regex_match("${"a".repeat(60)}", "(a|a)*b")`, /100,000,000 steps/],
  ["passes", ".fill 8 - (b - a) :: a: .fill 8 - (b - a) :: b:", /settled/],
])("the limit on %s is named", ([, body, limit]) => {
  expect(reports(build(body, { readFile: () => body })).join("\n")).toMatch(limit);
});

test("a damaged source gives bytes or errors, and never a slip of the assembler's", () => {
  const sources = [caseText("armips-cart.asm"), ...ARMIPS_SAMPLES.map(([, body]) => inOneFile(body))];
  const signs = [
    ..."\n;:,()\"'\\$%.?-~<>@",
    "::",
    "/*",
    " equ ",
    "0x7fffffff",
    "1e999",
    "-0x8000000000000000",
  ];
  expectToSurviveDamage(sources, signs, { dialect: "armips", readFile }, 3000);
});

test("the editor's reference has every word, and no other", () => {
  const known = [...DIRECTIVE_NAMES, ...MNEMONICS.keys(), ...FUNCTION_NAMES, "equ"];
  expect([...new Set(ARMIPS_WORDS.map(({ name }) => name))].sort()).toEqual([...new Set(known)].sort());
});
