// Kinds of instruction. Both compilers read this file.

/** Any jump or branch. */
export function isJump(opcode: i32): boolean {
  const primary = opcode >>> 26;
  return primary === 0 ? (opcode & 0x3e) === 0x08 : primary <= 7;
}

/** Arithmetic and branches, but for what uses the multiplier or may trap. */
export function isPure(opcode: i32): boolean {
  const primary = opcode >>> 26;
  if (primary !== 0) return primary < 0x10 && primary !== 0x08;
  const operation = opcode & 0x3f;
  return operation < 0x0a || (operation > 0x20 && operation < 0x2c && operation !== 0x22);
}
