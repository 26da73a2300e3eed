import * as v from "valibot";
import { FormatError, messageOf } from "./format-error.ts";
import { checkSize, MAX_BIOS_BYTES, MAX_UNZIPPED_BYTES } from "./limits.ts";
import { isVersion, stepsFrom, WORK_VERSION } from "./migrations/chain.ts";
import { isTree, type Step, type StoredRun, type Tree } from "./migrations/step.ts";
import { pack, type TakeEntry, unpack } from "./packed-data.ts";
import { type BadPiece, isLocal, isOfSetup, type Records, readRecord } from "./work.ts";
import { entryTaker, listZip, unpackedSize, WORKSPACE_ENTRY, workspaceEntries } from "./zip.ts";

const fingerprint = v.nullable(v.object({ name: v.string(), sha256: v.string() }));

/** The machine's state, and what it cannot do without. */
const MOMENT = v.object({
  /** What was plugged in, but is not in the file. */
  leftOut: v.object({ bios: fingerprint, disc: fingerprint }),
  /** A later release may have another built-in BIOS, and the saved run needs the one that it was made with. */
  builtInBios: v.nullable(
    v.pipe(v.instance(Uint8Array) as v.GenericSchema<Uint8Array>, v.maxLength(MAX_BIOS_BYTES)),
  ),
  /** The debugger checks its contents as it loads it. */
  run: v.object({ parts: v.custom<Tree>(isTree), logs: v.custom<Tree>(isTree) }),
});

export type Moment = Omit<v.InferOutput<typeof MOMENT>, "run"> & {
  run: { parts: Record<string, object>; logs: Tree };
};
export type Fingerprint = NonNullable<Moment["leftOut"]["bios"]>;
export type Workspace = Moment & { records: Records };

export interface OpenedWorkspace {
  /** Those that are sound, as this version has them. */
  records: Records;
  /** Null if it is among the bad pieces, or if one of those was plugged in. */
  moment: Moment | null;
  bad: BadPiece[];
}

/** The key of the machine's state as a bad piece. */
export const STATE_KEY = "state";

export function writeWorkspace(workspace: Workspace): Promise<Uint8Array> {
  return pack(WORKSPACE_ENTRY, { version: WORK_VERSION, ...workspace });
}

function damaged(detail: string): FormatError {
  return new FormatError(`This workspace is damaged: ${detail}.`);
}

function openArchive(archive: Uint8Array): { json: string; take: TakeEntry } {
  const entries = listZip(archive);
  checkSize("Unpacked, it", unpackedSize(entries), MAX_UNZIPPED_BYTES);
  const found = workspaceEntries(entries);
  if (found.length === 0) throw damaged(`${WORKSPACE_ENTRY} is missing`);
  if (found.length > 1)
    throw new FormatError(`This .zip holds ${found.length} workspaces. Zip each by itself.`);
  const folder = found[0].name.slice(0, -WORKSPACE_ENTRY.length);
  const take = entryTaker(archive, entries, folder);
  return { json: new TextDecoder().decode(take(WORKSPACE_ENTRY)), take };
}

function readManifest(json: string): Tree & { version: number } {
  let manifest: unknown;
  try {
    manifest = JSON.parse(json);
  } catch {
    throw damaged(`${WORKSPACE_ENTRY} cannot be read`);
  }
  if (!isTree(manifest) || !isVersion(manifest.version)) throw damaged("it has no version");
  if (manifest.version > WORK_VERSION) {
    throw new FormatError(
      `This workspace is from a newer pioscope: its format is ${manifest.version}, and this one reads up to ${WORK_VERSION}. Update pioscope to open it.`,
    );
  }
  return { ...manifest, version: manifest.version };
}

/** A workspace on its way to the present version. A piece that fails drops out, and the others go on. */
class Reading {
  records: Records = {};
  readonly bad: BadPiece[] = [];
  private readonly stored: Tree;
  /** Even a state with a fault may hold flash to rescue. */
  private run: StoredRun | null;
  private fault: string | null;

  constructor({ records, leftOut, builtInBios, run }: Tree, take: TakeEntry) {
    if (!isTree(records)) throw damaged("its records cannot be read");
    for (const [key, json] of Object.entries(records)) {
      if (isLocal(key)) continue;
      const { value, fault } = unpack(json, take);
      if (fault) this.bad.push({ key, cause: fault, value });
      else if (key !== "__proto__") this.records[key] = value;
    }
    const { value, fault } = unpack({ leftOut, builtInBios, run }, take);
    this.stored = value as Tree;
    this.fault = fault;
    const stored = this.stored.run;
    this.run = isTree(stored) && isTree(stored.parts) ? (stored as unknown as StoredRun) : null;
  }

  migrate({ record, rescue, run: reshape }: Step): void {
    if (record) this.eachRecord(record);
    const { run } = this;
    if (!run) return;
    try {
      if (rescue) this.records = rescue(this.records, run);
      if (reshape) this.run = reshape(run, this.records);
    } catch (error) {
      this.fault ??= `It cannot be brought up to this version. ${messageOf(error)}`;
      this.run = null;
    }
  }

  finish(): OpenedWorkspace {
    this.eachRecord(readRecord);
    const { records, bad, stored } = this;
    const { output, issues } = v.safeParse(MOMENT, { ...stored, run: this.run });
    const needed = bad.find(({ key }) => isOfSetup(key))?.key;
    const lacking = needed ?? (records.machine ? null : "machine");
    const cause =
      this.fault ??
      (issues && `Its ${v.getDotPath(issues[0])} is missing or impossible.`) ??
      (lacking && `It needs the record "${lacking}".`);
    if (cause) bad.push({ key: STATE_KEY, cause, value: stored });
    return { records, moment: cause ? null : (output as Moment), bad };
  }

  private eachRecord(change: (key: string, value: unknown) => unknown): void {
    for (const [key, value] of Object.entries(this.records)) {
      try {
        this.records[key] = change(key, value);
      } catch (error) {
        this.bad.push({ key, cause: messageOf(error), value });
        delete this.records[key];
      }
    }
  }
}

/** Piece by piece. Throws a FormatError that names the cause only if nothing at all can be had. */
export function readWorkspace(archive: Uint8Array): OpenedWorkspace {
  const { json, take } = openArchive(archive);
  const manifest = readManifest(json);
  const reading = new Reading(manifest, take);
  for (const step of stepsFrom(manifest.version)) reading.migrate(step);
  return reading.finish();
}
