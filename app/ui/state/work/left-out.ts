/** The BIOS and the disc, which a workspace may hold only by their hashes. */
import { BIOS_IMAGE } from "virtual:bios-image";
import { sameBytes } from "../../../formats/bytes.ts";
import { type Records, setupOf } from "../../../formats/work.ts";
import {
  type Fingerprint,
  type Moment,
  type OpenedWorkspace,
  readWorkspace,
} from "../../../formats/workspace.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { sameData } from "../link/same-data.ts";
import { useWaiting } from "../waiting.ts";

export const OPTIONAL = ["bios", "disc"] as const;
export type Optional = (typeof OPTIONAL)[number];

export const OPTIONAL_TITLES: Readonly<Record<Optional, string>> = { bios: "BIOS", disc: "disc" };

/** The name under which another release's built-in BIOS is plugged in. The user has no file of it. */
const EARLIER_BIOS = "The workspace's built-in BIOS";

export function hasOwnBios({ bios }: PortableSetup): boolean {
  return bios !== null && bios.name !== EARLIER_BIOS;
}

export async function fingerprint(setup: PortableSetup, kind: Optional): Promise<Fingerprint | null> {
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
  present: PortableSetup,
): Promise<{ setup: PortableSetup; missing: Optional[] }> {
  const setup: PortableSetup = setupOf(records);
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

export interface WaitingState {
  /** Of its workspace. */
  name: string;
  moment: Moment;
  setup: PortableSetup;
  missing: Optional[];
}

/** What a run cannot change in a setup. */
function identityOf({ cart, memoryCard, disc, ...rest }: PortableSetup): unknown {
  return { ...rest, cart: cart?.original ?? cart?.image, memoryCard: memoryCard?.name, disc: disc?.name };
}

/** Null if it has gone bad in the browser's store, which must not keep the present work from being saved. */
function reopen(bytes: Uint8Array): OpenedWorkspace | null {
  try {
    return readWorkspace(bytes);
  } catch {
    return null;
  }
}

/** The state that could not be restored when its workspace was opened, while all else is plugged in as it was. */
export async function waitingState(present: PortableSetup): Promise<WaitingState | null> {
  const { waiting } = useWaiting.getState();
  const opened = waiting && reopen(waiting.bytes);
  if (!waiting || !opened?.moment) return null;
  const { records, moment } = opened;
  const { setup, missing } = await setupFor(records, moment, present);
  const without = Object.fromEntries(missing.map((kind) => [kind, null]));
  const fits = sameData(identityOf({ ...present, ...without }), identityOf(setup));
  return fits ? { name: waiting.name, moment, setup, missing } : null;
}
