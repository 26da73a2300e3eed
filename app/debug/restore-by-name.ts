import type { Snapshot } from "../machine/state.ts";

type Tree = Record<string, unknown>;

export function misfit(path: string, fault: string): RangeError {
  return new RangeError(`The saved state does not fit this machine: ${path} ${fault}.`);
}

function isObject(value: unknown): value is Tree {
  return typeof value === "object" && value !== null;
}

/** A plain value or a small record may, but not a list, nor the state of a part within a part. */
function mayBecomeNull(reset: unknown): boolean {
  return !isObject(reset) || !(Array.isArray(reset) || Object.values(reset).some(isObject));
}

function fitValue(reset: unknown, saved: unknown, path: string): unknown {
  if (saved === undefined) return reset;
  if (ArrayBuffer.isView(reset)) {
    if (!isObject(saved) || saved.constructor !== reset.constructor) throw misfit(path, "is damaged");
    const { length } = reset as Uint8Array;
    if (saved.length !== length)
      throw misfit(path, `has an impossible length: ${saved.length}, not ${length}`);
    return saved;
  }
  // A field that may be null has no one shape to hold it to.
  if (reset === null || reset === undefined || (saved === null && mayBecomeNull(reset))) return saved;
  if (typeof saved !== typeof reset || (saved as object)?.constructor !== reset.constructor)
    throw misfit(path, "is damaged");
  if (Array.isArray(reset))
    return (saved as unknown[]).map((item, at) => fitValue(reset[at], item, `${path}.${at}`));
  // An object that starts empty is a dictionary, whose keys are data.
  if (!isObject(reset) || Object.keys(reset).length === 0) return saved;
  const fields = Object.entries(reset).map(([key, value]) => [
    key,
    fitValue(value, (saved as Tree)[key], `${path}.${key}`),
  ]);
  return Object.fromEntries(fields);
}

/**
 * A snapshot from another release, in the shape of one taken at reset here. A part or a field that it lacks takes
 * its reset value, and one that is no longer wanted is dropped. Throws a RangeError that names what cannot fit.
 */
export function fitByName(atReset: Snapshot, saved: Snapshot): Snapshot {
  const parts = Object.entries(atReset).map(([name, state]) => {
    if (saved[name] === null) throw misfit(name, "is damaged");
    return [name, fitValue(state, saved[name], name)];
  });
  return Object.fromEntries(parts);
}
