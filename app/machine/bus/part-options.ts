import { FIGURE_NAMES, type FigureName, type MemoryPart } from "./margins.ts";
import { SPEED_GRADES } from "./speed-grades.ts";

type FigureOption = `part${Capitalize<FigureName>}`;

/** A datasheet's figures in ns, as options: `partAccess`, `partWritePulse` and so on. */
export type PartOptions = Partial<Record<FigureOption, number>> & {
  /** A part and speed grade, such as "SST39SF040-70", for the figures that are not given. */
  part?: string;
};

export function partOption(figure: FigureName): FigureOption {
  return `part${figure[0].toUpperCase()}${figure.slice(1)}` as FigureOption;
}

/** Null if no figure was given. */
export function partOf(options: PartOptions): MemoryPart | null {
  const stated = FIGURE_NAMES.flatMap((name) => {
    const ns = options[partOption(name)];
    return ns === undefined ? [] : [[name, ns]];
  });
  const grade = SPEED_GRADES.find(({ name }) => name === options.part);
  return grade || stated.length > 0 ? { ...grade?.figures, ...Object.fromEntries(stated) } : null;
}
