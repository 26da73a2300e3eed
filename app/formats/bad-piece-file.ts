import { pack } from "./packed-data.ts";
import { type BadPiece, kindOf } from "./work.ts";

/**
 * Pieces that cannot be read, for a person to pick over. Lone text or bytes come as they are. All else is a .zip
 * of JSON, with each image as a file of its own.
 */
export async function fileOfPieces(
  pieces: readonly BadPiece[],
): Promise<{ name: string; contents: string | Uint8Array }> {
  const [{ key, value }] = pieces;
  const name = pieces.length > 1 ? "work" : key.replace(`${kindOf(key)}:`, "");
  if (pieces.length === 1 && (typeof value === "string" || value instanceof Uint8Array))
    return { name: `unreadable-${name}`, contents: value };
  const plain = pieces.map((piece) => ({ key: piece.key, cause: piece.cause, value: piece.value }));
  return { name: `unreadable-${name}.zip`, contents: await pack("pieces.json", plain, 1) };
}
