import { type Command, InvalidArgumentError } from "commander";
import { nanoseconds } from "../formats/numbers.ts";
import { FIGURE_NAMES, PART_FIGURES } from "../machine/bus/margins.ts";
import { SPEED_GRADE_NAMES } from "../machine/bus/speed-grades.ts";
import { choice } from "./arguments.ts";

function figure(text: string): number {
  try {
    return nanoseconds(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

/** `--part-access`, `--part-write-pulse` and so on: one for each figure of a datasheet. */
export function addPartOptions(command: Command, heading: string): Command {
  command.optionsGroup(heading);
  command.addOption(
    choice("--part <grade>", "take the figures from this part's datasheet", SPEED_GRADE_NAMES),
  );
  for (const name of FIGURE_NAMES) {
    const { symbol, between } = PART_FIGURES[name];
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    command.option(`--part-${flag} <ns>`, `${symbol}: ${between}`, figure);
  }
  return command;
}
