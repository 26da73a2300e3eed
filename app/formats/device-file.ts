/** A module whose default export is a device. It is TypeScript if its name says so. */
export interface DeviceFile {
  name: string;
  source: string;
}

export function isDeviceName(name: string): boolean {
  return /\.m?[jt]s$/i.test(name);
}

export function isTypeScriptName(name: string): boolean {
  return /\.m?ts$/i.test(name);
}

/** Tells a device from the other scripts that a project's archive may hold. */
export function looksLikeDevice(text: string): boolean {
  return /\b(?:export|as)\s+default\b/.test(text) && /\baddress\b/.test(text);
}

/** Each of `added` takes the place of the file of its name, or comes last. */
export function withDevices(files: readonly DeviceFile[] | null, added: readonly DeviceFile[]): DeviceFile[] {
  return [...new Map([...(files ?? []), ...added].map((file) => [file.name, file])).values()];
}
