import type { Piece, Source, Surroundings } from "../../formats/dwarf/expression.ts";

/** Why some bits cannot be had. */
export type Missing = "optimised out" | "unmapped" | "no address";

/** The pieces from this many bits on. */
export function from(pieces: readonly Piece[], bitOffset: number): Piece[] {
  let skip = bitOffset;
  return pieces.flatMap((piece) => {
    const taken = Math.min(skip, piece.bits);
    skip -= taken;
    return taken < piece.bits
      ? [{ ...piece, bitOffset: piece.bitOffset + taken, bits: piece.bits - taken }]
      : [];
  });
}

function byteOf(source: Source, offset: number, around: Surroundings): number | Missing {
  if (source.kind === "memory") return around.byte((source.address + offset) >>> 0) ?? "unmapped";
  if (source.kind === "constant") return source.bytes[offset] ?? "optimised out";
  if (source.kind !== "register") return source.kind === "pointer" ? "no address" : "optimised out";
  // A value that is wider than its register goes on in the next.
  const word = around.register(source.register + (offset >> 2));
  return word === undefined ? "optimised out" : (word >>> (8 * (offset & 3))) & 0xff;
}

/** The first bits of a value, as an unsigned number. */
export function readBits(pieces: readonly Piece[], wanted: number, around: Surroundings): bigint | Missing {
  let [value, had] = [0n, 0];
  for (const { source, bitOffset, bits } of pieces) {
    const taken = Math.min(bits, wanted - had);
    if (taken <= 0) continue;
    let part = 0n;
    for (let offset = Math.ceil((bitOffset + taken) / 8) - 1; offset >= Math.floor(bitOffset / 8); offset--) {
      const byte = byteOf(source, offset, around);
      if (typeof byte === "string") return byte;
      part = (part << 8n) | BigInt(byte);
    }
    value |= BigInt.asUintN(taken, part >> BigInt(bitOffset % 8)) << BigInt(had);
    had += taken;
  }
  return had < wanted ? "optimised out" : value;
}
