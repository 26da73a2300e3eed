import { BIOS_SOURCES } from "./bios-sources.ts";
import { EXAMPLE_DEVICES, EXAMPLE_SOURCES } from "./example-sources.ts";

/** The text of every firmware file, under the name that an assembly's `lines` give it, such as "bios/reset.s". */
export const FIRMWARE_SOURCES: Readonly<Record<string, string>> = {
  ...BIOS_SOURCES,
  ...EXAMPLE_SOURCES,
  ...EXAMPLE_DEVICES,
};
