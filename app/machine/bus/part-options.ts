import { FIGURE_NAMES, type FigureName, type MemoryPart } from "./margins.ts";

/** A datasheet's figures in ns, as options: `partAccess`, `partWritePulse` and so on. */
export type PartOptions = Partial<Record<`part${Capitalize<FigureName>}`, number>>;

export function partOption(figure: FigureName): keyof PartOptions {
  return `part${figure[0].toUpperCase()}${figure.slice(1)}` as keyof PartOptions;
}

/** Null if no figure was given. */
export function partOf(options: PartOptions): MemoryPart | null {
  const stated = FIGURE_NAMES.flatMap((name) => {
    const ns = options[partOption(name)];
    return ns === undefined ? [] : [[name, ns]];
  });
  return stated.length > 0 ? Object.fromEntries(stated) : null;
}
