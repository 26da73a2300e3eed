import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { INSTRUCTIONS, OPERAND_FIELDS } from "../../machine/cpu/instruction-table.ts";
import { GPR_NAMES } from "../../machine/cpu/register-names.ts";
import { hex } from "../../machine/format.ts";
import { caseText } from "../../testing/case-files.ts";
import { withGnuTools } from "../../testing/gnu-tools.ts";
import { spell, spellForms } from "../../testing/spell.ts";
import { assemble, formatDiagnostic } from "../assemble.ts";
import { disassemble } from "../disassemble.ts";
import { withField } from "../encoding.ts";
import { PSEUDO_INSTRUCTIONS } from "./reference.ts";

const BASE = 0x1f000000;
const SECTIONS = `. = ${BASE}; ${["text", "rodata", "data", "bss"].map((name) => `.${name} : { *(.${name}) }`).join(" ")}`;
const FILES = { "part.inc": "PART = 7\n.macro part\n.byte PART\n.endm\n", "blob.bin": "0123456789" };

const gnu = withGnuTools();

function expectSameBytes(source) {
  const ours = assemble(source, { readFile: (name) => FILES[name] });
  expect(ours.diagnostics.filter(({ severity }) => severity === "error").map(formatDiagnostic)).toEqual([]);
  const theirs = gnu.build(source, SECTIONS, FILES);
  // GNU as rounds a section up to 16 bytes.
  const padded = Buffer.concat([ours.bytes], (ours.bytes.length + 15) & ~15);
  expect(theirs.length).toBeGreaterThan(0);
  if (padded.equals(theirs)) return;
  // One extra word moves every later label, so list several differences.
  const lines = source.split("\n");
  const differences = [];
  for (let at = 0; at < Math.min(padded.length, theirs.length) && differences.length < 8; at += 4) {
    const [a, b] = [padded, theirs].map((bytes) => bytes.readUInt32LE(at));
    const line = ours.lines.find(
      ({ address, size }) => BASE + at >= address && BASE + at < address + size,
    )?.line;
    const [our, their] = [a, b].map((word) => `${hex(word)} ${disassemble(word, BASE + at).text}`);
    if (a !== b) differences.push(`+${at} [${lines[line - 1] ?? "data"}] ours ${our}, GNU ${their}`);
  }
  expect(differences).toEqual([]);
  expect(padded.length).toBe(theirs.length);
}

const EDGES = "0 1 -1 2 -2 31 0x7ffe 0x7fff 0x8000 0x8001 -0x7fff -0x8000 -0x8001 0xffff 0x10000 0x12345678";
const CHOICES = {
  R: ["$zero", "$t0", "$s1"],
  N: `${EDGES} 0x7ffffffe 0x7fffffff 0x80000000 0x80000001 0xffff0000 0xffff8000 0xffffffff`.split(" "),
  S: ["0", "-1", "0x7fff", "-0x8000", "0xffff", "%lo(top+0x8000)", "%hi(0x12348000)"],
  U: ["0", "0x8000", "0xffff", "%hi(0x7fff8000)", "%lo(bottom)"],
  H: ["0", "1", "31"],
  C: ["$0", "$12", "$31"],
  F: ["$f0", "$f12"],
  T: [".", ".+8", ".-64"],
  J: ["top", "bottom+4", "0x1f000100"],
  A: "0 4 -4 0x7ffb 0x7ffc 0x7ffd 0x7fff 0x8000 -0x8000 -0x8001 0x1f802041 0x1f80fff0 0x10000 top bottom+0x8000 LATE %lo(top)"
    .split(" ")
    .flatMap((offset) => [offset, `${offset}($t0)`, `${offset}($s1)`])
    .concat("($t0)", "(4+4)($t0)", "(8)"),
};

