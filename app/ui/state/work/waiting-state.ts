import { type Optional, setupFor } from "../../../debug/left-out.ts";
import { type Moment, type OpenedWorkspace, readWorkspace } from "../../../formats/workspace.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { sameData } from "../link/same-data.ts";
import { useWaiting } from "../waiting.ts";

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
