import { type Command, Option } from "commander";
import { spellingsOf } from "../../machine/expansion/options.ts";
import { SETTINGS } from "../../machine/expansion/settings.ts";
import { byte, choice } from "../arguments.ts";

/** An option for each setting of the console and of the built-in devices. */
export function addSettingOptions(command: Command): Command {
  for (const [key, setting] of Object.entries(SETTINGS)) {
    const { flag, help, choices } = setting;
    const spellings = spellingsOf(setting);
    const option = spellings ? choice(flag, help, spellings.map(String)) : new Option(flag, help);
    option.attributeName = (): string => key;
    command.addOption(spellings || choices ? option : option.argParser(byte));
  }
  return command;
}
