import type { Setup, SetupChanges } from "../debug/setup.ts";
import type { DeviceFile } from "../formats/device-file.ts";

/** A disc as the files that it was opened from. Unlike bytes, these are not copied between threads. */
export interface DiscFiles {
  name: string;
  files: File[];
}

/** A `Setup` that can be posted and stored. The page keeps one, and can start a new worker from it. */
export type PortableSetup = Omit<Setup, "disc" | "devices"> & {
  disc: DiscFiles | null;
  devices: DeviceFile[] | null;
};

export type PortableChanges = Omit<SetupChanges, "disc" | "devices"> &
  Partial<Pick<PortableSetup, "disc" | "devices">>;
