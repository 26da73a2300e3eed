/** The settings as `pioscope run` and the library take them. */
import { BOARD_FACTS, type Board } from "./boards.ts";
import type { Setting } from "./setting.ts";
import { DEFAULT_EXPANSION_SETTINGS, type ExpansionSettings, SETTINGS } from "./settings.ts";

type Spelt<Value> = Value extends boolean ? "on" | "off" : Value extends number ? `${Value}` : never;

/** Each as its value, or as its flag spells that: `romWidth: 16` or "16", `cartSwitch: false` or "off". */
export type ExpansionOptions = {
  [Key in keyof ExpansionSettings]?: Exclude<ExpansionSettings[Key], null> | Spelt<ExpansionSettings[Key]>;
};

/** The values that its option lists, or null if it takes a number or any text. */
export function spellingsOf(setting: Setting): (string | number)[] | null {
  if (typeof setting.default === "boolean") return ["on", "off"];
  if (setting.hasOtherSpellings || !setting.choices) return null;
  return setting.choices.filter((choice) => choice !== null) as (string | number)[];
}

function givenIn(options: object): [key: string, setting: Setting, value: unknown][] {
  const values = new Map(Object.entries(options));
  return Object.entries(SETTINGS).flatMap(([key, setting]) =>
    values.get(key) === undefined ? [] : [[key, setting, values.get(key)]],
  );
}

/** Why these options ask for what their console lacks, or null. `spell` gives the option that chooses one. */
export function checkBoard(options: { board?: Board }, spell: (board: Board) => string): string | null {
  const { board = DEFAULT_EXPANSION_SETTINGS.board } = options;
  for (const [, { onlyOn, title }] of givenIn(options)) {
    if (onlyOn && onlyOn !== board)
      return `Only the ${BOARD_FACTS[onlyOn].name} has a ${title}. Add ${spell(onlyOn)}.`;
  }
  return null;
}

/** The settings among these options, what they imply, and the defaults of the rest. */
export function settingsFrom(options: Partial<ExpansionSettings>): ExpansionSettings {
  const given = givenIn(options);
  return Object.assign(
    { ...DEFAULT_EXPANSION_SETTINGS },
    ...given.map(([, { implies }]) => implies),
    Object.fromEntries(given.map(([key, , value]) => [key, value])),
  );
}
