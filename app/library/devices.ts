/** The `devices` option: objects, which run as they are, and files, which run in the sandbox. */
import type { SavedRun } from "../debug/saved-run.ts";
import type { DeviceFile } from "../formats/device-file.ts";
import type { Remarks } from "../formats/format-error.ts";
import type { DeviceDefinition } from "../machine/expansion/definition.ts";
import { type PortConfig, planPort } from "../machine/expansion/plan.ts";
import type { Device } from "../script/device-types.ts";
import { checkFileCount, loadFiles } from "../script/load-files.ts";
import { checkDevicesOf, fileOf } from "../script/user-definition.ts";
import { openAs } from "./files.ts";
import { type Check, isBytes, mustBe, OptionError } from "./option-checks.ts";
import type { DeviceOption, NamedFile } from "./options.ts";

export type GivenDevice = { file: NamedFile } | { object: Device; label: string };

/** A file with no name is read as TypeScript, which takes JavaScript too. */
export const deviceOption: Check<GivenDevice> = (value, label) => {
  if (isBytes(value)) return { file: { name: `${label}.ts`, bytes: value } };
  if (typeof value !== "object" || value === null)
    throw mustBe(label, "a device, or its file as { name, source } or { name, bytes }", value);
  const given = value as Exclude<DeviceOption, Uint8Array>;
  if ("address" in given || typeof given.name !== "string") return { object: given as Device, label };
  if ("bytes" in given && isBytes(given.bytes)) return { file: given };
  if ("source" in given && typeof given.source === "string")
    return { file: { name: given.name, bytes: new TextEncoder().encode(given.source) } };
  return { object: value as Device, label };
};

async function asOptionError<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof RangeError ? new OptionError(error.message) : error;
  }
}

async function loadDevice(given: GivenDevice, remarks: Remarks): Promise<DeviceDefinition> {
  const { defineDevice, loadDeviceFile } = await import("../script/load.ts");
  if ("object" in given) return defineDevice(given.object, given.label);
  const { name, text } = openAs("device", [given.file], remarks);
  return loadDeviceFile({ name, source: text });
}

/** Throws an `OptionError` for one that cannot be loaded, or that is in the way of another on this port. */
export function loadDevices(
  given: readonly GivenDevice[],
  port: PortConfig,
  remarks: Remarks,
): Promise<DeviceDefinition[]> {
  return asOptionError(async () => {
    checkFileCount(given.filter((each) => "file" in each).length);
    const devices: DeviceDefinition[] = [];
    for (const each of given) devices.push(await loadDevice(each, remarks));
    planPort({ ...port, devices });
    return devices;
  });
}

/** A workspace's own files, and those of the present devices that are objects, which no workspace can hold. */
export function restoredDevices(
  files: DeviceFile[] | null,
  present: readonly DeviceDefinition[],
  run: SavedRun,
): Promise<DeviceDefinition[]> {
  return asOptionError(async () => {
    const loaded = await loadFiles(files);
    const objects = present.filter((device) => !fileOf(device) && !loaded.some(({ id }) => id === device.id));
    const devices = [...loaded, ...objects];
    checkDevicesOf(run.parts, devices);
    return devices;
  });
}
