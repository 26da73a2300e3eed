import type { Board } from "./boards.ts";

export type SettingValue = string | number | boolean | null;

/**
 * Something about a device that is chosen before a reset. It is a switch if its default is a boolean, one of a list
 * if it has `choices`, and otherwise a byte. Devices that share a setting share the object.
 */
export interface Setting<Value = SettingValue> {
  /** Its label in the Board panel. */
  title: string;
  /** Its option of `run`, which is public: "--dip <n>". */
  flag: string;
  help: string;
  /** Null leaves the choice to the device. */
  default: Value;
  choices?: readonly Value[];
  /** A choice in the Board panel's words. */
  describe?(value: Value): string;
  /** Any text is passed on, for the device to look up or refuse. */
  hasOtherSpellings?: boolean;
  /** The settings that go back to their defaults when this one is changed in the page. */
  clears?: readonly string[];
  /** What giving its flag means for the settings whose flags are not given. */
  implies?: Readonly<Record<string, SettingValue>>;
  /** Only this console has it. */
  onlyOn?: Board;
}

/** By the key under which it is stored, which is unique on the port and stable between releases. */
export type SettingTable<Settings> = { readonly [Key in keyof Settings]: Setting<Settings[Key]> };

export function isPossible(setting: Setting, value: unknown): boolean {
  if (setting.hasOtherSpellings && typeof value === "string") return true;
  if (setting.choices) return setting.choices.includes(value as SettingValue);
  if (typeof setting.default === "boolean") return typeof value === "boolean";
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 0xff;
}
