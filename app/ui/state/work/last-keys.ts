/**
 * A write to IndexedDB takes a few turns of the event loop, which a page that is closing does not get. So typed
 * text is also put in localStorage, which answers at once, until the store has it.
 */
import * as v from "valibot";
import { notify } from "../../kit/notices.ts";
import { freeName, putSource, useSources } from "../sources.ts";
import type { WorkStore } from "./work-store.ts";

/** And then the id of the tab that typed. */
const PREFIX = "pioscope-typed:";

/** `base` is the revision of the stored source that the text was typed over. */
const NOTES = v.array(v.object({ name: v.string(), text: v.string(), base: v.nullish(v.string()) }));

const unwritten = new Map<string, string>();
/** The notes of earlier tabs, which go once what they held is in the store. */
const recovered: string[] = [];
let following: WorkStore | null = null;
let isUnsafe = false;

function writeNotes(): void {
  const store = following;
  if (!store) return;
  const notes = [...unwritten].map(([name, text]) => ({
    name,
    text,
    base: store.stored(`source:${name}`)?.revision,
  }));
  try {
    localStorage.removeItem(PREFIX + store.tab);
    if (notes.length > 0) localStorage.setItem(PREFIX + store.tab, JSON.stringify(notes));
    isUnsafe = false;
  } catch {
    isUnsafe = notes.length > 0;
  }
}

/** As `putSource`, for the editor. */
export function putTyped(name: string, text: string): void {
  putSource(name, text);
  unwritten.set(name, text);
  writeNotes();
}

/** `written` is to be called after each write that succeeds. */
export function followTyping(store: WorkStore): { written(): void } {
  following = store;
  // Where localStorage is full or blocked, all that is left is to have the browser ask.
  addEventListener("beforeunload", (event) => isUnsafe && event.preventDefault());
  const written = (): void => {
    for (const key of recovered.splice(0)) localStorage.removeItem(key);
    if (unwritten.size === 0) return;
    const { files } = useSources.getState();
    for (const [name, text] of unwritten) {
      if (files[name] !== text || store.stored(`source:${name}`)?.value === text) unwritten.delete(name);
    }
    writeNotes();
  };
  return { written };
}

function notesLeft(): [key: string, notes: v.InferOutput<typeof NOTES>][] {
  const read = (key: string): ReturnType<typeof notesLeft> => {
    const { success, output } = v.safeParse(
      v.pipe(v.string(), v.parseJson(), NOTES),
      localStorage.getItem(key),
    );
    return success ? [[key, output]] : [];
  };
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .flatMap(read);
  } catch {
    // It is blocked, so nothing can have been left there.
    return [];
  }
}

/** Puts back what was typed in a tab that closed before the store had it. */
export function recoverLastKeys(store: WorkStore): void {
  const replaced = new Set<string>();
  for (const [key, notes] of notesLeft()) {
    recovered.push(key);
    for (const { name, text, base } of notes) {
      const row = store.stored(`source:${name}`);
      if (useSources.getState().files[name] === text) continue;
      const isOwn = !row || row.revision === base || `${row.revision}`.startsWith(key.slice(PREFIX.length));
      const target =
        isOwn && !replaced.has(name) ? name : freeName(name.replace(/(\.\w+)?$/, "-other-tab$1"));
      replaced.add(name);
      putSource(target, text);
      if (target === name) continue;
      notify({
        kind: "warning",
        text: `A tab that has closed had changed ${name} too. Its version is kept as ${target}.`,
      });
    }
  }
}