const FORMS = spellForms(
  {
    "add addu sub subu and or xor nor slt sltu": ["R, R, R", "R, R", "R, R, N", "R, N"],
    "seq sne sge sgeu sgt sgtu sle sleu": ["R, R, R", "R, R", "R, R, N"],
    "mul mulo mulou div divu rem remu": ["R, R, R", "R, R, N"],
    "div divu rem remu mult multu move not neg negu abs": ["R, R"],
    "not neg negu mfhi mflo mthi mtlo jr jalr j jal": ["R"],
    "sll srl sra rol ror": ["R, R, R", "R, R, H", "R, H"],
    "sllv srlv srav": ["R, R, R"],
    "addi addiu slti sltiu": ["R, R, S", "R, S"],
    "andi ori xori": ["R, R, U", "R, U"],
    lui: ["R, U"],
    li: ["R, N", "R, %lo(top+0x8000)"],
    "la lb lbu lh lhu lw lwl lwr sb sh sw swl swr ulw usw ulh ulhu ush": ["R, A"],
    "ld sd": ["$t0, 4($t0)", "$t0, -8($s1)", "$t0, top", "$t0, bottom($s1)", "$t0, 0x12345678($s1)"],
    "lwc0 swc0 lwc2 swc2 lwc3 swc3": ["C, A"],
    "lwc1 swc1": ["F, A"],
    "beq bne blt bltu ble bleu bgt bgtu bge bgeu": ["R, R, T", "R, N, .+16"],
    "beqz bnez bltz bgez blez bgtz bltzal bgezal": ["R, T"],
    "b bal bc0f bc0t bc1f bc1t bc2f bc2t bc3f bc3t": ["T"],
    "j jal": ["J"],
    "jal jalr": ["$v0, R"],
    "mfc0 mtc0 cfc0 ctc0 cfc1 ctc1 mfc2 mtc2 cfc2 ctc2 mfc3 mtc3 cfc3 ctc3": ["R, C"],
    "mfc1 mtc1": ["R, F"],
    "cop0 cop1 cop2 cop3 c0 c1 c2 c3": ["0", "0x1ffffff"],
    "nop rfe tlbr tlbwi tlbwr tlbp syscall break": [""],
    syscall: ["0xfffff"],
    break: ["1023", "5, 1023"],
  },
  CHOICES,
);

function program(mode, lines) {
  return [`.set ${mode}`, "top:", ...lines, ".align 3", "bottom: nop", "LATE = 0x1f801070"].join("\n");
}

const isGteCommand = ({ operands }) => operands.includes("sf");

