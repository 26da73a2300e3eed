/**
 * Everything that changes in a part of the machine lives in its `state`: numbers, booleans, strings, null,
 * arrays, typed arrays and plain objects of those. One copy routine then snapshots every part.
 */
export interface Stateful {
  readonly state: object;
  /** Rebuilds whatever the part derives from `state`. Called once every part has been restored. */
  restored?(): void;
  /** For a part whose `state` means nothing to another release: a workspace holds this in its place. */
  readonly stored?: StoredForm;
}

export interface StoredForm {
  save(): object;
  /** Into a part that is just out of reset. Throws an error whose message is the cause. */
  load(saved: unknown): void;
}

/** Parts under names that are stable between releases, since snapshots are keyed by them. */
export type Parts = Record<string, Stateful>;

export type Snapshot = Record<string, object>;

/** A typed array in a form of its keeper's choosing, which a snapshot may hold in its place. */
export abstract class KeptArray {
  /** Gives `current` with the kept contents, or a new array if that is not of the same kind and length. */
  abstract restore(current: unknown): ArrayBufferView;
}

export type ArrayKeeper = (array: ArrayBufferView) => ArrayBufferView | KeptArray;

type Tree = Record<string, unknown>;

function isTree(value: unknown): value is Tree {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

/** Unlike structuredClone, this copies shared memory instead of sharing it. */
export function copyArray(array: ArrayBufferView): ArrayBufferView {
  return (array as Uint8Array).slice();
}

function clone(value: unknown, keep: ArrayKeeper): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return keep(value);
  if (Array.isArray(value)) return value.map((item) => clone(item, copyArray));
  const copy: Tree = { ...value };
  for (const key in copy) {
    const item = copy[key];
    if (typeof item === "object" && item !== null) copy[key] = clone(item, keep);
  }
  return copy;
}

/** Objects and same-sized typed arrays keep their identity, so parts may hold references to them. */
function copyInto(target: Tree, source: Tree): void {
  for (const [key, saved] of Object.entries(source)) {
    const current = target[key];
    if (saved instanceof KeptArray) {
      const array = saved.restore(current);
      if (array !== current) target[key] = array;
    } else if (
      ArrayBuffer.isView(current) &&
      ArrayBuffer.isView(saved) &&
      current.byteLength === saved.byteLength
    ) {
      (current as Uint8Array).set(saved as Uint8Array);
    } else if (isTree(current) && isTree(saved)) {
      for (const name of Object.keys(current)) if (!(name in saved)) delete current[name];
      copyInto(current, saved);
    } else {
      target[key] = clone(saved, copyArray);
    }
  }
}

export function takeSnapshot(parts: Parts, keep: ArrayKeeper = copyArray): Snapshot {
  return Object.fromEntries(
    Object.entries(parts).map(([name, part]) => [name, clone(part.state, keep) as object]),
  );
}

export function restoreSnapshot(parts: Parts, snapshot: Snapshot): void {
  for (const [name, part] of Object.entries(parts)) copyInto(part.state as Tree, snapshot[name] as Tree);
  for (const part of Object.values(parts)) part.restored?.();
}
