/** The built-in definitions of list.ts, and the types that follow from them. */
import type { CartDefinition, DeviceDefinition } from "./definition.ts";
import * as list from "./list.ts";

type Listed = (typeof list)[keyof typeof list];
type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;
type SettingsOf<Each> = Each extends { settings?: infer Table }
  ? { -readonly [Key in keyof Table]: Table[Key] extends { default: infer Value } ? Value : never }
  : never;
type InputOf<Each> = Each extends { inputs?: infer Checks }
  ? Checks[keyof Checks] extends (input: never) => unknown
    ? Parameters<Checks[keyof Checks]>[0]
    : never
  : never;

export type BuiltInSettings = Intersection<SettingsOf<Listed>>;
export type BuiltInInput = InputOf<Listed>;

/** By `id`, since bundlers do not agree on a module's order, and tasks that tie run in this one. */
export const BUILT_INS: readonly (DeviceDefinition | CartDefinition)[] = (
  Object.values(list) as (DeviceDefinition | CartDefinition)[]
).sort((a, b) => (a.id < b.id ? -1 : 1));

export const DEVICES = BUILT_INS.filter((each) => "build" in each);
export const CARTS = BUILT_INS.filter((each) => "buildCart" in each);
