import type { DeviceFile } from "../formats/device-file.ts";
import type { UserDefinition } from "./user-definition.ts";

/** With no files, no code is fetched. Throws a RangeError that starts with the name of a file that cannot be loaded. */
export async function loadFiles(files: readonly DeviceFile[] | null): Promise<UserDefinition[]> {
  const devices: UserDefinition[] = [];
  for (const file of files ?? []) devices.push(await (await import("./load.ts")).loadDeviceFile(file));
  return devices;
}
