import { describe, expect, test } from "vitest";
import { FIRMWARE_SOURCES } from "../firmware/sources.ts";
import { caseText } from "../testing/case-files.ts";
import { assemble } from "./assemble.ts";

const errors = (source, options = {}) =>
  assemble(source, options).diagnostics.map(({ line, message }) => `${line}: ${message}`);

describe("the dialect", () => {
  test.for([
    ["armips", "; a comment\n  .PSX"],
    ["armips", '\uFEFF.psx :: .create "a", 0\r\n'],
    ["armips", '; old Macs /* \r.open "a", 0\r'],
    ["armips", '.include "outer.inc"'],
    ["gnu", "nop"],
    ["gnu", '# .psx\n/*\n.create "a", 0\n*/\n.ascii ".psx"'],
    ["gnu", ".macro .open\n.endm\n.open"],
    ["gnu", ".open: nop\n.psx_data: nop"],
    ["gnu", '.include "absent.inc"\n.include "itself.inc"'],
  ])("is %s for %j", ([dialect, source]) => {
    const files = {
      "outer.inc": '.include "inner.inc"',
      "inner.inc": ".psx",
      "itself.inc": '.include "itself.inc"',
    };
    expect(assemble(source, { readFile: (name) => files[name] }).dialect).toBe(dialect);
  });

  test("may be named", () => {
    expect(errors("nop", { dialect: "armips" })).toEqual([expect.stringMatching(/no file is open/)]);
    expect(errors(".psx", { dialect: "gnu" })).toEqual([expect.stringMatching(/unknown directive '.psx'/)]);
  });

  test("decides whether a name may be given as text", () => {
    expect(errors("nop", { equ: { x: "1" } })).toEqual([expect.stringMatching(/'x'.*only armips/)]);
  });
});

describe("a source in a dialect that we lack gets one message", () => {
  test.for([
    [
      /^2: .*asmpsx/,
      "; A cart\n\topt m+\n\torg $1F000000\nPOST equ $1F802041\nstart\tli t0,POST\n@wait\tj @wait\n\tnop",
    ],
    [/^1: .*spASM/, "org $80010000\nlui t0, $1F80\nori t0, t0, $2041\nincbin font.raw"],
    [
      /^2: .*bass/,
      '// A demo\narch psx.cpu\noutput "a.bin", create\nconstant IO($1F80)\nmacro wait() {\n nop\n}',
    ],
    [/no\$psx/, ".mips\norg 80010000h\n mov r1,[r2+4]\n movb [r3],r1"],
    [/x86/, "section .text\nglobal _start\n_start:\n mov eax, 1\n xor ebx, ebx\n int 0x80"],
    [/x86/, ".text\n.globl f\n.section .text\nf: pushq %rbp\n movq %rsp, %rbp\n movl $1, %eax"],
    [/ARM/, ".text\nmain:\n push {lr}\n ldr r0, =text\n bx lr"],
    [/68000/, "start: move.l #1,d0\n moveq #0,d1\n rts\n dc.w 5"],
    [/6502/, "reset: ldx #$ff\n lda #0\n sta $2000\n rts"],
    [/Z80/, "org 100h\n ld a, 5\n ld (hl), a\n djnz $\n ld b, 1"],
    [/looks like C/, "#include <stdio.h>\nint main(void) {\n  return 0;\n}"],
    [/^1: .*C preprocessor/, '#include "a.h"\n#include "b.h"\n.text\nli v0, SIZE\nli v1, OTHER'],
    [
      /armips source, but has no '.psx'/,
      "; Prints a0\nTTY equ 0x1f802023\nprint:\n@@next: b @@next\n nop\n .db 0",
    ],
  ])("%s", ([message, source]) => {
    expect(errors(source)).toEqual([expect.stringMatching(message)]);
  });

  test("as does C with assembly in it", () => {
    expect(errors(caseText("mixed-data.c"))).toEqual([expect.stringMatching(/looks like C/)]);
  });

  test("but a slip in GNU source keeps its own", () => {
    expect(errors("SIZE equ 5\nnop")).toEqual([expect.stringMatching(/SIZE = value/)]);
    expect(errors(".set noreorder\n.text\nA equ 5\nB equ 6")).toHaveLength(2);
    for (const [, source] of Object.entries(FIRMWARE_SOURCES).filter(([name]) => name.endsWith(".s")))
      expect(errors(`${source}\nbad`).join()).not.toMatch(/looks like|preprocessor/);
  });
});
