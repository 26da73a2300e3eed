/** Sources for guests that use memory cards through the kernel. */
import { A, B, BUFFER, keepEach } from "./firmware-bench.ts";

export const START_CARDS = B(0x4a, 1) + B(0x4b) + A(0x70);

export function createFile(name: string, blocks: number) {
  return A(0x00, `"bu00:${name}"`, 0x203 | (blocks << 16));
}

/** Leaves B in block 2, and C in blocks 1, 3 and 4, with text on both sides of its first block's end. */
export const FRAGMENTED_FILE = keepEach(
  createFile("A", 1) + A(0x04, "$v0"),
  createFile("X", 1) + A(0x04, "$v0"),
  B(0x44, '"bu00:X"', '"bu00:B"'),
  B(0x45, '"bu00:A"'),
  createFile("C", 3),
  A(0x01, 2, 0x1f80, 0),
  A(0x19, BUFFER, '"before"') + A(0x19, BUFFER + 0x80, '"after"') + A(0x03, 2, BUFFER, 0x100),
  A(0x04, 2),
);
