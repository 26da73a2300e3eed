/** Small armips sources, each with the bytes that armips 0.11 makes of it. The outside suite checks those again. */

export const ARMIPS_FILES: Readonly<Record<string, string>> = {
  "data.bin": "ABCDEFGH",
  "static.inc": "@here: .dw @here\n",
  "local.inc": ".dw @@here\n",
  "lib/outer.inc": '.include "static.inc"\n',
  "lib/static.inc": ".db 0x77\n",
  "lib/macro.inc": "@SIZE equ 9\n.macro size\n.db @SIZE\n.endmacro\n",
  "text.tbl": "02=a\n1D=the\n2F30=t\n/FFFE\n\n06= \n07==\n",
};

export function inOneFile(body: string): string {
  return `.psx\n.create "out.bin", 0x80010000\n${body}\n.close\n`;
}

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes)
    .toString("hex")
    .replace(/.{8}(?=.)/g, "$& ");
}

export const ARMIPS_SAMPLES: readonly (readonly [name: string, body: string, bytes: string])[] = [
  [
    "numbers",
    String.raw`.db 10, 0xA, 0Ah, 0o12, 12o, 1010b, 0b1010, 010, 0BH, 0b1h, 0x1b, 0x1e+2, 1e1h, 'a', ';', '\'`,
    "0a0a0a0a 0a0a0a0a 0bb11b20 e1613b5c",
  ],
  [
    "floats",
    ".dw 2.5, 0xB.8, 314e-2, 5e3, 3/2.0, -1.5+1 :: .float 1 :: .double 2 :: .dd 2.5",
    "00002040 00003841 c3f54840 00409c45 0000c03f 000000bf 0000803f 00000000 00000040 00000000 00000440",
  ],
  [
    "C's ranks",
    ".db 1+2*3, 1<<2+1, 1|2&3, 1&2==2, 1<2==1, 1|2^3, -7/2, -7%2, !5, ~0, 2&&3, 0||0",
    "07080301 0101fdff 00ff0100",
  ],
  [
    "64 bits",
    ".dd -1>>1, 1<<64, 0xffffffffffffffff<0",
    "ffffffff ffffff7f 01000000 00000000 01000000 00000000",
  ],
  ["choices", ".db 1?2:nowhere, 0?1:0?2:3, 1?0?5:6:7, 1?2:3+4", "02030602"],
  [
    "strings",
    String.raw`.db "a\n\"\\", "a;b//c" :: .dh "ab" :: .asciiz "a", "b"`,
    "615c6e22 5c613b62 2f2f6361 00620061 6200",
  ],
  [
    "sums of strings",
    '.db "a"+1+2, 1+2+"a", "x"+1.5, ""+0.00001',
    "61313233 6178312e 35303030 30303030 30303030 30303030 312e3030 30303030 30303030 30303030 3031652d 3035",
  ],
  ["comparisons of strings", '.db "a"=="a", "a"<"b", "1"==1, "a"!=1, "A"=="a"', "01010101 00"],
  ["data that loses bits", ".db 256, -129, 0x1234 :: .dh 0x12345", "007f3445 23"],
  [
    "the widths of data",
    "db 1 :: dh 2 :: dw 3 :: dd 4 :: .d8 5 :: .d16 6 :: .d32 7 :: .d64 8 :: .hword 9 :: .word 10",
    "01020003 00000004 00000000 00000005 06000700 00000800 00000000 00000900 0a000000",
  ],
  [
    "no$gba's widths",
    ".nocash on :: .dw 1 :: dd 2 :: .word 3 :: .nocash off :: dw 4",
    "01000200 00000300 00000400 0000",
  ],
  [
    "the address within a list",
    ".dw ., org(), orga() :: .dw ., headersize(), orga(end), headersize(end) :: end:",
    "00000180 00000180 00000000 0c000180 00000180 1c000000 00000180",
  ],
  ["comments and long lines", ".db 1 /* a\nb */, \\ ; c\n2 // d\n.db 3 ; e", "010203"],
  [
    "functions of numbers",
    ".db round(2.5), round(-2.5), int(-2.9), abs(-3), min(3,1,2) :: .dw max(1,2.0), float(2), frac(-2.25), HI(0x12348000), lo(0x12348000)",
    "03fdfe03 01000000 40000000 40000080 be351200 000080ff ff",
  ],
  [
    "functions of strings",
    '.db strlen("é"), substr("hello",1,3), substr("hello",3,9), find("abab","b",2), rfind("abab","a"), find("a","z"), tohex(255,3), tostring(-5), endianness()',
    "02656c6c 6c6f0302 ff304646 2d356c69 74746c65",
  ],
  [
    "regular expressions",
    String.raw`.db regex_match("abcd","a.c"), regex_search("abcd","b."), regex_extract("v1.23","(\d+)\.(\d+)",2)`,
    "00013233",
  ],
  [
    "functions of files",
    '.db fileexists("data.bin"), fileexists("none"), filesize("data.bin"), readbyte("data.bin"), readascii("data.bin",6,9) :: .dw readu16("data.bin",1), reads32("data.bin",4)',
    "01000841 47484243 00004546 4748",
  ],
  [
    "a function of the source's",
    ".expfunc fib(n), n <= 2 ? 1 : fib(n-1)+fib(n-2)\n.db fib(10), FIB(1)*2",
    "3702",
  ],
  [
    "alignment",
    ".db 1 :: .align :: .db 2 :: .align 8, 0x1ff :: .headersize 0x80010001 :: .align 4 :: .aligna 16, 5",
    "01000000 02ffffff 00000005 05050505",
  ],
  [
    "moves",
    ".db 1,2,3,4 :: .org 0x80010001 :: .db 9 :: orga 6 :: .db 7 :: .skip 1 :: .fill 2, 0x155 :: .skip 8",
    "01090304 00000700 5555",
  ],
  [
    "areas",
    ".area 8, 5 :: .area 4, 6 :: .db 1 :: .endarea :: .endarea :: .area 8 :: .db 2 :: .endarea :: .db 3",
    "01060606 05050505 0203",
  ],
  [
    "regions",
    ".region 8, 5 :: .db 1 :: .endregion :: .autoregion :: a: .db 7, 7 :: .endautoregion :: .dw a",
    "01070705 05050505 01000180",
  ],
  [
    "the lowest region with room",
    ".autoregion :: .fill 7, 2 :: .endautoregion :: .defineregion 0x80010008, 8, 9 :: .defineregion 0x80010000, 4, 8 :: .autoregion :: .db 1 :: .endautoregion :: .autoregion 0x80010004 :: .db 3 :: .endautoregion",
    "01080808 00000000 02020202 02020203",
  ],
  [
    "binary files",
    '.incbin "data.bin" :: .incbin "data.bin", 6 :: .import "data.bin", 1, 2',
    "41424344 45464748 47484243",
  ],
  ["a table", '.loadtable "text.tbl" :: .string "athet", 9, "a =" :: .strn "a"', "021d2f30 09020607 fffe02"],
  ["Shift-JIS", '.sjis "aあｱ", 1 :: .sjisn "表"', "6182a0b1 0100955c"],
  ["letter case", "Start: .DW START, start :: LI T0, 1", "00000180 00000180 01000834"],
  [
    "local labels",
    "a: @@x: .dw @@x, @@y :: @@y:\nb: .dw @@x :: @@x:\n.org .\n@@x: .dw @@x",
    "00000180 08000180 0c000180 0c000180",
  ],
  [
    "a label in a branch that is not taken",
    "@@x: .dw @@x\n.if 0\nother:\n.endif\n@@x: .dw @@x",
    "00000180 04000180",
  ],
  [
    "static labels",
    '@here: .include "static.inc"\n.include "static.inc"\n.dw @here',
    "00000180 04000180 00000180",
  ],
  ["a local label across an include", '@@here: .include "local.inc"', "00000180"],
  [
    "relative includes",
    '.include "lib/outer.inc" :: .relativeinclude on :: .include "lib/outer.inc"',
    "00000180 77",
  ],
  [
    "equ is text",
    "x equ 1+2\nslot equ 0x20(sp)\nput: equ .db\nearly equ late\nlate equ 3\nput x*2, X, early, 0\nlw a0, slot",
    "05030300 2000a48f",
  ],
  ["local equs", "a: @@n equ 5\n.db @@n\nb: @@n equ 6\n.db @@n", "0506"],
  [
    "conditions on later labels",
    ".if end > 0x80010000 :: .db 1 :: .else :: .db 2 :: .endif :: .ifdef end :: .db 3 :: .endif :: .if 0 :: .elseifndef none :: .db 4 :: .endif :: .db defined(end), defined(none) :: end:",
    "01030401 00",
  ],
  ["a default for a label", ".ifndef size :: .definelabel size, 3 :: .endif :: .db size", "03"],
  [
    "macros",
    ".macro pair, a, b\n.db a*2, b\n.endmacro\npair 1+2, max(3,4)\n.macro down, n\n.if n > 0\n.db n\ndown n-1\n.endif\n.endmacro\nDOWN 3",
    "05040302 01",
  ],
  [
    "labels in macros",
    ".macro m, name\nname: own: @@x: .dw own, @@x\n.endmacro\nm first\nm second\n.dw second, m_own_00000001",
    "00000180 00000180 08000180 08000180 08000180 08000180",
  ],
  ["a macro with its file's equ", '.include "lib/macro.inc"\nsize', "09"],
  ["a macro named as an instruction", ".macro rfe\n.dw 7\n.endmacro\nrfe", "07000000"],
  [
    "li",
    "li t0, 1 :: li t0, -1 :: li t0, 0x8000 :: li t0, 0x10000 :: li t0, 0x12348000 :: li t0, 0xffff8000 :: li t0, 1.5",
    "01000834 ffff0824 00800834 0100083c 3512083c 00800825 00800824 c03f083c",
  ],
  [
    "halves of macros",
    "li.u t0, 0x12348000 :: li.l t0, 0x12348000 :: la.l t0, 0x10000 :: sw.u t0, 4 :: sw.l t0, 0x18000",
    "3512083c 00800825 00000000 00000000 008028ac",
  ],
  [
    "la of a label whose low half is zero",
    ".headersize 0x8001fff4 :: la t0, a :: la t1, b :: a: nop :: b:",
    "0280083c 04000825 0280093c 08002925 00000000",
  ],
  [
    "loads and stores by address",
    "lw t0, 0x1f801070 :: sw t1, 0x1f80fff0 :: lb t2, 0xffffff00 :: lwc2 $5, 0x10000 :: sh t3, (a0) :: lw t4, (4+4)($29)",
    "801f083c 7010088d 811f013c f0ff29ac 00ff0a80 0100013c 000025c8 00008ba4 0800ac8f",
  ],
  [
    "unaligned access",
    "ulw t0, 4(a0) :: usw t1, -4(a0) :: ulhu t2, 2(a0) :: ush t3, 0(a0)",
    "07008888 04008898 ffff89a8 fcff89b8 03008190 02008a90 000a0100 25504101 00008ba0 020a0b00 010081a0",
  ],
  [
    "other names for instructions",
    "move t0, t1 :: clear t0 :: not t0, t1 :: neg t0, t1 :: eor t0, t1 :: subi t0, 1 :: subiu t0, t1, 2 :: abs t0, t1",
    "21402001 21400000 27402001 22400900 26400901 ffff0821 feff2825 c30f0900 26402101 23400101",
  ],
  [
    "forms that are not GNU's",
    "jalr t0, t1 :: nop :: break 5 :: div t0, t1 :: multu r0, t0, t1 :: ori t0, -1 :: syscall 0",
    "09480001 00000000 4d010000 1a000901 19000901 ffff0835 0c000000",
  ],
  [
    "branches on order",
    "a: blt t0, 5, a :: nop :: bgeu t0, 0x8000, a :: nop :: bgt t0, 0, a :: nop :: ble t0, t1, a :: nop :: bne t0, 2, a :: nop :: beq t0, 0, a",
    "05000129 feff2014 00000000 00800134 2b080101 faff2010 00000000 2a080800 f7ff2014 00000000 2a082801 f4ff2010 00000000 02000134 f1ff0115 00000000 efff0011",
  ],
  [
    "comparisons",
    "sgt t0, t1, 5 :: sle t0, t1, t2 :: sge t0, t1, -1 :: seq t0, t1, 0x8000 :: sne t0, t1, -1 :: slt t0, t1, 0x12345",
    "05000834 2a400901 2a404901 01000839 ffff2829 01000839 00802839 0100082d ffff0824 26402801 2b400800 0100083c 45230825 2a402801",
  ],
  [
    "rotations",
    "rol t0, t1, 5 :: ror t0, t1, t2 :: ror t0, t1, 0",
    "c20e0900 40410900 25400101 23080a00 04082900 06404901 25400101 21402001",
  ],
  [
    "coprocessors' registers",
    "SR equ $12\nmtc0 t0, SR :: mfc0 t1, cause :: mtc0 t0, compare :: ctc2 t0, llm1 :: cfc2 t2, ofx :: mtc2 t0, ir1 :: cop2 0x180001",
    "00608840 00680940 00588840 0048c848 00c04a48 00488848 0100184a",
  ],
  [
    "fixed load delays",
    "lw t0, 0(a0) :: sw t0, 4(a0) :: .fixloaddelay :: lw t0, 0(a0) :: addiu t0, t1, 1 :: lw t0, 0(a0) :: mflo t0 :: lw r0, 0(a0) :: move t0, t1 :: lw t0, 0(a0) :: .resetdelay :: sw t0, 0(a0)",
    "0000888c 00000000 040088ac 0000888c 01002825 0000888c 00000000 12400000 0000808c 21402001 0000888c 000088ac",
  ],
];