describe("the same bytes as GNU as", () => {
  test("the forms below leave out only the GTE's command names, which GNU as lacks", () => {
    const covered = new Set(FORMS.flatMap(([names]) => names.split(" ")));
    const all = [
      ...INSTRUCTIONS.filter((row) => !isGteCommand(row)).map((row) => row.mnemonic),
      ...PSEUDO_INSTRUCTIONS.map((row) => row.name),
    ];
    expect(all.filter((name) => !covered.has(name))).toEqual([]);
  });

  test.for(FORMS)("%s", ([, lines]) => expectSameBytes(program("noreorder", lines)));

  test("every register's name", () => {
    expectSameBytes(
      [...GPR_NAMES, "s8", "kt0", "kt1", 7].map((name) => `addu $${name}, $2, $${name}`).join("\n"),
    );
  });

  const data = fc.constantFrom(
    ".byte 1, 2, 3\n.align 2",
    ".half -2\n.word top, .",
    '.asciz "abc"',
    ".balign 16",
    "1:",
    ".word 1b, 1f",
  );
  const anyLine = (forms) =>
    fc.oneof(...forms.map(([, lines]) => fc.nat(lines.length - 1).map((i) => lines[i])));

  test.for([1, 2, 3])("a random program, seed %i", (seed) => {
    const lines = fc.sample(fc.oneof({ arbitrary: anyLine(FORMS), weight: 8 }, data), {
      seed,
      numRuns: 2000,
    });
    expectSameBytes(program("noreorder", ["1:", ...lines, "1:"]));
  });

  test.for([4, 5])("a random program under .set reorder, seed %i", (seed) => {
    const plain = FORMS.filter(([names]) => /^(add |seq|sll|addi|li|la |beqz|j jal)/.test(names));
    const loads = fc.constantFrom(
      ...spell("lw R, 0(R)", CHOICES),
      "1: mflo $t0",
      "mult $t0, $s1",
      "mfc0 $s1, $12",
      "b 1b",
    );
    const lines = fc.sample(fc.oneof(anyLine(plain), loads), { seed, numRuns: 2000 });
    expectSameBytes(program("reorder", ["1:", ...lines]));
  });

  test("random expressions", () => {
    const operators = "* | & ^ ! + - == != <> < > <= >= && ||".split(" ");
    const { sum } = fc.letrec((tie) => ({
      atom: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...CHOICES.N, "017", "0b101", "'a'", "0XAbCdEf0123456789"),
        tie("sum").map((inner) => `(${inner})`),
        fc.tuple(fc.constantFrom("-", "~", "!", "+"), tie("atom")).map((parts) => `(${parts.join(" ")})`),
      ),
      step: fc.oneof(
        fc.tuple(fc.constantFrom(...operators), tie("atom")).map((parts) => parts.join(" ")),
        fc.constantFrom("<< 4", ">> 1", ">> 33", "/ 7", "% 7", "/ -3", "% -3"),
      ),
      sum: fc
        .tuple(tie("atom"), fc.array(tie("step"), { maxLength: 4 }))
        .map((parts) => parts.flat().join(" ")),
    }));
    expectSameBytes(
      fc
        .sample(sum, { seed: 6, numRuns: 1500 })
        .map((text) => `.8byte ${text}`)
        .join("\n"),
    );
  });

  test.for(
    Object.entries({
      data: String.raw`
        .byte 1, -1, 255, 'a, 'b', '\n', '#', ';', '\'', '\\', ',', ' '
        a: .half 1; .byte 2; b: .hword 3; .byte 4; c: .short 5; .byte 6
        d:
        e: .word a, b, c, d, e, f, g, .; .byte 1; .int 7; .byte 1; .long -8; .byte 1
        f: .dword 0x123456789abcdef0; .byte 1; .quad -2
        .byte 1; g: .2byte 0x1234; .4byte 0x12345678; .8byte 5
        .byte 1; .float 1.5, -0.1, 3e10; .single 0f2.5; .byte 1; .double 3.141592653589793
        .ascii "a\tb\n\r\b\f\v\\\"\0\101\x41#;/*", "é"; .asciz "a", "b" "c"; .asciiz ""; .string "x"
        .space 3; .skip 2, 0xee; .zero 1; .fill 2; .fill 3, 2, 0x1234; .fill 2, 8, -1; .fill 1, 3, 0x112233
        .incbin "blob.bin"; .incbin "blob.bin", 7; .incbin "blob.bin", 2, 3`,
      alignment: `
        .byte 1; a: .align 2; .byte 2; b: .balign 8, 0xff; .byte 3; c: .p2align 3, 0xaa
        .byte 4; .balign 16, 1, 3; .balign 4, 2, 3; .byte 5; .align 3, 0x55
        .half 1; .balignw 8, 0x1234; .word 1; .balignl 16, 0x12345678; .half 1; .p2alignw 3, 0x4321
        .word 1; .p2alignl 4, 0x87654321
        .align 0; .byte 1; d: .word a, b, c, d; .align 1; .byte 1; .word 9
        .org 0x100, 0xcc; .byte 1; .org . + 3; .byte 2; . = . + 2; .org a + 0x120; .byte 3; .space 0x140 - (. - a)`,
      symbols: `
        .word x; x = 1; .word x; .set x, x + 1; .word x; .equ x, x * 5; .equiv y, x + z; z = end - start
        .eqv twice, x * 2; .word twice; x = 50; .word twice, y
        p = q + 1; q = r + 1; r = 3; .word p
        start: 1: .word 1b, 1f; 1: 10: .word 1b, 10b, 0f; 0: $L1: .Lx: a.b$c: .word $L1, .Lx, a.b$c; end:
        first: .word 0; last: li $t0, last - first; lw $t0, last - first($t1); la $t0, last - first
        here = start + 4; la $t0, here
        counter = $t3; addiu counter, counter, 1
        lui $t0, %hi(start) + 0x8000; addiu $t0, $t0, %lo(start) + 0x8000
        s1: la $a0, s1; jal s1; lw $t0, s1`,
      "names for registers": `
        .set STATUS, $12; .set OFX, $25; H = $3; .equ sr, $13; .set FLOAT, $f4; .set SAME, OFX
        mfc0 $t0, STATUS; mtc0 $t0, sr; ctc2 $t0, OFX; cfc2 $t0, H; mtc1 $t0, FLOAT; ctc2 $t0, SAME
        .set OFX, $4; lwc2 OFX, 4(OFX); swc2 SAME, 0($t0); mtc2 H, H
        .set a1, $t0; .set r3, $9; addu a1, r3, a1; lw a1, (r3); sll a1, a1, r3; mfc2 r3, r3`,
      "cop-alias.s": caseText("cop-alias.s"),
      leb128: `
        a: .uleb128 0, 127, 128, 300, 0xffffffff, -1; .sleb128 0, 63, 64, -64, -65, -123456, 0x7fffffffffffffff
        .uleb128 b - a; .space 100; b:`,
      macros: String.raw`
        .macro three a, b=2, c=3; .byte \a, \b, \c; .endm
        three 1; three 4, 5; three 6,,7; three 8 9 10; three c=1, a=2; THREE 1 + 2, (3 + 4) * 2; three "1 + 1"
        .macro packed high low; .byte (\high << 4) | (\low << 1); .endm
        packed(1, 2)
        .macro list first:req, rest:vararg
          .byte \first
          .ifnb \rest
            list \rest
          .endif
        .endm
        list 1, 2, 3, 4
        .macro named name; \name\()_x: l\@: .word l\@, \name\()_x; .ascii "\name"; .endm
        named one; named two
        .macro say text; .asciz "\text"; .endm
        say "hello, world; # \"q\"\n"; say bare
        .macro early n; .byte 1; .if \n; .exitm; .endif; .byte 2; .endm
        early 0; early 1; .purgem early
        .macro outer name, v; .macro \name w; .byte \v, \w; .endm; .endm
        outer early, 9; early 8
        .macro twice what; \what; \what; .endm
        twice ".byte 5"; .align 2
        .macro load r, at; lw \r, \at; .endm
        load $t0, 4($sp); load $t1, %lo(one_x)($t0)
        i = 0; .rept 3; .rept 2; .byte i; i = i + 1; .endr; .endr; .rept 0; .byte 99; .endr
        .align 2; .irp r, 4, 5, 6; sw $\r, \r * 4($sp); .endr`,
      repeats: String.raw`
        .irp n, 1 2, 3; .irpc c, 45; .byte \n\c; .endr; .endr
        .irp n; .byte 7\n; .endr
        .irpc c, "abc"; .ascii "<\c>"; .endr
        .include "part.inc"
        part /* a comment; with "a quote */ ; .byte 2 # another; .byte 3`,
      conditionals: [
        ...["if", "ifne", "ifeq", "ifgt", "ifge", "iflt", "ifle"].flatMap((name) =>
          spell(`.${name} V`, { V: [-1, 0, 1] }),
        ),
        ...["ifdef", "ifndef", "ifnotdef"].flatMap((name) =>
          spell(`.${name} V`, { V: ["top", "bottom", "none"] }),
        ),
        ...[
          ".ifb",
          ".ifb x",
          ".ifnb",
          ".ifnb x",
          ".ifc a,a",
          ".ifc a, A",
          ".ifc ,",
          ".ifnc $t0,$t0",
          ".ifnc a,",
        ],
        ...[
          '.ifeqs "a", "a"',
          '.ifeqs "a", "b"',
          '.ifnes "a", "b"',
          ".if 0; .if 1; bad; .else; bad; .endif; .elseif 1",
        ],
        ".if 1; .byte 3; .elseif 1",
      ]
        .reduce((text, line) => `${text}\n${line}\n.byte 1\n.else\n.byte 2\n.endif`, "top:")
        .concat("\nbottom:"),
      sections: `
        .data; d: .word t, r, d, b, c; .text; t: la $t0, d; lw $t1, r
        .rdata; r: .asciz "text"; .bss; b: .space 5; .lcomm c, 8
        .section .data; .byte 1; .previous; .space 0; .text; .pushsection .rodata; .byte 2; .popsection; nop`,
      "a common before padding": ".data; .byte 1; .lcomm c, 4; .align 2; .word c",
      modes: `
        .set reorder; .globl f; .ent f; .type f, @function; f: .frame $sp, 0, $ra; .mask 0, 0
        jr $ra; .set push; .set noreorder; .set noat; jr $at; .set pop; jr $ra
        .set at=$k0; sw $t0, f; blt $t0, $t1, f; .set at; lw $t0, f; .set noreorder; move $t1, $t0
        .end f; .size f, . - f`,
    }),
    // Until its first `.set` or instruction, GNU as takes labels and padding for microMIPS code.
  )("%s", ([, source]) => expectSameBytes(`.set noreorder\n${source}`));
});

