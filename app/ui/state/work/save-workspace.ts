import { fingerprint, hasOwnBios, OPTIONAL, type Optional } from "../../../debug/left-out.ts";
import { type Moment, writeWorkspace } from "../../../formats/workspace.ts";
import { download } from "../../kit/download.ts";
import { worker } from "../link/worker.ts";
import { toRecords } from "./records.ts";
import type { WaitingState } from "./waiting-state.ts";

/** With `waiting`, that state goes into the file in the place of the machine's. */
export async function saveWorkspace(
  included: Readonly<Record<Optional, boolean>>,
  waiting: WaitingState | null,
): Promise<void> {
  const { setup, run, biosImage } = await worker.setup.save();
  const records = toRecords(setup);
  const isBuiltIn = !hasOwnBios(setup) && !waiting?.missing.includes("bios");
  const leftOut: Moment["leftOut"] = { bios: null, disc: null };
  for (const kind of OPTIONAL) {
    if (waiting?.missing.includes(kind)) leftOut[kind] = waiting.moment.leftOut[kind];
    else if (!included[kind] && !(kind === "bios" && isBuiltIn))
      leftOut[kind] = await fingerprint(setup, kind);
    if (leftOut[kind] || (kind === "bios" && isBuiltIn)) delete records[kind];
  }
  const builtInBios = isBuiltIn ? biosImage : null;
  const file = await writeWorkspace({ records, leftOut, builtInBios, run: waiting?.moment.run ?? run });
  download("workspace.pioscope", file as BlobPart);
}
