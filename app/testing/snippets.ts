/** Pieces of guest programs, for tests that build a correct one and a faulty one from the same text. */
import type { SetupChanges } from "../debug/setup.ts";
import { blockImage } from "./cart-bench.ts";

export const store = (how: string, address: string | number, value: number) =>
  `li t0, ${value}; ${how} t0, ${address}\n`;
export const sw = (address: string | number, value: number) => store("sw", address, value);
export const sb = (address: string | number, value: number) => store("sb", address, value);
export const pause = (cycles: number) => `li t2, ${cycles >> 1}; 9: bnez t2, 9b; addiu t2, -1\n`;
export const until = (address: string | number, bits: number, load = "lw") =>
  `li a0, ${address}; li t1, ${bits}; 8: ${load} t0, 0(a0); nop; and t0, t1; beqz t0, 8b; nop\n`;
/** Both programs from one text. */
export const either = (text: (isCorrect: boolean) => string) => ({
  correct: text(true),
  faulty: text(false),
});
export const withCart = (expansion: SetupChanges["expansion"], kib = 128) => ({
  cart: { name: "cart", image: blockImage(kib) },
  expansion,
});

export const CHIP = 0xbf000000;
export const command = (byte: number) =>
  sb(CHIP + 0x5555, 0xaa) + sb(CHIP + 0x2aaa, 0x55) + sb(CHIP + 0x5555, byte);
export const load = (at: number, bytes: number) =>
  `li a0, ${CHIP + at}; addiu a1, a0, ${bytes}; 6: sb zero, 0(a0); addiu a0, 1; bne a0, a1, 6b; nop\n`;
export const DONE = `li a0, ${CHIP}; 5: lbu t0, 0(a0); lbu t1, 0(a0); nop; bne t0, t1, 5b; nop\n`;
export const flashed = (flash: string, kib = 128) => withCart({ cartType: "xplorer", flash }, kib);
