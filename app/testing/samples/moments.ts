import type { SetupChanges } from "../../debug/setup.ts";
import { formattedMemoryCard } from "../../machine/chips/chips.ts";
import { build, programOf } from "../test-machine.ts";

/**
 * An awkward time to save a workspace. What the guest prints afterwards depends on what was under way, and
 * never on a count of cycles.
 */
export interface Moment {
  /** For `sampleCart`. The workspace is saved when its second call reaches the label `moment`. */
  routine: string;
  from?: "rom";
  setup?: SetupChanges;
  /** Saves this many cycles after reset instead. */
  cycle?: number;
  /** Typed at the prompt instead, and saved a few characters in. */
  typed?: string;
}

const store = (address: string, value: string | number, how = "sw") =>
  `li $t8, ${value}; li $t9, ${address}; ${how} $t8, 0($t9)`;

/** Leaves in $v0 a sum that depends on the order of the words from $t1 on. */
const sum = (words: number) => `
  li $t2, ${words}
8: lw $t3, 0($t1); sll $t4, $v0, 5; subu $v0, $t4, $v0; addu $v0, $v0, $t3
  addiu $t2, -1; bnez $t2, 8b; addiu $t1, 4`;

/** Starts a channel, and waits for its end in a loop that the moment lies in. */
const transfer = (channel: number, control: string) => `
  ${store("DPCR", "0x0FEDCBA9")}
  ${store(`D${channel}_CHCR`, control)}
  li $t2, 20
6: bnez $t2, 6b; addiu $t2, -1
moment:
7: lw $t2, %lo(D${channel}_CHCR)($t0); nop; sll $t2, 7; bltz $t2, 7b; nop
  lw $v1, %lo(D${channel}_MADR)($t0)`;

const flashCommand = (byte: number) =>
  [store("0xBF005555", 0xaa, "sb"), store("0xBF002AAA", 0x55, "sb"), store("0xBF005555", byte, "sb")].join(
    "\n",
  );

/** Writes 128 bytes to a page of each call's own, and reads them back. */
const writePage = (moment: "loading" | "programming") => {
  const half = `
  li $t2, 64
1: sb $a0, 0($t5); addiu $a0, 7; addiu $t2, -1; bnez $t2, 1b; addiu $t5, 1`;
  return `
  sll $t1, $a1, 8; li $t5, 0xBF010000; addu $t1, $t5; move $t5, $t1
  ${flashCommand(0xa0)}
  ${half}
  ${moment === "loading" ? "moment:" : ""}
  ${half}
  li $t2, 10000
2: bnez $t2, 2b; addiu $t2, -1
  ${moment === "programming" ? "moment:" : ""}
3: lbu $t2, 0($t1); lbu $t3, 0($t1); nop; bne $t2, $t3, 3b; nop
  lw $v1, 0($t1); lw $a3, 124($t1)
  ${sum(32)}`;
};

const ECHO = "move $v0, $a0\nmoment:";

const GREETER = build(
  `la $a0, 1f; li $t2, 0xa0; jr $t2; li $t1, 0x3f
1: .asciz "The program ran.\\n"`,
  0x80040000,
);

