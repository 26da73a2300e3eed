import {
  type BadPiece,
  isOfSetup,
  kindOf,
  type RecordOf,
  type Records,
  setupOf,
} from "../../../formats/work.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { dismissKey, messageOf, notify } from "../../kit/notices.ts";
import { newId } from "../ids.ts";
import { presentSetup } from "../setup.ts";
import { freeName, putSource, type SourceContents } from "../sources.ts";
import { forget, remember } from "../undo.ts";
import { reportBadPieces } from "./bad-pieces.ts";
import { followTyping, recoverLastKeys } from "./last-keys.ts";
import {
  showLocalRecords,
  showRecords,
  showShared,
  toLocalRecords,
  toRecords,
  WORK_STORES,
} from "./records.ts";
import { WorkStore } from "./work-store.ts";
import { followWrittenMedia } from "./written-media.ts";

const NOTICE = "storage";
const SHARED_KINDS = ["source", "compiledSource", "breakpoint"];

function warnNotKept(cause: string, saveFile: () => void): void {
  const action = { label: "Save a workspace file", run: saveFile };
  notify({
    kind: "warning",
    key: NOTICE,
    text: `Your work is not being kept in this browser. ${cause}`,
    action,
  });
}

function causeOf(error: unknown): string {
  const { name } = error as Error;
  if (name === "VersionError")
    return "What is stored here is from a newer pioscope, and has been left as it is. Update pioscope to open it.";
  return name === "QuotaExceededError"
    ? "Its storage is full."
    : `Its storage is blocked: ${messageOf(error)}`;
}

const displacedIds = new Map<string, string>();

/** Sources, flash and memory cards are all that two tabs can each have put work into. */
function keepDisplaced(key: string, theirs: unknown): [key: string, value: unknown] | null {
  if (key === "memoryCard" || (key === "cart" && (theirs as RecordOf<"cart">).original)) {
    // Two guests that both keep writing must not push every other step out.
    const id = displacedIds.get(key) ?? newId();
    displacedIds.set(key, id);
    forget(id);
    return [`undo:${id}`, remember("Replaced, from another tab,", { [key]: theirs }, id)];
  }
  if (kindOf(key) !== "source") return null;
  const name = key.slice("source:".length);
  const copy = freeName(name.replace(/(\.\w+)?$/, "-other-tab$1"));
  putSource(copy, theirs as SourceContents);
  notify({ kind: "warning", text: `Another tab has changed ${name} too. Its version is kept as ${copy}.` });
  return [`source:${copy}`, theirs];
}

/** Writes each change at once, and takes in what other tabs write. One thing is done at a time. */
function synchronise(store: WorkStore, present: () => Records, warn: (cause: string) => void): void {
  const typing = followTyping(store);
  const tabs = new BroadcastChannel("pioscope");
  const wanted = { write: false, merge: false };
  let [busy, isFailing] = [false, false];
  const turn = async (): Promise<void> => {
    const merges = wanted.merge;
    wanted.write = wanted.merge = false;
    const merged = merges && (await store.merge(SHARED_KINDS, present));
    if (merged) showShared(merged);
    if (await store.write(present(), keepDisplaced)) tabs.postMessage("written");
    typing.written();
    if (isFailing) dismissKey(NOTICE);
    isFailing = false;
  };
  const request = async (job: keyof typeof wanted): Promise<void> => {
    wanted[job] = true;
    if (busy) return;
    busy = true;
    while (wanted.write || wanted.merge) {
      // Stores that change together are written together.
      await Promise.resolve();
      await turn().catch((error) => {
        if (!isFailing) warn(causeOf(error));
        isFailing = true;
      });
    }
    busy = false;
  };
  for (const each of WORK_STORES) each.subscribe(() => request("write"));
  tabs.onmessage = () => request("merge");
  void request("write");
}

let opened: WorkStore | null = null;

/** Leaves the stored records of these pieces as they are, whatever takes their place, and tells the user. */
export function setAside(pieces: readonly BadPiece[]): void {
  reportBadPieces(pieces.map((piece) => opened?.setAside(piece) ?? piece));
}

/**
 * Puts back the user's work, and from then on keeps it. Gives the stored setup, and never rejects. `saveFile` is
 * offered when the work cannot be kept.
 */
export async function keepWork(saveFile: () => void): Promise<PortableSetup | null> {
  const warn = (cause: string): void => warnNotKept(cause, saveFile);
  followWrittenMedia();
  try {
    const store = await WorkStore.open(() =>
      warn("A newer pioscope has been opened in another tab. Reload this one."),
    );
    const { records, bad } = await store.read();
    opened = store;
    reportBadPieces(bad);
    showRecords(records);
    showLocalRecords(records);
    recoverLastKeys(store);
    const stored = Object.keys(records).some(isOfSetup) ? setupOf(records) : null;
    synchronise(store, () => ({ ...toRecords(presentSetup() ?? stored), ...toLocalRecords() }), warn);
    return stored;
  } catch (error) {
    warn(causeOf(error));
    return null;
  }
}
