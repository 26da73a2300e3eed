import { create } from "zustand";
import type { BadPiece } from "../../../formats/work.ts";
import { download } from "../../kit/download.ts";
import { attempt, dismissKey, type Notice, notify } from "../../kit/notices.ts";

const NOTICE = "bad-pieces";

export interface KeptPiece extends BadPiece {
  /** Deletes it from the browser's store. It is absent if the piece never got there. */
  discard?(): Promise<void>;
}

export const useBadPieces = create<{ pieces: readonly KeptPiece[] }>(() => ({ pieces: [] }));

export async function downloadPieces(pieces: readonly BadPiece[]): Promise<void> {
  const { fileOfPieces } = await import("../../../formats/bad-piece-file.ts");
  const { name, contents } = await fileOfPieces(pieces);
  download(name, contents as BlobPart);
}

export function describePiece({ key, cause }: BadPiece): string {
  return `${key}: ${cause}`;
}

export function downloadAction(pieces: readonly BadPiece[]): Notice["action"] {
  return { label: "Download", run: () => void attempt(downloadPieces(pieces)) };
}

/** For pieces of the browser's store. */
export function reportBadPieces(found: readonly KeptPiece[]): void {
  if (found.length === 0) return;
  const pieces = [...useBadPieces.getState().pieces, ...found];
  useBadPieces.setState({ pieces });
  notify({
    kind: "warning",
    key: NOTICE,
    text: "Some stored work cannot be read. It is left as it is, under Earlier work in Settings.",
    details: pieces.map(describePiece),
    action: downloadAction(pieces),
  });
}

export async function discardPiece(piece: KeptPiece): Promise<void> {
  await piece.discard?.();
  useBadPieces.setState(({ pieces }) => ({ pieces: pieces.filter((other) => other !== piece) }));
  if (useBadPieces.getState().pieces.length === 0) dismissKey(NOTICE);
}