export const MOMENTS: Record<string, Moment> = {
  "stores-to-ram": {
    routine: `
  lui $t1, 0xA002; srl $t2, $a0, 8; not $t3, $a0
  sw $a0, 0($t1); sh $t2, 0x1002($t1); sb $t3, 0x2001($t1); sw $t3, 0x3000($t1); sb $t2, 0x3000($t1)
moment:
  lw $v0, 0x3000($t1); lw $v1, 0x1000($t1); lw $a3, 0x2000($t1)`,
  },
  "stores-to-chip-registers": {
    routine: `
  srl $t2, $a0, 8; srl $t3, $a0, 16
  sb $a0, 0x2041($t0); sw $a0, %lo(D2_MADR)($t0); sh $t2, %lo(T1_TARGET)($t0); sw $t3, %lo(D3_BCR)($t0)
moment:
  lw $v0, %lo(D2_MADR)($t0); lhu $v1, %lo(T1_TARGET)($t0); lw $a3, %lo(D3_BCR)($t0)`,
  },
  "stores-to-system-bus": {
    setup: { expansion: { cartType: "par3" } },
    routine: `
  lui $t1, 0xBF04; srl $t2, $a0, 8; srl $t3, $a0, 16
  sw $a0, 0($t1); sb $t2, 0x2041($t0); sh $t3, 0x1C04($t0); sb $t3, 0x2041($t0)
moment:
  lw $v0, 0($t1); lhu $v1, 0x1C04($t0)`,
  },
  "stores-of-each-kind": {
    routine: `
  lui $t1, 0xA002; srl $t2, $a0, 8; not $t3, $a0
  sb $t2, 0x2041($t0); sw $t3, 0($t1); sw $a0, %lo(D4_BCR)($t0); sb $t3, 0x2041($t0)
moment:
  lw $v0, 0($t1); lw $v1, %lo(D4_BCR)($t0)`,
  },
  "load-in-flight": {
    routine: `
  la $t1, table + 0xA0000000; sll $t2, $a1, 2; addu $t1, $t2; move $v0, $a0
  lw $v0, 0($t1)
moment:
  move $v1, $v0; move $a3, $v0`,
  },
  "unaligned-load-in-flight": {
    routine: `
  la $t1, table + 0xA0000001; addu $t1, $a1; move $v0, $a0
  lwr $v0, 0($t1)
moment:
  lwl $v0, 3($t1)`,
  },
  "delay-slot": {
    routine: `
  move $v0, $a0
  b 1f
moment:
  addiu $v0, 1
  li $v1, 0xBAD
1: li $a3, 0x600D`,
  },
  "delay-slot-in-rom": {
    from: "rom",
    routine: `
  la $t1, 1f; la $t2, table
  jalr $a3, $t1
moment:
  lw $v0, 8($t2)
  li $a0, 0xBAD
1: addu $v1, $v0, $a0`,
  },
  "divide-and-gte": {
    routine: `
  mfc0 $t1, $12; lui $t2, 0x4000; or $t1, $t2; mtc0 $t1, $12
  andi $t2, $a0, 0xFF; li $t3, 1001; mtc2 $t2, $9; nop; nop
  divu $zero, $a0, $t3
  cop2 0xA00428
moment:
  mflo $v0; mfhi $v1; mfc2 $a3, $25`,
  },
  "timer-counting": {
    setup: { video: "pal" },
    routine: `
  ${store("I_STAT", "~0x40")}
  ${store("T2_TARGET", 5000)}
  ${store("T2_MODE", 0x218)}
  lw $v1, %lo(T2_TARGET)($t0)
moment:
1: lw $v0, %lo(I_STAT)($t0); nop; andi $v0, 0x40; beqz $v0, 1b; nop
  lw $a3, %lo(T2_MODE)($t0); sw $zero, %lo(T2_MODE)($t0); andi $a3, 0xBFF`,
  },
  "dma-ordering-table": {
    routine: `
  sll $t1, $a1, 16; li $t2, 0x80100000; addu $t1, $t2
  addiu $t2, $t1, 4 * 1023; sw $t2, %lo(D6_MADR)($t0)
  ${store("D6_BCR", 1024)}
  ${transfer(6, "0x11000002")}
  ${sum(1024)}`,
  },
  "dma-gpu-list": {
    routine: `
  ${store("GP1", "0x04000002")}
  li $t1, 0x80100000; sw $t1, %lo(D2_MADR)($t0); li $t2, 16; andi $t5, $a0, 0x7FFF
  # Each node writes two pixels, and the last ends the list.
1: addiu $t3, $t1, 20; sll $t3, 8; srl $t3, 8; lui $t4, 0x0400; or $t3, $t4; sw $t3, 0($t1)
  lui $t3, 0xA000; sw $t3, 4($t1); sll $t3, $t2, 1; sw $t3, 8($t1); li $t3, 0x10002; sw $t3, 12($t1)
  addu $t3, $t5, $t2; sw $t3, 16($t1); addiu $t2, -1; bnez $t2, 1b; addiu $t1, 20
  li $t3, 0x04FFFFFF; sw $t3, -20($t1)
  ${transfer(2, "0x01000401")}
  ${["0xC0000000", 2, 0x10002].map((word) => store("GP0", word)).join("\n")}
2: lw $t2, %lo(GPUSTAT)($t0); nop; sll $t2, 4; bgez $t2, 2b; nop
  lw $v0, %lo(GPUREAD)($t0)`,
  },
  "dma-expansion-port": {
    routine: `
  sll $t1, $a1, 16; li $t2, 0x80100000; addu $t1, $t2; sw $t1, %lo(D5_MADR)($t0)
  addiu $t2, $t1, 4 * 80
1: sw $a0, 0($t2); bne $t2, $t1, 1b; addiu $t2, -4
  ${store("D5_BCR", 64)}
  ${transfer(5, "0x11000000")}
  # Counts the words that have been replaced.
  lw $a3, 0($t1); addiu $t2, $t1, 4 * 80
2: lw $t3, 0($t2); nop; xor $t3, $a0; sltu $t3, $zero, $t3; addu $v0, $t3; bne $t2, $t1, 2b; addiu $t2, -4`,
  },
  "flash-datel-mid-page": { setup: { expansion: { cartType: "datel" } }, routine: writePage("loading") },
  "flash-xplorer-programming": {
    setup: { expansion: { cartType: "xplorer", flashChips: 2 } },
    routine: writePage("programming"),
  },
  "flash-par3-mid-command": {
    setup: { expansion: { cartType: "par3" } },
    routine: `
  ${store("0xBF005555", 0xaa, "sb")}
  ${store("0xBF002AAA", 0x55, "sb")}
  lui $t1, 0xBF00; lbu $t2, 0($t1); nop
moment:
  ${store("0xBF005555", 0x90, "sb")}
  li $t2, 500
1: bnez $t2, 1b; addiu $t2, -1
  lbu $v0, 0($t1); lbu $v1, 1($t1)
  ${flashCommand(0xf0)}
  li $t2, 500
2: bnez $t2, 2b; addiu $t2, -1`,
  },
  "xplorer-sram-banked-in": {
    setup: {
      expansion: { cartType: "xplorer" },
      memoryCard: { name: "card.mcd", image: formattedMemoryCard() },
    },
    routine: `
  ${store("0xBF060001", 0x50, "sb")}
  lui $t1, 0xBF04; sw $a0, 0($t1); lw $v1, 0($t1); nop
moment:
  lw $v0, 0($t1)
  ${store("0xBF060001", 0, "sb")}
  lw $a3, 0($t1)`,
  },
  "character-half-sent": {
    routine: `
  li $t3, '<'
  .rept 3
1: lbu $t2, %lo(DUART_SRA)($t0); nop; andi $t2, 4; beqz $t2, 1b; nop
  sb $t3, %lo(DUART_THRA)($t0); addiu $t3, 1
  .endr
  li $t2, 1000
2: bnez $t2, 2b; addiu $t2, -1
  ${ECHO}`,
  },
  "character-half-received": { routine: ECHO, typed: "peek 80010000\r" },
  "dtl-h2000": {
    setup: { expansion: { board: "dtl-h2000" } },
    routine: `
  li $t1, 0x80700000; li $t2, 0xBFA00000; lui $t3, 0x1F80; not $t4, $a0
  sw $a0, 0($t1); sb $t4, 0($t2); sw $t4, 0($t3)
moment:
  lw $v0, 0($t1); lbu $v1, 0($t2); lw $a3, 0($t3)`,
  },
  "booting-towards-a-program": {
    setup: { program: { name: "greeter.exe", program: programOf(GREETER) } },
    routine: ECHO,
    cycle: 20_000,
  },
};
