/** A machine as the bytes of a workspace file, which the page opens too. */

import type { Breakpoint } from "../debug/breakpoints/breakpoint.ts";
import { fingerprint, hasOwnBios, OPTIONAL, OPTIONAL_TITLES, setupFor } from "../debug/left-out.ts";
import type { SavedRun } from "../debug/saved-run.ts";
import type { Setup } from "../debug/setup.ts";
import { messageOf } from "../formats/format-error.ts";
import type { InputFile } from "../formats/opened.ts";
import { isOfSetup, type Records, type StoredSetup, setupRecords, withoutAbsent } from "../formats/work.ts";
import {
  type Moment,
  type OpenedWorkspace,
  readWorkspace,
  STATE_KEY,
  writeWorkspace,
} from "../formats/workspace.ts";
import { filesOf } from "../script/user-definition.ts";
import { restoredDevices } from "./devices.ts";
import { openAs } from "./files.ts";
import { OptionError } from "./option-checks.ts";
import type { SaveOptions } from "./options.ts";

/** What is plugged in, and what a workspace holds beside it. */
export interface Work {
  setup: Setup;
  discFiles: readonly InputFile[];
  /** The sources, breakpoints and layouts of a workspace that was restored, to be saved again. */
  records: Records;
}

function storedSetup({ setup, discFiles }: Work): StoredSetup {
  const files = discFiles.map(({ name, bytes }) => new File([bytes as BlobPart], name));
  return { ...setup, disc: setup.disc && { name: setup.disc.name, files }, devices: filesOf(setup.devices) };
}

export async function packWorkspace(
  work: Work,
  moment: { run: SavedRun; biosImage: Uint8Array; breakpoints: readonly Breakpoint[] },
  included: SaveOptions,
): Promise<Uint8Array> {
  const setup = storedSetup(work);
  const breakpoints = moment.breakpoints.map((each) => [`breakpoint:${each.id}`, each]);
  const records = withoutAbsent({
    ...work.records,
    ...Object.fromEntries(breakpoints),
    ...setupRecords(setup),
  });
  const isBuiltIn = !hasOwnBios(setup);
  const leftOut: Moment["leftOut"] = { bios: null, disc: null };
  if (isBuiltIn) delete records.bios;
  for (const kind of OPTIONAL.filter((each) => records[each] && !included[each])) {
    leftOut[kind] = await fingerprint(setup, kind);
    delete records[kind];
  }
  return writeWorkspace({
    records,
    leftOut,
    builtInBios: isBuiltIn ? moment.biosImage : null,
    run: moment.run,
  });
}

function open(bytes: Uint8Array): OpenedWorkspace {
  try {
    return readWorkspace(bytes);
  } catch (error) {
    throw new OptionError(`This is not a workspace that can be opened. ${messageOf(error)}`);
  }
}

/** What the workspace left out is taken from `present`. Throws an `OptionError` if its state cannot be had. */
export async function unpackWorkspace(bytes: Uint8Array, present: Work): Promise<Work & { run: SavedRun }> {
  const { records, moment, bad } = open(bytes);
  if (!moment) {
    const causes = bad.filter(({ key }) => key === STATE_KEY || isOfSetup(key)).map(({ cause }) => cause);
    throw new OptionError(`The workspace's state cannot be restored. ${causes.reverse().join(" ")}`);
  }
  const { setup, missing } = await setupFor(records, moment, storedSetup(present));
  for (const kind of missing) {
    const { name, sha256 } = moment.leftOut[kind] ?? {};
    throw new OptionError(
      `The workspace needs the ${OPTIONAL_TITLES[kind]} ${name} (SHA-256 ${sha256}). Give that to createMachine as ${kind}.`,
    );
  }
  const read = async (file: File): Promise<InputFile> => ({
    name: file.name,
    bytes: new Uint8Array(await file.arrayBuffer()),
  });
  const discFiles = await Promise.all(setup.disc?.files.map(read) ?? []);
  const disc = setup.disc && {
    ...openAs("disc", discFiles, { notes: [], warnings: [] }),
    name: setup.disc.name,
  };
  const others = Object.entries(records).filter(([key]) => !isOfSetup(key));
  return {
    setup: {
      ...setup,
      disc,
      devices: await restoredDevices(setup.devices, present.setup.devices, moment.run),
    },
    discFiles,
    records: Object.fromEntries(others),
    run: moment.run,
  };
}
