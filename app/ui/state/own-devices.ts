/** The user's own devices. What is plugged in is a copy of a file in the editor, as a cart is of its build. */
import { type DeviceFile, withDevices } from "../../formats/device-file.ts";
import { showSource } from "./focus.ts";
import { showLayout } from "./layouts.ts";
import { changeSetup, useSetup } from "./setup.ts";
import { putSource, useSources } from "./sources.ts";

export function pluggedDevices(): DeviceFile[] {
  return useSetup.getState().setup?.devices ?? [];
}

export function isPlugged(name: string): boolean {
  return pluggedDevices().some((file) => file.name === name);
}

/** Resets the machine with this file in the place of the one named. A refusal becomes a notice, and gives false. */
export function plugDevice(file: DeviceFile, inPlaceOf = file.name): Promise<boolean> {
  const others = pluggedDevices().filter(({ name }) => name === file.name || name !== inPlaceOf);
  return changeSetup({ devices: withDevices(others, [file]) });
}

export function unplugDevice(name: string): Promise<boolean> {
  return changeSetup({ devices: pluggedDevices().filter((file) => file.name !== name) });
}

/** A file that is only in the machine, as after a workspace from the library, comes into the editor first. */
export function showDeviceFile(name: string, line = 1): void {
  const file = pluggedDevices().find((each) => each.name === name);
  const isInEditor = Object.hasOwn(useSources.getState().files, name) || name.startsWith("examples/");
  if (file && !isInEditor) putSource(name, file.source);
  showLayout("Code");
  showSource(name, line);
}

/** The file and line that a message starts with, if that is one of these devices' files. */
export function placeIn(
  message: string,
  devices: readonly DeviceFile[],
): { name: string; line: number } | null {
  const name = devices.find((file) => message.startsWith(`${file.name}:`))?.name;
  const line = Number.parseInt(message.slice(`${name}:`.length), 10);
  return name && line > 0 ? { name, line } : null;
}

/** What devices need is large, so the service worker keeps it for use offline only once there is one. */
export function keepOfflineForDevices(): void {
  const stop = useSetup.subscribe(({ setup }) => {
    if (!setup?.devices) return;
    stop();
    void navigator.serviceWorker?.ready.then(({ active }) => active?.postMessage("keep for devices"));
  });
}
