import type { DeviceFile } from "../formats/device-file.ts";
import type { UserDefinition } from "./user-definition.ts";

/** Each has an engine of its own, and may take seconds to load. */
const MAX_FILES = 16;

/** Throws a RangeError if there are too many. */
export function checkFileCount(count: number): void {
  if (count > MAX_FILES)
    throw new RangeError(`There are ${count} devices' files, and room for ${MAX_FILES}.`);
}

/** With no files, no code is fetched. Throws a RangeError that starts with the name of a file that cannot be loaded. */
export async function loadFiles(files: readonly DeviceFile[] | null): Promise<UserDefinition[]> {
  checkFileCount(files?.length ?? 0);
  const devices: UserDefinition[] = [];
  for (const file of files ?? []) devices.push(await (await import("./load.ts")).loadDeviceFile(file));
  return devices;
}
