/** A program for other people's loaders to load. */
import { assemble } from "../../asm/assemble.ts";
import { concat, patched } from "../sample-files.ts";

const PROGRAM_BASE = 0x80010000;
const SECTOR_BYTES = 0x800;
const SECTORS = 3;

/** The program works this sum out over all of its sectors, so it prints it only if they all came whole. */
const TERMS = 1200;
export const GREETING = `The sum is ${(TERMS * (TERMS + 1)) / 2}.`;

const SOURCE = `
  .set noreorder
  la t0, terms; li t1, ${TERMS}; move a1, zero
1: lw t2, 0(t0); addiu t0, 4; addiu t1, -1; bnez t1, 1b; addu a1, t2
  la a0, format; addiu sp, -16
  li t2, 0xa0; jalr t2; li t1, 0x3f
2: b 2b; nop
format: .asciz "The sum is %d.\\n"
  .align 2
terms: .word ${Array.from({ length: TERMS }, (_, i) => i + 1)}
`;

export function greeterExe() {
  const code = new Uint8Array(SECTORS * SECTOR_BYTES);
  code.set(assemble(SOURCE, { base: PROGRAM_BASE }).bytes);
  const header = { 0: "PS-X EXE", 16: [PROGRAM_BASE, 0, PROGRAM_BASE, code.length], 48: 0x801fff00 };
  return concat(patched(new Uint8Array(SECTOR_BYTES), header), code);
}
