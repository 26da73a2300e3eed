import { type Command, InvalidArgumentError } from "commander";
import { nanoseconds } from "../formats/numbers.ts";
import { FIGURE_NAMES, type FigureName, type MemoryPart, PART_FIGURES } from "../machine/bus/margins.ts";

export type PartOptions = Partial<Record<`part${Capitalize<FigureName>}`, number>>;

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
  for (const name of FIGURE_NAMES) {
    const { symbol, between } = PART_FIGURES[name];
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    command.option(`--part-${flag} <ns>`, `${symbol}: ${between}`, figure);
  }
  return command;
}

/** Null if no figure was given. */
export function partOf(options: PartOptions): MemoryPart | null {
  const stated = FIGURE_NAMES.flatMap((name) => {
    const ns = options[`part${name[0].toUpperCase()}${name.slice(1)}` as keyof PartOptions];
    return ns === undefined ? [] : [[name, ns]];
  });
  return stated.length > 0 ? Object.fromEntries(stated) : null;
}