describe("the disassembler", () => {
  const random = fc.sample(fc.noBias(fc.integer()), { seed: 7, numRuns: 4000 });
  const words = random.map((bits, i) => {
    const { encoding, operands } = INSTRUCTIONS[i % INSTRUCTIONS.length];
    return operands.reduce(
      (word, operand) => withField(word, operand, bits >>> OPERAND_FIELDS[operand].low),
      encoding,
    );
  });

  test("reads the same instructions as objdump", () => {
    const listing = gnu.run(
      "objdump",
      `-D -z -b binary -m mips:3000 -EL -M no-aliases,gpr-names=32 --adjust-vma=${BASE} words.bin`,
      { "words.bin": new Uint32Array(words) },
    );
    const theirs = [...listing.matchAll(/^[\da-f]+:\t\w+ \t(.*)$/gm)].map(([, text]) => text);
    expect(theirs).toHaveLength(words.length);

    const normal = (text) =>
      text
        .split(/[\s,()]+/)
        .filter(Boolean)
        .map((part) =>
          /^-?\d/.test(part)
            ? Number(part.replace("-", "")) * (part[0] === "-" ? -1 : 1)
            : part.replace("s8", "fp"),
        );
    const ALIASES = /^(nop|move|not|negu?|li|b|bal|beqz|bnez)$/;
    let compared = 0;
    for (const [i, word] of words.entries()) {
      const { mnemonic, text } = disassemble(word, BASE + 4 * i);
      // objdump names no GTE command, takes COP1 for an FPU, and has its own names for COP0's registers.
      const isCommand = word >>> 28 === 4 && (word >>> 25) & 1 && !/^(rfe|tlb)/.test(mnemonic);
      if (isCommand || ALIASES.test(mnemonic)) continue;
      const [ours, gnus] = [text, theirs[i]].map((line) =>
        normal(line).filter(
          (_, place) => place !== (/^[mc][ft]c\d/.test(line) ? 2 : /^[ls]wc\d/.test(line) ? 1 : -1),
        ),
      );
      expect(ours, hex(word)).toEqual(gnus);
      compared++;
    }
    expect(compared).toBeGreaterThan(2500);
  });
});
