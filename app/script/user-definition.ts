/** What the rest of the app knows of users' devices without loading any of the code that runs them. */
import type { DeviceFile } from "../formats/device-file.ts";
import type { DeviceDefinition } from "../machine/expansion/definition.ts";
import type { Snapshot } from "../machine/state.ts";

/** Followed by the device's name. Saved runs are keyed by it. */
export const ID_PREFIX = "script:";

export interface UserDefinition extends DeviceDefinition {
  /** Null for one that came as an object. */
  file: DeviceFile | null;
}

export function fileOf(device: DeviceDefinition): DeviceFile | null {
  return (device as Partial<UserDefinition>).file ?? null;
}

/** The files that these devices came from, as a setup's record holds them: null if there are none. */
export function filesOf(devices: readonly DeviceDefinition[]): DeviceFile[] | null {
  const files = devices.flatMap((device) => fileOf(device) ?? []);
  return files.length > 0 ? files : null;
}

/** A workspace cannot hold a device that was given as an object. Throws a RangeError if its run needs one. */
export function checkDevicesOf(saved: Snapshot, devices: readonly DeviceDefinition[]): void {
  const missing = Object.keys(saved).find(
    (part) => part.startsWith(ID_PREFIX) && !devices.some(({ id }) => id === part),
  );
  if (missing) {
    const name = missing.slice(ID_PREFIX.length);
    throw new RangeError(
      `The saved state needs the device ${name}, which was given to the library as an object.`,
    );
  }
}
