import { BIOS_IMAGE } from "virtual:bios-image";
import { sameBytes } from "../../formats/bytes.ts";
import { FormatError } from "../../formats/format-error.ts";
import { type Records, recordsOf } from "../../formats/work.ts";
import {
  type Fingerprint,
  type OpenedWorkspace,
  readWorkspace,
  type Workspace,
  writeWorkspace,
} from "../../formats/workspace.ts";
import type { PortableSetup } from "../../worker/portable-setup.ts";
import { download } from "../components/download.ts";
import { sameData } from "../link/same-data.ts";
import { worker } from "../link/worker.ts";
import { messageOf, notify } from "../stores/notices.ts";
import { presentSetup } from "../stores/setup.ts";
import { freeName, useSources } from "../stores/sources.ts";
import { setupOf, showRecords, toRecords } from "./records.ts";

export type Optional = keyof Workspace["leftOut"];

const OPTIONAL_TITLES: Readonly<Record<Optional, string>> = { bios: "BIOS", disc: "disc" };

async function fingerprint(setup: PortableSetup | null, kind: Optional): Promise<Fingerprint | null> {
  const file = setup?.[kind];
  if (!file) return null;
  const contents = new Blob("files" in file ? file.files : [file.image as BlobPart]);
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await contents.arrayBuffer()));
  return {
    name: file.name,
    sha256: Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join(""),
  };
}

export async function saveWorkspace(included: Readonly<Record<Optional, boolean>>): Promise<void> {
  const { setup, run, biosImage } = await worker.setup.save();
  const records = toRecords(setup);
  const leftOut: Workspace["leftOut"] = { bios: null, disc: null };
  for (const kind of ["bios", "disc"] as const) {
    if (included[kind]) continue;
    leftOut[kind] = await fingerprint(setup, kind);
    delete records[kind];
  }
  const file = await writeWorkspace({ records, leftOut, run, builtInBios: setup.bios ? null : biosImage });
  download("workspace.pioscope", file as BlobPart);
}

/** The user's own sources and breakpoints stay. A source whose name the workspace wants moves aside. */
function mergeWithOwn(records: Records, remarks: string[]): Records {
  const own = toRecords(null);
  const merged = { ...own, ...records };
  const taken = { ...useSources.getState().files, ...Object.fromEntries(recordsOf(records, "source")) };
  for (const [name, contents] of recordsOf(own, "source")) {
    if (sameData(merged[`source:${name}`], contents)) continue;
    const aside = freeName(name.replace(/(\.\w+)?$/, "-mine$1"), taken);
    merged[`source:${aside}`] = taken[aside] = contents;
    remarks.push(`Your ${name} is kept as ${aside}.`);
  }
  return merged;
}

async function restore({ records, moment, bad }: OpenedWorkspace, remarks: string[]): Promise<boolean> {
  if (!moment) throw new FormatError(`This workspace is damaged. ${bad[0].cause}`);
  const { leftOut, builtInBios, run } = moment;
  const setup = setupOf(records);
  if (!setup) throw new FormatError("This workspace is damaged: it does not say what was plugged in.");
  if (builtInBios && !sameBytes(builtInBios, BIOS_IMAGE))
    setup.bios = { name: "The workspace's built-in BIOS", image: builtInBios };
  const present = presentSetup();
  let isComplete = true;
  for (const kind of ["bios", "disc"] as const) {
    const needed = leftOut[kind];
    if (!needed) continue;
    if ((await fingerprint(present, kind))?.sha256 === needed.sha256)
      Object.assign(setup, { [kind]: present?.[kind] });
    else {
      isComplete = false;
      remarks.push(
        `Its state needs the ${OPTIONAL_TITLES[kind]} ${needed.name} (SHA-256 ${needed.sha256}). Open that, and then the workspace again.`,
      );
    }
  }
  await worker.setup.change(setup, !isComplete, isComplete ? run : null);
  showRecords(mergeWithOwn(records, remarks));
  return isComplete;
}

/** Rejects with the cause, having changed nothing, if it cannot be opened. */
export async function openWorkspace(name: string, bytes: Uint8Array): Promise<void> {
  const details: string[] = [];
  try {
    const isComplete = await restore(readWorkspace(bytes), details);
    const text = `Opened ${name}, ${isComplete ? "paused where it was saved" : "but not its machine's state"}.`;
    notify({ kind: details.length > 0 ? "warning" : "info", key: "workspace", text, details });
  } catch (error) {
    throw new RangeError(`${name}: ${messageOf(error)}`);
  }
}
