/** The BIOS and the disc, which a workspace may hold only by their hashes. */
import { BIOS_IMAGE } from "virtual:bios-image";
import { sameBytes } from "../formats/bytes.ts";
import { type Records, type StoredSetup, setupOf } from "../formats/work.ts";
import type { Fingerprint, Moment } from "../formats/workspace.ts";

export const OPTIONAL = ["bios", "disc"] as const;
export type Optional = (typeof OPTIONAL)[number];

export const OPTIONAL_TITLES: Readonly<Record<Optional, string>> = { bios: "BIOS", disc: "disc" };

/** The name under which another release's built-in BIOS is plugged in. The user has no file of it. */
const EARLIER_BIOS = "The workspace's built-in BIOS";

export function hasOwnBios({ bios }: StoredSetup): boolean {
  return bios !== null && bios.name !== EARLIER_BIOS;
}

export async function fingerprint(setup: StoredSetup, kind: Optional): Promise<Fingerprint | null> {
  const file = setup[kind];
  if (!file) return null;
  const contents = new Blob("files" in file ? file.files : [file.image as BlobPart]);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await contents.arrayBuffer()));
  return {
    name: file.name,
    sha256: Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join(""),
  };
}

/** The setup that a moment was saved on, with what it left out taken from `present`, where that has it. */
export async function setupFor(
  records: Records,
  { builtInBios, leftOut }: Moment,
  present: StoredSetup,
): Promise<{ setup: StoredSetup; missing: Optional[] }> {
  const setup: StoredSetup = setupOf(records);
  if (builtInBios && !sameBytes(builtInBios, BIOS_IMAGE))
    setup.bios = { name: EARLIER_BIOS, image: builtInBios };
  const missing: Optional[] = [];
  for (const kind of OPTIONAL) {
    const needed = leftOut[kind];
    if (!needed) continue;
    if ((await fingerprint(present, kind))?.sha256 === needed.sha256)
      Object.assign(setup, { [kind]: present[kind] });
    else missing.push(kind);
  }
  return { setup, missing };
}
